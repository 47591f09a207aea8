using System.Globalization;
using System.Runtime.ExceptionServices;

namespace Footlight.Media;

/// <summary>Runs an app's effect for the sound thread, which can so go on without one that blocks.</summary>
internal sealed class EffectThread : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private readonly TimeProvider _time;
    private readonly CancellationToken _closing;
    private Action? _work;
    private Exception? _error;
    private bool _isDisposed;

    public EffectThread(TimeProvider time, CancellationToken closing)
    {
        _time = time;
        _closing = closing;
        new Thread(Serve)
        {
            Name = "Footlight effect",
            IsBackground = true,
            Priority = ThreadPriority.Highest,
        }.Start();
    }

    /// <summary>Waits for the work, and throws what it threw.</summary>
    /// <exception cref="TimeoutException">It has not returned. Nothing more may be run.</exception>
    public void Run(Action work)
    {
        var began = _time.GetTimestamp();
        lock (_gate)
        {
            _work = work;
            Monitor.PulseAll(_gate);
            while (_work is not null)
            {
                var hasWaited = !Monitor.Wait(_gate, LookInterval) && _work is not null;
                if (hasWaited && (_closing.IsCancellationRequested || _time.GetElapsedTime(began) >= Patience))
                {
                    var seconds = Patience.TotalSeconds.ToString(CultureInfo.InvariantCulture);
                    throw new TimeoutException($"It has not returned for {seconds} s. An effect must not block.");
                }
            }
            if (_error is { } error)
                ExceptionDispatchInfo.Throw(error);
        }
    }

    /// <summary>Has the thread end, once any work has returned.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void Serve()
    {
        while (AwaitWork() is { } work)
        {
            Exception? error = null;
            try
            {
                work();
            }
            catch (Exception e)
            {
                error = e;
            }
            lock (_gate)
            {
                _error = error;
                _work = null;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private Action? AwaitWork()
    {
        lock (_gate)
        {
            while (_work is null && !_isDisposed)
                Monitor.Wait(_gate);
            return _isDisposed ? null : _work;
        }
    }
}
