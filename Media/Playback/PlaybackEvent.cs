namespace Footlight.Media;

/// <summary>What the pipeline tells its player, in order.</summary>
internal abstract record PlaybackEvent
{
    public sealed record SourceChanged : PlaybackEvent;

    public sealed record Opened(SourceInfo Source, MediaInfo Info, int? DefaultSubtitleIndex) : PlaybackEvent;

    /// <summary>Playing has gone on to the next item of the playlist, without a break.</summary>
    public sealed record ItemEntered(PlaylistEntry Entry, Opened Item, PlaybackStatus Status) : PlaybackEvent;

    /// <summary>The source that plays has gained a subtitle track.</summary>
    public sealed record TracksChanged(Opened Item) : PlaybackEvent;

    public sealed record ItemSkipped(PlaylistEntry Entry, MediaException Error) : PlaybackEvent;

    public sealed record StatusChanged(PlaybackStatus Status) : PlaybackEvent;

    public sealed record PositionChanged : PlaybackEvent;

    public sealed record FrameChanged : PlaybackEvent;

    public sealed record MarkerReached(TimelineMarker Marker) : PlaybackEvent;

    public sealed record Ended : PlaybackEvent;

    public sealed record TrackFailed(MediaException Error) : PlaybackEvent;

    /// <summary>The state is the one that was asked for, which the next item takes over.</summary>
    public sealed record Failed(MediaException Error, PlaylistEntry? Entry, MediaElementState? State) : PlaybackEvent;
}

/// <summary>What changes seldom enough to be sent whole when it does.</summary>
internal sealed record PlaybackStatus(MediaElementState State)
{
    public TimeSpan Duration { get; init; }

    public int Width { get; init; }

    public int Height { get; init; }

    public double BufferingProgress { get; init; }

    public double DownloadProgress { get; init; }

    public SubtitleScreen Subtitles { get; init; } = SubtitleScreen.Empty;

    public string? DecoderName { get; init; }

    public TimeSpan? LiveDelay { get; init; }

    public MediaVariant? Variant { get; init; }

    public string? StreamTitle { get; init; }

    public bool IsOnGpu { get; init; }

    public (double Rendered, double Dropped) FrameRates { get; init; }
}
