using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The collection's name, the count of items in scope, and a chip for each filter, which a click removes.</summary>
internal sealed class Breadcrumb : ScrollViewer
{
    private readonly ViewerSession _session;
    private readonly TextBlock _name = Chrome.Text("", "pivot-heading", "pivot-optional");
    private readonly TextBlock _count = Chrome.Text("", "pivot-muted");
    private readonly StackPanel _chips = Chrome.Row(6);
    private (ViewerState State, PivotCollection? Collection) _shown = (ViewerState.Empty, null);

    public Breadcrumb(ViewerSession session)
    {
        _session = session;
        (HorizontalScrollBarVisibility, VerticalScrollBarVisibility) = (ScrollBarVisibility.Hidden, ScrollBarVisibility.Disabled);
        _name.MaxWidth = 320;
        Content = Chrome.Row(10, _name, _count, _chips);
        // With no bar to drag, the wheel is the way to chips that do not fit.
        PointerWheelChanged += (_, e) => Offset = Offset.WithX(Offset.X - 50 * e.Delta.Y);
    }

    protected override Type StyleKeyOverride => typeof(ScrollViewer);

    public void Refresh()
    {
        var (view, strings) = (_session.View, _session.Strings);
        _name.Text = view.Collection.Name ?? strings.AllItems;
        _count.Text = view.Collection.Columns.Count == 0 ? "" : strings.Count(view.InScopeCount, view.Collection.Count);
        if (_shown.Collection == view.Collection && _shown.State.HasFiltersOf(view.State))
            return;
        _shown = (view.State, view.Collection);
        _chips.Children.Clear();
        foreach (var (name, values, without) in _session.DescribeFilters())
        {
            var text = Chrome.Text(values, "pivot-strong");
            text.MaxWidth = 240;
            var content = Chrome.Row(5, Chrome.Text(name), text, Chrome.Icon(Chrome.CloseIcon));
            _chips.Children.Add(Chrome.Button(content, () => _session.Explore(_session.State.WithFiltersOf(without)), "pivot-chip").Named($"{strings.Clear} {name}: {values}"));
        }
        if (_chips.Children.Count > 0)
            _chips.Children.Add(Chrome.Button(Chrome.Text(strings.ClearAll), _session.ClearFilters, "pivot-link").Named(strings.ClearAll, tip: false));
    }
}
