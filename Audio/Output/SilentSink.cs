namespace Footlight.Audio;

/// <summary>Stands in for a device: it takes frames in real time, and plays nothing. For one thread at a time.</summary>
internal sealed class SilentSink(int sampleRate, TimeProvider time) : IAudioSink
{
    private double _queued;
    private long _drainedAt = time.GetTimestamp();

    public int SampleRate => sampleRate;

    public int QueuedFrames => (int)Math.Ceiling(Drain());

    public int PeriodFrames => Sdl.ShortPeriodFrames;

    public int DelayFrames => PeriodFrames;

    public bool IsPaused
    {
        get;
        set
        {
            Drain();
            field = value;
        }
    } = true;

    public float Gain { get; set; } = 1;

    public void Write(ReadOnlySpan<float> samples) => _queued = Drain() + samples.Length / 2;

    public void Flush() => _queued = 0;

    public void Dispose() => Flush();

    private double Drain()
    {
        long now = time.GetTimestamp();
        if (!IsPaused)
            _queued = Math.Max(0, _queued - (double)(now - _drainedAt) * sampleRate / time.TimestampFrequency);
        _drainedAt = now;
        return _queued;
    }
}
