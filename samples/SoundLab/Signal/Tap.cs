using NAudio.Wave;

namespace SoundLab;

/// <summary>Passes stereo samples through, and lets another thread see how many have gone by.</summary>
internal sealed class Tap(ISampleProvider source) : ISampleProvider
{
    private long _frames;
    private long _lastSound = -1;

    public WaveFormat WaveFormat => source.WaveFormat;

    public TimeSpan Position => TimeOf(Volatile.Read(ref _frames));

    /// <summary>The position of the last frame that was not silent.</summary>
    public TimeSpan LastSound => TimeOf(Volatile.Read(ref _lastSound));

    public int Read(Span<float> buffer)
    {
        int count = source.Read(buffer);
        if (buffer[..count].LastIndexOfAnyExcept(0f) is >= 0 and var last)
            Volatile.Write(ref _lastSound, _frames + last / 2);
        Volatile.Write(ref _frames, _frames + count / 2);
        return count;
    }

    private TimeSpan TimeOf(long frames) => TimeSpan.FromSeconds((double)frames / WaveFormat.SampleRate);
}
