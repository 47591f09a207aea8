namespace Footlight.Audio;

/// <summary>
/// Adds to SoundTouch what it lacks: a position in the source, an exact length, and a true bypass at tempo 1.
/// </summary>
internal sealed class SoundTouchStretcher : ITimeStretcher
{
    private readonly int _channels;
    private readonly SoundTouchProcessor _processor;
    private readonly Splicer _splicer;
    private readonly Crossfader _fader;
    private readonly FrameWindow _input;
    private readonly float[] _output;
    private bool _isStretching;
    private double _processorTempo;
    private double _outputStart;
    private long _fed;
    private long? _length;
    private int _outputFrames;
    private int _framesRead;

    public SoundTouchStretcher(int sampleRate, int channels)
    {
        _channels = channels;
        _processor = new SoundTouchProcessor(sampleRate, channels);
        _splicer = new Splicer(sampleRate, channels);
        _fader = new Crossfader(channels, _splicer.LongestHop);
        _input = new FrameWindow(channels, history: 0);
        // Room for all that one feed can release, so that no output waits in the library across a change of tempo.
        _output = new float[sampleRate / 2 * channels];
    }

    public double Tempo
    {
        get;
        set => field = Math.Clamp(value, TimeStretchers.MinTempo, TimeStretchers.MaxTempo);
    } = 1;

    public double SourcePosition { get; private set; }

    public void Write(ReadOnlySpan<float> samples) => _input.Append(samples);

    public int Read(Span<float> samples)
    {
        int wanted = samples.Length / _channels;
        int done = 0;
        while (done < wanted && !(SourcePosition >= _length))
        {
            bool isBypassed = !_isStretching && Tempo == 1;
            int frames = 0;
            if (_framesRead < _outputFrames)
                frames = TakeOutput(samples[(done * _channels)..]);
            else if (isBypassed)
                frames = CopyInput(samples[(done * _channels)..]);
            if (frames == 0 && (isBypassed || !TryProcess()))
                break;
            done += frames;
        }
        _input.Release(Math.Min((long)SourcePosition, _isStretching ? _fed : long.MaxValue));
        return done * _channels;
    }

    public void Complete() => _length ??= _input.End;

    public void Reset()
    {
        _input.Clear();
        _isStretching = false;
        SourcePosition = _outputFrames = _framesRead = 0;
        _length = null;
    }

    public void Dispose() => _processor.Dispose();

    private int CopyInput(Span<float> samples)
    {
        long position = (long)Math.Round(SourcePosition);
        int frames = (int)Math.Min(samples.Length / _channels, (_length ?? _input.End) - position);
        _input.Slice(position, frames).CopyTo(samples);
        SourcePosition = position + frames;
        return frames;
    }

    private int TakeOutput(Span<float> samples)
    {
        double framesToEnd = _length is { } length
            ? Math.Ceiling((length - _outputStart) / _processorTempo)
            : double.MaxValue;
        int frames = Math.Min(samples.Length / _channels, (int)Math.Min(_outputFrames, framesToEnd) - _framesRead);
        _output.AsSpan(_framesRead * _channels, frames * _channels).CopyTo(samples);
        _framesRead += frames;
        SourcePosition =
            _framesRead >= framesToEnd ? _length.GetValueOrDefault() : _outputStart + _framesRead * _processorTempo;
        return frames;
    }

    private bool TryProcess()
    {
        int hop = _splicer.LongestHop;
        if (!_isStretching)
        {
            _processor.Clear();
            _fed = (long)Math.Round(SourcePosition);
            _isStretching = true;
        }
        long needed = Math.Max(_fed, (long)SourcePosition + 2 * _splicer.Reach + 1) + hop;
        if (_length is null && _input.End < needed)
            return false;
        _input.PadTo(needed);

        _processor.SetTempo(_processorTempo = Tempo);
        _processor.Put(_input.Slice(_fed, hop));
        _fed += hop;
        _outputFrames = _processor.Receive(_output);
        _framesRead = 0;
        if (Tempo == 1 && _outputFrames >= hop)
            JoinInput();
        _outputStart = SourcePosition;
        return true;
    }

    /// <summary>
    /// Fades from the library's output into the input itself, a little ahead so that the position never falls.
    /// </summary>
    private void JoinInput()
    {
        int hop = _splicer.LongestHop;
        long from = (long)Math.Ceiling(SourcePosition);
        var piece = _output.AsSpan(0, hop * _channels);
        double offset = _splicer.Find(piece, _input.Slice(from, hop + 2 * _splicer.Reach), preferred: 0);
        from += (long)Math.Round(offset);
        _fader.Join(piece, _input.Slice(from, hop));
        SourcePosition = Math.Min(from, _length ?? long.MaxValue);
        _outputFrames = hop;
        _isStretching = false;
    }
}
