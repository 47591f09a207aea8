namespace Footlight.Media;

/// <summary>
/// The sound as one unbroken run of stereo samples from a generation's target on: what lies before the target or overlaps
/// is cut, and gaps are filled with silence. So a sample's position follows from counting.
/// </summary>
internal sealed class SoundFeed(OpenMedia media, Demuxer demuxer, int sampleRate, Action<MediaException> trackFailed) : IDisposable
{
    private const int Channels = 2;

    // Timestamps wobble. Beside a picture, a real drift has to be put right sooner.
    private readonly TimeSpan _tolerance = TimeSpan.FromMilliseconds(media.Video is null ? 250 : 50);
    private readonly HashSet<StreamInfo> _undecodable = [];
    private AudioDecoder? _decoder;
    private Generation _generation = demuxer.Audio.Generation;
    private float[] _decoded = [];
    private Memory<float> _unread;
    private long _silence;
    private long _framesRead;
    private TimeSpan? _expected;
    private bool _isAligned;

    public string? DecoderName { get; private set; }

    /// <summary>The position of the next sample. It means nothing until something has been read.</summary>
    public TimeSpan Position => _generation.Target + ToTime(_framesRead);

    public bool HasEnded { get; private set; }

    public void Restart(Generation generation)
    {
        _decoder?.Flush();
        (_generation, _unread, _silence, _framesRead, _expected, _isAligned, HasEnded) = (generation, default, 0, 0, null, false, false);
    }

    /// <summary>Returns the count of samples: 0 at the end, and while packets are awaited.</summary>
    public int Read(Span<float> samples)
    {
        while (_silence == 0 && _unread.IsEmpty)
        {
            if (HasEnded || !Decode())
                return 0;
        }

        var count = (int)Math.Min(samples.Length, _silence > 0 ? _silence * Channels : _unread.Length);
        if (_silence > 0)
        {
            samples[..count].Clear();
            _silence -= count / Channels;
        }
        else
        {
            _unread.Span[..count].CopyTo(samples);
            _unread = _unread[count..];
        }
        _framesRead += count / Channels;
        return count;
    }

    public void Dispose() => _decoder?.Dispose();

    private TimeSpan ToTime(long frames) => TimeSpan.FromSeconds((double)frames / sampleRate);

    private bool Decode()
    {
        if (_decoder is not null && _decoder.Receive(out var samples, out var position))
        {
            DecoderName = _decoder.Name;
            Align(samples, position ?? _expected ?? Position);
            return true;
        }

        using var packet = demuxer.Audio.Take(_generation, out var hasEnded);
        if (packet is not null && !_undecodable.Contains(packet.Stream) && DecoderFor(packet.Stream) is { } decoder)
        {
            decoder.Send(packet);
        }
        else if (packet is not null || (!hasEnded && demuxer.IsDry(demuxer.Audio)))
        {
            // Silence keeps the clock going for the picture.
            _silence = packet?.Time is { } time ? (long)Math.Clamp((time - Position).TotalSeconds * sampleRate, 0, sampleRate) : sampleRate / 50;
            _isAligned = false;
        }
        else if (hasEnded)
        {
            HasEnded = _decoder is null or { HasEnded: true };
            _decoder?.Send(null);
        }
        return packet is not null || hasEnded || _silence > 0;
    }

    private AudioDecoder? DecoderFor(StreamInfo stream)
    {
        if (_decoder?.Stream == stream)
            return _decoder;
        _decoder?.Dispose();
        (_decoder, _isAligned) = (null, false);
        try
        {
            return _decoder = new AudioDecoder(media, stream, sampleRate, Channels);
        }
        catch (MediaException e) when (media.Video is not null)
        {
            _undecodable.Add(stream);
            trackFailed(e);
            return null;
        }
    }

    private void Align(ReadOnlySpan<float> samples, TimeSpan position)
    {
        _expected = position + ToTime(samples.Length / Channels);
        var gap = position - Position;
        var frames = _isAligned && gap.Duration() <= _tolerance ? 0 : (long)Math.Round(gap.TotalSeconds * sampleRate);
        samples = samples[(int)Math.Min(samples.Length, Math.Max(0, -frames) * Channels)..];
        (_silence, _isAligned) = (Math.Max(0, frames), frames == 0 || !samples.IsEmpty);
        if (_decoded.Length < samples.Length)
            _decoded = new float[samples.Length];
        samples.CopyTo(_decoded);
        _unread = _decoded.AsMemory(0, samples.Length);
    }
}
