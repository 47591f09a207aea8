namespace Footlight.Media;

/// <summary>Turns the samples of one of an app's tracks into packets, and refuses those that make no sense.</summary>
internal sealed class SampleTrack(string sourceName, MediaStreamFormat described)
{
    private const int MaxCodedBytes = 64 << 20;
    private const int MaxSamplesAtOneTime = 100;
    private const int AacFrameSamples = 1024;

    // Frames are decoded out of order, but not by this much; and no track waits this long for its next sample.
    private static readonly TimeSpan LongestStepBack = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestGap = TimeSpan.FromHours(1);

    // An app is asked to keep its tracks within half a second of each other.
    private static readonly TimeSpan LongestSkew = TimeSpan.FromSeconds(10);

    private MediaStreamFormat _format = described;
    private byte[] _headers = [];
    private TimeSpan? _latest;
    private int _samplesSinceLatest;

    public TrackFormat Track { get; private set; } = Describe(described);

    /// <summary>The latest time of its samples since the last seek, or null.</summary>
    public TimeSpan? Latest => _latest;

    public string Kind => _format.IsVideo ? "video" : "sound";

    /// <summary>The samples go on from somewhere else.</summary>
    public void Reset()
    {
        _headers = [];
        _latest = null;
        _samplesSinceLatest = 0;
    }

    /// <summary>Null for a sample that is kept to go with the next.</summary>
    public Packet? ToPacket(MediaStreamSample sample, TimeSpan position)
    {
        if (!sample.Format.Matches(_format))
        {
            _format = sample.Format;
            Track = Describe(_format);
        }

        var data = sample.Data.Span;
        if (data.IsEmpty)
            throw Nonsense("is empty");
        if (_format.Picture is null && _headers.Length + (long)data.Length > MaxCodedBytes)
            throw MediaException.About(
                sourceName,
                MediaFailureReason.LimitExceeded,
                "The limit for a sample is 64 MiB."
            );
        var packet = _format switch
        {
            { Picture: { } layout } => FromPixels(data, layout),
            { IsVideo: true } => FromH264(data),
            _ => FromSound(data),
        };
        packet?.ShownAt = position;
        return packet;
    }

    /// <summary>Throws for a time that would have playback wait for ever, or never move on.</summary>
    public void CheckTime(TimeSpan time, TimeSpan? duration)
    {
        if (time < (_latest ?? TimeSpan.Zero) - LongestStepBack)
            throw Nonsense($"goes back to {time}");
        if (time > duration + LongestStepBack || time > _latest + LongestGap)
            throw Nonsense($"jumps ahead to {time}");
        _samplesSinceLatest = time <= _latest ? _samplesSinceLatest + 1 : 0;
        if (_samplesSinceLatest == MaxSamplesAtOneTime)
            throw Nonsense($"is no later than the {MaxSamplesAtOneTime} before it");
        _latest = time.AtLeast(_latest);
    }

    /// <summary>Throws if the tracks are not on one clock, so that one would wait for the other.</summary>
    /// <param name="time">That of a sample that is about to be checked.</param>
    /// <param name="other">The other track.</param>
    /// <param name="mayLag">Whether a sample other than the first may be far behind the other track.</param>
    public void CheckTimeAgainst(TimeSpan time, SampleTrack other, bool mayLag)
    {
        var isBehind = other.Latest - time > LongestSkew && (_latest is null || !mayLag);
        var beginsAhead = _latest is null && time - other.Latest > LongestSkew;
        if (isBehind || beginsAhead)
            throw Nonsense($"is at {time}, but its {other.Kind} is at {other.Latest}; both must be on one clock");
    }

    private static TrackFormat Describe(MediaStreamFormat format)
    {
        if (!format.IsVideo)
            return new(
                CodecParameters.ForAudio(format.Codec, format.Setup, format.SampleRate, format.Channels),
                index: 1
            );
        var picture = format.Picture;
        var width = picture?.Width ?? 0;
        var height = picture?.Height ?? 0;
        return new(CodecParameters.ForVideo(format.Codec, format.Setup, width, height, picture?.PixelFormat), index: 0);
    }

    private Packet FromPixels(ReadOnlySpan<byte> data, RawPictureLayout layout)
    {
        if (data.Length < layout.LeastSize || data.Length > layout.Size)
            throw Nonsense($"has {data.Length} bytes, but a {layout.Width}x{layout.Height} picture has {layout.Size}");
        var packet = Packet.Create(Track, layout.PackedSize, isKey: true);
        layout.Pack(data, packet.Bytes);
        return packet;
    }

    private Packet? FromH264(ReadOnlySpan<byte> data)
    {
        var content = H264Units.Inspect(data, H264Units.LengthBytesOf(_format.Setup));
        if (content == H264Content.Malformed)
            throw Nonsense("is not H.264 with start codes, or with lengths as the format's avcC record says");
        // A camera may hand over its parameter sets by themselves, which the decoder would take for a damaged picture.
        if (content == H264Content.HeadersOnly)
        {
            if (++_samplesSinceLatest == MaxSamplesAtOneTime)
                throw Nonsense($"holds no picture, nor do the {MaxSamplesAtOneTime} before it");
            _headers = [.. _headers, .. data];
            return null;
        }

        var packet = Packet.Create(Track, _headers.Length + data.Length, content == H264Content.KeyFrame);
        _headers.CopyTo(packet.Bytes);
        data.CopyTo(packet.Bytes[_headers.Length..]);
        _headers = [];
        return packet;
    }

    private Packet FromSound(ReadOnlySpan<byte> data)
    {
        var frameBytes = _format.PcmFrameBytes;
        if (frameBytes > 0 && data.Length % frameBytes != 0)
            throw Nonsense($"has {data.Length} bytes, which is not a whole number of frames of {frameBytes}");
        var packet = Packet.Create(Track, data.Length, isKey: true);
        data.CopyTo(packet.Bytes);
        var frames = frameBytes > 0 ? data.Length / frameBytes : AacFrameSamples;
        packet.Duration = TimeSpan.FromSeconds((double)frames / _format.SampleRate);
        return packet;
    }

    private MediaException Nonsense(string fault)
    {
        var cause = $"A sample of its {Kind} {fault}. Check the source's samples against its format.";
        return MediaException.About(sourceName, MediaFailureReason.DecodingFailed, cause);
    }
}
