using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>
/// Mixes sound effects into an endless stream of stereo samples. Sounds can be played and changed from any thread,
/// while one thread at a time calls <see cref="Read"/>, which neither allocates nor locks.
/// </summary>
/// <remarks>Effects play through <see cref="Default"/> unless <see cref="SoundEffect.Mixer"/> names another.</remarks>
public sealed class SoundMixer : ISampleProvider
{
    private const int MinSampleRate = 8000;
    private readonly Lock _busGate = new();
    private volatile float _volume = 1;

    /// <summary>
    /// Makes a mixer that is heard only when something reads it, such as a <see cref="SoundOutput"/>.
    /// </summary>
    /// <param name="sampleRate">The output's rate, from 8,000 to 768,000 Hz.</param>
    /// <param name="voiceCount">How many sounds can play at once, from 1 to 65,536.</param>
    public SoundMixer(int sampleRate = 48000, int voiceCount = 512)
    {
        Require.InRange(sampleRate, MinSampleRate, SoundLimits.MaxSampleRate);
        Require.InRange(voiceCount, 1, 65536);
        WaveFormat = WaveFormat.CreateIeeeFloatWaveFormat(sampleRate, 2);
        Pool = new VoicePool(voiceCount, sampleRate);
        Renderer = new MixRenderer(Pool, sampleRate);
    }

    /// <summary>
    /// The mixer that <see cref="SoundOutput.Default"/> plays, at 48 kHz. The first use opens the device, without
    /// waiting for it.
    /// </summary>
    public static SoundMixer Default => (SoundMixer)SoundOutput.Default.Source;

    /// <summary>Stereo 32-bit float at the mixer's rate.</summary>
    public WaveFormat WaveFormat { get; }

    /// <summary>A linear gain on every sound, from 0 to 1.</summary>
    public float Volume
    {
        get => _volume;
        set => _volume = Require.InRange(value, 0, 1);
    }

    /// <summary>The voices in use: playing, paused, or fading out.</summary>
    public int ActiveVoiceCount
    {
        get
        {
            int count = 0;
            foreach (var voice in Pool.Voices)
                count += voice.IsFree ? 0 : 1;
            return count;
        }
    }

    /// <summary>
    /// The frames that have been read from the mixer: the time that <see cref="SoundEffect.PlayAt(long)"/> goes by. An
    /// output lets a silent mixer rest, and its clock with it, but not for 5 s after this was last read.
    /// </summary>
    public long Clock
    {
        get
        {
            bool mayRest = Renderer.Clock.HeldFrames < Pool.SampleRate;
            Renderer.Clock.Hold();
            if (mayRest)
                Pool.WakeOutput();
            return Renderer.Clock.Frame;
        }
    }

    /// <summary>
    /// The levels and the spectrum of the mix, which is recorded from the first use of this property.
    /// </summary>
    public SoundMeter Meter => Renderer.Meter;

    internal VoicePool Pool { get; }

    internal MixRenderer Renderer { get; }

    /// <summary>Adds a bus, for <see cref="SoundEffect.Bus"/> and <see cref="SoundEffectInstance.Bus"/>.</summary>
    public SoundBus CreateBus(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var bus = new SoundBus(this, name);
        lock (_busGate)
            Renderer.Add(bus.Submix);
        return bus;
    }

    /// <summary>
    /// Fills the buffer with whole frames, silent where nothing plays, and returns the count of samples.
    /// </summary>
    public int Read(Span<float> buffer)
    {
        const int BlockSamples = 2 * VoiceScratch.BlockFrames;
        var watch = MixerWatch.Current;
        watch?.Listen(Pool);
        int total = buffer.Length - buffer.Length % 2;
        for (int done = 0; done < total; done += BlockSamples)
        {
            Renderer.FollowCells(_volume);
            Renderer.Read(buffer[done..Math.Min(total, done + BlockSamples)]);
            if (!Renderer.IsIdle)
                watch?.HasHeardVoice = true;
        }
        return total;
    }
}
