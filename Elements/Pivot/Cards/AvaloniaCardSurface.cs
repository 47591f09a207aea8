using Avalonia;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Media.Immutable;
using Avalonia.Media.TextFormatting;
using Avalonia.Platform;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Paints a default card with the app's fonts, and with Avalonia's shaping and fallback.</summary>
internal sealed class AvaloniaCardSurface(DrawingContext context, FontFamily family, FontFeatureCollection? features) : ICardSurface
{
    public static IBrush BrushOf(SKColor color) => new ImmutableSolidColorBrush((uint)color);

    public void Fill(SKRect rect, SKColor color) => context.FillRectangle(BrushOf(color), rect.ToAvaloniaRect());

    public void Write(string text, SKRect box, CardFont font)
    {
        var lines = font.LinesIn(box);
        using var layout = new TextLayout(
            text, new Typeface(family, weight: font.IsBold ? FontWeight.SemiBold : FontWeight.Normal), font.Size, BrushOf(font.Color),
            font.Align == SKTextAlign.Center ? TextAlignment.Center : TextAlignment.Left, lines > 1 ? TextWrapping.Wrap : TextWrapping.NoWrap,
            TextTrimming.CharacterEllipsis, maxWidth: box.Width, lineHeight: font.LineHeight, maxLines: lines, fontFeatures: features);
        layout.Draw(context, new Point(box.Left, font.TopOf((float)layout.Height, box)));
    }

    public unsafe void Draw(Pixmap photo, SKRect rect)
    {
        fixed (uint* pixels = photo.Pixels)
        {
            using var bitmap = new Bitmap(PixelFormat.Bgra8888, AlphaFormat.Premul, (nint)pixels, new PixelSize(photo.Width, photo.Height), new Vector(96, 96), photo.Width * 4);
            using (context.PushRenderOptions(new RenderOptions { BitmapInterpolationMode = BitmapInterpolationMode.MediumQuality }))
                context.DrawImage(bitmap, rect.ToAvaloniaRect());
        }
    }
}
