namespace Footlight.Media;

/// <summary>
/// Owns the decoded frames that wait their turn, and the one that shows. A display moves it on as it ticks, so that
/// each frame gets a tick of its own; while no display does, the player's loop does.
/// </summary>
internal sealed class VideoPresenter(MediaClock clock, TimeProvider time, Generation first) : IDisposable
{
    private const int MinFrames = 3, MaxFrames = 8;
    private const long MaxPixels = 8 * 1920 * 1088;

    // Half a tick, and the time from drawing to the glass.
    private static readonly TimeSpan DisplayLead = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan DisplayAbsence = TimeSpan.FromMilliseconds(100), SameTick = TimeSpan.FromMilliseconds(2);

    private readonly Lock _gate = new();
    private readonly List<VideoFrame> _waiting = [];
    private Generation _generation = first;
    private VideoFrame? _current;
    private bool _isCurrentDrawn;
    private bool _isComplete;
    private long? _displayTickedAt;
    private long _shown;
    private long _dropped;

    /// <summary>Raised when a frame leaves the queue.</summary>
    public event Action? RoomMade;

    /// <summary>Raised when something arrives that the loop may be waiting for.</summary>
    public event Action? Fed;

    public event Action? CurrentChanged;

    /// <summary>This generation's first frame is showing, or none is coming.</summary>
    public bool IsPrimed { get; private set; }

    public bool IsPlaying => clock.IsRunning;

    public long FramesShown => Interlocked.Read(ref _shown);

    public long FramesDropped => Interlocked.Read(ref _dropped);

    public FrameFacts? Current
    {
        get
        {
            lock (_gate)
                return _current is { } frame ? new FrameFacts(frame.Serial, frame.Position, frame.Position + frame.Duration, frame.Width, frame.Height) : null;
        }
    }

    public bool HasRoom
    {
        get
        {
            lock (_gate)
                return _waiting.Count < MinFrames || (_waiting.Count < MaxFrames && (_waiting.Count + 1L) * _waiting[0].Width * _waiting[0].Height <= MaxPixels);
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

    /// <summary>Drops the waiting frames. The current one shows until the new generation has its first.</summary>
    public void Restart(Generation generation)
    {
        lock (_gate)
        {
            (_generation, IsPrimed, _isComplete) = (generation, false, false);
            _waiting.ForEach(frame => frame.Dispose());
            _waiting.Clear();
        }
    }

    /// <summary>Takes ownership of the frame.</summary>
    public void Add(Generation generation, VideoFrame frame)
    {
        bool isFirst;
        lock (_gate)
        {
            if (generation != _generation)
            {
                frame.Dispose();
                return;
            }
            isFirst = !IsPrimed;
            if (isFirst)
                Show(frame);
            else
                _waiting.Add(frame);
            IsPrimed = true;
            if (!isFirst && (_waiting.Count > 1 || (IsWatched && clock.IsRunning)))
                return;
        }
        if (isFirst)
            CurrentChanged?.Invoke();
        Fed?.Invoke();
    }

    /// <summary>Says that no frame is coming: for now, or for good.</summary>
    public void StopWaiting(Generation generation, bool isComplete)
    {
        lock (_gate)
        {
            if (generation != _generation || (IsPrimed && !isComplete))
                return;
            (IsPrimed, _isComplete) = (true, isComplete);
        }
        Fed?.Invoke();
    }

    public void CountDropped(int frames) => Interlocked.Add(ref _dropped, frames);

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
            return _waiting.Count == 0 ? null : ((_waiting[0].Position - clock.Position) / clock.Rate).AtLeast(TimeSpan.FromMilliseconds(1));
    }

    /// <summary>The caller's own reference to the frame that shows, which now counts as drawn.</summary>
    public VideoFrame? CloneCurrent()
    {
        lock (_gate)
        {
            if (_current is not null && !_isCurrentDrawn)
                Interlocked.Increment(ref _shown);
            _isCurrentDrawn = true;
            return _current?.Clone();
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Restart(_generation);
            _current?.Dispose();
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
            var now = clock.Position + lead * rate;
            FrameAction action;
            while ((action = _waiting.Count == 0 ? FrameAction.Hold : FrameTiming.Decide(_waiting[0].Position, _waiting.ElementAtOrDefault(1)?.Position, now, rate)) == FrameAction.Drop)
            {
                TakeNext().Dispose();
                CountDropped(1);
            }
            if (action == FrameAction.Hold)
                return;
            CountDropped(_current is null || _isCurrentDrawn ? 0 : 1);
            Show(TakeNext());
        }
        RoomMade?.Invoke();
        CurrentChanged?.Invoke();
    }

    private VideoFrame TakeNext()
    {
        var frame = _waiting[0];
        _waiting.RemoveAt(0);
        return frame;
    }

    private void Show(VideoFrame frame)
    {
        _current?.Dispose();
        (_current, _isCurrentDrawn) = (frame, false);
    }
}

/// <summary>What can be known of a frame without holding it.</summary>
internal readonly record struct FrameFacts(long Serial, TimeSpan Position, TimeSpan End, int Width, int Height);
