using System.Runtime.InteropServices;
using Avalonia;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>A document in Windows' spooler, drawn through GDI. Disposing takes back an unfinished one.</summary>
internal sealed unsafe partial class WindowsPrintJob : IDisposable
{
    private const string Gdi = "gdi32.dll";
    private const int DotsPerInchX = 88;
    private const int DotsPerInchY = 90;
    private const int SheetWidth = 110;
    private const int SheetHeight = 111;
    private const int UnprintableLeft = 112;
    private const int UnprintableTop = 113;
    private const int Halftone = 4;
    private const int CopySource = 0xCC0020;

    private readonly WindowsPrinter _printer;
    private readonly nint _context;
    private Size _paper;
    private bool _isOpen;

    public WindowsPrintJob(string? printer, string documentName, Size firstPage)
    {
        _printer = new WindowsPrinter(printer);
        _paper = firstPage;
        _context = CreateDCW(0, _printer.Name, 0, _printer.SettingsFor(firstPage));
        Check(_context != 0);
        fixed (char* name = documentName)
            _isOpen = StartDocW(_context, new DocumentInfo(sizeof(DocumentInfo), (nint)name, 0, 0, 0)) > 0;
        if (_isOpen)
            return;

        var failure = _printer.LastFailure();
        Dispose();
        throw failure;
    }

    /// <param name="paper">The page's size, at 96 to the inch.</param>
    /// <param name="picture">The whole page, as BGRA.</param>
    public void AddPage(Size paper, SKBitmap picture)
    {
        if (paper != _paper)
            Check(ResetDCW(_context, _printer.SettingsFor(paper)) != 0);
        _paper = paper;
        Check(StartPage(_context) > 0);
        Draw(picture, Destination(paper));
        Check(EndPage(_context) > 0);
    }

    public void Finish()
    {
        Check(EndDoc(_context) > 0);
        _isOpen = false;
    }

    public void Dispose()
    {
        if (_isOpen)
            _ = AbortDoc(_context);
        _isOpen = false;
        _ = DeleteDC(_context);
    }

    // The device's origin is the corner of what it can print, not of the sheet.
    private PixelRect Destination(Size paper)
    {
        var dots = new Vector(GetDeviceCaps(_context, DotsPerInchX), GetDeviceCaps(_context, DotsPerInchY));
        var sheet = new PixelSize(GetDeviceCaps(_context, SheetWidth), GetDeviceCaps(_context, SheetHeight));
        var corner = new PixelPoint(
            -GetDeviceCaps(_context, UnprintableLeft),
            -GetDeviceCaps(_context, UnprintableTop)
        );
        var placed = PaperFit.Place(paper, sheet.ToSizeWithDpi(dots));
        return new PixelRect(corner, PixelSize.FromSizeWithDpi(placed, dots));
    }

    private void Draw(SKBitmap picture, PixelRect to)
    {
        // Some drivers print rows that run from the top upside down, so they go from the bottom.
        var pixels = picture.GetPixelSpan();
        var rows = new byte[pixels.Length];
        for (var top = 0; top < pixels.Length; top += picture.RowBytes)
            pixels.Slice(top, picture.RowBytes).CopyTo(rows.AsSpan(rows.Length - top - picture.RowBytes));

        var header = new BitmapHeader(sizeof(BitmapHeader), picture.Width, picture.Height, Planes: 1, Depth: 32);
        _ = SetStretchBltMode(_context, Halftone);
        var drawn = StretchDIBits(
            _context,
            to.X,
            to.Y,
            to.Width,
            to.Height,
            0,
            0,
            picture.Width,
            picture.Height,
            rows,
            header,
            0,
            CopySource
        );
        Check(drawn > 0);
    }

    private void Check(bool succeeded)
    {
        if (!succeeded)
            throw _printer.LastFailure();
    }

    [LibraryImport(Gdi, SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint CreateDCW(nint driver, string device, nint port, [In] byte[] settings);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial nint ResetDCW(nint context, [In] byte[] settings);

    [LibraryImport(Gdi)]
    private static partial int DeleteDC(nint context);

    [LibraryImport(Gdi)]
    private static partial int GetDeviceCaps(nint context, int capability);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial int StartDocW(nint context, in DocumentInfo info);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial int EndDoc(nint context);

    [LibraryImport(Gdi)]
    private static partial int AbortDoc(nint context);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial int StartPage(nint context);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial int EndPage(nint context);

    [LibraryImport(Gdi)]
    private static partial int SetStretchBltMode(nint context, int mode);

    [LibraryImport(Gdi, SetLastError = true)]
    private static partial int StretchDIBits(
        nint context,
        int x,
        int y,
        int width,
        int height,
        int sourceX,
        int sourceY,
        int sourceWidth,
        int sourceHeight,
        [In] byte[] pixels,
        in BitmapHeader header,
        int paletteUse,
        int operation
    );

    // DOCINFOW
    private readonly record struct DocumentInfo(int Size, nint Name, nint Output, nint DataType, int Flags);

    // BITMAPINFOHEADER, whose other fields are 0.
    [StructLayout(LayoutKind.Sequential, Size = 40)]
    private readonly record struct BitmapHeader(int Size, int Width, int Height, short Planes, short Depth);
}
