using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Templates;
using Avalonia.Layout;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The selected item's name and values, over the right of the cards or, where they have little width, their foot. A click on a value filters by it.</summary>
internal sealed class DetailPane : Border, IPane
{
    private const double OuterWidth = 344;
    private const double NarrowestBeside = 620;
    private const double SheetShare = 0.55;
    private const double Gap = 12;
    private const int LongestBesideName = 40;
    private const int MostValues = 50;
    private const int LongestLabel = 300;
    private const int LongestText = 10_000;

    private readonly PivotViewer _viewer;
    private readonly ViewerSession _session;
    private readonly Button _previous, _next;
    private readonly TextBlock _place = Chrome.Text("", "pivot-muted");
    private readonly Decorator _content = new(), _body = new();
    private readonly ScrollViewer _scroller;
    private (object? Item, IDataTemplate? Content, IDataTemplate? Body) _templated;
    private (PivotCollection?, int) _listed;

    public DetailPane(PivotViewer viewer)
    {
        (_viewer, _session) = (viewer, viewer.Session);
        var strings = _session.Strings;
        _previous = Chrome.IconButton(Chrome.LeftIcon, strings.Previous, () => _session.SelectNext(-1));
        _next = Chrome.IconButton(Chrome.RightIcon, strings.Next, () => _session.SelectNext(1));
        var close = Chrome.IconButton(Chrome.CloseIcon, strings.Close, () => _session.Select((int?)null));
        var header = new DockPanel { Margin = new Thickness(8, 8, 8, 4), Children = { Chrome.Row(4, _previous, _place, _next).Docked(Dock.Left), close.Docked(Dock.Right) }, LastChildFill = false };
        _scroller = new ScrollViewer { Content = new StackPanel { Margin = new Thickness(18, 4, 18, 18), Children = { _content, _body } } };
        Margin = new Thickness(Gap);
        this.Named(strings.Details, tip: false).Classes.Add("pivot-details");
        Child = new DockPanel { Children = { header.Docked(Dock.Top), _scroller } };
    }

    /// <summary>The part of an area of cards, from its top left, that the pane leaves in view.</summary>
    public static Size Uncovered(Size area) => area.Width < NarrowestBeside ? area.WithHeight(area.Height * (1 - SheetShare)) : area.WithWidth(area.Width - OuterWidth);

    public void FitTo(Size area) => (Width, MaxHeight, HorizontalAlignment, VerticalAlignment) = area.Width < NarrowestBeside
        ? (double.NaN, Math.Max(area.Height * SheetShare - Gap, 0), HorizontalAlignment.Stretch, VerticalAlignment.Bottom)
        : (OuterWidth - 2 * Gap, double.PositiveInfinity, HorizontalAlignment.Right, VerticalAlignment.Top);

    public void Refresh()
    {
        IsVisible = _session.Selection is not null;
        if (_session.Selection is not { } item)
        {
            (_content.Child, _body.Child, _templated, _listed) = (null, null, default, default);
            return;
        }
        var (place, count) = (_session.PlaceOfSelection(), _session.View.InScopeCount);
        (_place.Text, _previous.IsEnabled, _next.IsEnabled) = (_session.Strings.Part(place + 1, count), place > 0, place < count - 1);

        // The app's content is kept through edits of the item, since it may be playing.
        var templated = (Item: _session.Edition[item], Content: _viewer.DetailContentTemplate, Body: _viewer.DetailTemplate);
        if (!templated.Equals(_templated))
        {
            (_templated, _listed, _scroller.Offset) = (templated, default, default);
            (_content.Child, _body.Child) = (Build(templated.Content, templated.Item), Build(templated.Body, templated.Item));
            _content.Margin = new Thickness(0, 0, 0, _content.Child is null ? 0 : 14);
        }
        if (_body.Child is null or GrowingStack && _listed != (_session.Collection, item))
            (_listed, _body.Child) = ((_session.Collection, item), ListOf(_session.Collection[item]));
    }

