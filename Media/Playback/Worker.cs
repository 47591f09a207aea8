namespace Footlight.Media;

/// <summary>A part of the pipeline, which does its work in small steps on a thread of its own.</summary>
internal interface IStage
{
    /// <summary>Returns how long to wait before the next step, unless woken: zero for not at all, null for as long as it takes.</summary>
    TimeSpan? Step();
}

/// <summary>Steps a stage until it is told to stop, and sleeps in between.</summary>
internal sealed class Worker(TimeProvider time)
{
    private readonly object _gate = new();
    private bool _isWoken;
    private bool _isWaiting;
    private long _wakes;

    /// <summary>Null while there is work to do. Otherwise a number that changes with each waking, which lets a test on fake time see a pipeline at rest.</summary>
    public long? RestCount
    {
        get
        {
            lock (_gate)
                return _isWaiting && !_isWoken ? _wakes : null;
        }
    }

    public void Wake()
    {
        lock (_gate)
        {
            _isWoken = true;
            _wakes++;
            Monitor.Pulse(_gate);
        }
    }

    public void Run(IStage stage, CancellationToken stop)
    {
        using var stopping = stop.Register(Wake);
        // The system's timers fire on the thread pool, which a busy app can starve.
        using var timer = time == TimeProvider.System ? null : time.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        while (!stop.IsCancellationRequested)
        {
            var wait = stage.Step() ?? Timeout.InfiniteTimeSpan;
            if (wait == TimeSpan.Zero)
                continue;
            timer?.Change(wait, Timeout.InfiniteTimeSpan);
            lock (_gate)
            {
                _isWaiting = true;
                if (!_isWoken)
                    Monitor.Wait(_gate, timer is null ? (int)Math.Ceiling(wait.TotalMilliseconds) : Timeout.Infinite);
                _isWaiting = _isWoken = false;
            }
        }
    }
}
