namespace Footlight.Media;

/// <summary>What the demuxer is asked to do. It is replaced whole.</summary>
/// <param name="Source">The one that plays. Of any other, the default tracks are read.</param>
/// <param name="Tracks">Its tracks to read.</param>
/// <param name="ReadAhead">How much of each to have queued.</param>
/// <param name="JoinAhead">Go on to the next item when a queue holds less than this.</param>
internal sealed record ReadPlan(OpenSource Source, TrackSelection Tracks, TimeSpan ReadAhead, TimeSpan JoinAhead)
{
    public TrackSelection TracksOf(OpenSource source) => source == Source ? Tracks : source.Info.DefaultTracks;
}

/// <summary>How full a packet queue is.</summary>
/// <param name="Count">The packets in it.</param>
/// <param name="Bytes">The memory that they take.</param>
/// <param name="Span">The time that they last.</param>
/// <param name="End">The time at which all that was queued since the flush ends; null before the first.</param>
internal readonly record struct QueueLevel(int Count, long Bytes, TimeSpan Span, TimeSpan? End);

/// <summary>How much to read, as pure functions of the queues. A track that is not read has no level.</summary>
internal readonly record struct ReadPolicy(QueueLevel? Video, QueueLevel? Audio, bool IsRealTime = false)
{
    private const long UsualMaxBytes = 48 << 20;
    private const long MaxBytes = 512 << 20;
    private const int MinPackets = 8;

    private static readonly TimeSpan UsualInterleaving = TimeSpan.FromSeconds(1);

    /// <summary>No more may be read until a decoder takes something.</summary>
    public bool IsFull
    {
        get
        {
            var bytes = (Video?.Bytes ?? 0) + (Audio?.Bytes ?? 0);
            // A few raw pictures would fill the queues before the sound that goes with them has come.
            var awaitsSound = Audio?.Count == 0 && Video?.Span < UsualInterleaving;
            return bytes >= (awaitsSound ? MaxBytes : UsualMaxBytes);
        }
    }

    // A track this far behind the other has ended, or has a gap: no ordinary interleaving is so loose.
    private TimeSpan LagOfAbsentTrack => TimeSpan.FromSeconds(IsRealTime ? 1.5 : 5);

    /// <summary>Whether each track has enough queued.</summary>
    public bool Holds(TimeSpan duration)
    {
        bool IsEnough(QueueLevel? level) =>
            level is not { } queue || (queue.Count >= MinPackets && queue.Span >= duration);
        return IsEnough(Video) && IsEnough(Audio);
    }

    /// <summary>Whether the sound has ended or has a gap, so that waiting for it would stall the picture.</summary>
    /// <param name="start">The time that reading started from.</param>
    public bool IsAudioAbsent(TimeSpan start)
    {
        // A camera's pictures are decoded as they come, so none waits in the queue.
        var hasPictures = Video?.Count > 0 || IsRealTime;
        return Audio?.Count == 0 && hasPictures && Video?.End - start.AtLeast(Audio?.End) > LagOfAbsentTrack;
    }

    /// <summary>The time up to which every track that is still present has been read.</summary>
    public TimeSpan? BufferedUntil(bool hasEnded)
    {
        if (Video?.End is not { } video || Audio?.End is not { } audio)
            return Video?.End ?? Audio?.End;
        return hasEnded || (video - audio).Duration() > LagOfAbsentTrack ? video.AtLeast(audio) : video.AtMost(audio);
    }
}
