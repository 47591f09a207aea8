using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A layout's map: its backdrop, and the square of the layout's units that is the world.</summary>
internal sealed record MapPlacement(MapBackdrop Backdrop, double Left, double Top, double Size)
{
    /// <summary>What a window of pixels shows, when a point of the layout is at the view's corner, magnified.</summary>
    public MapFrame FrameOf(double x, double y, double zoom, float scale, SKRectI window, PivotPalette palette) =>
        new()
        {
            Size = window.Size,
            WorldLeft = (Left - x) * zoom * scale - window.Left,
            WorldTop = (Top - y) * zoom * scale - window.Top,
            WorldSize = Size * zoom * scale,
            Scale = scale,
            Palette = palette,
        };
}
