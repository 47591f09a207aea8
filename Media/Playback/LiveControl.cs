namespace Footlight.Media;

/// <summary>
/// Applies <see cref="LivePolicy"/> to a real-time source, for the player's loop. The delay is how long after the
/// quickest packets have come their time is played.
/// </summary>
internal sealed class LiveControl(SourceInfo source, Pipeline pipeline)
{
    // A display takes a frame 20 ms before it is due, and it has to be decoded by then.
    private static readonly TimeSpan PictureMargin = TimeSpan.FromMilliseconds(26);
    private static readonly TimeSpan SoundMargin = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan StartingTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan AbsentAfter = TimeSpan.FromSeconds(4);

    // A backlog is skipped once it has all come, which shows as the transit holding still.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SettledWithin = TimeSpan.FromMilliseconds(50);

    // What is left out of the sound shows on the clock only when the sink's queue has been heard.
    private static readonly TimeSpan SkipTime = TimeSpan.FromMilliseconds(400);

    private readonly Demuxer _demuxer = pipeline.Demuxer;
    private readonly MediaClock _clock = pipeline.Output.Clock;
    private (TimeSpan At, TimeSpan Transit)? _backlog;
    private TimeSpan _stoodAt;
    private TimeSpan? _skippedAt;
    private TimeSpan? _restedAt;
    private TimeSpan? _leastLag;

    /// <summary>Null until a packet has come, and while the source is not played as a live one.</summary>
    public TimeSpan? Delay { get; private set; }

    /// <summary>Playing has to wait: for the source to send again, or for the delay to grow to its target.</summary>
    public bool IsWaiting { get; private set; } = true;

    /// <summary>How much of the target there is, from 0 to 1.</summary>
    public double Progress { get; private set; }

    /// <summary>False at another rate than 1, which no live source can keep up.</summary>
    public static bool AppliesTo(PlaybackSettings settings) => settings.Sound.Rate == 1;

    public void Update(PlaybackSettings settings)
    {
        var now = _demuxer.Now;
        var tracks = MeasureTracks(settings);
        if (tracks.Count == 0 || !AppliesTo(settings))
        {
            Delay = null;
            IsWaiting = !_demuxer.IsResting;
            pipeline.SetSpeed(settings.Sound.Rate, liveSpeed: 1);
            return;
        }

        var transit = tracks.Min(track => track.Arrivals.Transit);
        var target = LivePolicy.ChooseTarget(
            settings.TargetLiveDelay,
            tracks.Max(track => track.Arrivals.Transit + track.Margin) - transit,
            tracks.Max(track => track.Arrivals.Transit + track.Margin + track.Arrivals.Jitter) - transit,
            settings.HasChosenBufferingTime ? settings.BufferingTime : TimeSpan.Zero
        );
        var policy = new LivePolicy(target, source.HasAudio);
        var time = _clock.Time;
        var delay = now - transit - time;
        // RTP bundles frames of sound under the first one's time, so one track alone may seem to have nothing.
        var ahead = (Timestamps.Max(_demuxer.Video.Level.End, _demuxer.Audio.Level.End) ?? time) - time;
        var hasStalled =
            ahead < SettlingTime
            && tracks.TrueForAll(track => LivePolicy.HasStalled(now - track.Arrivals.LastAt, track.Arrivals.Interval));

        Delay = delay.AtLeast(TimeSpan.Zero);
        IsWaiting = !_demuxer.IsResting && (hasStalled || policy.ShouldWait(delay - target, IsWaiting));
        Progress = hasStalled ? 0 : BufferPolicy.ToPercent(delay / target);
        var speed = Correct(policy, delay - target, ahead, now, transit);
        pipeline.SetSpeed(1, speed);
    }

    private List<(Arrivals Arrivals, TimeSpan Margin)> MeasureTracks(PlaybackSettings settings)
    {
        List<(Arrivals Arrivals, TimeSpan Margin)> tracks = [];
        if (_demuxer.VideoArrivals.Read() is { } video)
            tracks.Add((video, PictureMargin + pipeline.Video!.DecoderLag));
        if (_demuxer.AudioArrivals.Read() is { } audio)
            tracks.Add((audio, SoundMargin + pipeline.Audio!.Latency + settings.Sound.Delay));
        var lastAt = tracks.Max(track => (TimeSpan?)track.Arrivals.LastAt);
        tracks.RemoveAll(track => lastAt - track.Arrivals.LastAt > AbsentAfter);
        return tracks;
    }

    /// <summary>Skips if that is called for, and returns the speed.</summary>
    private double Correct(LivePolicy policy, TimeSpan excess, TimeSpan ahead, TimeSpan now, TimeSpan transit)
    {
        if (_demuxer.IsResting)
            _restedAt = now;
        if (!pipeline.IsRunning)
            _stoodAt = now;
        if (!pipeline.IsRunning || _demuxer.HasEnded || now - _skippedAt < SkipTime)
        {
            _backlog = null;
            return 1;
        }

        // A source that is held back by full queues may not be live at all. Only time that was lost is made up.
        var lag = now - _clock.Time;
        _leastLag = lag.AtMost(_leastLag);
        var isHeldBack = now - _restedAt < StartingTime;
        excess = (isHeldBack ? lag - _leastLag.Value : excess).AtMost(ahead.AtLeast(TimeSpan.Zero));
        if (!policy.ShouldSkip(excess, isStarting: now - _stoodAt < StartingTime))
        {
            _backlog = null;
            return isHeldBack ? 1 : policy.SpeedFor(excess);
        }

        if (_backlog is not { } backlog || (!isHeldBack && backlog.Transit - transit > SettledWithin))
        {
            _backlog = (now, transit);
        }
        else if (now - backlog.At >= SettlingTime)
        {
            pipeline.Skip(excess, source.HasAudio);
            _skippedAt = source.HasAudio ? now : null;
            _backlog = null;
        }
        return 1;
    }
}
