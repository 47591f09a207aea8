using Avalonia.Controls;

namespace PivotBrowser;

internal sealed class BrowserWindow : Window
{
    public BrowserWindow(Request request)
    {
        (Title, Width, Height, MinWidth, MinHeight) = ("PivotBrowser", 1440, 900, 640, 400);
        WindowStartupLocation = WindowStartupLocation.CenterScreen;
        Content = new ProgressBar { IsIndeterminate = true, Width = 260 };
        Opened += async (_, _) =>
        {
            var viewer = await request.CreateViewerAsync();
            Content = viewer;
            // So that the keys work at once.
            UpdateLayout();
            viewer.Focus();
        };
    }
}
