namespace Footlight.Media;

/// <summary>One thing that a subtitle track shows for a while: text, or a picture.</summary>
internal sealed class Cue(TimeSpan start, TimeSpan end)
{
    private const int Overhead = 256;

    public TimeSpan Start => start;

    /// <summary>Its list changes this, under its lock, where a cue lasts until the next.</summary>
    public TimeSpan End { get; set; } = end;

    public CueText? Text { get; init; }

    public CuePicture? Picture { get; init; }

    /// <summary>For libass. Null unless the track is ASS.</summary>
    public string? AssEvent { get; init; }

    public bool IsAnimated { get; init; }

    /// <summary>Tells it from others with the same start, and is the same when its packet is read again.</summary>
    public string Identity { get; init; } = "";

    public int Bytes => Overhead + 8 * Identity.Length + (Picture?.Bitmaps.Sum(bitmap => bitmap.Bytes) ?? 0);
}

/// <summary>Bitmaps on a canvas that stands for the video's frame.</summary>
/// <param name="Bitmaps">In the canvas's pixels.</param>
/// <param name="Width">The canvas's.</param>
/// <param name="Height">The canvas's.</param>
/// <param name="HasSquarePixels">
/// Then a video of another shape has been cropped, and the canvas is not stretched.
/// </param>
internal sealed record CuePicture(IReadOnlyList<SubtitleBitmap> Bitmaps, int Width, int Height, bool HasSquarePixels);
