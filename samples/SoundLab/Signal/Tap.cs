using NAudio.Wave;

namespace SoundLab;

/// <summary>Passes stereo samples through, and lets another thread look at what has gone by.</summary>
internal sealed class Tap(ISampleProvider source) : ISampleProvider
{
    // Long enough that the writer does not come round to what is being copied.
    private readonly float[] _recent = new float[1 << 15];
    private long _frames;
    private long _lastSound = -1;

    public WaveFormat WaveFormat => source.WaveFormat;

    public TimeSpan Position => TimeOf(Volatile.Read(ref _frames));

    /// <summary>The position of the last frame that was not silent.</summary>
    public TimeSpan LastSound => TimeOf(Volatile.Read(ref _lastSound));

    public int Read(Span<float> buffer)
    {
        int count = source.Read(buffer);
        for (int frame = 0; frame < count / 2; frame++)
            _recent[(_frames + frame) % _recent.Length] = (buffer[2 * frame] + buffer[2 * frame + 1]) / 2;
        if (buffer[..count].LastIndexOfAnyExcept(0f) is >= 0 and var last)
            Volatile.Write(ref _lastSound, _frames + last / 2);
        Volatile.Write(ref _frames, _frames + count / 2);
        return count;
    }

    /// <summary>Copies the latest frames, as mono.</summary>
    public void CopyRecent(Span<float> frames)
    {
        long start = Volatile.Read(ref _frames) - frames.Length + _recent.Length;
        for (int i = 0; i < frames.Length; i++)
            frames[i] = _recent[(start + i) % _recent.Length];
    }

    private TimeSpan TimeOf(long frames) => TimeSpan.FromSeconds((double)frames / WaveFormat.SampleRate);
}
