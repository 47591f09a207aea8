using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Interactivity;
using Avalonia.Platform.Storage;
using Footlight.Elements;

namespace PivotBrowser;

/// <summary>
/// Says how many pages there are before any is printed, then shows the job's progress. Closing it cancels the job.
/// </summary>
internal sealed partial class PrintWindow : Window
{
    private readonly Sheets _sheets;
    private readonly CancellationToken _closed;

    private PrintWindow(Sheets sheets, CancellationToken closed)
    {
        InitializeComponent();
        _sheets = sheets;
        _closed = closed;
        Heading.Text = sheets.Title;
        Extent.Text = $"{sheets.Scope}, on {Sheets.Plural(sheets.PageCount, "page")}";
        Progress.Maximum = sheets.PageCount;
        Progress.Bind(
            RangeBase.ValueProperty,
            sheets.GetObservable(PrintDocument.PrintedPageCountProperty, count => (double)count)
        );
        sheets.EndPrint += OnEndPrint;
    }

    public static async Task ShowAsync(PivotViewer viewer, Window owner)
    {
        using var closed = new CancellationTokenSource();
        await new PrintWindow(await Sheets.CreateAsync(viewer), closed.Token).ShowDialog(owner);
        await closed.CancelAsync();
    }

    private void OnPrint(object? sender, RoutedEventArgs e) => Start(PrintTarget.Printer());

    private async void OnSave(object? sender, RoutedEventArgs e)
    {
        var options = new FilePickerSaveOptions
        {
            SuggestedFileName = "Cards.pdf",
            DefaultExtension = "pdf",
            FileTypeChoices = [FilePickerFileTypes.Pdf],
        };
        if ((await StorageProvider.SaveFilePickerAsync(options))?.TryGetLocalPath() is { } path)
            Start(PrintTarget.File(path));
    }

    private void OnCancel(object? sender, RoutedEventArgs e) => Close();

    private void Start(PrintTarget target)
    {
        if (Progress.IsVisible)
            return;
        _sheets.Target = target;
        Progress.IsVisible = true;
        Failure.IsVisible = false;
        _sheets.Print(_sheets.Title, cancellationToken: _closed);
    }

    private void OnEndPrint(object? sender, EndPrintEventArgs e)
    {
        if (e.Error is not null)
        {
            Progress.IsVisible = false;
            Failure.IsVisible = true;
            Failure.Text = e.Error.Message;
        }
        else if (!e.Cancelled)
            Close();
    }
}
