using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>What a map shows under the cards. Give one to a <c>MapLayout</c>.</summary>
public abstract class MapBackdrop
{
    /// <summary>Land and borders in grey, from Natural Earth. They are built in, and need no network.</summary>
    public static MapBackdrop Outlines { get; } = new OutlineBackdrop { Credit = "Natural Earth" };

    /// <summary>Shown in a corner of the map, as most sources of maps require.</summary>
    public string? Credit { get; init; }

    /// <summary>
    /// Draws a frame at once, with whatever is at hand. It is called on any thread, for each frame while the camera
    /// moves. If it throws, that is reported and the cards are shown without it.
    /// </summary>
    public abstract void Draw(SKCanvas canvas, MapFrame frame);

    /// <summary>
    /// Fetches what is needed for the frame at which the camera will come to rest. That frame is drawn again when the
    /// task ends. It is called on the thread pool, and a failure is reported.
    /// </summary>
    public virtual Task LoadAsync(MapFrame frame, CancellationToken cancellationToken) => Task.CompletedTask;
}
