using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Premultiplied pixels in managed memory, so that a cache can drop a tile while another thread still copies from it.</summary>
internal sealed class Pixels(int width, int height)
{
    private readonly uint[] _pixels = new uint[width * height];

    public int Width => width;

    public int Height => height;

    public long ByteCount => _pixels.Length * 4L;

    private SKImageInfo Info => new(width, height, SKImageInfo.PlatformColorType, SKAlphaType.Premul);

    public static Pixels From(SKBitmap bitmap)
    {
        var copy = new Pixels(bitmap.Width, bitmap.Height);
        MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan()).CopyTo(copy._pixels);
        return copy;
    }

    /// <summary>Copies this picture so that its top left corner is at a point of the target, which may be outside it.</summary>
    public void CopyTo(Pixels target, int x, int y)
    {
        var (left, right) = (Math.Max(0, x), Math.Min(target.Width, x + width));
        for (var row = Math.Max(0, y); left < right && row < Math.Min(target.Height, y + height); row++)
            _pixels.AsSpan(((row - y) * width) + left - x, right - left).CopyTo(target._pixels.AsSpan((row * target.Width) + left));
    }

    public SKBitmap ToBitmap()
    {
        var bitmap = new SKBitmap(Info);
        MemoryMarshal.AsBytes(_pixels.AsSpan()).CopyTo(bitmap.GetPixelSpan());
        return bitmap;
    }
}
