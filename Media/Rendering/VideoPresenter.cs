namespace Footlight.Media;

/// <summary>
/// Owns the decoded frames that wait their turn, and the one that shows. A display moves it on as it ticks, so that
/// each frame gets a tick of its own; while no display does, the player's loop does. Any number of displays may come
/// and go. A call with any serial but that of the last flush does nothing.
/// </summary>
internal sealed class VideoPresenter(MediaClock clock, TimeProvider time)
{
    private const int MinFrames = 3;
    private const int MaxFrames = 8;
    private const long MaxPixels = 8 * 1920 * 1088;

    // Half a tick, and the time from drawing to the glass.
    private static readonly TimeSpan DisplayLead = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan DisplayAbsence = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SameTick = TimeSpan.FromMilliseconds(2);

    private readonly Lock _gate = new();
    private readonly List<TimedFrame> _waiting = [];
    private int _serial;
    private TimedFrame? _current;
    private bool _isCurrentDrawn;
    private bool _isCurrentStale;
    private bool _isComplete;
    private long? _displayTickedAt;
    private long _shown;
    private long _dropped;

    /// <summary>Raised when a frame leaves the queue.</summary>
    public event Action? RoomMade;

    /// <summary>Raised when something arrives that the loop may be waiting for.</summary>
    public event Action? Fed;

    public event Action? CurrentChanged;

    /// <summary>The first frame since the flush is showing, or none is coming.</summary>
    public bool IsPrimed { get; private set; }

    public bool IsPlaying => clock.IsRunning;

    public long FramesShown => Interlocked.Read(ref _shown);

    public long FramesDropped => Interlocked.Read(ref _dropped);

    public FrameFacts? Current
    {
        get
        {
            lock (_gate)
                return _current is var (frame, _, period) ? new FrameFacts(frame, period) : null;
        }
    }

    /// <summary>The frame that shows, unless it is left over from before the flush.</summary>
    public FrameFacts? CurrentSinceFlush
    {
        get
        {
            lock (_gate)
                return _isCurrentStale ? null : Current;
        }
    }

    /// <summary>
    /// How far the clock is past the time of the frame that shows. Zero for one from before the flush.
    /// </summary>
    public TimeSpan CurrentAge
    {
        get
        {
            lock (_gate)
                return _isCurrentStale || _current is null ? TimeSpan.Zero : clock.Time - _current.Due;
        }
    }

    public bool HasRoom
    {
        get
        {
            lock (_gate)
            {
                if (_waiting.Count < MinFrames)
                    return true;
                var pixels = (long)_waiting[0].Frame.Width * _waiting[0].Frame.Height;
                return _waiting.Count < MaxFrames && (_waiting.Count + 1) * pixels <= MaxPixels;
            }
        }
    }

    /// <summary>The last frame is showing.</summary>
    public bool HasEnded
    {
        get
        {
            lock (_gate)
                return _isComplete && _waiting.Count == 0;
        }
    }

    /// <summary>Drops the waiting frames. The current one shows until another comes.</summary>
    public void Flush(int serial)
    {
        lock (_gate)
        {
            _serial = serial;
            IsPrimed = false;
            _isCurrentStale = true;
            _isComplete = false;
            _waiting.ForEach(waiting => waiting.Frame.Dispose());
            _waiting.Clear();
        }
    }

    /// <summary>Takes ownership of the frame.</summary>
    public void Add(int serial, VideoFrame frame, Period period)
    {
        var timed = new TimedFrame(frame, frame.Position.AtLeast(period.Start) + period.Offset, period);
        bool isFirst;
        lock (_gate)
        {
            if (serial != _serial)
            {
                frame.Dispose();
                return;
            }
            isFirst = !IsPrimed;
            if (isFirst)
                Show(timed);
            else
                _waiting.Add(timed);
            IsPrimed = true;
            var loopNeedNotWake = _waiting.Count > 1 || (IsWatched && clock.IsRunning);
            if (!isFirst && loopNeedNotWake)
                return;
        }
        if (isFirst)
            CurrentChanged?.Invoke();
        Fed?.Invoke();
    }

