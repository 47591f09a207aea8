namespace Footlight.Audio;

/// <summary>The sink that a player or mixer holds. <see cref="AudioOutput"/> swaps what is behind it as devices come and go.</summary>
internal sealed class RoutedSink(IAudioSink first) : IAudioSink
{
    private readonly Lock _gate = new();

    // A ring of what was written last, longer than anyone's queue.
    private readonly float[] _recent = new float[2 * (first.SampleRate / 4)];
    private int _recentEnd;
    private IAudioSink _target = first;
    private volatile bool _isDisposed;

    public int SampleRate { get; } = first.SampleRate;

    public int QueuedFrames
    {
        get { lock (_gate) return _target.QueuedFrames; }
    }

    public int PeriodFrames
    {
        get { lock (_gate) return _target.PeriodFrames; }
    }

    public int DelayFrames
    {
        get { lock (_gate) return _target.DelayFrames; }
    }

    public bool IsPaused
    {
        get { lock (_gate) return _target.IsPaused; }
        set { lock (_gate) _target.IsPaused = value; }
    }

    public float Gain
    {
        get { lock (_gate) return _target.Gain; }
        set { lock (_gate) _target.Gain = value; }
    }

    /// <summary>The device that was asked for, which may be absent.</summary>
    public AudioDevice? Chosen { get; set; }

    public bool IsDisposed => _isDisposed;

    public bool HasDevice
    {
        get { lock (_gate) return _target is not SilentSink; }
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        lock (_gate)
        {
            _target.Write(samples);
            while (Math.Min(samples.Length, _recent.Length - _recentEnd) is > 0 and var count)
            {
                samples[..count].CopyTo(_recent.AsSpan(_recentEnd));
                samples = samples[count..];
                _recentEnd = (_recentEnd + count) % _recent.Length;
            }
        }
    }

    public void Flush()
    {
        lock (_gate)
            _target.Flush();
    }

    /// <summary>Goes silent at once. Closing the device can block, so that is left to the device thread.</summary>
    public void Dispose()
    {
        IsPaused = true;
        _isDisposed = true;
    }

    /// <summary>Closes the present target. The next gets what it still held, so that nothing is lost and clocks do not jump.</summary>
    public void SwitchTo(IAudioSink next)
    {
        IAudioSink previous;
        lock (_gate)
        {
            (previous, _target) = (_target, next);
            float[] inOrder = [.. _recent.AsSpan(_recentEnd), .. _recent.AsSpan(0, _recentEnd)];
            next.Write(inOrder.AsSpan(Math.Max(0, inOrder.Length - 2 * previous.QueuedFrames)));
            next.Gain = previous.Gain;
            next.IsPaused = previous.IsPaused;
        }
        previous.Dispose();
    }
}
