using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Premultiplied BGRA pixels in managed memory, so that threads can share them without counting references.</summary>
internal sealed class Pixmap(int width, int height, uint[]? pixels = null)
{
    public int Width { get; } = width;

    public int Height { get; } = height;

    /// <summary>Row after row. The array may be longer.</summary>
    public uint[] Pixels { get; } = pixels ?? new uint[width * height];

    public long Bytes => Pixels.Length * 4L;

    public SKImageInfo Info => new(Width, Height, SKColorType.Bgra8888, SKAlphaType.Premul);

    public static unsafe Pixmap Paint(int width, int height, Action<SKCanvas> paint)
    {
        var pixmap = new Pixmap(width, height);
        fixed (uint* pixels = pixmap.Pixels)
        {
            using var surface = SKSurface.Create(pixmap.Info, (nint)pixels);
            paint(surface.Canvas);
        }
        return pixmap;
    }

    public Span<uint> Row(int y) => Pixels.AsSpan(y * Width, Width);
}
