using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Controls.Templates;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The bar across the top: history, breadcrumb, sort, colour and view.</summary>
internal sealed class Toolbar : Border, IPane
{
    private readonly PivotViewer _viewer;
    private readonly ViewerSession _session;
    private readonly Breadcrumb _breadcrumb;
    private readonly ToggleButton _filters, _grid, _graph;
    private readonly Button _back, _forward, _direction;
    private readonly StackPanel _choices;
    private readonly PropertyChoice _sort, _color;

    public Toolbar(PivotViewer viewer)
    {
        (_viewer, _session) = (viewer, viewer.Session);
        var strings = _session.Strings;
        ToggleButton ViewButton(string icon, string name, PivotViewKind view) =>
            Chrome.Toggle(Chrome.Icon(icon), () => _session.Explore(_session.State with { View = view }), "pivot-square").Named(name);

        _filters = Chrome.Toggle(Chrome.Icon(Chrome.FilterIcon), () => viewer.SetCurrentValue(PivotViewer.IsFilterPaneOpenProperty, !viewer.IsFilterPaneOpen), "pivot-square").Named(strings.Filters);
        _back = Chrome.IconButton(Chrome.BackIcon, strings.Back, _session.GoBack);
        _forward = Chrome.IconButton(Chrome.ForwardIcon, strings.Forward, _session.GoForward);
        _breadcrumb = new Breadcrumb(_session);
        _sort = new PropertyChoice(null, id => _session.Explore(_session.State with { SortBy = id })).Named(strings.SortBy, tip: false);
        _color = new PropertyChoice(strings.NoColor, id => _session.Explore(_session.State with { ColorBy = id })).Named(strings.ColorBy, tip: false);
        _direction = Chrome.IconButton(Chrome.AscendingIcon, strings.Ascending, () => _session.Explore(_session.State with { IsDescending = !_session.State.IsDescending }));
        (_grid, _graph) = (ViewButton(Chrome.GridIcon, strings.GridView, PivotViewKind.Grid), ViewButton(Chrome.GraphIcon, strings.GraphView, PivotViewKind.Graph));

        _choices = Chrome.Row(
            14,
            Chrome.Row(6, Chrome.Text(strings.SortBy, "pivot-muted", "pivot-optional"), _sort, _direction),
            Chrome.Row(6, Chrome.Text(strings.ColorBy, "pivot-muted", "pivot-optional"), _color),
            Chrome.Row(2, _grid, _graph));
        Classes.Add("pivot-toolbar");
        // The styles place the breadcrumb: between the others or, in a narrow viewer, under them.
        Grid.SetColumn(_choices, 2);
        Child = new Grid { ColumnDefinitions = new("Auto,*,Auto"), RowDefinitions = new("47,Auto"), Children = { Chrome.Row(2, _filters, _back, _forward), _breadcrumb, _choices } };
    }

    public void Refresh()
    {
        var (state, view, strings) = (_session.State, _session.View, _session.Strings);
        (_filters.IsChecked, _grid.IsChecked, _graph.IsChecked) = (_viewer.IsFilterPaneOpen, state.View == PivotViewKind.Grid, state.View == PivotViewKind.Graph);
        (_back.IsEnabled, _forward.IsEnabled) = (_session.History.CanGoBack, _session.History.CanGoForward);
        _direction.Named(state.IsDescending ? strings.Descending : strings.Ascending).Content = Chrome.Icon(state.IsDescending ? Chrome.DescendingIcon : Chrome.AscendingIcon);
        _choices.IsVisible = view.Collection.Columns.Count > 0;
        _graph.IsEnabled = view.SortColumn is not null;

        var (collection, sortedBy, coloredBy) = (view.Collection, view.SortColumn?.Property, view.Coloring.Column?.Property);
        _sort.Show(collection.Properties.Where(property => property.CanFilter || property == collection.TitleProperty || property == sortedBy), sortedBy);
        _color.Show(collection.Properties.Where(property => property.CanFilter || property == coloredBy), coloredBy);
        _breadcrumb.Refresh();
    }

    /// <summary>A drop-down list of properties, with perhaps an entry for none.</summary>
    private sealed class PropertyChoice : ComboBox
    {
        private readonly string? _none;
        private Choice[] _choices = [];
        private bool _isFollowing;

        public PropertyChoice(string? none, Action<string?> choose)
        {
            _none = none;
            Classes.Add("pivot");
            ItemTemplate = new FuncDataTemplate<Choice?>((choice, _) => Chrome.Text(choice?.Name ?? ""));
            SelectionChanged += (_, _) =>
            {
                if (!_isFollowing && SelectedItem is Choice choice)
                    choose(choice.Id);
            };
        }

        protected override Type StyleKeyOverride => typeof(ComboBox);

        public void Show(IEnumerable<PivotProperty> properties, PivotProperty? chosen)
        {
            Choice[] choices = [.. _none is null ? [] : new[] { new Choice(null, _none) }, .. properties.Select(property => new Choice(property.Id, property.DisplayName))];
            _isFollowing = true;
            if (!choices.SequenceEqual(_choices))
                ItemsSource = _choices = choices;
            SelectedIndex = Array.FindIndex(choices, choice => choice.Id == chosen?.Id);
            _isFollowing = false;
        }

        private sealed record Choice(string? Id, string Name)
        {
            public override string ToString() => Name;
        }
    }
}
