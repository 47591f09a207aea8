namespace Footlight.Media;

/// <summary>One stream's packets on their way from the demuxer to a decoder. It never blocks: each side wakes the other.</summary>
internal sealed class PacketQueue(Generation generation) : IDisposable
{
    // What a packet costs beyond its data, so that tiny ones are bounded too.
    private const int Overhead = 512;
    private const int MinPackets = 8;

    private readonly Lock _gate = new();
    private readonly Queue<(Packet Packet, TimeSpan Time)> _packets = [];
    private volatile Generation _generation = generation;
    private long _bytes;
    private TimeSpan? _newest;
    private bool _isComplete;

    public event Action? Added;

    public event Action? Taken;

    public Generation Generation => _generation;

    public long Bytes => Interlocked.Read(ref _bytes);

    public bool IsEmpty => Bytes == 0;

    /// <summary>Where the packets queued in this generation end, or null before the first.</summary>
    public TimeSpan? Newest
    {
        get
        {
            lock (_gate)
                return _newest;
        }
    }

    public bool Holds(TimeSpan duration)
    {
        lock (_gate)
            return _packets.Count >= MinPackets && _newest - _packets.Peek().Time >= duration;
    }

    public void Restart(Generation next)
    {
        lock (_gate)
        {
            (_generation, _newest, _isComplete) = (next, null, false);
            Drop(_packets.Count);
        }
        Added?.Invoke();
    }

    /// <summary>Takes ownership of the packet. Its time is null where it has none that can be believed.</summary>
    public void Add(Generation readIn, Packet packet, TimeSpan? time)
    {
        lock (_gate)
        {
            if (readIn != _generation)
            {
                packet.Dispose();
                return;
            }
            time ??= _newest ?? TimeSpan.Zero;
            _newest = (time.Value + packet.Duration).AtLeast(_newest ?? TimeSpan.MinValue);
            _packets.Enqueue((packet, time.Value));
            _bytes += packet.Size + Overhead;
        }
        Added?.Invoke();
    }

    public void Complete(Generation readIn)
    {
        lock (_gate)
            _isComplete |= readIn == _generation;
        Added?.Invoke();
    }

    /// <summary>The next packet, which the caller then owns; or null, and then whether any more will come.</summary>
    public Packet? Take(Generation wanted, out bool hasEnded)
    {
        Packet packet;
        lock (_gate)
        {
            hasEnded = wanted == _generation && _isComplete && _packets.Count == 0;
            if (wanted != _generation || _packets.Count == 0)
                return null;
            packet = _packets.Dequeue().Packet;
            _bytes -= packet.Size + Overhead;
        }
        Taken?.Invoke();
        return packet;
    }

    /// <summary>Drops all that comes before the last key frame at or before the time, and returns how many that was.</summary>
    public int SkipToKeyFrame(Generation wanted, TimeSpan time)
    {
        lock (_gate)
        {
            if (wanted != _generation)
                return 0;
            var count = _packets.Index().LastOrDefault(entry => entry.Item.Packet.IsKey && entry.Item.Time <= time).Index;
            Drop(count);
            return count;
        }
    }

    public void Dispose() => Drop(_packets.Count);

    private void Drop(int count)
    {
        for (; count > 0; count--)
        {
            using var packet = _packets.Dequeue().Packet;
            _bytes -= packet.Size + Overhead;
        }
    }
}
