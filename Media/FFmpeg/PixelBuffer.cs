namespace Footlight.Media;

/// <summary>Native memory for one plane of pixels, with the alignment and the slack that swscale's vector code writes into.</summary>
internal sealed unsafe class PixelBuffer : IDisposable
{
    private const int PixelsPerBlock = 32;

    public PixelBuffer(int width, int height, int bytesPerPixel)
    {
        (Width, Height) = (width, height);
        Stride = (width + PixelsPerBlock - 1) / PixelsPerBlock * PixelsPerBlock * bytesPerPixel;
        Address = LibAv.av_malloc((nuint)Stride * (nuint)(height + 2));
        if (Address == 0)
            throw new InsufficientMemoryException();
    }

    public nint Address { get; private set; }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    public Span<T> Row<T>(int y)
        where T : unmanaged
    {
        ObjectDisposedException.ThrowIf(Address == 0, this);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height);
        return new Span<T>((void*)(Address + (nint)y * Stride), Stride / sizeof(T))[..Width];
    }

    public void Dispose()
    {
        LibAv.av_free(Address);
        Address = 0;
    }
}
