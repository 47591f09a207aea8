using System.Buffers;
using Avalonia;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Writes a job's pages to a temporary PDF, and hands the whole to its target.</summary>
internal sealed class PdfSpool : IPrintSpool
{
    /// <summary>The resolution of whatever a page has as pixels.</summary>
    public const float Dpi = 300;

    private const float PointsPerInch = 72;
    private const int Lossless = 101;

    private readonly PrintTarget _target;
    private readonly string _name;
    private readonly bool _asBitmaps;
    private readonly FileStream _file;
    private readonly PendingBytes _written = new();
    private readonly SKDocument _document;
    private SKCanvas? _canvas;
    private SKRect _page;
    private SKBitmap? _bitmap;

    public PdfSpool(PrintTarget target, string name, bool asBitmaps)
    {
        _target = target;
        _name = name;
        _asBitmaps = asBitmaps;
        try
        {
            _file = target.CreateSpoolFile();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Explain(error);
        }
        // Skia writes to memory, because an exception from a managed stream cannot pass through its native frames.
        _document = SKDocument.CreatePdf(
            _written,
            new SKDocumentPdfMetadata(Dpi, Lossless)
            {
                Title = name,
                Producer = "Footlight",
                Creation = DateTime.Now,
            }
        );
    }

    public void BeginPage(Size size, Action<SKCanvas, double> draw)
    {
        _page = SKRect.Create((float)size.Width * PointsPerInch / 96, (float)size.Height * PointsPerInch / 96);
        _canvas = _document.BeginPage(_page.Width, _page.Height);
        if (_asBitmaps)
        {
            _bitmap = PagePicture.Draw(size, draw);
            return;
        }
        _canvas.ResetMatrix();
        draw(_canvas, Dpi / 96);
    }

    public Task EndPageAsync() =>
        WriteAsync(() =>
        {
            if (_bitmap is not null)
            {
                _bitmap.SetImmutable();
                using (var image = SKImage.FromBitmap(_bitmap))
                    _canvas!.DrawImage(image, _page, SKSamplingOptions.Default);
                _bitmap.Dispose();
            }
            _document.EndPage();
            _written.MoveTo(_file);
            return Task.CompletedTask;
        });

    public Task DeliverAsync(CancellationToken cancellation) =>
        WriteAsync(() =>
        {
            _document.Close();
            _written.MoveTo(_file);
            _file.Dispose();
            cancellation.ThrowIfCancellationRequested();
            return _target.DeliverAsync(_file.Name, _name, cancellation);
        });

    public void Dispose()
    {
        _document.Abort();
        _document.Dispose();
        _bitmap?.Dispose();
        _written.Dispose();
        _file.Dispose();
        if (File.Exists(_file.Name))
            File.Delete(_file.Name);
    }

    private static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ObjectDisposedException;

    private async Task WriteAsync(Func<Task> write)
    {
        try
        {
            await Task.Run(write).ConfigureAwait(false);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Explain(error);
        }
    }

    private PrintException Explain(Exception error)
    {
        var (reason, cause) = error switch
        {
            DirectoryNotFoundException => (
                PrintFailureReason.WriteFailed,
                "The folder does not exist. Check the path."
            ),
            // Windows also says this of a PDF that a reader holds open.
            UnauthorizedAccessException => (
                PrintFailureReason.AccessDenied,
                "Access is denied. Check the permissions, and that no other app has the file open."
            ),
            _ => (PrintFailureReason.WriteFailed, $"The PDF could not be written: {error.Message}"),
        };
        return new PrintException(reason, $"{_target}: {cause}", error);
    }

    /// <summary>
    /// What Skia has written since the last page. It goes on counting, since Skia builds the PDF's table of offsets
    /// from the count.
    /// </summary>
    private sealed class PendingBytes : SKAbstractManagedWStream
    {
        private readonly ArrayBufferWriter<byte> _bytes = new();
        private nint _count;

        public void MoveTo(FileStream file)
        {
            file.Write(_bytes.WrittenSpan);
            _bytes.ResetWrittenCount();
        }

        protected override unsafe bool OnWrite(nint buffer, nint size)
        {
            _bytes.Write(new ReadOnlySpan<byte>((void*)buffer, (int)size));
            _count += size;
            return true;
        }

        protected override nint OnBytesWritten() => _count;

        protected override void OnFlush() { }
    }
}
