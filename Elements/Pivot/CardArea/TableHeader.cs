using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>A button for each of a table's columns in view, which sorts by it, or turns the sort round.</summary>
internal sealed class TableHeader : Panel
{
    private readonly PivotSession _session;
    private readonly TableRowsView _rows;
    private readonly Dictionary<string, Heading> _headings = [];

    public TableHeader(PivotSession session, TableRowsView rows)
    {
        _session = session;
        _rows = rows;
        ClipToBounds = true;
        rows.ScrollInvalidated += (_, _) => InvalidateMeasure();
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        var seen = ColumnsIn(availableSize.Width).ToList();
        foreach (var (id, heading) in _headings.ToArray())
        {
            if (seen.Exists(column => column.Column.Property == heading.Property))
                continue;
            _headings.Remove(id);
            Children.Remove(heading.Button);
        }
        var snapshot = _session.Snapshot;
        foreach (var (index, (column, place)) in seen.Index())
        {
            var property = column.Property;
            if (!_headings.TryGetValue(property.Id, out var heading))
            {
                heading = _headings[property.Id] = HeadingOf(column);
                Children.Insert(Math.Min(index, Children.Count), heading.Button);
            }
            heading.Arrow.IsVisible = property == snapshot.SortProperty;
            heading.Arrow.Data = snapshot.State.IsDescending ? Icon.Down : Icon.Up;
            heading.Button.Measure(place.Size);
        }
        return new Size(0, _rows.Sheet?.HeaderHeight ?? 0);
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        foreach (var (column, place) in ColumnsIn(finalSize.Width))
            _headings.GetValueOrDefault(column.Property.Id)?.Button.Arrange(place);
        return finalSize;
    }

    private IEnumerable<(Column Column, Rect Place)> ColumnsIn(double width)
    {
        if (_rows.Sheet is not { } sheet)
            yield break;
        var left = TableSheet.Gutter - _rows.Offset.X;
        for (var index = 0; index < sheet.Columns.Length && left < width; left += sheet.Widths[index++])
        {
            if (left + sheet.Widths[index] > 0)
                yield return (sheet.Columns[index], new Rect(left, 0, sheet.Widths[index], sheet.HeaderHeight));
        }
    }

    private Heading HeadingOf(Column column)
    {
        var property = column.Property;
        var isNumber = TableSheet.IsNumber(column);
        var arrow = Chrome.Icon(Icon.Up, "pivot-small").Docked(isNumber ? Dock.Left : Dock.Right);
        var content = new DockPanel
        {
            Children = { arrow, Chrome.Text(Excerpt.Line(property.DisplayName), "pivot-strong") },
        };
        var button = Chrome
            .Button(content, () => SortBy(property), "pivot-header")
            .Named(property.DisplayName, tip: false);
        button.HorizontalContentAlignment = isNumber ? HorizontalAlignment.Right : HorizontalAlignment.Left;
        return new Heading(property, button, arrow);
    }

    private void SortBy(PivotProperty property)
    {
        var state = _session.State;
        _session.Navigate(
            state with
            {
                SortBy = property.Id,
                IsDescending = _session.SortProperty == property && !state.IsDescending,
            }
        );
    }

    private sealed record Heading(PivotProperty Property, Button Button, Icon Arrow);
}
