namespace Footlight.Media;

/// <summary>The app's choices that outlast a source.</summary>
internal sealed record PlaybackSettings
{
    public bool AutoPlay { get; init; } = true;

    public SoundSettings Sound { get; init; } = new();

    public bool IsLooping { get; init; }

    public TimeSpan SubtitleDelay { get; init; }

    public PlayOrder Order { get; init; } = PlayOrder.Empty;

    /// <summary>Held as if paused, without forgetting that it was asked to play.</summary>
    public bool IsSuspended { get; init; }

    /// <summary>The clock waits, as it does for a seek, until the window has been drawn for the first time.</summary>
    public bool AwaitsDisplay { get; init; }

    public TimeSpan BufferingTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Until the app chooses, a source may have a default of its own.</summary>
    public bool HasChosenBufferingTime { get; init; }

    public TimeSpan? TargetLiveDelay { get; init; }

    /// <summary>Read when a source opens.</summary>
    public HardwareDecodingMode HardwareDecoding { get; init; }

    /// <summary>Read when a source opens.</summary>
    public TimeSpan NetworkTimeout { get; init; } = NetworkOptions.Default.Timeout;
}

/// <summary>All that the app wants of one source. It is replaced whole, so the newest wish always wins.</summary>
internal sealed record PlaybackRequest(PlaybackSettings Settings)
{
    /// <summary>Playing, Paused or Stopped; or null while that is left to AutoPlay.</summary>
    public MediaElementState? State { get; init; }

    /// <summary>The code that set the source has returned, so any position that it set next is known.</summary>
    public bool MayShow { get; init; }

    /// <summary>The app has had its say in MediaOpened.</summary>
    public bool MayPlay { get; init; }

    public SeekRequest? Seek { get; init; }

    /// <summary>Frames still to step, backward when negative.</summary>
    public int Steps { get; init; }

    /// <summary>Null for the file's default.</summary>
    public int? VideoIndex { get; init; }

    /// <summary>Null for the file's default.</summary>
    public int? AudioIndex { get; init; }

    /// <summary>Null follows the bandwidth.</summary>
    public int? VariantIndex { get; init; }

    public bool HasChosenSubtitles { get; init; }

    public int? SubtitleIndex { get; init; }

    public TimelineMarker[] Markers { get; init; } = [];

    /// <summary>The app has yet to hear of the item that plays, so its markers are not known.</summary>
    public bool AwaitsMarkers { get; init; }

    public bool WantsToPlay => MayPlay && State == MediaElementState.Playing && !Settings.IsSuspended;

    /// <summary>The state that is asked for, or that AutoPlay stands for.</summary>
    public MediaElementState IntendedState =>
        State ?? (Settings.AutoPlay ? MediaElementState.Playing : MediaElementState.Paused);

    /// <summary>The state of a player that is doing as it is asked.</summary>
    public MediaElementState ResultingState(bool isBuffering)
    {
        if (!MayPlay)
            return MediaElementState.Opening;
        if (WantsToPlay)
            return isBuffering ? MediaElementState.Buffering : MediaElementState.Playing;
        return State == MediaElementState.Stopped ? MediaElementState.Stopped : MediaElementState.Paused;
    }

    /// <summary>The subtitles that show, of a source with this many.</summary>
    public int? ChooseSubtitles(int? byDefault, int count)
    {
        if (!HasChosenSubtitles)
            return byDefault;
        return SubtitleIndex < count ? SubtitleIndex : null;
    }

    /// <summary>
    /// This request of a source that is opened again, with the tracks that were chosen before, playing.
    /// </summary>
    public PlaybackRequest Resuming(PlaybackRequest before) =>
        this with
        {
            State = MediaElementState.Playing,
            VideoIndex = before.VideoIndex,
            AudioIndex = before.AudioIndex,
            VariantIndex = before.VariantIndex,
            HasChosenSubtitles = before.HasChosenSubtitles,
            SubtitleIndex = before.SubtitleIndex,
        };

    /// <summary>This request, without what was chosen for the source that has just ended.</summary>
    public PlaybackRequest ForNextSource() =>
        new(Settings)
        {
            State = State,
            MayShow = MayShow,
            MayPlay = MayPlay,
            Seek = Seek,
            Steps = Steps,
        };

    public PlaybackRequest WithSeek(TimeSpan position, SeekKind kind)
    {
        var leavesStart = State == MediaElementState.Stopped && position > TimeSpan.Zero;
        return this with
        {
            Seek = new SeekRequest(position.AtLeast(TimeSpan.Zero).AtMost(Timestamps.Latest), kind),
            Steps = 0,
            State = leavesStart ? MediaElementState.Paused : State,
        };
    }
}
