namespace Footlight.Media;

/// <summary>
/// Finds frames near positions in a source of its own, cheaply rather than exactly, on one core. For one thread.
/// </summary>
internal sealed class ThumbnailDecoder : IDisposable
{
    // Decoding on from the frame at hand is likely to beat going back to a key frame.
    private static readonly TimeSpan LongestRunOn = TimeSpan.FromSeconds(2);

    private readonly IPacketSource _source;
    private TrackFormat? _track;
    private Codec? _codec;
    private Packet? _keyToSendAgain;
    private TimeSpan? _reached;

    /// <param name="source">Disposed with this.</param>
    /// <param name="videoIndex">Null for the default track.</param>
    public ThumbnailDecoder(IPacketSource source, int? videoIndex)
    {
        _source = source;
        source.Select(source.Info.Choose(videoIndex, null) with { Audio = null });
    }

    public bool IsSlow => _source.Info.IsSlow;

    public bool CanRunOnTo(TimeSpan position) => position >= _reached && position - _reached < LongestRunOn;

    /// <summary>The key frame at or before a position, or null.</summary>
    public VideoFrame? Seek(TimeSpan position)
    {
        _reached = null;
        _keyToSendAgain?.Dispose();
        _keyToSendAgain = null;
        _source.Seek(position);
        if (ReadPacket() is not { } key)
            return null;
        _keyToSendAgain = key;
        // A decoder holds a frame back until its input ends, and then must start over.
        var codec = CodecFor(key.Track);
        codec.Flush();
        codec.Send(key);
        var frame = Receive(codec);
        if (frame is null && codec.Send(null) == DecodeResult.Done)
            frame = Receive(codec);
        codec.Flush();
        return frame;
    }

    /// <summary>The next frame that others refer to, or null at the end.</summary>
    public VideoFrame? Next(CancellationToken closing)
    {
        while (true)
        {
            closing.ThrowIfCancellationRequested();
            if (_keyToSendAgain is null && _codec is not null && Receive(_codec) is { } frame)
                return frame;
            using var packet = Interlocked.Exchange(ref _keyToSendAgain, null) ?? ReadPacket();
            if (packet is null)
                return null;
            CodecFor(packet.Track).Send(packet);
        }
    }

    public void Dispose()
    {
        _keyToSendAgain?.Dispose();
        _codec?.Dispose();
        _source.Dispose();
    }

    private Packet? ReadPacket()
    {
        Packet? packet;
        while ((packet = _source.Read()) is { Track.IsVideo: false })
            packet.Dispose();
        return packet;
    }

    private Codec CodecFor(TrackFormat track)
    {
        if (track != _track)
        {
            _codec?.Dispose();
            _codec = Codec.OpenForThumbnails(track);
            _track = track;
        }
        return _codec ?? throw _source.Info.NoDecoderFor(track);
    }

    private VideoFrame? Receive(Codec codec)
    {
        var pixels = new Frame();
        var isDecoded = codec.Receive(pixels) == DecodeResult.Done;
        if (!isDecoded || !pixels.CanConvertToRgb || !PictureLimits.Allow(pixels.Width, pixels.Height))
        {
            pixels.Dispose();
            return null;
        }
        var track = _track!;
        _reached = pixels.Time ?? _reached + track.UsualFrameDuration ?? TimeSpan.Zero;
        var orientation = track.Orientation ?? pixels.Orientation ?? Orientation.Upright;
        var pixelAspectRatio = track.ContainerPixelAspectRatio
            ?? pixels.PixelAspectRatio
            ?? track.CodedPixelAspectRatio;
        return new VideoFrame(pixels, _reached.Value, track.UsualFrameDuration, orientation, pixelAspectRatio);
    }
}
