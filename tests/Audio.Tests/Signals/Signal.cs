using NAudio.Wave;

namespace Footlight.Audio.Tests;

/// <summary>Makes test signals, and gets them in and out of the mixer.</summary>
internal static class Signal
{
    public const int Rate = 48000;

    /// <summary>A tone that peaks at 0.5, whose harmonics fall as 1/k.</summary>
    public static float[] Tone(double hertz, double seconds, int rate = Rate, int harmonics = 1)
    {
        double[] wave = new double[(int)(seconds * rate)];
        for (int i = 0; i < wave.Length; i++)
        {
            for (int k = 1; k <= harmonics; k++)
                wave[i] += Math.Sin(Math.Tau * hertz * k * i / rate + k * k) / k;
        }
        double peak = wave.Max(Math.Abs);
        return [.. wave.Select(sample => (float)(0.5 * sample / peak))];
    }

    public static float[] Noise(int count, int seed = 1, float peak = 0.5f)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => peak * (2 * random.NextSingle() - 1))];
    }

    public static TimeSpan TimeOf(long frames, int rate = Rate) => Pcm16Format.Duration(frames, rate);

    public static float[] Constant(float value, int count) => [.. Enumerable.Repeat(value, count)];

    public static float[] Interleave(float[] left, float[] right) =>
        [.. left.Zip(right).SelectMany(pair => new[] { pair.First, pair.Second })];

    public static float[] Left(this float[] stereo) => [.. stereo.Where((_, i) => i % 2 == 0)];

    public static float[] Right(this float[] stereo) => [.. stereo.Where((_, i) => i % 2 == 1)];

    public static SoundEffect Effect(
        this SoundMixer mixer,
        float[] samples,
        int rate = Rate,
        int channels = 1,
        (long Start, long Length) loop = default
    )
    {
        var builder = new SoundBuilder(rate, channels);
        builder.Append(samples);
        return new SoundEffect(builder.Build(loop)) { Mixer = mixer };
    }

    public static SoundEffectInstance Start(this SoundEffect effect, float pitch = 0, bool isLooped = false)
    {
        var instance = effect.CreateInstance();
        instance.Pitch = pitch;
        instance.IsLooped = isLooped;
        instance.Play();
        return instance;
    }

    /// <summary>Reads up to some frames, in blocks whose sizes go round the given ones.</summary>
    public static float[] Render(this ISampleProvider source, int frames, params int[] blocks)
    {
        int channels = source.WaveFormat.Channels;
        int done = 0;
        float[] samples = new float[frames * channels];
        for (int i = 0, read = 1; done < samples.Length && read > 0; i++)
            done += read = source.Read(
                samples.AsSpan(
                    done,
                    Math.Min(samples.Length - done, channels * (blocks.Length > 0 ? blocks[i % blocks.Length] : frames))
                )
            );
        return samples[..done];
    }

    public static float[] Samples(this SoundClip clip) =>
        clip.Channels == 1
            ? clip.Channel(0).ToArray()
            : Interleave(clip.Channel(0).ToArray(), clip.Channel(1).ToArray());
}

/// <summary>Gives out an array, at most some samples at a time.</summary>
internal sealed class ArraySource(
    float[] samples,
    int channels = 1,
    int rate = Signal.Rate,
    int mostAtOnce = int.MaxValue
) : ISampleProvider
{
    public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(rate, channels);

    public int SamplesRead { get; private set; }

    public int Read(Span<float> buffer)
    {
        int count = Math.Min(Math.Min(buffer.Length, mostAtOnce), samples.Length - SamplesRead);
        samples.AsSpan(SamplesRead, count).CopyTo(buffer);
        SamplesRead += count;
        return count;
    }
}
