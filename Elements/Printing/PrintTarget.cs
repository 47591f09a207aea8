namespace Footlight.Elements;

/// <summary>Where a <see cref="PrintDocument"/> sends its pages.</summary>
public abstract class PrintTarget
{
    private protected PrintTarget() { }

    /// <summary>The system's printing: CUPS's <c>lp</c>, or Windows' spooler. No dialog is shown.</summary>
    /// <param name="name">The printer, or null for the default one.</param>
    public static PrintTarget Printer(string? name = null) => new PrinterTarget(name);

    /// <summary>A file. One that exists is replaced only by a whole PDF.</summary>
    public static PrintTarget File(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new FileTarget(path);
    }

    /// <summary>A stream, which need not seek and is left open. It gets nothing until the PDF is whole.</summary>
    public static PrintTarget Stream(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanWrite
            ? new StreamTarget(stream)
            : throw new ArgumentException("The stream cannot be written.", nameof(stream));
    }

    internal virtual IPrintSpool CreateSpool(string documentName, bool asBitmaps) =>
        new PdfSpool(this, documentName, asBitmaps);

    /// <summary>Makes the file that the PDF grows in. It has no buffer, so closing it cannot fail.</summary>
    internal virtual FileStream CreateSpoolFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0);

    /// <summary>Takes the finished PDF, on a pool thread. It may move the file.</summary>
    internal abstract Task DeliverAsync(string pdfPath, string documentName, CancellationToken cancellation);

    private static async Task CopyAsync(string pdfPath, Stream stream, CancellationToken cancellation)
    {
        await using var pdf = System.IO.File.OpenRead(pdfPath);
        await pdf.CopyToAsync(stream, cancellation);
        await stream.FlushAsync(cancellation);
    }

    private sealed class StreamTarget(Stream stream) : PrintTarget
    {
        public override string ToString() => stream is FileStream file ? file.Name : "The stream";

        // Once begun it is not cancelled, since that would leave a part.
        internal override Task DeliverAsync(string pdfPath, string documentName, CancellationToken cancellation) =>
            CopyAsync(pdfPath, stream, CancellationToken.None);
    }

    private sealed class FileTarget(string path) : PrintTarget
    {
        private readonly FileInfo _file = new(path);

        // A device, such as /dev/stdout, must be written to and not replaced.
        private bool IsDevice => _file.DirectoryName is "/dev" or "/dev/fd";

        private string FinalPath =>
            (_file.LinkTarget is null ? _file : _file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;

        // Outside Windows a rename would replace it all the same.
        private bool IsReadOnly => new FileInfo(FinalPath) is { Exists: true, IsReadOnly: true };

        public override string ToString() => path;

        // Beside the file, so that a bad path shows before any page is made and the last step is a rename.
        internal override FileStream CreateSpoolFile()
        {
            if (Directory.Exists(_file.FullName))
                throw new PrintException(
                    PrintFailureReason.WriteFailed,
                    $"{path}: This is a folder. Name a file in it."
                );
            if (IsDevice)
                return base.CreateSpoolFile();
            if (IsReadOnly)
                throw new PrintException(
                    PrintFailureReason.AccessDenied,
                    $"{path}: The file is read-only. Make it writable, or choose another name."
                );
            var spoolPath = Path.Combine(Path.GetDirectoryName(FinalPath)!, $".{Guid.NewGuid():N}.tmp");
            return new FileStream(spoolPath, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        }

        internal override async Task DeliverAsync(string pdfPath, string documentName, CancellationToken cancellation)
        {
            if (IsDevice)
            {
                await using var device = new FileStream(
                    _file.FullName,
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.ReadWrite
                );
                await CopyAsync(pdfPath, device, cancellation);
                return;
            }
            if (!OperatingSystem.IsWindows() && System.IO.File.Exists(FinalPath))
                System.IO.File.SetUnixFileMode(pdfPath, System.IO.File.GetUnixFileMode(FinalPath));
            System.IO.File.Move(pdfPath, FinalPath, overwrite: true);
        }
    }
}
