namespace Footlight.Media;

/// <summary>Native memory for one plane of pixels, with the alignment and the slack that swscale's vector code writes into.</summary>
internal sealed unsafe class PixelBuffer : IDisposable
{
    private const int PixelsPerBlock = 32, Alignment = 16;
    private readonly bool _isBorrowed;

    public PixelBuffer(int width, int height, int bytesPerPixel)
    {
        (Width, Height) = (width, height);
        Stride = (width + PixelsPerBlock - 1) / PixelsPerBlock * PixelsPerBlock * bytesPerPixel;
        Address = LibAv.av_malloc((nuint)Stride * (nuint)(height + 2));
        if (Address == 0)
            throw new InsufficientMemoryException();
    }

    private PixelBuffer(nint address, int width, int height, int stride) => (Address, Width, Height, Stride, _isBorrowed) = (address, width, height, stride, true);

    public nint Address { get; private set; }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    /// <summary>Another's memory, or null where it is so placed that swscale would write outside it.</summary>
    public static PixelBuffer? Borrow(nint address, int width, int height, int stride) =>
        width % PixelsPerBlock == 0 && (address | stride) % Alignment == 0 ? new PixelBuffer(address, width, height, stride) : null;

    public Span<T> Row<T>(int y)
        where T : unmanaged
    {
        ObjectDisposedException.ThrowIf(Address == 0, this);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height);
        return new Span<T>((void*)(Address + (nint)y * Stride), Stride / sizeof(T))[..Width];
    }

    public void Dispose()
    {
        if (!_isBorrowed)
            LibAv.av_free(Address);
        Address = 0;
    }
}
