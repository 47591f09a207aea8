namespace Footlight.Media;

/// <summary>Turns one stream's packets into interleaved floats at one rate. A damaged packet costs only its own sound.</summary>
internal sealed class AudioDecoder(OpenMedia media, StreamInfo stream, int sampleRate, int channels) : IDisposable
{
    private readonly Codec _codec = Codec.Open(stream) ?? throw media.NoDecoderFor(stream);
    private readonly Resampler _resampler = new(sampleRate, channels);
    private readonly Frame _frame = new();
    private bool _isDraining;

    public StreamInfo Stream => stream;

    public string Name => _codec.Name;

    public bool HasEnded { get; private set; }

    /// <summary>Null ends the input. Call only after <see cref="Receive"/> has returned false.</summary>
    public void Send(Packet? packet)
    {
        _isDraining = packet is null;
        _codec.Send(packet);
    }

    /// <summary>Gives samples, valid until the next call, and their position where the stream states one.</summary>
    public bool Receive(out Span<float> samples, out TimeSpan? position)
    {
        samples = [];
        position = null;
        if (HasEnded)
            return false;

        // An error takes the place of a frame, and more frames may stand behind it.
        var result = _codec.Receive(_frame);
        for (var errors = 0; result is DecodeResult.Damaged or DecodeResult.Failed && errors < 64; errors++)
            result = _codec.Receive(_frame);
        if (result == DecodeResult.Done)
        {
            samples = _resampler.Convert(_frame);
            position = stream.TimeBase.ToTime(_frame.Timestamp) is { } time && media.IsCredible(time) ? time : null;
            return true;
        }

        HasEnded = _isDraining;
        if (HasEnded)
            samples = _resampler.Drain();
        return !samples.IsEmpty;
    }

    public void Flush()
    {
        _codec.Flush();
        _resampler.Reset();
        _isDraining = HasEnded = false;
    }

    public void Dispose()
    {
        _frame.Dispose();
        _resampler.Dispose();
        _codec.Dispose();
    }
}
