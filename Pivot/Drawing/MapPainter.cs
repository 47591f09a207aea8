using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Has a map's backdrop draw its frames, and keeps the last: while cards fly or the pointer moves, the camera is still.
/// For one thread at a time, but for <see cref="Failure"/>.
/// </summary>
internal sealed class MapPainter
{
    private (MapBackdrop Backdrop, MapFrame Frame, int Version)? _drawn;
    private Pixmap _pixels = new(0, 0);

    /// <summary>What a backdrop last threw, if one has.</summary>
    public PivotException? Failure { get; private set; }

    public static PivotException Failed(Exception error) =>
        new(PivotFailureReason.BindingFailed, $"The map's backdrop failed: {error.Message}", error);

    /// <summary>The backdrop of a window of a scene, over the background. Null if the scene has no map.</summary>
    public Pixmap? Paint(Scene scene, double time, float scale, SKRectI window)
    {
        if (scene.Layout.Map is not { } map)
        {
            if (_drawn is not null)
                _pixels = new Pixmap(0, 0);
            _drawn = null;
            return null;
        }

        var camera = scene.Camera.At(time);
        var frame = map.FrameOf(camera.X, camera.Y, camera.Zoom, scale, window, scene.Palette);
        if (_drawn == (map.Backdrop, frame, scene.MapVersion))
            return _pixels;

        _drawn = (map.Backdrop, frame, scene.MapVersion);
        var isLargeEnough = _pixels.Pixels.Length >= window.Width * window.Height;
        _pixels = new Pixmap(window.Width, window.Height, isLargeEnough ? _pixels.Pixels : null);
        try
        {
            // An app's backdrop is asked once for a frame. Ours can be drawn in bands.
            var bands = map.Backdrop == MapBackdrop.Outlines ? Math.Min(Environment.ProcessorCount, 4) : 1;
            Parallel.For(0, bands, band =>
                PaintRows(map.Backdrop, frame, window.Height * band / bands, window.Height * (band + 1) / bands)
            );
        }
        catch (AggregateException error)
        {
            Failure = Failed(error.InnerException!);
        }
        return _pixels;
    }

    private void PaintRows(MapBackdrop backdrop, MapFrame frame, int first, int end) =>
        _pixels.PaintRows(first, end - first, canvas =>
        {
            canvas.Clear(frame.Palette.Background);
            canvas.Translate(0, -first);
            backdrop.Draw(canvas, frame);
        });
}
