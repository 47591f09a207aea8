namespace Footlight.Media;

/// <summary>
/// Holds the open sources of one playback. <see cref="Step"/> opens those that come next and closes those that are
/// over, on a thread of its own, so that a slow server holds up nothing that plays.
/// </summary>
internal sealed class SourceLoader(
    Func<MediaSource, NetworkOptions> networkFor,
    TimeProvider time,
    CancellationToken closing
) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<MediaSource, Slot> _slots = [];
    private readonly Queue<Slot> _retired = [];

    /// <summary>Raised when a source has opened or failed.</summary>
    public event Action? Loaded;

    public Worker Worker { get; } = new(time);

    /// <summary>Opens the source that the playback begins with, on the caller's thread.</summary>
    public OpenSource OpenFirst(MediaSource source)
    {
        var slot = _slots[source] = new Slot(source, closing);
        var opened = new OpenSource(source, networkFor(source), slot.Closing.Token);
        slot.Result = new LoadResult(opened, null);
        return opened;
    }

    /// <summary>Has the source opened, unless it is. Null until that has been tried.</summary>
    public LoadResult? Request(MediaSource source)
    {
        lock (_gate)
        {
            if (_slots.TryGetValue(source, out var slot))
                return slot.Result;
            _slots[source] = new Slot(source, closing);
        }
        Worker.Wake();
        return null;
    }

    /// <summary>Closes the others, which nothing may be reading.</summary>
    public void KeepOnly(HashSet<MediaSource> wanted)
    {
        List<Slot> unwanted;
        lock (_gate)
        {
            unwanted = [.. _slots.Values.Where(slot => !wanted.Contains(slot.Source))];
            foreach (var slot in unwanted)
            {
                _slots.Remove(slot.Source);
                slot.Closing.CancelSafely();
                _retired.Enqueue(slot);
            }
        }
        if (unwanted.Count > 0)
            Worker.Wake();
    }

    public TimeSpan? Step()
    {
        Slot? retired;
        Slot? waiting;
        lock (_gate)
        {
            _retired.TryDequeue(out retired);
            waiting = _slots.Values.FirstOrDefault(slot => slot.Result is null);
        }
        if (retired is not null)
        {
            retired.Dispose();
            return TimeSpan.Zero;
        }
        if (waiting is null)
            return null;
        waiting.Result = Load(waiting);
        Loaded?.Invoke();
        return TimeSpan.Zero;
    }

    /// <summary>Call when the threads have ended.</summary>
    public void Dispose()
    {
        foreach (var slot in _retired.Concat(_slots.Values))
            slot.Dispose();
    }

    // What would go stale while it waits, or is likely to fail, is left to be opened by itself when its turn comes.
    private static bool CanBeJoined(SourceInfo source) =>
        source is { IsLive: false, IsNamedAsMediaOnly: false }
        && source.DefaultVideo?.HasDecoder != false
        && source.DefaultAudio?.HasDecoder != false;

    private LoadResult Load(Slot slot)
    {
        try
        {
            var opened = new OpenSource(slot.Source, networkFor(slot.Source), slot.Closing.Token);
            if (CanBeJoined(opened.Info))
                return new LoadResult(opened, null);
            opened.Dispose();
            return new LoadResult(null, null);
        }
        catch (Exception e)
        {
            return new LoadResult(null, MediaException.From(e, slot.Source.Name));
        }
    }

    private sealed class Slot(MediaSource source, CancellationToken closing) : IDisposable
    {
        private volatile LoadResult? _result;

        public MediaSource Source => source;

        public CancellationTokenSource Closing { get; } = CancellationTokenSource.CreateLinkedTokenSource(closing);

        public LoadResult? Result
        {
            get => _result;
            set => _result = value;
        }

        public void Dispose()
        {
            Result?.Source?.Dispose();
            Closing.Dispose();
        }
    }
}

/// <summary>A source that is open, or why it is not. With neither, it cannot follow another without a break.</summary>
internal sealed record LoadResult(OpenSource? Source, MediaException? Failure);
