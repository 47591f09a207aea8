using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Media.Imaging;
using Avalonia.Styling;
using Avalonia.Threading;
using Footlight.Elements;
using Footlight.Pivot;

namespace PivotBrowser;

/// <summary>The commands that need no display. They run the real viewer, on Avalonia's headless platform.</summary>
internal static class Windowless
{
    private static readonly PixelSize SnapshotSize = new(1920, 1080);

    public static int Run(Request request, ThemeVariant? theme)
    {
        SampleHost.Configure(theme).UseSkia().UseHarfBuzz().UseHeadless(new AvaloniaHeadlessPlatformOptions { UseHeadlessDrawing = false }).SetupWithoutStarting();
        var frame = new DispatcherFrame();
        var work = Dispatcher.UIThread.InvokeAsync(() => RunAsync(request));
        work.ContinueWith(_ => frame.Continue = false, TaskScheduler.Default);
        Dispatcher.UIThread.PushFrame(frame);
        work.GetAwaiter().GetResult();
        return 0;
    }

    private static async Task RunAsync(Request request)
    {
        var viewer = await request.CreateViewerAsync();
        viewer.IsAnimated = false;
        await viewer.SettleAsync();
        if (request.Snapshot is { } path)
            await WriteSnapshotAsync(viewer, path);
        if (request.Summary)
            Summary.Print(new PivotView(viewer.Collection) { State = viewer.State });
    }

    private static async Task WriteSnapshotAsync(PivotViewer viewer, string path)
    {
        var window = new Window { Width = SnapshotSize.Width, Height = SnapshotSize.Height, Content = viewer };
        window.Show();
        await viewer.SettleAsync();
        window.UpdateLayout();
        using var picture = new RenderTargetBitmap(SnapshotSize);
        picture.Render(window);
        try
        {
            picture.Save(path, PngBitmapEncoderOptions.Default);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PivotException(PivotFailureReason.AccessDenied, $"Cannot write '{path}': {error.Message}", error);
        }
    }
}
