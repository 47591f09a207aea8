using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>One property in the filter pane: a heading that folds it, a range for numbers and dates, and a check list. Folded, it costs nothing.</summary>
internal sealed class FacetSection : Border
{
    private readonly ViewerSession _session;
    private readonly PivotProperty _property;
    private readonly ToggleButton _heading;
    private readonly Decorator _arrow = new();
    private readonly Button _clear, _order;
    private readonly StackPanel _body = new() { Margin = new Thickness(0, 0, 0, 8) };
    private RangeEditor? _range;
    private CheckListView? _list;
    private Facet? _facet;
    private (Facet? Facet, ViewerState State, bool ByCount) _shown = (null, ViewerState.Empty, false);
    private bool _isOpen;
    private bool _byCount;

    public FacetSection(ViewerSession session, PivotProperty property, bool isOpen)
    {
        (_session, _property, _isOpen, _byCount) = (session, property, isOpen, property is { Type: PivotPropertyType.Text, SortOrder: null });
        var title = new DockPanel { HorizontalSpacing = 6, Children = { _arrow.Docked(Dock.Left), Chrome.Text(property.DisplayName, "pivot-strong") } };
        _heading = Chrome.Toggle(title, () => Change(ref _isOpen), "pivot-section").Named(property.DisplayName, tip: false);
        _order = Chrome.IconButton(Chrome.ByNameIcon, "", () => Change(ref _byCount), "pivot-small");
        _clear = Chrome.Button(Chrome.Text(session.Strings.Clear), () => session.Explore(session.State.WithFilter(property.Id)), "pivot-link")
            .Named($"{session.Strings.Clear} {property.DisplayName}", tip: false);
        Classes.Add("pivot-facet");
        Child = new StackPanel { Children = { new Grid { ColumnDefinitions = new("*,Auto"), Children = { _heading, new Decorator { Child = Chrome.Row(0, _clear, _order), [Grid.ColumnProperty] = 1 } } }, _body } };
    }

    /// <summary>Keeps the section at its height whatever it comes to list, or lets it go.</summary>
    public void Hold(bool holds) => (_body.Height, _body.ClipToBounds) = (holds && _isOpen ? _body.Bounds.Height : double.NaN, holds);

    public void Show(Facet facet)
    {
        var state = _session.View.State;
        var conditions = state.ConditionsOf(_property.Id);
        (_facet, _clear.IsVisible, _body.IsVisible) = (facet, !conditions.IsEmpty, _isOpen);
        _order.IsVisible = _isOpen && facet.Column is TextColumn;
        if (_heading.IsChecked != _isOpen || _arrow.Child is null)
            (_heading.IsChecked, _arrow.Child) = (_isOpen, Chrome.Icon(_isOpen ? Chrome.DownIcon : Chrome.RightIcon).Styled("pivot-faint", "pivot-small"));
        if (!_isOpen || (_shown.Facet == facet && _shown.ByCount == _byCount && _shown.State.HasFiltersOf(state)))
            return;
        if (_shown.Facet is null || _shown.ByCount != _byCount)
            _order.Named(_byCount ? _session.Strings.SortByName : _session.Strings.SortByCount).Content = Chrome.Icon(_byCount ? Chrome.ByNameIcon : Chrome.ByCountIcon);
        _shown = (facet, state, _byCount);

        if (_list is null)
        {
            if (facet.Column is ScalarColumn)
                _body.Children.Add(_range = new RangeEditor(_session, _property));
            _body.Children.Add(_list = new CheckListView(_session));
        }
        _range?.Show(facet, conditions);
        _list.Show(facet.Column, new CheckList(facet, conditions, _byCount));
    }

    private void Change(ref bool setting)
    {
        setting = !setting;
        Show(_facet!);
    }
}
