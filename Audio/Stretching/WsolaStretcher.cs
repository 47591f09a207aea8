namespace Footlight.Audio;

/// <summary>
/// Waveform-similarity overlap-add. Each hop of output fades from the input that was playing into the input nearest the
/// right time that looks most like it, and <see cref="PartialAligner"/> mends the notes that this does not suit. A
/// transient is played once, unfaded and on time. At tempo 1 the input is copied.
/// </summary>
internal sealed class WsolaStretcher : ITimeStretcher
{
    private readonly int _channels;
    private readonly Splicer _splicer;
    private readonly TransientFinder _transients;
    private readonly GrainMixer _grains;
    private readonly FrameWindow _input;
    private readonly float[] _output;

    // Input positions: where the last hop's sound continues, and the span of time that the hop stands for.
    private double _playhead;
    private double _hopStart;
    private double _hopEnd;
    private long _lastTransient;
    private long? _length;
    private int _hop;
    private int _hopFrames;
    private int _framesRead;

    public WsolaStretcher(int sampleRate, int channels)
    {
        _channels = channels;
        _splicer = new Splicer(sampleRate, channels);
        _hop = _splicer.LongestHop;
        _transients = new TransientFinder(sampleRate, channels, LongestSearch);
        _grains = new GrainMixer(sampleRate, channels, _hop);
        int margin = Math.Max(_transients.Margin, _grains.Margin);
        _input = new FrameWindow(channels, history: 2 * _hop + 2 * _splicer.Reach + margin);
        _output = new float[_hop * channels];
    }

    public double Tempo
    {
        get;
        set => field = Math.Clamp(value, TimeStretchers.MinTempo, TimeStretchers.MaxTempo);
    } = 1;

    public double SourcePosition =>
        Math.Min(
            _framesRead == _hopFrames ? _hopEnd : _hopStart + (_hopEnd - _hopStart) * _framesRead / _hop,
            _length ?? long.MaxValue
        );

    private int LongestSearch => 24 * _splicer.LongestHop;

    public void Write(ReadOnlySpan<float> samples) => _input.Append(samples);

    public int Read(Span<float> samples)
    {
        int wanted = samples.Length / _channels;
        int done = 0;
        while (done < wanted)
        {
            int frames;
            if (_framesRead < _hopFrames)
            {
                frames = Math.Min(wanted - done, _hopFrames - _framesRead);
                _output.AsSpan(_framesRead * _channels, frames * _channels).CopyTo(samples[(done * _channels)..]);
                _framesRead += frames;
            }
            else if (Tempo == 1 && _playhead == _hopEnd && double.IsInteger(_playhead) && _grains.IsAtRest)
            {
                frames = (int)Math.Min(wanted - done, (_length ?? _input.End) - _playhead);
                if (frames <= 0)
                    break;
                _input.Slice((long)_playhead, frames).CopyTo(samples[(done * _channels)..]);
                _hopEnd = _playhead += frames;
                _grains.Reset();
            }
            else if (TryMakeHop())
            {
                continue;
            }
            else
            {
                break;
            }
            done += frames;
        }
        _input.Release((long)Math.Min(_playhead, _hopEnd));
        return done * _channels;
    }

    public void Complete() => _length ??= _input.End;

    public void Reset()
    {
        _input.Clear();
        _grains.Reset();
        _playhead = _hopStart = _hopEnd = _lastTransient = _hopFrames = _framesRead = 0;
        _length = null;
    }

    public void Dispose() => Reset();