    private Control? Build(IDataTemplate? template, object? item)
    {
        try
        {
            var control = template?.Match(item) == true ? template.Build(item) : null;
            control?.DataContext = item;
            return control;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _session.Report(new PivotException(PivotFailureReason.BindingFailed, $"A template of the detail pane failed: {error.Message}", error));
            return null;
        }
    }

    private GrowingStack ListOf(PivotItem item)
    {
        var list = new GrowingStack { Spacing = 7 };
        list.Show(RowsOf(item));
        return list;
    }

    private IEnumerable<Control> RowsOf(PivotItem item)
    {
        var collection = item.Collection;
        if (item.Title.Length > 0)
            yield return Paragraph(Excerpt.Of(item.Title, LongestLabel), "pivot-title");
        if (item.Description.Length > 0)
            yield return Paragraph(item.Description, "pivot-muted");
        if (item.Link is { } link)
            yield return LinkTo(link);
        foreach (var column in collection.Columns)
        {
            var property = column.Property;
            if (!property.Options.HasFlag(PivotPropertyOptions.Private) && !column.IsMissing(column.FirstSlot(item.Index))
                && property != collection.TitleProperty && property != collection.DescriptionProperty && property != collection.LinkProperty)
                yield return RowOf(column, item.Index);
        }
        if (collection.Copyright is { } copyright)
            yield return LinkTo(copyright).Styled("pivot-small");
    }

    /// <summary>A property's name with its values beside it, or under it if they are long.</summary>
    private Border RowOf(Column column, int item)
    {
        var values = new WrapPanel { ItemSpacing = 10, [Grid.ColumnProperty] = 1 };
        values.Children.AddRange(column.SlotsOf(item).Take(MostValues).Select(slot => ValueOf(column, slot)));
        if (column.SlotsOf(item).Count() - MostValues is > 0 and var more)
            values.Children.Add(Chrome.Text($"+{more}", "pivot-muted"));
        var name = Chrome.Text(column.Property.DisplayName, "pivot-muted");
        (name.TextWrapping, name.VerticalAlignment, name.MaxLines) = (TextWrapping.Wrap, VerticalAlignment.Top, 3);
        var isLong = column.Property.Type == PivotPropertyType.Link || column.TextOf(item).Length > LongestBesideName;
        Panel row = isLong ? new StackPanel { Spacing = 2 } : new Grid { ColumnDefinitions = new("4*,5*"), ColumnSpacing = 10 };
        row.Children.AddRange([name, values]);
        return new Border { Child = row, Classes = { "pivot-row" } };
    }

    private Control ValueOf(Column column, int slot)
    {
        if (column.ValueAt(slot) is PivotLink link)
            return LinkTo(link);
        var (text, property) = (column.TextAt(slot), column.Property);
        if (!property.CanFilter || property.Options.HasFlag(PivotPropertyOptions.WrappingText))
            return Paragraph(text);
        var value = column is ScalarColumn scalars ? ScalarText.Of(scalars, scalars.Keys[slot]) : text;
        return Clickable(text, () =>
        {
            _session.Explore(_session.State.WithValues(property.Id, value));
            _session.Select((int?)null);
        });
    }

    /// <summary>The tool tip shows where a link really leads.</summary>
    private Control LinkTo(PivotLink link) => link.IsSafeToOpen
        ? Clickable(link.Text, () => _viewer.Open(link.Uri!), Excerpt.Of(link.Uri!.AbsoluteUri, LongestLabel)).Styled("pivot-external")
        : Paragraph(link.Text);

    private static Button Clickable(string text, Action click, string? tip = null)
    {
        var label = Excerpt.Of(text, LongestLabel);
        var button = Chrome.Button(Chrome.Text(label), click, "pivot-link", "pivot-value").Named(label, tip: false);
        ((TextBlock)button.Content!).TextWrapping = TextWrapping.Wrap;
        ToolTip.SetTip(button, tip);
        return button;
    }

    private static SelectableTextBlock Paragraph(string text, params string[] classes) =>
        new SelectableTextBlock { Text = Excerpt.Of(text, LongestText), TextWrapping = TextWrapping.Wrap, IsTabStop = false }.Styled(classes);
}
