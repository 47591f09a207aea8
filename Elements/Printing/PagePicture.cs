using Avalonia;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Draws a whole page as pixels.</summary>
internal static class PagePicture
{
    private const double MostPixels = 1 << 26;

    /// <inheritdoc cref="IPrintSpool.BeginPage"/>
    public static SKBitmap Draw(Size size, Action<SKCanvas, double> draw)
    {
        var scale = Math.Min(PdfSpool.Dpi / 96, Math.Sqrt(MostPixels / size.Width / size.Height));
        var width = (int)Math.Ceiling(size.Width * scale);
        var height = (int)Math.Ceiling(size.Height * scale);
        var bitmap = new SKBitmap(width, height, isOpaque: true);
        try
        {
            using var pixels = new SKCanvas(bitmap);
            pixels.Clear(SKColors.White);
            draw(pixels, scale);
            return bitmap;
        }
        catch
        {
            bitmap.Dispose();
            throw;
        }
    }
}
