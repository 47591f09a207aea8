using Footlight.Audio;

namespace Footlight.Benchmarks;

/// <summary>Time-stretch against its peers, mixing against OpenAL Soft, and what reaches the sound server.</summary>
internal static class SoundSuite
{
    private const int OutputRate = 48000;
    private const int SoundRate = 44100;
    private const int BlockFrames = 256;

    /// <param name="args">The names of the parts to run, or none for all.</param>
    public static void Run(string[] args)
    {
        Bench.Heading("sound");
        OrderedDictionary<string, Action> parts = new()
        {
            ["stretch"] = StretchSuite.Cost,
            ["stretch-quality"] = StretchSuite.Quality,
            ["mix"] = Mix,
        };
        if (Environment.GetEnvironmentVariable("FOOTLIGHT_TEST_DESKTOP") is not null)
        {
            parts.Add("film-gaps", OutputSuite.FilmGaps);
            parts.Add("effect-gaps", OutputSuite.EffectGaps);
            parts.Add("idle", OutputSuite.IdleCost);
            parts.Add("latency", OutputSuite.Latency);
        }
        foreach (var (name, part) in parts)
        {
            if (args.Length == 0 || args.Contains(name))
                part();
        }
    }

    private static void Mix()
    {
        Mix(voices: 256, blocks: 375, targetRatio: 0.6);
        Mix(voices: 2560, blocks: 40, targetRatio: null);
    }

    private static void Mix(int voices, int blocks, double? targetRatio)
    {
        float[] sound = Music(SoundRate, channels: 1, seconds: 2);
        float[] pitches = [.. Enumerable.Range(0, voices).Select(i => 2f * i / (voices - 1) - 1)];
        float volume = 1f / voices;
        using var peer = OpenAlMixer.InMemory(sound, SoundRate, OutputRate, pitches, volume);
        var mixer = new SoundMixer(OutputRate, voices);
        var builder = new SoundBuilder(SoundRate, 1);
        builder.Append(sound);
        using var effect = new SoundEffect(builder.Build()) { Mixer = mixer };
        foreach (float pitch in pitches)
        {
            var instance = effect.CreateInstance();
            instance.IsLooped = true;
            instance.Pitch = pitch;
            instance.Volume = volume;
            instance.Play();
        }

        float[] block = new float[2 * BlockFrames];
        double Round(Action<float[]> read)
        {
            double milliseconds = Bench.Milliseconds(() =>
            {
                for (int i = 0; i < blocks; i++)
                    read(block);
            });
            return block.Max() > 0
                ? milliseconds * 1e6 / voices / blocks / BlockFrames
                : throw new InvalidOperationException("The mix is silent.");
        }

        var (ours, _) = Bench.Compare(
            $"Mix {voices:N0} mono 44.1 kHz voices at pitches from -1 to 1, for each voice and frame",
            "ns",
            () => Round(buffer => mixer.Read(buffer)),
            "OpenAL Soft",
            () => Round(peer.Read),
            targetRatio,
            warmUps: 3
        );
        Bench.Report("  as a share of one core", "%", new Figures([ours.Median * voices * OutputRate / 1e7]));
        Bench.Measure(
            "  allocated while mixing a block",
            "bytes",
            () =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                mixer.Read(block);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            },
            atMost: 0
        );
    }

    /// <summary>
    /// Plucked notes over a little noise, so that the stretcher has both steady tones and attacks to deal with.
    /// </summary>
    public static float[] Music(int rate, int channels, int seconds)
    {
        var random = new Random(1);
        float[] samples = new float[rate * seconds * channels];
        for (int note = 0; note < 4 * seconds; note++)
        {
            float step = MathF.Tau * 110 * MathF.Pow(2, random.Next(30) / 12f) / rate;
            for (int i = 0; i < rate / 4; i++)
            {
                for (int channel = 0; channel < channels; channel++)
                {
                    float tone = MathF.Sin(step * i + channel) + 0.4f * MathF.Sin(3 * step * i);
                    samples[(note * (rate / 4) + i) * channels + channel] =
                        0.5f * tone * MathF.Exp(-8f * i / rate) + 0.02f * (random.NextSingle() - 0.5f);
                }
            }
        }
        return samples;
    }
}
