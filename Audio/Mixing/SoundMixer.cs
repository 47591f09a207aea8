using System.Runtime.CompilerServices;
using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>
/// Mixes sound effects into an endless stream of stereo samples. Sounds can be played and changed from any thread, while one thread
/// at a time calls <see cref="Read"/>, which neither allocates nor locks.
/// </summary>
/// <remarks>Effects play through <see cref="Default"/> unless <see cref="SoundEffect.Mixer"/> names another.</remarks>
public sealed class SoundMixer : ISampleProvider
{
    internal const int MinSampleRate = 8000;
    private readonly MixBus _bus;
    private readonly Limiter _limiter;
    private volatile float _volume = 1;

    /// <summary>Makes a mixer that is heard only when something reads it, such as a <see cref="SoundOutput"/>.</summary>
    /// <param name="sampleRate">The output's rate, from 8,000 to 768,000 Hz.</param>
    /// <param name="voiceCount">How many sounds can play at once, from 1 to 65,536.</param>
    public SoundMixer(int sampleRate = 48000, int voiceCount = 512)
    {
        Require.InRange(sampleRate, MinSampleRate, SoundLimits.MaxSampleRate);
        Require.InRange(voiceCount, 1, 65536);
        WaveFormat = WaveFormat.CreateIeeeFloatWaveFormat(sampleRate, 2);
        Pool = new VoicePool(voiceCount, sampleRate);
        _bus = new MixBus(sampleRate);
        _limiter = new Limiter(sampleRate);
    }

    /// <summary>The mixer that <see cref="SoundOutput.Default"/> plays, at the device's own rate. The first use opens the device.</summary>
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

    internal VoicePool Pool { get; }

    /// <summary>Whether no voice had anything to play in the last block, and the limiter is at rest.</summary>
    internal bool IsIdle { get; set; }

    /// <summary>Fills the buffer with whole frames, silent where nothing plays, and returns the count of samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(Span<float> buffer)
    {
        int total = buffer.Length / 2;
        for (int done = 0; done < total; done += MixBus.BlockFrames)
        {
            int frames = Math.Min(MixBus.BlockFrames, total - done);
            Span<float> left = _bus.Left.AsSpan(0, frames), right = _bus.Right.AsSpan(0, frames);
            left.Clear();
            right.Clear();
            _bus.Volume = _volume;
            bool anyPlayed = false;
            foreach (var voice in Pool.Voices)
                anyPlayed |= !voice.IsFree && voice.Render(_bus, frames);
            _limiter.Process(left, right, buffer[(2 * done)..]);
            IsIdle = !anyPlayed && _limiter.IsAtRest;
        }
        return 2 * total;
    }
}
