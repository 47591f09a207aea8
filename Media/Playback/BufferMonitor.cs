namespace Footlight.Media;

/// <summary>Applies <see cref="BufferPolicy"/> to what the demuxer has read. It only looks.</summary>
internal sealed class BufferMonitor(Demuxer demuxer, VideoRenderer? video, LiveControl? live)
{
    // The sound is about to run out.
    private static readonly TimeSpan NearlyNothing = TimeSpan.FromMilliseconds(30);

    private bool _awaitsSource;
    private bool _awaitsNextItem;

    public bool IsBuffering => _awaitsSource || _awaitsNextItem;

    public double BufferingProgress { get; private set; }

    public double DownloadProgress { get; private set; }

    /// <summary>How far a real-time source is played behind what arrives, to the millisecond.</summary>
    public TimeSpan? LiveDelay =>
        live?.Delay is { } delay ? TimeSpan.FromMilliseconds(Math.Round(delay.TotalMilliseconds)) : null;

    public static BufferPolicy PolicyFor(SourceInfo source, PlaybackSettings settings)
    {
        var time = settings.HasChosenBufferingTime
            ? settings.BufferingTime
            : source.BufferingTime ?? settings.BufferingTime;
        return new BufferPolicy(time, settings.Sound.Rate, source.IsSlow || source.IsRealTime);
    }

    public void Flush(SourceInfo source)
    {
        _awaitsSource = source.IsSlow || source.IsLive;
        _awaitsNextItem = false;
    }

    /// <param name="item">The one that plays. A later one may be being read.</param>
    /// <param name="time">The clock's.</param>
    /// <param name="settings">The app's.</param>
    /// <param name="isSeeking">A seek has just emptied the queues.</param>
    public void Update(MediaItem item, TimeSpan time, PlaybackSettings settings, bool isSeeking)
    {
        var period = demuxer.Period;
        var source = period.Source.Info;
        var until = demuxer.BufferedUntil ?? time;
        _awaitsNextItem = demuxer.AwaitsNextItem && until - time < NearlyNothing * settings.Sound.Rate;
        // A local file is always at hand.
        if (source is { FilePath: not null, IsSlow: false })
        {
            _awaitsSource = false;
            BufferingProgress = DownloadProgress = 1;
            return;
        }

        var policy = PolicyFor(source, settings);
        live?.Update(settings);
        if (live is not null && LiveControl.AppliesTo(settings) && !WantsLongBuffer(settings))
        {
            _awaitsSource = live.IsWaiting;
            BufferingProgress = live.IsWaiting ? live.Progress : 1;
        }
        else
        {
            var heldBack = source.HasVideo ? video!.HeldBack : TimeSpan.Zero;
            _awaitsSource = policy.IsBuffering(_awaitsSource, until - time, demuxer.IsResting, isSeeking, heldBack);
            BufferingProgress = policy.Progress(_awaitsSource, until - time, heldBack);
        }
        var isWhole = !source.IsSlow || period.Item != item || (demuxer.HasEnded && demuxer.Failure is null);
        DownloadProgress = isWhole ? 1 : BufferPolicy.ToPercent((until - period.Offset) / source.Duration ?? 0);
    }

    // Then it is what has arrived that counts, after each stall too, and not only the delay.
    private static bool WantsLongBuffer(PlaybackSettings settings) =>
        settings.HasChosenBufferingTime
        && settings.BufferingTime >= BufferPolicy.LeastToResume.AtLeast(settings.TargetLiveDelay);
}
