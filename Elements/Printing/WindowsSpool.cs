using System.IO.Compression;
using Avalonia;
using Footlight.Audio;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// Keeps a job's pages as pictures in a temporary file, and gives them to Windows' spooler. Windows cannot print a
/// PDF by itself, and every driver takes pictures.
/// </summary>
internal sealed class WindowsSpool(string? printer, string documentName) : IPrintSpool
{
    private readonly List<(Size Paper, SKImageInfo Pixels)> _pages = [];
    private FileStream? _file;
    private DeflateStream? _packer;
    private SKBitmap? _picture;

    public void BeginPage(Size size, Action<SKCanvas, double> draw)
    {
        _picture = PagePicture.Draw(size, draw);
        _pages.Add((size, _picture.Info));
    }

    public Task EndPageAsync() =>
        RunAsync(() =>
        {
            _file ??= SpooledStream.CreateTemporaryFile();
            _packer ??= new DeflateStream(_file, CompressionLevel.Fastest, leaveOpen: true);
            _packer.Write(_picture!.GetPixelSpan());
            _packer.Flush();
            _picture.Dispose();
        });

    public Task DeliverAsync(CancellationToken cancellation) =>
        RunAsync(() =>
        {
            _packer!.Dispose();
            _file!.Position = 0;
            using var unpacker = new DeflateStream(_file, CompressionMode.Decompress, leaveOpen: true);
            using var job = new WindowsPrintJob(printer, documentName, _pages[0].Paper);
            foreach (var (paper, pixels) in _pages)
            {
                cancellation.ThrowIfCancellationRequested();
                using var picture = new SKBitmap(pixels);
                unpacker.ReadExactly(picture.GetPixelSpan());
                job.AddPage(paper, picture);
            }
            cancellation.ThrowIfCancellationRequested();
            job.Finish();
        });

    public void Dispose()
    {
        _picture?.Dispose();
        try
        {
            _packer?.Dispose();
        }
        catch (IOException)
        {
            // The disk is full, and the job has already failed for that.
        }
        _file?.Dispose();
    }

    private static async Task RunAsync(Action work)
    {
        try
        {
            await Task.Run(work).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new PrintException(
                PrintFailureReason.WriteFailed,
                $"The pages could not be kept in the temporary folder: {error.Message}",
                error
            );
        }
    }
}
