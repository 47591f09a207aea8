namespace Footlight.Media;

/// <summary>
/// The playing position, for any thread. It runs on the <see cref="TimeProvider"/>, and while there is sound it is steered
/// by what is heard. Within a generation it never goes back.
/// </summary>
internal sealed class MediaClock(TimeProvider time, Generation first)
{
    // A device reports in steps. Small errors are taken in slowly, so that the picture does not judder; large ones at once.
    private static readonly TimeSpan LargeError = TimeSpan.FromMilliseconds(40);
    private const double Pull = 0.2;

    private readonly Lock _gate = new();
    private Generation _generation = first;
    private TimeSpan _anchor = first.Target;
    private TimeSpan _floor = first.Target;
    private TimeSpan? _limit;
    private long _anchoredAt;
    private double _rate = 1;
    private double? _heardRate;
    private volatile bool _isRunning;

    public TimeSpan Position
    {
        get
        {
            lock (_gate)
                return _floor = Advance().AtLeast(_floor);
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

    public void Reset(Generation generation, TimeSpan position)
    {
        lock (_gate)
            (_generation, _anchor, _floor, _limit, _heardRate, _isRunning) = (generation, position, position, null, null, false);
    }

    /// <summary>Steers by the sound. The clock will not pass the limit, which is where the sound would run out.</summary>
    public void Follow(Generation generation, TimeSpan heard, double rate, TimeSpan? limit)
    {
        lock (_gate)
        {
            if (generation != _generation || !_isRunning)
                return;
            var error = heard - Advance();
            _anchor += _heardRate is null || error.Duration() > LargeError * Math.Max(1, rate) ? error : error * Pull;
            (_heardRate, _limit) = (rate, limit);
        }
    }

    /// <summary>The sound has ended. The clock goes on by itself from where it is.</summary>
    public void StopFollowing(Generation generation)
    {
        lock (_gate)
        {
            Advance();
            if (generation == _generation)
                (_heardRate, _limit) = (null, null);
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
