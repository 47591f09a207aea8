using System.Runtime.InteropServices;

namespace Footlight.Benchmarks;

/// <summary>Reads what is on an X11 screen, whoever drew it.</summary>
internal sealed partial class Screen : IDisposable
{
    private const string X11 = "libX11.so.6";
    private const int WholePixels = 2;

    private readonly nint _display = XOpenDisplay(0);

    /// <summary>The green of the first and the last pixel of a stretch of one row.</summary>
    public (int Left, int Right) ReadEnds(int x, int y, int width)
    {
        var image = XGetImage(_display, XDefaultRootWindow(_display), x, y, width, 1, 0xFFFFFF, WholePixels);
        int Green(int at) => (int)(XGetPixel(image, at, 0) >> 8) & 0xFF;
        var ends = (Green(0), Green(width - 1));
        _ = XDestroyImage(image);
        return ends;
    }

    public void Dispose() => _ = XCloseDisplay(_display);

    [LibraryImport(X11)]
    private static partial nint XOpenDisplay(nint name);

    [LibraryImport(X11)]
    private static partial int XCloseDisplay(nint display);

    [LibraryImport(X11)]
    private static partial nint XDefaultRootWindow(nint display);

    [LibraryImport(X11)]
    private static partial nint XGetImage(
        nint display,
        nint window,
        int x,
        int y,
        int width,
        int height,
        nint planes,
        int format
    );

    [LibraryImport(X11)]
    private static partial nint XGetPixel(nint image, int x, int y);

    [LibraryImport(X11)]
    private static partial int XDestroyImage(nint image);
}
