using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Avalonia;

namespace Footlight.Elements;

/// <summary>What Windows' spooler knows of one printer: its name, its settings and its papers.</summary>
internal sealed unsafe partial class WindowsPrinter
{
    private const string Spooler = "winspool.drv";
    private const int FileNotFound = 2;
    private const int ServerUnavailable = 1722;
    private const int Cancelled = 1223;
    private const int WriteSettings = 2;
    private const ushort PaperNumbers = 2;
    private const ushort PaperSizes = 3;
    private const double UnitsPerTenthMillimetre = 96 / 254.0;

    // Places and flags in DEVMODEW.
    private const int FieldsAt = 72;
    private const int OrientationAt = 76;
    private const int PaperAt = 78;
    private const int HasOrientation = 1;
    private const int HasPaper = 2;
    private const int HasOwnLengthWidthOrForm = 4 | 8 | 0x10000;
    private const short Portrait = 1;
    private const short Landscape = 2;

    private readonly byte[] _settings;
    private readonly short[] _paperNumbers;
    private readonly Size[] _paperSizes;

    /// <param name="name">Null for the default printer.</param>
    public WindowsPrinter(string? name)
    {
        Name = name ?? DefaultName();
        _settings = ReadSettings();
        _paperNumbers = ReadList<short>(PaperNumbers);
        _paperSizes =
        [
            .. ReadList<NativeSize>(PaperSizes)
                .Take(_paperNumbers.Length)
                .Select(size => new Size(size.Width, size.Height) * UnitsPerTenthMillimetre),
        ];
    }

    public string Name { get; }

    /// <summary>The user's settings, as a DEVMODEW, with the page's orientation and any paper of its size.</summary>
    public byte[] SettingsFor(Size page)
    {
        byte[] settings = [.. _settings];
        var fields = BinaryPrimitives.ReadInt32LittleEndian(settings.AsSpan(FieldsAt)) | HasOrientation;
        var orientation = page.Width > page.Height ? Landscape : Portrait;
        BinaryPrimitives.WriteInt16LittleEndian(settings.AsSpan(OrientationAt), orientation);
        if (PaperFit.Choose(page, _paperSizes) is >= 0 and var paper)
        {
            fields = (fields | HasPaper) & ~HasOwnLengthWidthOrForm;
            BinaryPrimitives.WriteInt16LittleEndian(settings.AsSpan(PaperAt), _paperNumbers[paper]);
        }
        BinaryPrimitives.WriteInt32LittleEndian(settings.AsSpan(FieldsAt), fields);
        return settings;
    }

    /// <summary>Explains the call to Windows that has just failed.</summary>
    public PrintException LastFailure() => Failure(Name, Marshal.GetLastPInvokeError());

    private static PrintException Failure(string printer, int error)
    {
        if (error == ServerUnavailable)
            return new PrintException(
                PrintFailureReason.PrintingUnavailable,
                "Windows' Print Spooler service is not running. Start it, or print to a file."
            );

        var cause = error switch
        {
            0 => "its driver gave no reason",
            Cancelled => "it was cancelled",
            _ => Marshal.GetPInvokeErrorMessage(error).TrimEnd().TrimEnd('.'),
        };
        return new PrintException(
            PrintFailureReason.Refused,
            $"{printer} did not take the job ({cause}). Check the system's printers, or print to a file."
        );
    }

    private static string DefaultName()
    {
        // A server's name and a printer's are at most 259 and 220 characters.
        var length = 1024;
        var name = stackalloc char[length];
        if (GetDefaultPrinterW(name, ref length))
            return new string(name);
        var error = Marshal.GetLastPInvokeError();
        throw error == FileNotFound
            ? new PrintException(
                PrintFailureReason.Refused,
                "There is no default printer. Choose one in the system's settings, name one, or print to a file."
            )
            : Failure("The default printer", error);
    }

    private byte[] ReadSettings()
    {
        if (!OpenPrinterW(Name, out var handle, 0))
            throw LastFailure();
        try
        {
            var size = DocumentPropertiesW(0, handle, Name, null, 0, 0);
            if (size < PaperAt + sizeof(short))
                throw LastFailure();
            var settings = new byte[size];
            return DocumentPropertiesW(0, handle, Name, settings, 0, WriteSettings) > 0
                ? settings
                : throw LastFailure();
        }
        finally
        {
            ClosePrinter(handle);
        }
    }

    // A driver that does not answer lists nothing.
    private T[] ReadList<T>(ushort capability)
        where T : unmanaged
    {
        var list = new T[Math.Max(0, DeviceCapabilitiesW(Name, 0, capability, null, 0))];
        fixed (T* first = list)
            return DeviceCapabilitiesW(Name, 0, capability, first, 0) == list.Length ? list : [];
    }

    [LibraryImport(Spooler, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetDefaultPrinterW(char* name, ref int length);

    [LibraryImport(Spooler, SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool OpenPrinterW(string name, out nint printer, nint defaults);

    [LibraryImport(Spooler)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool ClosePrinter(nint printer);

    [LibraryImport(Spooler, SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    private static partial int DocumentPropertiesW(
        nint window,
        nint printer,
        string name,
        [Out] byte[]? output,
        nint input,
        int mode
    );

    [LibraryImport(Spooler, StringMarshalling = StringMarshalling.Utf16)]
    private static partial int DeviceCapabilitiesW(
        string name,
        nint port,
        ushort capability,
        void* list,
        nint settings
    );

    private readonly record struct NativeSize(int Width, int Height);
}
