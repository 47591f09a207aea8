using Avalonia;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Media.TextFormatting;
using Avalonia.Platform;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// Paints a default card with the app's fonts, and with Avalonia's shaping and fallback. From the right, its texts
/// change sides.
/// </summary>
internal sealed class AvaloniaCardSurface(
    DrawingContext context,
    CardLook look,
    FontFeatureCollection? features,
    float cardWidth
) : ICardSurface
{
    public void Fill(SKRect rect, SKColor color) =>
        context.FillRectangle(PivotBrushes.Of(color), rect.ToAvaloniaRect().WithX(LeftOf(rect)));

    public void Write(string text, SKRect box, CardFont font)
    {
        var lines = font.LinesIn(box);
        var isMirrored = look.Direction == FlowDirection.RightToLeft;
        var side = isMirrored != (font.Align == SKTextAlign.Right) ? TextAlignment.Right : TextAlignment.Left;
        var face = look.Typeface;
        var weight = font.IsBold && face.Weight < FontWeight.SemiBold ? FontWeight.SemiBold : face.Weight;
        using var layout = new TextLayout(
            text,
            new Typeface(face.FontFamily, face.Style, weight, face.Stretch),
            font.Size,
            PivotBrushes.Of(font.Color),
            font.Align == SKTextAlign.Center ? TextAlignment.Center : side,
            lines > 1 ? TextWrapping.Wrap : TextWrapping.NoWrap,
            TextTrimming.CharacterEllipsis,
            flowDirection: Chrome.DirectionOf(text),
            maxWidth: box.Width,
            lineHeight: font.LineHeight,
            maxLines: lines,
            fontFeatures: features
        );
        layout.Draw(context, new Point(LeftOf(box), font.TopOf((float)layout.Height, box)));
    }

    public unsafe void Draw(Pixmap photo, SKRect rect)
    {
        fixed (uint* pixels = photo.Pixels)
        {
            using var bitmap = new Bitmap(
                PixelFormat.Bgra8888,
                AlphaFormat.Premul,
                (nint)pixels,
                new PixelSize(photo.Width, photo.Height),
                new Vector(96, 96),
                photo.Width * 4
            );
            using (
                context.PushRenderOptions(
                    new RenderOptions { BitmapInterpolationMode = BitmapInterpolationMode.MediumQuality }
                )
            )
                context.DrawImage(bitmap, rect.ToAvaloniaRect());
        }
    }

    private float LeftOf(SKRect box) => look.Direction == FlowDirection.RightToLeft ? cardWidth - box.Right : box.Left;
}
