using System.Runtime.InteropServices;
using Avalonia;
using Avalonia.Media;
using Avalonia.Skia;
using Footlight.Media;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Subtitles that come as images: libass's masks, or the bitmaps of PGS, DVD and DVB.</summary>
internal sealed class ImageLayer : ISubtitleLayer
{
    private const double MaxAssSide = 4096;

    // As a fraction of the picture's height: the clear top of the controls, and the margin that subtitles have anyway.
    private const double Overlap = 0.04;

    // A mask is painted in its colour. A bitmap takes only the alpha.
    private readonly List<(SKImage Image, SKRect Place, SKColor Color)> _images = [];

    public static ImageLayer OfAss(SubtitleScreen screen, SubtitleStage stage)
    {
        var picture = stage.Picture;
        var zoom = Math.Min(stage.Zoom, MaxAssSide / Math.Max(picture.Width, picture.Height));
        var covered = picture.Bottom - Math.Min(stage.Visible.Bottom, stage.Look.Floor);
        var canvas = new AssCanvas(
            Math.Max(1, (int)Math.Round(picture.Width * zoom)),
            Math.Max(1, (int)Math.Round(picture.Height * zoom)),
            stage.VideoSize.Width,
            stage.VideoSize.Height,
            stage.Look.Scale,
            Math.Clamp(covered / picture.Height - Overlap, 0, 1)
        );
        var layer = new ImageLayer();
        // On whole pixels, where the masks are not blurred.
        var corner = new Vector(Math.Round(picture.X * zoom), Math.Round(picture.Y * zoom));
        screen.Renderer!.Render(screen, canvas, mask =>
        {
            var info = new SKImageInfo(mask.Width, mask.Height, SKColorType.Alpha8);
            var place = new Rect(mask.X, mask.Y, mask.Width, mask.Height).Translate(corner) * (1 / zoom);
            var color = new SKColor(mask.Color >> 8).WithAlpha((byte)~mask.Color);
            layer.Add(SKImage.FromPixelCopy(info, mask.Coverage, mask.Stride), place, color);
        });
        return layer;
    }

    public static ImageLayer Of(CuePicture cue, SubtitleStage stage)
    {
        var picture = stage.Picture;
        var stretch = cue.HasSquarePixels ? Stretch.UniformToFill : Stretch.Fill;
        var canvasSize = new Size(cue.Width, cue.Height);
        var scale = stretch.CalculateScaling(picture.Size, canvasSize);
        var canvas = picture.CenterRect(new Rect(canvasSize * scale));
        var places = cue
            .Bitmaps.Select(bitmap => new Rect(bitmap.X, bitmap.Y, bitmap.Width, bitmap.Height) * scale)
            .Select(place => place.Translate(canvas.Position))
            .ToList();

        // What lay in a film's black bars, or lies under the controls, moves in. The parts of one half move together.
        var middle = picture.Center.Y;
        var floor = Math.Min(stage.Visible.Bottom, stage.Look.Floor + Overlap * picture.Height);
        var down = Math.Max(0, stage.Visible.Top - places.Min(place => place.Top));
        var up = Math.Max(0, places.Max(place => place.Bottom) - floor);
        var layer = new ImageLayer();
        foreach (var (bitmap, place) in cue.Bitmaps.Zip(places))
        {
            var fillsHeight = place.Height > picture.Height / 2;
            var shift = place.Center.Y < middle ? down : -up;
            layer.Add(ToImage(bitmap), place.Translate(new Vector(0, fillsHeight ? 0 : shift)), SKColors.White);
        }
        return layer;
    }

    public void Draw(ImmediateDrawingContext context)
    {
        if (context.TryGetFeature<ISkiaSharpApiLeaseFeature>() is not { } skia)
            return;
        using var lease = skia.Lease();
        using var paint = new SKPaint();
        foreach (var (image, place, color) in _images)
        {
            paint.Color = color.WithAlpha((byte)Math.Round(color.Alpha * lease.CurrentOpacity));
            lease.SkCanvas.DrawImage(image, place, new SKSamplingOptions(SKFilterMode.Linear), paint);
        }
    }

    public void Dispose() => _images.ForEach(image => image.Image.Dispose());

    private static SKImage ToImage(SubtitleBitmap bitmap)
    {
        var info = new SKImageInfo(bitmap.Width, bitmap.Height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        using var straight = new SKBitmap(info);
        bitmap.CopyTo(MemoryMarshal.Cast<byte, uint>(straight.GetPixelSpan()));
        // Otherwise the colour of what is transparent would bleed into the edges as they are scaled.
        using var premultiplied = new SKBitmap(info.WithAlphaType(SKAlphaType.Premul));
        using var from = straight.PeekPixels();
        using var to = premultiplied.PeekPixels();
        from.ReadPixels(to);
        premultiplied.SetImmutable();
        return SKImage.FromBitmap(premultiplied);
    }

    private void Add(SKImage? image, Rect place, SKColor color)
    {
        if (image is not null)
            _images.Add((image, place.ToSKRect(), color));
    }
}
