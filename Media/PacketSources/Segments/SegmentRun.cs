using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// Segments that one FFmpeg demuxer reads. A transport stream or packed audio may be cut anywhere, so its run goes on
/// for as long as the segments follow on. An MP4 or WebM segment stands by itself, and is a run of one.
/// </summary>
internal sealed class SegmentRun : IDisposable
{
    private const int MaxPacketsBeforeLeader = 1024;

    private readonly Func<LoadedSegment, LoadedSegment?> _loadAfter;
    private readonly Container _container;
    private readonly TimeSpan _packedStart;
    private readonly Queue<Packet> _first = [];
    private LoadedSegment? _next;
    private bool _hasLoadedNext;

    /// <param name="input">The stream's.</param>
    /// <param name="first">Where the run begins.</param>
    /// <param name="loadAfter">Gives the segment after one, or null at the end.</param>
    /// <param name="isKnown">Its formats are those of the last run, so they need not be probed.</param>
    public SegmentRun(
        MediaInput input,
        LoadedSegment first,
        Func<LoadedSegment, LoadedSegment?> loadAfter,
        bool isKnown
    )
    {
        _loadAfter = loadAfter;
        First = first;
        Last = first;
        var packed = PackedAudio.Split(first.Bytes);
        byte[] bytes = [.. first.Header, .. packed.Frames.Span];
        var isTransportStream = InputSniffer.IsTransportStream(bytes);
        var standsAlone = InputSniffer.IsMp4OrWebm(bytes);
        _packedStart = isTransportStream ? TimeSpan.Zero : packed.Timestamp ?? TimeSpan.Zero;
        Stream part = standsAlone ? new MemoryStream(bytes) : new RunStream(this, bytes);
        var probe = standsAlone && isKnown ? ContainerProbe.None : ContainerProbe.Brief;
        _container = new Container(input, isTransportStream ? "mpegts" : null, part, probe);
        HasTimestamps = standsAlone || _container.IsTransportStream || packed.Timestamp is not null;
    }

    public LoadedSegment First { get; }

    /// <summary>The one that is being read.</summary>
    public LoadedSegment Last { get; private set; }

    public IReadOnlyList<TrackFormat> Tracks => _container.Tracks;

    /// <summary>False where its times only count from its own start.</summary>
    public bool HasTimestamps { get; }

    /// <summary>The segment after the last, which is loaded only once; or null at the end.</summary>
    public LoadedSegment? LoadNext()
    {
        if (!_hasLoadedNext)
            _next = _loadAfter(Last);
        _hasLoadedNext = true;
        return _next;
    }

    /// <summary>The timestamp of a track's first packet, or null. Call before <see cref="Read"/>.</summary>
    public TimeSpan? FindStart(TrackFormat track)
    {
        bool IsIt(Packet packet) => packet.Track.Index == track.Index && packet.Time is not null;
        var found = _first.FirstOrDefault(IsIt);
        while (found is null && _first.Count < MaxPacketsBeforeLeader && ReadContainer() is { } packet)
        {
            _first.Enqueue(packet);
            found = IsIt(packet) ? packet : null;
        }
        return found?.Time;
    }

    public Packet? Read() => _first.TryDequeue(out var packet) ? packet : ReadContainer();

    public void Dispose()
    {
        while (_first.TryDequeue(out var packet))
            packet.Dispose();
        _container.Dispose();
    }

    private Packet? ReadContainer()
    {
        var packet = _container.Read();
        packet?.Shift(_packedStart);
        return packet;
    }

    private bool TryGoOn()
    {
        if (LoadNext() is not { } next || !next.FollowsOn(Last))
            return false;
        Last = next;
        _hasLoadedNext = false;
        return true;
    }

    private sealed class RunStream(SegmentRun run, ReadOnlyMemory<byte> unread) : ReadOnlyStream
    {
        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        protected override int ReadAt(long position, Span<byte> buffer)
        {
            while (unread.IsEmpty && run.TryGoOn())
                unread = PackedAudio.Split(run.Last.Bytes).Frames;
            var count = Math.Min(unread.Length, buffer.Length);
            unread.Span[..count].CopyTo(buffer);
            unread = unread[count..];
            return count;
        }
    }
}
