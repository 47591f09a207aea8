using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Layout;
using Avalonia.Media;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>A layout's labels along one edge. They stay at that edge, and follow the camera along it.</summary>
internal sealed class AxisView : Panel
{
    private const double NarrowLabel = 64;

    private readonly PivotSession _session;
    private readonly Viewport _viewport;
    private readonly PivotAxis _axis;
    private CardLayout? _layout;
    private AxisLabel[] _labels = [];
    private Camera _camera;

    public AxisView(PivotSession session, Viewport viewport, PivotAxis axis)
    {
        _session = session;
        _viewport = viewport;
        _axis = axis;
        IsVisible = false;
        ClipToBounds = true;
        if (IsAcross)
            VerticalAlignment = VerticalAlignment.Bottom;
        else
            HorizontalAlignment = HorizontalAlignment.Left;
        Classes.Add("pivot-axis");
        Grid.SetIsSharedSizeScope(this, IsAcross);
    }

    private bool IsAcross => _axis == PivotAxis.X;

    public void Refresh()
    {
        // With an item selected, Tab leads from its card to its details.
        KeyboardNavigation.SetTabNavigation(
            this,
            _session.OpenedItem is null ? KeyboardNavigationMode.Continue : KeyboardNavigationMode.None
        );
        if (_layout == _viewport.Layout)
            return;
        _layout = _viewport.Layout;
        var earlier = _labels;
        _labels = [.. _layout.Labels.Where(label => label.Axis == _axis)];
        IsVisible = _labels.Length > 0;
        if (IsAcross)
            Height = _layout.Settings.AxisSize.Height;
        else
            Width = _layout.Settings.AxisSize.Width;
        InvalidateMeasure();
        if (_labels.Select(Wording).SequenceEqual(earlier.Select(Wording)))
            return;
        Children.Clear();
        Children.AddRange(_labels.Select(ControlFor));

        static (string, string?, int?) Wording(AxisLabel label) => (label.Text, label.Figure, label.Bucket?.Count);
    }

    public void Follow()
    {
        if (IsVisible && _camera != _viewport.Scene.Camera.At(_viewport.Now))
            InvalidateMeasure();
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        _camera = _viewport.Scene.Camera.At(_viewport.Now);
        foreach (var (control, label) in Children.Zip(_labels))
        {
            var place = PlaceOf(label, availableSize);
            control.Classes.Set("narrow", place.Width < NarrowLabel * Em.ScaleOf(this));
            control.Measure(place.Size);
        }
        return default;
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        foreach (var (control, label) in Children.Zip(_labels))
            control.Arrange(PlaceOf(label, finalSize));
        return finalSize;
    }

    /// <summary>A label is centred on the part of its stretch that is in view.</summary>
    private Rect PlaceOf(AxisLabel label, Size size)
    {
        var seen = _camera.ToView(SKRect.Create(label.Start, label.Start, label.Length, label.Length));
        var start = IsAcross ? seen.Left : seen.Top;
        var end = start + seen.Width;
        var least = Math.Min(seen.Width, 2 * NarrowLabel);
        var first = Math.Min(Math.Max(start, 0), end - least);
        var last = Math.Max(Math.Min(end, IsAcross ? size.Width : _layout!.InsideAxes.Bottom), start + least);
        var length = Math.Max(last - first, 0);
        return IsAcross ? new Rect(first, 0, length, size.Height) : new Rect(0, first, size.Width, length);
    }

    private Button ControlFor(AxisLabel label, int index)
    {
        var name = Centered(label.Text, "pivot-strong");
        name.TextWrapping = TextWrapping.Wrap;
        name.MaxLines = 2;
        // The counts stay in line when only some of the names wrap.
        var lines = new Grid
        {
            RowDefinitions =
            {
                new(GridLength.Auto) { SharedSizeGroup = "Name" },
                new(GridLength.Auto),
            },
            Children = { name },
        };
        var button = Chrome.Button(lines, () => DrillInto(index), "pivot-column");
        if (label.Bucket is not { } bucket)
        {
            button.IsHitTestVisible = button.Focusable = false;
            return button.Named(label.Text);
        }
        var count = Centered(label.Figure!, "pivot-muted");
        Grid.SetRow(count, 1);
        lines.Children.Add(count);
        button.IsEnabled = bucket.Count > 0;
        return button.Named($"{label.Text}: {count.Text}");
    }

    private static TextBlock Centered(string text, string style)
    {
        var block = Chrome.Text(text, style);
        block.HorizontalAlignment = HorizontalAlignment.Stretch;
        block.TextAlignment = TextAlignment.Center;
        return block;
    }

    private void DrillInto(int index)
    {
        if (_labels.ElementAtOrDefault(index)?.Bucket is { } bucket)
            _session.DrillInto(bucket);
    }
}
