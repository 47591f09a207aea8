using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Layout;
using Avalonia.Media;
using Avalonia.Styling;
using Footlight.Elements;
using Footlight.Pivot;

namespace PivotBrowser;

/// <summary>A viewer's items in scope as numbered pages, each under the filter's description.</summary>
internal abstract class Sheets : PrintDocument
{
    private const double FooterHeight = 24;

    protected Sheets(PivotViewer viewer)
    {
        Viewer = viewer;
        ItemCount = viewer.InScopeItems.Count;
        PrintPage += (_, e) => e.WaitFor(FillPageAsync(e));
    }

    public string Title =>
        Viewer.Collection.Name is { Length: > 0 } name ? name : Viewer.Strings?.AllItems ?? "Collection";

    public string Scope =>
        (ItemCount < Viewer.Collection.Count ? $"{ItemCount:N0} of " : "") + Plural(Viewer.Collection.Count, "item");

    public abstract int PageCount { get; }

    protected PivotViewer Viewer { get; }

    protected int ItemCount { get; }

    public static string Plural(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <param name="viewer">Must be in a window, and keep its state while the sheets are in use.</param>
    public static async Task<Sheets> CreateAsync(PivotViewer viewer)
    {
        var state = viewer.State;
        var isSummed = state is { View: PivotViewKind.Graph, Aggregate: not PivotAggregate.Count, SizeBy: not null };
        if (state.View == PivotViewKind.Custom || isSummed)
        {
            var collection = viewer.Collection;
            return new ViewSheets(viewer, await Task.Run(() => new PivotView(collection) { State = state }));
        }
        var sample = viewer.InScopeItems.Count == 0 ? null : await viewer.CreateCardAsync(0, width: 100);
        return new CardSheets(viewer, sample?.Width / sample?.Height ?? 1);
    }

    /// <summary>What is left of a page between the header and the footer.</summary>
    protected Size MeasureRoom()
    {
        var area = PageSize.Deflate(PageMargins);
        var header = CreateHeader();
        header.Measure(area);
        return area.WithHeight(area.Height - header.DesiredSize.Height - FooterHeight);
    }

    protected abstract Task<Control> CreateBodyAsync(int page);

    private async Task FillPageAsync(PrintPageEventArgs e)
    {
        var body = await CreateBodyAsync(PrintedPageCount);
        var footer = Text($"Page {PrintedPageCount + 1:N0} of {PageCount:N0}", 10, Brushes.DimGray);
        footer.HorizontalAlignment = HorizontalAlignment.Right;
        footer.VerticalAlignment = VerticalAlignment.Bottom;
        var content = new Panel
        {
            Children =
            {
                new StackPanel { Children = { CreateHeader(), body } },
                footer,
            },
        };
        var page = new ThemeVariantScope
        {
            RequestedThemeVariant = ThemeVariant.Light,
            UseLayoutRounding = false,
            Child = content,
        };

        // A PDF cannot be searched for the glyphs that these features put in, such as a hyphen raised between capitals.
        TextElement.SetFontFeatures(page, [FontFeature.Parse("-liga"), FontFeature.Parse("-calt")]);
        // The cards' templates use the viewer's styles and resources.
        ((ISetLogicalParent)page).SetParent(Viewer);
        page.DetachedFromVisualTree += (_, _) => ((ISetLogicalParent)page).SetParent(null);
        e.PageVisual = page;
        e.HasMorePages = PrintedPageCount + 1 < PageCount;
    }

    private Border CreateHeader()
    {
        var title = Text(Title, 20, Brushes.Black);
        var scope = Text(Scope, 12, Brushes.DimGray);
        var filter = Text(Viewer.Filter is { Length: > 0 } ? Viewer.FilterDescription : "All items", 12, Brushes.Black);
        title.FontWeight = FontWeight.SemiBold;
        scope.VerticalAlignment = VerticalAlignment.Center;
        filter.TextWrapping = TextWrapping.Wrap;
        filter.MaxLines = 8;
        DockPanel.SetDock(filter, Dock.Bottom);
        DockPanel.SetDock(scope, Dock.Right);
        return new Border
        {
            BorderBrush = Brushes.LightGray,
            BorderThickness = new Thickness(0, 0, 0, 1),
            Padding = new Thickness(0, 0, 0, 10),
            Margin = new Thickness(0, 0, 0, 14),
            Child = new DockPanel
            {
                HorizontalSpacing = 16,
                VerticalSpacing = 4,
                Children = { filter, scope, title },
            },
        };
    }

    private TextBlock Text(string text, double size, IBrush ink) =>
        new()
        {
            Text = text,
            FontSize = size,
            Foreground = ink,
            FontFamily = Viewer.FontFamily,
            TextTrimming = TextTrimming.CharacterEllipsis,
        };
}
