using System.Collections.Concurrent;
using Footlight.Media;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Uploads a frame's planes as they are, and converts them to RGB in a shader.</summary>
internal static class YuvShader
{
    private const int MaxTaps = 8;

    // Any further apart, and fine stripes show as bands.
    private const double TexelsPerTap = 1.2;

    // To shrink the picture, a pixel is the mean of a grid of taps, each of which blends two by two texels. That reads
    // less than making mipmaps would.
    private const string Source = """
        uniform shader luma, blue, red, curve;
        uniform float2 lumaScale, chromaScale, footprint;
        uniform float3 zero;
        uniform float3x3 toRgb, toBt709;
        uniform float isInterleaved, hasCurve, steps, gamma;

        float light(float signal) { return pow(float(curve.eval(float2(signal * (steps - 1) + 0.5, 0.5)).a), gamma); }

        half4 main(float2 p) {
            float3 yuv = float3(0);
            for (float y = 0.5; y < taps; y++) {
                for (float x = 0.5; x < taps; x++) {
                    float2 at = p + (float2(x, y) / taps - 0.5) * footprint;
                    float4 first = blue.eval(at * chromaScale);
                    float2 chroma = isInterleaved > 0 ? first.rg : float2(first.a, red.eval(at * chromaScale).a);
                    yuv += float3(luma.eval(at * lumaScale).a, chroma);
                }
            }
            float3 rgb = saturate(toRgb * (yuv / (taps * taps) - zero));
            if (hasCurve > 0)
                rgb = pow(saturate(toBt709 * float3(light(rgb.r), light(rgb.g), light(rgb.b))), float3(1 / gamma));
            return half4(half3(rgb), 1);
        }
        """;

    // By the taps along a side, since a shader's loops must have fixed bounds.
    private static readonly ConcurrentDictionary<int, SKRuntimeEffect> Effects = [];
    private static readonly ConcurrentDictionary<ToneCurve, SKImage> CurveImages = [];

    /// <summary>Fills the unit square. False for a pixel format that the shader or this GPU does not take.</summary>
    /// <remarks>Without a GPU, Skia runs the same shader, slowly: that is for tests.</remarks>
    public static bool TryDraw(SKCanvas canvas, GRContext? gpu, VideoFrame picture, PlaneImages planes, SKPaint paint)
    {
        var frame = picture.Pixels;
        if (Layout.Of(frame.PixelFormatName) is not { } layout)
            return false;

        var chromaWidth = -(-frame.Width >> layout.ShiftX);
        var chromaHeight = -(-frame.Height >> layout.ShiftY);
        var single = layout.Bits > 8 ? SKColorType.Alpha16 : SKColorType.Alpha8;
        var pair = layout.Bits > 8 ? SKColorType.Rg1616 : SKColorType.Rg88;
        var chroma = layout.IsInterleaved ? pair : single;
        if (gpu is not null && !(CanHold(gpu, frame, single) && CanHold(gpu, frame, chroma)))
            return false;
        using var luma = planes.ShaderOf(picture, 0, new SKImageInfo(frame.Width, frame.Height, single));
        using var blue = planes.ShaderOf(picture, 1, new SKImageInfo(chromaWidth, chromaHeight, chroma));
        using var red = layout.IsInterleaved
            ? null
            : planes.ShaderOf(picture, 2, new SKImageInfo(chromaWidth, chromaHeight, chroma));
        if (luma is null || blue is null || (red is null && !layout.IsInterleaved))
            return false;

        var matrix = canvas.TotalMatrix;
        var across = new SKPoint(matrix.ScaleX, matrix.SkewY).Length;
        var down = new SKPoint(matrix.SkewX, matrix.ScaleY).Length;
        var shrinking = Math.Max(frame.Width / across, frame.Height / down);
        var effect = Effects.GetOrAdd(
            (int)Math.Clamp(Math.Ceiling(shrinking / TexelsPerTap), 1, MaxTaps),
            CreateEffect
        );
        var color = frame.Color;
        using var curve = color.Curve is null
            ? null
            : CurveImages
                .GetOrAdd(color.Curve, CreateCurveImage)
                .ToRawShader(
                    SKShaderTileMode.Clamp,
                    SKShaderTileMode.Clamp,
                    new SKSamplingOptions(SKFilterMode.Linear)
                );
        var (zero, toRgb) = Conversion(color, layout);
        using var uniforms = new SKRuntimeEffectUniforms(effect)
        {
            ["lumaScale"] = new SKPoint(frame.Width, frame.Height),
            ["chromaScale"] = new SKPoint(
                (float)frame.Width / (1 << layout.ShiftX),
                (float)frame.Height / (1 << layout.ShiftY)
            ),
            ["footprint"] = new SKPoint(1 / across, 1 / down),
            ["zero"] = zero,
            ["toRgb"] = toRgb,
            ["toBt709"] = ToneCurve.ToBt709,
            ["isInterleaved"] = layout.IsInterleaved ? 1f : 0f,
            ["hasCurve"] = curve is null ? 0f : 1f,
            ["steps"] = (float)ToneCurve.Steps,
            ["gamma"] = (float)ToneCurve.Gamma,
        };
        using var children = new SKRuntimeEffectChildren(effect)
        {
            ["luma"] = luma,
            ["blue"] = blue,
            ["red"] = red ?? blue,
            ["curve"] = curve ?? luma,
        };
        using var shader = effect.ToShader(uniforms, children);
        paint.Shader = shader;
        canvas.DrawRect(0, 0, 1, 1, paint);
        return true;
    }

