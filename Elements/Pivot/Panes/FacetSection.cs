using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// One property in the filter pane: a heading that folds it, a range for numbers and dates, and a check list. Folded,
/// it costs nothing.
/// </summary>
internal sealed class FacetSection : Border
{
    private readonly PivotSession _session;
    private readonly PivotViewerStrings _strings;
    private readonly PendingWork _work;
    private readonly PivotProperty _property;
    private readonly ToggleButton _heading;
    private readonly Icon _arrow = Chrome.Icon(Icon.Right, "pivot-faint", "pivot-small");
    private readonly Icon _orderIcon = Chrome.Icon(Icon.ByName, "pivot-small");
    private readonly Button _clear,
        _order;
    private readonly StackPanel _body = new() { Margin = new Thickness(0, 0, 0, 8) };
    private RangeEditor? _range;
    private CheckListView? _list;
    private (FacetCounts? Facet, bool ByCount) _shown;
    private bool _isOpen;
    private bool _byCount;

    public FacetSection(
        PivotSession session,
        PivotViewerStrings strings,
        PendingWork work,
        PivotProperty property,
        bool isOpen
    )
    {
        _session = session;
        _strings = strings;
        _work = work;
        _property = property;
        _isOpen = isOpen;
        _byCount = session.Collection.Find(property.Id) is TextColumn text && !NaturalOrder.IsOrdinal(text);
        var title = new DockPanel
        {
            HorizontalSpacing = 6,
            Children = { _arrow.Docked(Dock.Left), Chrome.Text(property.DisplayName, "pivot-strong") },
        };
        _heading = Chrome
            .Toggle(title, () => Flip(ref _isOpen), "pivot-section")
            .Named(property.DisplayName, tip: false);
        _order = Chrome.Button(_orderIcon, () => Flip(ref _byCount), "pivot-square", "pivot-small");
        _clear = Chrome
            .Button(
                Chrome.Text(strings.Clear),
                () => session.Navigate(session.State.WithFilter(property.Id)),
                "pivot-link"
            )
            .Named($"{strings.Clear} {property.DisplayName}", tip: false);
        var buttons = Chrome.Row(0, _clear, _order);
        Grid.SetColumn(buttons, 1);
        Classes.Add("pivot-facet");
        Child = new StackPanel
        {
            Children =
            {
                new Grid { ColumnDefinitions = new("*,Auto"), Children = { _heading, buttons } },
                _body,
            },
        };
    }

    /// <summary>Keeps the section at its height whatever it comes to list, or lets it go.</summary>
    public void Hold(bool holds)
    {
        _body.Height = holds && _isOpen ? _body.Bounds.Height : double.NaN;
        _body.ClipToBounds = holds;
    }

    public void Refresh()
    {
        var snapshot = _session.Snapshot;
        // A pane that is hidden makes its sections again only when it is next shown.
        if (snapshot.Facets.FirstOrDefault(facet => facet.Column.Property == _property) is not { } facet)
            return;
        var conditions = snapshot.State.ConditionsOf(_property.Id);
        _clear.IsVisible = !conditions.IsEmpty;
        _order.IsVisible = _isOpen && facet.Column is TextColumn;
        _heading.IsChecked = _body.IsVisible = _isOpen;
        _arrow.Data = _isOpen ? Icon.Down : Icon.Right;
        var wanted = (Facet: facet, ByCount: _byCount);
        if (!_isOpen || _shown == wanted)
            return;
        _shown = wanted;
        _order.Named(_byCount ? _strings.SortByName : _strings.SortByCount);
        _orderIcon.Data = _byCount ? Icon.ByName : Icon.ByCount;
        _orderIcon.SetValue(FlowDirectionProperty, _byCount ? FlowDirection.LeftToRight : AvaloniaProperty.UnsetValue);

        // An edit can turn a column of 0 and 1 into one of other numbers, or back.
        var hasRange = facet.Column is ScalarColumn && !Bins.IsFlag(facet.Column);
        if (_list is null || hasRange == (_range is null))
        {
            _body.Children.Clear();
            _range = null;
            if (hasRange)
                _body.Children.Add(_range = new RangeEditor(_session, _strings, _property));
            _body.Children.Add(_list = new CheckListView(_session, _strings.Vocabulary));
        }
        _range?.Show(facet, conditions);
        _work.Run(
            facet.Counts.Length,
            () => new CheckList(facet, conditions, wanted.ByCount),
            list =>
            {
                if (_shown == wanted)
                    _list.Show(facet.Column, list);
            }
        );
    }

    private void Flip(ref bool setting)
    {
        setting = !setting;
        Refresh();
    }
}