    private bool TryMakeHop()
    {
        _hop = _splicer.HopAt(Tempo);
        int reach = _splicer.Reach;
        double latestStart = Math.Max(_playhead, _hopEnd + _hop * (Tempo - 1) + reach);
        long horizon = (long)Math.Max(_playhead + 2 * _hop, _hopEnd + _hop * (Tempo + Math.Max(1, Tempo)) + reach);
        long needed = Math.Max(horizon + 2 * reach + _transients.Margin, (long)latestStart + _hop / 2 + _grains.Margin);
        if (_length is null ? _input.End < needed : _hopEnd >= _length)
            return false;
        _input.PadTo(needed);

        double start = Tempo == 1 ? Math.Round(_playhead) : ChooseSplice(horizon);
        // Meeting a transient on time can take the splice further ahead than usual.
        needed = (long)start + _hop / 2 + _grains.Margin;
        if (_length is null && _input.End < needed)
            return false;
        _input.PadTo(needed);
        _grains.Mix(_input, new Join(_playhead, start, _hop, IsUnwinding: Tempo == 1), _output);
        _playhead = start + _hop;
        _hopStart = _hopEnd;
        // On the way into the bypass, the reported position eases over to the true one.
        _hopEnd =
            Tempo == 1 ? Math.Clamp(_playhead, _hopStart + _hop / 2, _hopStart + 2 * _hop) : _hopStart + _hop * Tempo;
        _hopFrames =
            _hopEnd > _length ? (int)Math.Ceiling((_length.Value - _hopStart) / (_hopEnd - _hopStart) * _hop) : _hop;
        _framesRead = 0;
        return true;
    }

    /// <summary>Picks the input position that this hop fades into.</summary>
    private double ChooseSplice(long horizon)
    {
        long playhead = (long)Math.Round(_playhead);
        long? transient = FindTransient(playhead, horizon);
        if (transient < playhead + _hop)
        {
            _lastTransient = transient.Value;
            return _playhead;
        }

        // The end of the input is met like a transient: on time, and not before.
        if (transient is null && _length < horizon && _length >= playhead + _hop)
            transient = _length;
        int reach = _splicer.Reach;
        long ideal = (long)(_hopEnd + _hop * Tempo) - _hop;
        long latest = long.MaxValue;
        if (transient is { } next)
        {
            long framesUntilDue = Math.Max(_hop, (long)((next - _hopEnd) / Tempo));
            latest = next - (framesUntilDue < 2 * _hop ? _hop : 2 * _hop) - 1;
            if (framesUntilDue < 2 * _hop)
            {
                ideal = next - framesUntilDue;
                reach = reach / 3;
            }
        }

        long from = Math.Max(Math.Min(ideal + reach, latest) - 2 * reach, _lastTransient);
        long to = Math.Min(from + 2 * reach, latest);
        if (from > to || (playhead >= from && playhead <= to))
            return _playhead;
        // A short hop holds too little of a deep voice's period to match by.
        int compared = Math.Min(_splicer.LongestHop, _hop * 3 / 2);
        double offset = _splicer.Find(
            _grains.Outgoing(_input, _playhead, compared),
            _input.Slice(from, (int)(to - from) + compared),
            (int)(ideal - from)
        );
        return GrainMixer.Round(from + offset);
    }

    /// <summary>
    /// The next transient that can be kept without losing time. In a rattle most cannot, and are spliced like any
    /// sound.
    /// </summary>
    private long? FindTransient(long playhead, long horizon)
    {
        bool isFarAhead = Tempo < 1 && playhead > _hopEnd + 2 * _hop + _splicer.Reach;
        long from = Math.Max(0, isFarAhead ? playhead + _hop : playhead);
        // With short hops a voice loses more by waiting for a consonant than it gains, and a drum does not.
        double mostLateness = _splicer.Reach * (_grains.IsMusic ? 1 : (double)_hop / _splicer.LongestHop);
        while (NextTransient(from, Math.Min(horizon, from + LongestSearch)) is { } transient)
        {
            double lateness = Math.Min(transient - playhead, _hop) - (transient - _hopEnd) / Tempo;
            if (lateness <= mostLateness)
                return transient;
            from = transient + 1;
        }
        return null;
    }

    private long? NextTransient(long from, long to)
    {
        // Only a slower tempo goes back over the input, and could stutter on a stop.
        long? transient = _transients.Find(_input, from, to, includeStops: Tempo < 1);
        return _grains.IsMusic ? _transients.FindInTreble(_input, from, transient ?? to) ?? transient : transient;
    }
}
