namespace Footlight.Media;

/// <summary>Samples, valid until the decoder's next call, and their time on the timeline where it is stated.</summary>
internal readonly ref struct DecodedSound(Span<float> samples, TimeSpan? time)
{
    public Span<float> Samples { get; } = samples;

    public TimeSpan? Time { get; } = time;
}

/// <summary>
/// Turns packets into interleaved floats at one rate, through changes of period and format, without what lies outside
/// their period. A damaged packet costs only its own sound.
/// </summary>
internal sealed class AudioDecoder(SourceInfo source, int sampleRate, int channels) : IDisposable
{
    // One error costs one frame. A run of them with no input between would never end.
    private const int MaxErrorsInARow = 64;
    private const int ErrorsOfHopelessTrack = 250;

    private readonly Resampler _resampler = new(sampleRate, channels);
    private readonly Frame _frame = new();
    private SourceInfo _source = source;
    private DecodeWatchdog _watchdog = new(source);
    private Codec? _codec;
    private TrackFormat? _track;
    private (Packet Packet, Period Period)? _next;
    private TimeSpan? _cutAt;
    private bool _isComplete;
    private int _errors;

    /// <summary>Null until something has been decoded.</summary>
    public string? Name { get; private set; }

    /// <summary>That of the samples last received.</summary>
    public Period? Period { get; private set; }

    public bool HasEnded { get; private set; }

    /// <inheritdoc cref="Resampler.Speed"/>
    public double? Speed
    {
        get => _resampler.Speed;
        set => _resampler.Speed = value;
    }

    /// <summary>Nothing has been decoded, and errors are the reason.</summary>
    public bool IsHopeless => Name is null && _errors >= (HasEnded ? 1 : ErrorsOfHopelessTrack);

    /// <summary>Call only after <see cref="Receive"/> has returned false.</summary>
    /// <exception cref="MediaException">
    /// The track cannot be decoded. <see cref="Receive"/> may say so instead.
    /// </exception>
    public void Send(Packet packet, Period period)
    {
        if (_codec is not null && (period != Period || packet.Track != _track))
        {
            // What the decoder still holds comes first.
            _next = (packet.Clone(), period);
            _codec.Send(null);
            return;
        }

        if (period != Period && period.Item is { } item)
        {
            _source = item.Info;
            _watchdog = new DecodeWatchdog(_source);
        }
        Period = period;
        _codec ??= Codec.Open(packet.Track) ?? throw _source.NoDecoderFor(packet.Track);
        _track = packet.Track;
        _cutAt = packet.CutAt;
        _watchdog.NoteInput(packet);
        if (_codec.Send(packet) is DecodeResult.Damaged or DecodeResult.Failed)
            _errors++;
    }

    /// <summary>Ends the input. Call only after <see cref="Receive"/> has returned false.</summary>
    public void Complete()
    {
        _isComplete = true;
        _codec?.Send(null);
    }

    /// <summary>False when more input is needed, and at the end. The samples may be none.</summary>
    public bool Receive(out DecodedSound sound)
    {
        sound = default;
        if (HasEnded)
            return false;
        if (DecodeFrame())
        {
            sound = Convert();
            return true;
        }
        if (_next is var (packet, period))
        {
            _next = null;
            CloseCodec();
            using (packet)
                Send(packet, period);
            return Receive(out sound);
        }

        HasEnded = _isComplete;
        if (HasEnded)
            sound = new DecodedSound(_resampler.Drain(), null);
        return !sound.Samples.IsEmpty;
    }

    public void Flush()
    {
        CloseCodec();
        _resampler.Reset();
        _watchdog.Reset();
        _next?.Packet.Dispose();
        _next = null;
        _isComplete = false;
        HasEnded = false;
    }

    public void Dispose()
    {
        Flush();
        _frame.Dispose();
        _resampler.Dispose();
    }

    private bool DecodeFrame()
    {
        for (var errors = 0; _codec is not null && errors < MaxErrorsInARow; errors++)
        {
            var result = _codec.Receive(_frame);
            if (result is DecodeResult.NeedsInput or DecodeResult.Ended)
                return false;
            if (result == DecodeResult.Done && _resampler.TryConfigure(_frame))
                return true;
            // In a track that has played, a frame in an absurd format is damage.
            if (result == DecodeResult.Done && Name is null)
                throw Unconvertible();
            _errors++;
        }
        return false;
    }

    private DecodedSound Convert()
    {
        Name = _codec!.Name;
        _watchdog.Reset();
        var count = _frame.SampleCount;
        if (_frame.Time is not { } time)
            return new DecodedSound(_resampler.Convert(_frame, 0, count), null);

        int FramesUntil(TimeSpan position) =>
            (int)Math.Clamp(Math.Round((position - time).TotalSeconds * _frame.SampleRate), 0, count);
        var first = FramesUntil(Period!.Start);
        var end = _cutAt is { } cutAt ? FramesUntil(cutAt) : count;
        if (end <= first)
            return default;
        var cut = TimeSpan.FromSeconds((double)first / _frame.SampleRate);
        return new DecodedSound(_resampler.Convert(_frame, first, end - first), time + cut + Period.Offset);
    }

    private MediaException Unconvertible()
    {
        var format = $"Its sound has {_frame.ChannelCount} channels at {_frame.SampleRate} Hz";
        return _frame.ChannelCount > Resampler.MaxChannels
            ? _source.Error(
                MediaFailureReason.LimitExceeded,
                $"{format}; the limit is {Resampler.MaxChannels} channels."
            )
            : _source.Error(MediaFailureReason.DecodingFailed, $"{format}, which FFmpeg cannot convert.");
    }

    // A new decoder, unlike a flushed one, leaves out its encoder's delay again.
    private void CloseCodec()
    {
        _codec?.Dispose();
        _codec = null;
    }
}
