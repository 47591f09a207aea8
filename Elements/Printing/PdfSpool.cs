using Avalonia;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Writes a job's pages to a temporary PDF, off the UI thread, and hands the whole to its target. Disposing deletes what is left.</summary>
internal sealed class PdfSpool : IDisposable
{
    private const float PointsPerInch = 72;
    private const double MostBitmapPixels = 1 << 26;
    private const int Lossless = 101;

    private readonly PrintTarget _target;
    private readonly string _name;
    private readonly bool _asBitmaps;
    private readonly FileStream _file;
    private readonly SKDynamicMemoryWStream _written = new();
    private readonly SKDocument _document;

    public PdfSpool(PrintTarget target, string name, bool asBitmaps)
    {
        (_target, _name, _asBitmaps) = (target, name, asBitmaps);
        try
        {
            _file = target.CreateSpoolFile();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw CannotWrite(error);
        }
        // Skia writes to memory, because an exception from a managed stream cannot pass through its native frames.
        _document = SKDocument.CreatePdf(_written, new SKDocumentPdfMetadata(PageRecorder.Dpi, Lossless) { Title = name, Producer = "Footlight", Creation = DateTime.Now });
    }

    /// <param name="picture">The page, at <see cref="PageRecorder.Dpi"/>.</param>
    /// <param name="size">The paper, at 96 to the inch.</param>
    public Task AddPageAsync(SKPicture picture, Size size) => WriteAsync(() =>
    {
        var canvas = _document.BeginPage((float)size.Width * PointsPerInch / 96, (float)size.Height * PointsPerInch / 96);
        canvas.Scale(PointsPerInch / PageRecorder.Dpi);
        if (_asBitmaps)
            DrawAsBitmap(canvas, picture, (float)size.Width * PageRecorder.Dpi / 96, (float)size.Height * PageRecorder.Dpi / 96);
        else
            canvas.DrawPicture(picture);
        _document.EndPage();
        Drain();
        return Task.CompletedTask;
    });

    public Task DeliverAsync(CancellationToken cancellation) => WriteAsync(() =>
    {
        _document.Close();
        Drain();
        _file.Dispose();
        cancellation.ThrowIfCancellationRequested();
        return _target.DeliverAsync(_file.Name, _name, cancellation);
    });

    public void Dispose()
    {
        _document.Abort();
        _document.Dispose();
        _written.Dispose();
        _file.Dispose();
        if (File.Exists(_file.Name))
            File.Delete(_file.Name);
    }

    private static void DrawAsBitmap(SKCanvas canvas, SKPicture picture, float width, float height)
    {
        var scale = (float)Math.Min(1, Math.Sqrt(MostBitmapPixels / width / height));
        using var bitmap = new SKBitmap((int)Math.Ceiling(width * scale), (int)Math.Ceiling(height * scale), isOpaque: true);
        using (var pixels = new SKCanvas(bitmap))
        {
            pixels.Clear(SKColors.White);
            pixels.Scale(scale);
            pixels.DrawPicture(picture);
        }
        bitmap.SetImmutable();
        using var image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, SKRect.Create(image.Width / scale, image.Height / scale), SKSamplingOptions.Default);
    }

    private static bool IsWriteFailure(Exception error) => error is IOException or UnauthorizedAccessException or ObjectDisposedException;

    private void Drain()
    {
        using var bytes = _written.DetachAsData();
        _file.Write(bytes.AsSpan());
    }

    private async Task WriteAsync(Func<Task> write)
    {
        try
        {
            await Task.Run(write).ConfigureAwait(false);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw CannotWrite(error);
        }
    }

    private PrintException CannotWrite(Exception error) => new(PrintFailureReason.CannotWrite, error switch
    {
        DirectoryNotFoundException => $"{_target}: The folder does not exist. Check the path.",
        UnauthorizedAccessException => $"{_target}: Access is denied. Check the permissions, or choose another place.",
        _ => $"{_target}: The PDF could not be written: {error.Message}",
    }, error);
}
