namespace Footlight.Media;

/// <summary>The packets of an app's <see cref="MediaStreamSource"/>.</summary>
internal sealed class SampleSource : IPacketSource
{
    private const int MaxPacketsAhead = 1024;

    private readonly GuardedStreamSource _source;
    private readonly SampleTrack? _video;
    private readonly SampleTrack? _audio;
    private readonly TimestampStitcher? _stitcher;
    private readonly Queue<Packet> _ahead = [];
    private readonly NetworkOptions _network;
    private TrackSelection _tracks;
    private TimeSpan? _soughtTo;
    private (long At, TimeSpan Time)? _firstSample;
    private TimeSpan? _origin;
    private bool _isAtStart = true;
    private bool _hasEnded;

    public SampleSource(MediaStreamSource source, string name, NetworkOptions network, CancellationToken closing)
    {
        _network = network;
        _source = new GuardedStreamSource(source, name, network, closing);
        try
        {
            var description = _source.Open();
            var duration = description.IsLive ? null : description.Duration;
            _video = description.Video is { } video ? new SampleTrack(name, video) : null;
            _audio = description.Audio is { } audio ? new SampleTrack(name, audio) : null;
            _tracks = new TrackSelection(_video is null ? null : 0, _audio is null ? null : 0);
            _stitcher = description.IsLive ? new TimestampStitcher() : null;
            Info = new SourceInfo(name, nameof(MediaStreamSource))
            {
                VideoTracks = _video is null ? [] : [_video.Track],
                AudioTracks = _audio is null ? [] : [_audio.Track],
                DefaultTracks = _tracks,
                Duration = duration,
                CanSeek = description is { CanSeek: true, IsLive: false },
                IsLive = description.IsLive,
                IsRealTime = description.IsLive,
                BufferingTime = TimeSpan.Zero,
                MostUndecodable = network.Timeout,
            };
            _origin = Info.CanSeek ? TimeSpan.Zero : null;
        }
        catch
        {
            _source.Dispose();
            throw;
        }
    }

    public SourceInfo Info { get; }

    // After a seek, a track may have ended already.
    private SampleTrack? AwaitedTrack =>
        _soughtTo is null ? Array.Find([_video, _audio], track => track is { Latest: null }) : null;

    public void Select(TrackSelection tracks) => _tracks = tracks;

    public Packet? Read(CancellationToken interruption = default) =>
        _ahead.TryDequeue(out var packet) ? packet : ReadSource(interruption);

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default)
    {
        if (_isAtStart && target <= TimeSpan.Zero)
            return TimeSpan.Zero;
        DropAhead();
        _isAtStart = false;
        _hasEnded = false;
        _soughtTo = target;
        _video?.Reset();
        _audio?.Reset();
        _source.Seek(target);

        while (_tracks.Video is not null && _ahead.Count < MaxPacketsAhead && ReadSource(default) is { } packet)
        {
            _ahead.Enqueue(packet);
            if (packet.Track.IsVideo)
                return packet.Time!.Value.AtMost(target).AtLeast(TimeSpan.Zero);
        }
        return target;
    }

    public void Dispose()
    {
        DropAhead();
        _source.Dispose();
    }

    private Packet? ReadSource(CancellationToken interruption)
    {
        _isAtStart = false;
        while (!_hasEnded && _source.GetSample(interruption) is { } sample)
        {
            var isVideo = sample.Format.IsVideo;
            var track = (isVideo ? _video : _audio) ?? throw Undescribed(isVideo ? "video" : "sound");
            _origin ??= sample.Timestamp;
            using var packet = track.ToPacket(sample, PositionOf(sample));
            if (packet is null)
                continue;
            _stitcher?.Stitch(packet);
            CheckTime(track, packet.Time!.Value);
            if ((isVideo ? _tracks.Video : _tracks.Audio) is not null)
                return packet.Clone();
        }
        _hasEnded = true;
        if (_firstSample is not null && AwaitedTrack is { } absent)
            throw Absent(absent);
        return null;
    }

    private void CheckTime(SampleTrack track, TimeSpan time)
    {
        // The key frame that a seek starts from may lie far back, and a live track's jumps are mended one by one.
        if ((track == _video ? _audio : _video) is { } other && !(time <= _soughtTo || other.Latest <= _soughtTo))
            track.CheckTimeAgainst(time, other, mayLag: Info.IsLive);
        track.CheckTime(time, Info.Duration);

        var first = _firstSample ??= (_network.Time.GetTimestamp(), time);
        var waited = _network.Time.GetElapsedTime(first.At).AtLeast(time - first.Time);
        // A source that is not live is not read while it is paused.
        if (AwaitedTrack is { } absent && (Info.IsLive ? waited : time - first.Time) > _network.Timeout)
            throw Absent(absent);
    }

    private MediaException Absent(SampleTrack track) =>
        Info.Error(
            MediaFailureReason.DecodingFailed,
            $"Its description has a {track.Kind} track, but it gave no sample of that. Describe only what it has."
        );

    private TimeSpan PositionOf(MediaStreamSample sample)
    {
        var ticks = (Int128)sample.Timestamp.Ticks - _origin!.Value.Ticks;
        return Int128.Abs(ticks) < 100 * Timestamps.Latest.Ticks
            ? new TimeSpan((long)ticks)
            : throw Info.Error(
                MediaFailureReason.DecodingFailed,
                $"A sample's timestamp, {sample.Timestamp}, is absurd."
            );
    }

    private MediaException Undescribed(string kind) =>
        Info.Error(
            MediaFailureReason.DecodingFailed,
            $"It gave a sample of {kind}, but its description has no such track."
        );

    private void DropAhead()
    {
        while (_ahead.TryDequeue(out var packet))
            packet.Dispose();
    }
}
