namespace Footlight.Audio;

/// <summary>
/// Has work done off the render thread, without allocating, and never twice at once. The threads are our own, because
/// an app that blocks the pool must not starve its sound.
/// </summary>
internal abstract class RenderSignal
{
    private static readonly TimeSpan SpareThreadLifetime = TimeSpan.FromSeconds(2);
    private static readonly Semaphore Waiting = new(0, int.MaxValue);
    private static readonly Lock Takers = new();

    // The newest of the raised signals, which are linked through themselves.
    private static RenderSignal? _newest;
    private static int _freeThreads;

    private RenderSignal? _older;
    private int _signals;

    protected RenderSignal()
    {
        lock (Takers)
            KeepThreadFree();
    }

    public void Signal()
    {
        if (Interlocked.Increment(ref _signals) > 1)
            return;
        do _older = Volatile.Read(ref _newest);
        while (Interlocked.CompareExchange(ref _newest, this, _older) != _older);
        Waiting.Release();
    }

    /// <param name="count">How many signals have come since the last call.</param>
    protected abstract void Respond(int count);

    // One thread is always free, so that a handler that blocks holds up no other sound.
    private static void KeepThreadFree()
    {
        if (_freeThreads > 0)
            return;
        _freeThreads++;
        new Thread(Serve)
        {
            Name = "Footlight events",
            IsBackground = true,
            Priority = ThreadPriority.AboveNormal,
        }.UnsafeStart();
    }

    private static void Serve()
    {
        var patience = SpareThreadLifetime;
        while (true)
        {
            if (Waiting.WaitOne(patience))
            {
                RunNewest();
                patience = SpareThreadLifetime;
                continue;
            }
            lock (Takers)
            {
                if (_freeThreads > 1)
                {
                    _freeThreads--;
                    return;
                }
            }
            patience = Timeout.InfiniteTimeSpan;
        }
    }

    private static void RunNewest()
    {
        RenderSignal signal;
        lock (Takers)
        {
            // With one taker at a time, the head cannot leave and return between these two steps.
            do signal = Volatile.Read(ref _newest)!;
            while (Interlocked.CompareExchange(ref _newest, signal._older, signal) != signal);
            signal._older = null;
            _freeThreads--;
            KeepThreadFree();
        }
        signal.Run();
        lock (Takers)
            _freeThreads++;
    }

    private void Run()
    {
        for (int seen = Volatile.Read(ref _signals); seen > 0; seen = Interlocked.Add(ref _signals, -seen))
            Respond(seen);
    }
}
