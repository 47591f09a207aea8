using Avalonia.Skia;
using Footlight.Media;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// Draws frames with Skia, from any thread: through a shader on a GPU, and otherwise through swscale.
/// </summary>
internal sealed class VideoPainter(PlaneImages planes)
{
    private const int MaxConverters = 3;
    private const long MaxConvertedPixels = 4096 * 2304;

    // The most recently used comes first. A magnifier or a bitmap draws at a size of its own.
    private readonly List<FrameConverter> _converters = [];
    private long _lastSerial;
    private bool _keepsMemory;

    /// <summary>
    /// Recolours what is already in the canvas's layer, and keeps its coverage, in which any opacity is included.
    /// </summary>
    public bool FillsWhatIsBelow { get; init; }

    public bool HoldsMemory
    {
        get
        {
            lock (_converters)
                return _converters.Count > 0;
        }
    }

    public void Draw(ISkiaSharpApiLease target, VideoFrame frame, SKRect place, SKRect clip)
    {
        var canvas = target.SkCanvas;
        using var restore = new SKAutoCanvasRestore(canvas, doSave: true);
        using var paint = FillsWhatIsBelow
            ? new SKPaint { BlendMode = SKBlendMode.SrcATop }
            : new SKPaint { Color = SKColors.White.WithAlpha((byte)Math.Round(255 * target.CurrentOpacity)) };
        canvas.ClipRect(clip, antialias: !IsAxisAligned(canvas.TotalMatrix));

        // From here on the picture is the unit square, as it is stored.
        var (a, b, c, d) = frame.Orientation;
        canvas.Concat(SKMatrix.CreateScaleTranslation(place.Width, place.Height, place.Left, place.Top));
        canvas.Concat(new SKMatrix(a, c, a + c < 0 ? 1 : 0, b, d, b + d < 0 ? 1 : 0, 0, 0, 1));
        if (!canvas.TotalMatrix.IsInvertible || canvas.IsClipEmpty)
            return;
        paint.IsAntialias = !IsAxisAligned(canvas.TotalMatrix);
        if (target.GrContext is { } gpu && YuvShader.TryDraw(canvas, gpu, frame, planes, paint))
            return;
        lock (_converters)
        {
            try
            {
                DrawConverted(canvas, frame, paint, raster: target.GrContext is null ? target.SkSurface : null);
            }
            finally
            {
                if (!_keepsMemory)
                    ReleaseMemory();
            }
        }
    }

    /// <summary>
    /// Says whether converters are kept from one drawing to the next. Otherwise each drawing frees its own, since the
    /// compositor, a brush or a bitmap may draw a control that is in no tree, and nothing tells us of their last time.
    /// </summary>
    public void SetKeepsMemory(bool keepsMemory)
    {
        lock (_converters)
        {
            _keepsMemory = keepsMemory;
            ReleaseMemory();
        }
    }

    public void ReleaseMemory()
    {
        lock (_converters)
        {
            _converters.ForEach(converter => converter.Dispose());
            _converters.Clear();
        }
    }

    private static bool IsAxisAligned(SKMatrix m) =>
        m is { Persp0: 0, Persp1: 0 } and ({ SkewX: 0, SkewY: 0 } or { ScaleX: 0, ScaleY: 0 });

    private void DrawConverted(SKCanvas canvas, VideoFrame frame, SKPaint paint, SKSurface? raster)
    {
        var isRaster = raster is not null;
        var matrix = canvas.TotalMatrix;
        var onScreen = SKRectI.Round(matrix.MapRect(new SKRect(0, 0, 1, 1)));
        var size = matrix.ScaleX == 0 ? new SKSizeI(onScreen.Height, onScreen.Width) : onScreen.Size;
        // swscale scales several times faster than Skia, so it makes exactly the screen's pixels, unless few of them
        // are seen.
        var isFitSize = size is { Width: >= 16, Height: >= 16 } && Area(size) <= MaxConvertedPixels;
        var worthwhileArea = Math.Max(
            4 * Area(canvas.DeviceClipBounds.Size),
            (long)frame.Pixels.Width * frame.Pixels.Height
        );
        var isWorthwhile = Area(size) <= worthwhileArea || Find(size) is not null;
        var isPixelForPixel = isRaster && IsAxisAligned(matrix) && isFitSize && isWorthwhile;

        var converter = ConverterFor(isPixelForPixel ? size : new SKSizeI(frame.Pixels.Width, frame.Pixels.Height));
        // A frame's first drawing is usually its only one, so it goes straight to the screen's pixels where it can.
        var isFirstDrawing = _lastSerial != frame.Id;
        _lastSerial = frame.Id;
        var coversAll = !FillsWhatIsBelow && paint.Color.Alpha == 255 && !frame.Pixels.HasAlpha;
        var mayGoDirect = isFirstDrawing && coversAll && isPixelForPixel && matrix is { ScaleX: > 0, ScaleY: > 0 };
        using (var direct = mayGoDirect ? SurfacePixels.Borrow(raster!, canvas, onScreen) : null)
        {
            if (direct is not null)
            {
                converter.Convert(frame, direct);
                return;
            }
        }

        converter.Convert(frame);
        var pixels = converter.Pixels;
        var info = new SKImageInfo(
            pixels.Width,
            pixels.Height,
            SKColorType.Bgra8888,
            frame.Pixels.HasAlpha ? SKAlphaType.Unpremul : SKAlphaType.Opaque
        );
        // Only a raster canvas is done with the pixels when the call returns.
        using var image = isRaster
            ? SKImage.FromPixels(info, pixels.Address, pixels.Stride)
            : SKImage.FromPixelCopy(info, pixels.Address, pixels.Stride);
        if (isPixelForPixel)
        {
            var a = Math.Sign(matrix.ScaleX);
            var b = Math.Sign(matrix.SkewY);
            var c = Math.Sign(matrix.SkewX);
            var d = Math.Sign(matrix.ScaleY);
            canvas.SetMatrix(
                new SKMatrix(
                    a,
                    c,
                    a + c < 0 ? onScreen.Right : onScreen.Left,
                    b,
                    d,
                    b + d < 0 ? onScreen.Bottom : onScreen.Top,
                    0,
                    0,
                    1
                )
            );
            canvas.DrawImage(image, 0, 0, paint);
        }
        else
        {
            canvas.DrawImage(image, new SKRect(0, 0, 1, 1), new SKSamplingOptions(SKFilterMode.Linear), paint);
        }
    }

    private static long Area(SKSizeI size) => (long)size.Width * size.Height;

    private FrameConverter? Find(SKSizeI size) =>
        _converters.Find(converter => converter.Pixels.Width == size.Width && converter.Pixels.Height == size.Height);

    private FrameConverter ConverterFor(SKSizeI size)
    {
        var converter = Find(size) ?? new FrameConverter(size.Width, size.Height, isAccurate: false);
        _converters.Remove(converter);
        _converters.Insert(0, converter);
        if (_converters.Count > MaxConverters)
        {
            _converters[^1].Dispose();
            _converters.RemoveAt(MaxConverters);
        }
        return converter;
    }
}
