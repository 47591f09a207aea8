namespace Footlight.Media;

/// <summary>
/// The time on the timeline that playing has reached, for any thread. It runs on the <see cref="TimeProvider"/>, and
/// while there is sound it is steered by what is heard. Between flushes it never goes back.
/// </summary>
internal sealed class MediaClock(TimeProvider time)
{
    // A device reports in steps. Small errors are taken in slowly, so that the picture does not judder; large ones at
    // once.
    private static readonly TimeSpan LargeError = TimeSpan.FromMilliseconds(40);
    private const double Pull = 0.2;

    private readonly Lock _gate = new();
    private int _serial;
    private TimeSpan _offset;
    private TimeSpan _anchor;
    private TimeSpan _floor;
    private TimeSpan? _limit;
    private long _anchoredAt;
    private double _rate = 1;
    private double? _heardRate;
    private volatile bool _isRunning;

    public TimeSpan Time
    {
        get
        {
            lock (_gate)
                return _floor = Advance().AtLeast(_floor);
        }
    }

    /// <summary>The time as a position in the period that was last entered.</summary>
    public TimeSpan Position
    {
        get
        {
            lock (_gate)
                return Time - _offset;
        }
    }

    /// <summary>The rate in effect now. A new one takes over when the sound made at it is heard.</summary>
    public double Rate
    {
        get
        {
            lock (_gate)
                return _heardRate ?? _rate;
        }
        set
        {
            lock (_gate)
            {
                Advance();
                _rate = value;
            }
        }
    }

    public bool IsRunning
    {
        get => _isRunning;
        set
        {
            lock (_gate)
            {
                Advance();
                _isRunning = value;
            }
        }
    }

    /// <summary>Stops at the start of a new timeline, whose times are positions.</summary>
    public void Flush(int serial, TimeSpan position)
    {
        lock (_gate)
        {
            _serial = serial;
            _offset = TimeSpan.Zero;
            StopAt(position);
        }
    }

    public void StopAt(TimeSpan at)
    {
        lock (_gate)
        {
            _anchor = at;
            _floor = at;
            _limit = null;
            _heardRate = null;
            _isRunning = false;
        }
    }

    /// <summary>Jumps ahead. Beside sound, it is the sound that must jump.</summary>
    public void Skip(TimeSpan duration)
    {
        lock (_gate)
            _anchor = Advance() + duration;
    }

    public void Enter(Period period)
    {
        lock (_gate)
            _offset = period.Offset;
    }

    /// <summary>
    /// Steers by the sound. The clock will not pass the limit, which is where the sound would run out.
    /// </summary>
    public void Follow(int serial, TimeSpan heard, double rate, TimeSpan? limit)
    {
        lock (_gate)
        {
            if (serial != _serial || !_isRunning)
                return;
            var error = heard - Advance();
            _anchor += _heardRate is null || error.Duration() > LargeError * Math.Max(1, rate) ? error : error * Pull;
            _heardRate = rate;
            _limit = limit;
        }
    }

    /// <summary>The sound has ended. The clock goes on by itself from where it is.</summary>
    public void StopFollowing(int serial)
    {
        lock (_gate)
        {
            Advance();
            if (serial != _serial)
                return;
            _heardRate = null;
            _limit = null;
        }
    }

    private TimeSpan Advance()
    {
        var now = time.GetTimestamp();
        if (_isRunning)
            _anchor = (_anchor + time.GetElapsedTime(_anchoredAt, now) * (_heardRate ?? _rate)).AtMost(_limit);
        _anchoredAt = now;
        return _anchor;
    }
}
