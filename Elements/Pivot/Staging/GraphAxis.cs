using System.Globalization;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The labels and counts under the graph's columns. They stay at the foot of the view, and follow the camera sideways.</summary>
internal sealed class GraphAxis : Panel
{
    private const double NarrowColumn = 64;

    private readonly ViewerSession _session;
    private readonly Stage _stage;
    private (IReadOnlyList<Bucket>? Buckets, PivotViewerStrings? Strings, PivotProperty? SortedBy) _shown;
    private (Camera Camera, CardLayout? Layout) _placed;

    public GraphAxis(ViewerSession session, Stage stage)
    {
        (_session, _stage) = (session, stage);
        (Height, VerticalAlignment, IsVisible) = (CardLayout.AxisHeight, VerticalAlignment.Bottom, false);
        Classes.Add("pivot-axis");
        Grid.SetIsSharedSizeScope(this, true);
    }

    public void Refresh()
    {
        var buckets = _stage.Layout.Arrangement.Buckets;
        if (_shown == (buckets, _session.Strings, _session.View.SortColumn?.Property))
            return;
        _shown = (buckets, _session.Strings, _session.View.SortColumn?.Property);
        IsVisible = buckets is { Count: > 0 };
        Children.Clear();
        Children.AddRange((buckets ?? []).Select(LabelOf));
    }

    public void Follow()
    {
        if (IsVisible && _placed != (_stage.Scene.Camera.At(_stage.Now), _stage.Layout))
            InvalidateMeasure();
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        _placed = (_stage.Scene.Camera.At(_stage.Now), _stage.Layout);
        foreach (var (label, place) in Places(availableSize))
        {
            label.Classes.Set("narrow", place.Width < NarrowColumn);
            label.Measure(place.Size);
        }
        return default;
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        foreach (var (label, place) in Places(finalSize))
            label.Arrange(place);
        return finalSize;
    }

    /// <summary>A label is centred on the part of its column that is in view.</summary>
    private IEnumerable<(Control Label, Rect Place)> Places(Size size) => Children.Zip(_placed.Layout?.Columns ?? [], (label, column) =>
    {
        var seen = _placed.Camera.ToView(column);
        var least = Math.Min(seen.Width, 2 * NarrowColumn);
        var (left, right) = (Math.Min(Math.Max(seen.Left, 0), seen.Right - least), Math.Max(Math.Min(seen.Right, size.Width), seen.Left + least));
        return (label, new Rect(left, 0, Math.Max(right - left, 0), CardLayout.AxisHeight));
    });

    private Button LabelOf(Bucket bucket)
    {
        var (text, count) = (bucket.Label(_session.View.SortColumn!, _session.Strings.NoValue), bucket.Count.ToString("N0", CultureInfo.CurrentCulture));
        var name = Chrome.Text(text, "pivot-strong");
        (name.TextAlignment, name.TextWrapping, name.MaxLines) = (TextAlignment.Center, TextWrapping.Wrap, 2);
        var number = Chrome.Text(count, "pivot-muted");
        (number.TextAlignment, number[Grid.RowProperty]) = (TextAlignment.Center, 1);
        // The counts stay in line when only some of the names wrap.
        var lines = new Grid { RowDefinitions = { new(GridLength.Auto) { SharedSizeGroup = "Name" }, new(GridLength.Auto) }, Children = { name, number } };
        var button = Chrome.Button(lines, () => _session.DrillInto(bucket), "pivot-column").Named($"{text}: {count}");
        button.IsEnabled = bucket.Count > 0;
        return button;
    }
}
