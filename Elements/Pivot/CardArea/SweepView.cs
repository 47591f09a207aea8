using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Skia;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The rubber band or the lasso that is being drawn.</summary>
internal sealed class SweepView : Control
{
    private readonly Viewport _viewport;
    private readonly List<Point> _points = [];
    private SelectionTool _tool;

    public SweepView(Viewport viewport)
    {
        _viewport = viewport;
        IsHitTestVisible = false;
    }

    public bool IsActive => _points.Count > 0;

    private Rect Box => new Rect(_points[0], _points[^1]).Normalize();

    public void Start(SelectionTool tool, Point point)
    {
        _tool = tool;
        _points.Clear();
        _points.Add(point);
    }

    public void MoveTo(Point point)
    {
        _points.Add(point);
        InvalidateVisual();
    }

    /// <summary>The items that it has caught, of those that the axes do not cover.</summary>
    public ItemSet Pick()
    {
        var scene = _viewport.Scene;
        return _tool == SelectionTool.Lasso
            ? CardPicker.Inside(scene, _viewport.Now, [.. _points.Select(point => point.ToSKPoint())])
            : CardPicker.Touching(scene, _viewport.Now, Box.ToSKRect());
    }

    public void Cancel()
    {
        _points.Clear();
        InvalidateVisual();
    }

    public override void Render(DrawingContext context)
    {
        if (_points.Count < 2)
            return;
        var accent = _viewport.Scene.Palette.Accent;
        Geometry outline =
            _tool == SelectionTool.Lasso
                ? new PolylineGeometry(_points, isFilled: true, FillRule.NonZero)
                : new RectangleGeometry(Box);
        context.DrawGeometry(PivotBrushes.Of(accent.WithAlpha(36)), new Pen(PivotBrushes.Of(accent), 1.5), outline);
    }
}
