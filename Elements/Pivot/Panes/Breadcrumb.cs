using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Layout;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The collection's name, the count of items in scope, and a chip for each filter, which a click removes.</summary>
internal sealed class Breadcrumb : DockPanel
{
    private readonly ViewerSession _session;
    private readonly TextBlock _name = Chrome.Text("", "pivot-heading", "pivot-optional");
    private readonly TextBlock _count = Chrome.Text("", "pivot-muted");
    private readonly StackPanel _chips = Chrome.Row(6);
    private readonly Button _clearAll;
    private (ViewerState State, PivotCollection? Collection) _shown = (ViewerState.Empty, null);

    public Breadcrumb(ViewerSession session)
    {
        (_session, _name.MaxWidth, HorizontalAlignment, HorizontalSpacing) = (session, 320, HorizontalAlignment.Left, 6);
        _clearAll = Chrome.Button(Chrome.Text(session.Strings.ClearAll), session.ClearFilters, "pivot-link").Named(session.Strings.ClearAll, tip: false);
        var trail = new ScrollViewer
        {
            HorizontalScrollBarVisibility = ScrollBarVisibility.Hidden,
            VerticalScrollBarVisibility = ScrollBarVisibility.Disabled,
            Content = Chrome.Row(10, _name, _count, _chips),
        };
        // With no bar to drag, the wheel is the way to chips that do not fit.
        trail.PointerWheelChanged += (_, e) => trail.Offset = trail.Offset.WithX(trail.Offset.X - 50 * e.Delta.Y);
        trail.ScrollChanged += (_, _) => trail.OpacityMask = trail.Offset.X < trail.ScrollBarMaximum.X - 1 ? FadeAtEnd(trail.Viewport.Width) : null;
        Children.AddRange([_clearAll.Docked(Dock.Right), trail]);
    }

    public void Refresh()
    {
        var (view, strings) = (_session.View, _session.Strings);
        _name.Text = _session.Name;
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
        _clearAll.IsVisible = _chips.Children.Count > 0;
    }

    private static LinearGradientBrush FadeAtEnd(double width) => new()
    {
        StartPoint = new RelativePoint(width - 36, 0, RelativeUnit.Absolute),
        EndPoint = new RelativePoint(width, 0, RelativeUnit.Absolute),
        GradientStops = { new(Colors.Black, 0), new(Colors.Transparent, 1) },
    };
}
