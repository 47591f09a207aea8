using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Skia;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// The words over a layout: each group's caption in its corner, and the map's credit in the view's.
/// </summary>
internal sealed class CaptionView(PivotSession session, Viewport viewport) : Panel
{
    private const double Inset = 3;
    private const double NarrowestCaptioned = 56;

    private readonly TextBlock _creditText = Chrome.Text("", "pivot-muted");
    private Border? _credit;
    private LayoutRegion[] _groups = [];
    private CardLayout? _layout;
    private Camera _camera;

    public void Refresh()
    {
        // With an item selected, Tab leads from its card to its details.
        KeyboardNavigation.SetTabNavigation(
            this,
            session.OpenedItem is null ? KeyboardNavigationMode.Continue : KeyboardNavigationMode.None
        );
        var layout = viewport.Layout;
        _creditText.Write(layout.Map?.Backdrop.Credit ?? "");
        _credit ??= new Border
        {
            Child = _creditText,
            Classes = { "pivot-note" },
            IsHitTestVisible = false,
        };
        _credit.IsVisible = _creditText.Text!.Length > 0;
        if (_layout == layout)
            return;

        _layout = layout;
        var earlier = _groups;
        _groups = [.. layout.Regions.Where(region => region.Caption is not null).Take(AxisLabel.Most)];
        InvalidateMeasure();
        if (
            Children.Count > 0
            && _groups.Select(group => group.Caption).SequenceEqual(earlier.Select(group => group.Caption))
        )
            return;
        Children.Clear();
        Children.AddRange([.. _groups.Select(ButtonFor), _credit]);
    }

    public void Follow()
    {
        if (_groups.Length > 0 && _camera != viewport.Scene.Camera.At(viewport.Now))
            InvalidateMeasure();
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        _camera = viewport.Scene.Camera.At(viewport.Now);
        var scale = Em.ScaleOf(this);
        foreach (var (button, group) in Children.Zip(_groups))
        {
            var room = RoomOf(group);
            button.IsVisible =
                room.Width >= NarrowestCaptioned * scale && room.Height >= NarrowestCaptioned / 2 * scale;
            button.Measure(room.Size);
        }
        _credit?.Measure(availableSize);
        return default;
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        foreach (var (button, group) in Children.Zip(_groups))
            button.Arrange(new Rect(RoomOf(group).TopLeft, button.DesiredSize));
        if (_credit is null || _layout is null)
            return finalSize;
        var corner = new Point(finalSize.Width, _layout.InsideAxes.Bottom);
        var size = _credit.DesiredSize;
        _credit.Arrange(new Rect(corner - new Vector(size.Width + 2 * Inset, size.Height + 2 * Inset), size));
        return finalSize;
    }

    private Rect RoomOf(LayoutRegion group) =>
        _camera.ToView(group.Bounds).ToAvaloniaRect().Intersect(_layout!.InsideAxes.ToAvaloniaRect()).Deflate(Inset);

    private Button ButtonFor(LayoutRegion group, int index) =>
        Chrome
            .Button(
                Chrome.Text(group.Caption!, "pivot-strong"),
                () => session.DrillInto(_groups[index].Bucket!),
                "pivot-caption"
            )
            .Named(group.Caption!);
}