    /// <summary>Says that no frame is coming: for now, or for good.</summary>
    public void StopWaiting(int serial, bool isComplete)
    {
        lock (_gate)
        {
            if (serial != _serial || (IsPrimed && !isComplete))
                return;
            IsPrimed = true;
            _isComplete = isComplete;
        }
        Fed?.Invoke();
    }

    public void CountDropped(int serial, int frames)
    {
        if (serial == Volatile.Read(ref _serial))
            Interlocked.Add(ref _dropped, frames);
    }

    public void ResetCounts()
    {
        Interlocked.Exchange(ref _shown, 0);
        Interlocked.Exchange(ref _dropped, 0);
    }

    /// <summary>Shows the next frame whatever the clock says. False when there is none yet.</summary>
    public bool StepForward()
    {
        lock (_gate)
        {
            if (_waiting.Count == 0)
                return false;
            Show(TakeNext());
        }
        RoomMade?.Invoke();
        CurrentChanged?.Invoke();
        return true;
    }

    public void AdvanceForDisplay()
    {
        lock (_gate)
        {
            // Several visuals may show this video, and all hear of the same tick.
            if (_displayTickedAt is { } last && time.GetElapsedTime(last) < SameTick)
                return;
            _displayTickedAt = time.GetTimestamp();
        }
        Advance(DisplayLead);
    }

    /// <summary>Returns how long it is until the next frame is due, where that is up to the caller.</summary>
    public TimeSpan? AdvanceIfUnwatched()
    {
        if (IsWatched)
            return null;
        Advance(TimeSpan.Zero);
        lock (_gate)
            return _waiting.Count == 0
                ? null
                : ((_waiting[0].Due - clock.Time) / clock.Rate).AtLeast(TimeSpan.FromMilliseconds(1));
    }

    /// <summary>The caller's own reference to the frame that shows, which now counts as drawn.</summary>
    public VideoFrame? CloneCurrent()
    {
        lock (_gate)
        {
            if (_current is not null && !_isCurrentDrawn)
                Interlocked.Increment(ref _shown);
            _isCurrentDrawn = true;
            return _current?.Frame.Clone();
        }
    }

    /// <summary>Lets go of every frame.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            Flush(serial: 0);
            _current?.Frame.Dispose();
            _current = null;
        }
    }

    private bool IsWatched => _displayTickedAt is { } tick && time.GetElapsedTime(tick) < DisplayAbsence;

    private void Advance(TimeSpan lead)
    {
        lock (_gate)
        {
            if (!clock.IsRunning)
                return;
            var rate = clock.Rate;
            var now = clock.Time + lead * rate;
            FrameAction action;
            while ((action = DecideOnNext(now, rate)) == FrameAction.Drop)
            {
                TakeNext().Frame.Dispose();
                CountDropped(_serial, 1);
            }
            if (action == FrameAction.Hold)
                return;
            CountDropped(_serial, _current is null || _isCurrentDrawn ? 0 : 1);
            Show(TakeNext());
        }
        RoomMade?.Invoke();
        CurrentChanged?.Invoke();
    }

    private FrameAction DecideOnNext(TimeSpan now, double rate) =>
        _waiting.Count == 0
            ? FrameAction.Hold
            : FrameTiming.Decide(_waiting[0].Due, _waiting.ElementAtOrDefault(1)?.Due, now, rate);

    private TimedFrame TakeNext()
    {
        var frame = _waiting[0];
        _waiting.RemoveAt(0);
        return frame;
    }

    private void Show(TimedFrame frame)
    {
        _current?.Frame.Dispose();
        _current = frame;
        _isCurrentDrawn = false;
        _isCurrentStale = false;
    }

    private sealed record TimedFrame(VideoFrame Frame, TimeSpan Due, Period Period);
}

/// <summary>What can be known of a frame without holding it.</summary>
internal readonly record struct FrameFacts(
    long Id,
    TimeSpan Position,
    TimeSpan End,
    int Width,
    int Height,
    Period Period
)
{
    public FrameFacts(VideoFrame frame, Period period)
        : this(frame.Id, frame.Position, frame.Position + frame.Duration, frame.Width, frame.Height, period) { }

    public TimeSpan Offset => Period.Offset;
}
