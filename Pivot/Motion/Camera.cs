using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>The part of a layout that is in view: the point at the top left, and the magnification.</summary>
internal readonly record struct Camera(double X, double Y, double Zoom)
{
    public static Camera Home { get; } = new(0, 0, 1);

    public SKRect ToView(SKRect rect) =>
        new(
            (float)((rect.Left - X) * Zoom),
            (float)((rect.Top - Y) * Zoom),
            (float)((rect.Right - X) * Zoom),
            (float)((rect.Bottom - Y) * Zoom)
        );

    /// <summary>Another magnification, with the same thing under a point of the view.</summary>
    public Camera ZoomedAbout(SKPoint point, double zoom) =>
        new(X + point.X / Zoom - point.X / zoom, Y + point.Y / Zoom - point.Y / zoom, zoom);

    public Camera Dragged(SKPoint by) => this with { X = X - by.X / Zoom, Y = Y - by.Y / Zoom };

    /// <summary>With the same part of a layout in the middle, after that has been given another room.</summary>
    public Camera CarriedOver(CardLayout before, CardLayout after)
    {
        var from = before.Reference;
        var to = after.Reference;
        if (Zoom == 1 || !(from.Width > 0 && from.Height > 0))
            return this;
        var x = to.Left + (X + before.Size.Width / Zoom / 2 - from.Left) / from.Width * to.Width;
        var y = to.Top + (Y + before.Size.Height / Zoom / 2 - from.Top) / from.Height * to.Height;
        return new Camera(x - after.Size.Width / Zoom / 2, y - after.Size.Height / Zoom / 2, Zoom);
    }

    /// <summary>
    /// Kept over the layout. Zoomed in, it may go far enough past an edge to centre the outermost card.
    /// </summary>
    public Camera Within(CardLayout layout) =>
        new(
            Keep(X, layout.Size.Width, layout.Extent.Left, layout.Extent.Right),
            Keep(Y, layout.Size.Height, layout.Extent.Top, layout.Extent.Bottom),
            Zoom
        );

    private double Keep(double corner, double room, double first, double last)
    {
        const double MostEmpty = 0.7;
        var view = room / Zoom;
        corner = Math.Max(Math.Min(corner, last - (1 - MostEmpty) * view), first - MostEmpty * view);
        // The slack shrinks to nothing on the way out, so that zooming out ends at home.
        var slack = MostEmpty * Math.Min(2 * (Zoom - 1), 1) * view;
        return Math.Clamp(corner, -slack, room - view + slack);
    }
}

/// <summary>A camera as a function of time.</summary>
internal sealed record CameraMove(Camera From, Camera To, Easing Easing)
{
    public static CameraMove Still(Camera camera) => new(camera, camera, Easing.None);

    public Camera At(double time)
    {
        if (time >= Easing.End)
            return To;
        // The magnification changes at an even rate. The corner follows the width of the view, which holds the point
        // zoomed about still.
        var progress = Easing.ProgressAt(time);
        var zoom = From.Zoom * Math.Pow(To.Zoom / From.Zoom, progress);
        var travel =
            Math.Abs(To.Zoom / From.Zoom - 1) < 1e-6
                ? progress
                : (1 / zoom - 1 / From.Zoom) / (1 / To.Zoom - 1 / From.Zoom);
        return new Camera(double.Lerp(From.X, To.X, travel), double.Lerp(From.Y, To.Y, travel), zoom);
    }
}