    private static SKRuntimeEffect CreateEffect(int taps) =>
        SKRuntimeEffect.CreateShader($"const float taps = {taps};\n{Source}", out var errors)
        ?? throw new InvalidOperationException(errors);

    // Skia would quietly cut a 16-bit plane to 8 bits where the GPU lacks the format.
    private static bool CanHold(GRContext gpu, Frame frame, SKColorType type) =>
        Math.Max(frame.Width, frame.Height) <= gpu.MaxTextureSize
        && (type == SKColorType.Alpha8 || gpu.GetMaxSurfaceSampleCount(type) > 0);

    /// <summary>What to take from the sampled Y, U and V, and the matrix, by columns, that then gives RGB.</summary>
    private static (float[] Zero, float[] ToRgb) Conversion(ColorEncoding color, Layout layout)
    {
        // One code, and one 8-bit step, as the sampler gives them.
        var shift = layout.IsInterleaved ? 16 - layout.Bits : 0;
        var code = layout.Bits == 8 ? 1 / 255f : (1 << shift) / 65535f;
        var step = code * (1 << (layout.Bits - 8));
        var full = code * ((1 << layout.Bits) - 1);
        var (y, c) = color.IsFullRange ? (1 / full, 1 / full) : (1 / (219 * step), 1 / (224 * step));
        var (r, b) = color.LumaWeights;
        var g = 1 - r - b;
        return (
            [color.IsFullRange ? 0 : 16 * step, 128 * step, 128 * step],
            [y, y, y, 0, -2 * b * (1 - b) / g * c, 2 * (1 - b) * c, 2 * (1 - r) * c, -2 * r * (1 - r) / g * c, 0]
        );
    }

    // Gamma-encoded, so that eight bits are enough.
    private static SKImage CreateCurveImage(ToneCurve curve) =>
        SKImage.FromPixelCopy(
            new SKImageInfo(ToneCurve.Steps, 1, SKColorType.Alpha8),
            [.. curve.Light.ToArray().Select(light => (byte)Math.Round(255 * Math.Pow(light, 1 / ToneCurve.Gamma)))]
        );

    /// <summary>
    /// Interleaved formats keep their bits at the top of a 16-bit word, and planar ones at the bottom.
    /// </summary>
    private sealed record Layout(int ShiftX, int ShiftY, int Bits, bool IsInterleaved = false)
    {
        public static Layout? Of(string pixelFormat) =>
            pixelFormat switch
            {
                "yuv420p" or "yuvj420p" => new(1, 1, 8),
                "yuv422p" or "yuvj422p" => new(1, 0, 8),
                "yuv444p" or "yuvj444p" => new(0, 0, 8),
                "yuv420p10le" => new(1, 1, 10),
                "yuv422p10le" => new(1, 0, 10),
                "yuv444p10le" => new(0, 0, 10),
                "nv12" => new(1, 1, 8, IsInterleaved: true),
                "p010le" => new(1, 1, 10, IsInterleaved: true),
                _ => null,
            };
    }
}
