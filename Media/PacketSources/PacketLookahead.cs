namespace Footlight.Media;

/// <summary>Packets that have been read ahead, in a source that can only be read forward.</summary>
internal sealed class PacketLookahead(Func<Packet?> read) : IDisposable
{
    private const int MaxPackets = 4096;

    // Sound decoders need a few packets before their output is right.
    private static readonly TimeSpan SoundPreroll = TimeSpan.FromSeconds(0.25);

    private readonly List<Packet> _ahead = [];
    private int _taken;

    public Packet? Read()
    {
        if (_taken < _ahead.Count)
            return _ahead[_taken++];
        Clear();
        return read();
    }

    /// <summary>Reads up to so many packets ahead, which stay here.</summary>
    public IReadOnlyList<Packet> Peek(int count)
    {
        while (_ahead.Count - _taken < count && read() is { } packet)
            _ahead.Add(packet);
        return _ahead[_taken..];
    }

    /// <summary>
    /// Drops what the target does not need. Returns the position of the last key frame that it can be decoded from, or
    /// else of a later one if that comes first; or null. Call before <see cref="Read"/>.
    /// </summary>
    public TimeSpan? SkipTo(TrackKind leader, TimeSpan target)
    {
        var latest = leader == TrackKind.Video ? target + Timestamps.Rounding : target - SoundPreroll;
        TimeSpan? key = null;
        while (_ahead.Count < MaxPackets && read() is { } packet)
        {
            var isLeader = packet.Track.Kind == leader;
            if (isLeader && packet is { IsKey: true, Time: { } time } && (key is null || time <= latest))
            {
                key = time;
                DropUnless(earlier => earlier.Track.Kind != leader && earlier.Time >= time - SoundPreroll);
            }
            _ahead.Add(packet);
            if (isLeader && (packet.DecodedAt ?? packet.Time) > latest)
                break;
        }
        return key;
    }

    public void Clear()
    {
        _ahead.RemoveRange(0, _taken);
        _taken = 0;
        DropUnless(_ => false);
    }

    public void Dispose() => Clear();

    private void DropUnless(Predicate<Packet> isKept) =>
        _ahead.RemoveAll(packet =>
        {
            if (isKept(packet))
                return false;
            packet.Dispose();
            return true;
        });
}
