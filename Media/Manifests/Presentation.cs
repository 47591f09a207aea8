namespace Footlight.Media;

/// <summary>All that an HLS or DASH stream offers, in the same terms for both.</summary>
/// <param name="Format">"hls" or "dash".</param>
/// <param name="Variants">At least one, from the lowest bit rate up. Backups share a description.</param>
/// <param name="AudioTracks">None where the manifest leaves them to be found in the segments.</param>
/// <param name="SubtitleTracks">Each is a rendition of its own.</param>
internal sealed record Presentation(
    string Format,
    IReadOnlyList<Variant> Variants,
    IReadOnlyList<TrackLabel> AudioTracks,
    IReadOnlyList<TrackLabel> SubtitleTracks
);

/// <summary>Renditions that are played together at one quality.</summary>
/// <param name="Description">What the app sees of it.</param>
/// <param name="Main">The video, or the sound where there is none.</param>
/// <param name="Audio">One for each of the presentation's sound tracks; null where that is in the main one.</param>
/// <param name="Subtitles">One for each of its subtitle tracks; null where this variant lacks it.</param>
internal sealed record Variant(
    MediaVariant Description,
    Rendition Main,
    IReadOnlyList<Rendition?> Audio,
    IReadOnlyList<Rendition?> Subtitles
);

/// <summary>What a manifest says of a sound or subtitle track.</summary>
internal sealed record TrackLabel(string? Name, string? Language)
{
    public bool IsDefault { get; init; }

    public bool IsForced { get; init; }

    /// <summary>FFmpeg's name for it, where it is known.</summary>
    public string? Codec { get; init; }

    public int Channels { get; init; }
}

/// <summary>The positions that a rendition has segments for.</summary>
/// <param name="Start">That of the first.</param>
/// <param name="End">That at which the last ends.</param>
/// <param name="TargetDuration">About the longest that a segment lasts.</param>
internal sealed record SegmentWindow(TimeSpan Start, TimeSpan End, TimeSpan TargetDuration)
{
    /// <summary>More segments will come.</summary>
    public bool IsLive { get; init; }

    /// <summary>Old segments go as new ones come.</summary>
    public bool Slides { get; init; }

    /// <summary>How far behind the end the manifest wants it played, if it says.</summary>
    public TimeSpan? HoldBack { get; init; }

    /// <summary>The timestamp at which the end was first seen to be where it is.</summary>
    public long SeenAt { get; init; }

    /// <summary>Three segments are what RFC 8216 asks for. With less than two, playing would catch up.</summary>
    public TimeSpan LivePosition =>
        (End - (HoldBack?.AtLeast(2 * TargetDuration) ?? 3 * TargetDuration)).AtLeast(Start);

    /// <summary>
    /// What can be sought in by now. A paused player loads no manifest, so this goes on by the clock.
    /// </summary>
    public LiveWindow AsOf(TimeProvider time)
    {
        if (!IsLive)
            return new LiveWindow(Start, End);
        var elapsed = time.GetElapsedTime(SeenAt);
        return new LiveWindow(Slides ? Start + elapsed : Start, LivePosition + elapsed);
    }
}

/// <summary>
/// One encoding of some tracks, as a run of segments. For one thread at a time, and its calls may block.
/// </summary>
internal abstract class Rendition
{
    /// <summary>Null until <see cref="Refresh"/> has succeeded.</summary>
    public abstract SegmentWindow? Window { get; }

    /// <summary>Loads its list of segments if that has not been done, or if it is live and due.</summary>
    public abstract void Refresh();

    /// <summary>The first segment that ends after the position, or null if there is none yet.</summary>
    public abstract Segment? Find(TimeSpan position);
}
