using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Paints with Skia alone and the system's fonts, for apps without a UI. It does no shaping, so joined scripts come out
/// unjoined.
/// </summary>
internal sealed class SkiaCardSurface(SKCanvas canvas) : ICardSurface
{
    private static readonly SKTypeface Bold = SKTypeface.FromFamilyName(SKTypeface.Default.FamilyName, SKFontStyle.Bold)
        ?? SKTypeface.Default;

    public void Fill(SKRect rect, SKColor color)
    {
        using var paint = new SKPaint { Color = color };
        canvas.DrawRect(rect, paint);
    }

    public void Draw(Pixmap photo, SKRect rect)
    {
        using var image = SKImage.FromPixelCopy(photo.Info, MemoryMarshal.AsBytes(photo.Pixels.AsSpan()));
        canvas.DrawImage(image, rect, new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear));
    }

    public void Write(string text, SKRect box, CardFont font)
    {
        using var paint = new SKPaint { Color = font.Color, IsAntialias = true };
        using var face = new SKFont(font.IsBold ? Bold : SKTypeface.Default, font.Size)
        {
            Subpixel = true,
            LinearMetrics = true,
        };
        if (text.EnumerateRunes().FirstOrDefault(rune => !face.ContainsGlyph(rune.Value)) is { Value: > 0 } missing)
            face.Typeface = SKFontManager.Default.MatchCharacter(missing.Value) ?? face.Typeface;

        var lines = Wrap(text, face, box.Width, font.LinesIn(box));
        var x = font.Align switch
        {
            SKTextAlign.Center => box.MidX,
            SKTextAlign.Right => box.Right,
            _ => box.Left,
        };
        var baseline = font.TopOf(lines.Count * font.LineHeight, box) + font.Size;
        foreach (var line in lines)
        {
            canvas.DrawText(line, x, baseline, font.Align, face, paint);
            baseline += font.LineHeight;
        }
    }

    private static List<string> Wrap(string text, SKFont face, float width, int most)
    {
        var lines = new List<string>();
        while (text.Length > 0 && lines.Count < most)
        {
            var fits = Math.Max(face.BreakText(text, width), 1);
            if (fits < text.Length && lines.Count == most - 1)
                return [.. lines, text[..face.BreakText(text, width - face.MeasureText("…"))] + "…"];
            if (fits < text.Length && text.LastIndexOf(' ', fits) is > 0 and var space)
                fits = space;
            lines.Add(text[..fits]);
            text = text[fits..].TrimStart();
        }
        return lines;
    }
}
