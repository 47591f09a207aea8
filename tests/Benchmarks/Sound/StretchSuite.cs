using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Footlight.Audio;
using static Footlight.Benchmarks.StretchMeasures;

namespace Footlight.Benchmarks;

/// <summary>The cost and the quality of time-stretch, beside SoundTouch, Rubber Band's R3 engine and mpv.</summary>
internal sealed class StretchSuite : IDisposable
{
    private const string Sentences =
        "The ferry leaves at six, so pack the tickets first. Strong winds kept thirty boats in the harbour last week, "
        + "but today the sea is flat and the sky is clear.";

    private static readonly double[] Tempos = [0.5, 0.75, 1.5, 2];
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("footlight-stretch-");

    private (string Name, Func<float[], double, float[]> Stretch)[] Contenders =>
        [
            ("Footlight", (input, tempo) => Stretch(TimeStretchEngine.BuiltIn, input, tempo)),
            ("SoundTouch", (input, tempo) => Stretch(TimeStretchEngine.SoundTouch, input, tempo)),
            ("Rubber Band R3", RubberBand),
            ("mpv", Mpv),
        ];

    public static void Cost()
    {
        using var suite = new StretchSuite();
        // Channels that differ, as a film's do.
        float[] speech = [.. suite.Speak().SelectMany(sample => new[] { sample, 0.8f * sample })];
        float[] music = suite.Recording("music", channels: 2) ?? SoundSuite.Music(Rate, channels: 2, seconds: 10);
        foreach (var (name, input, target) in new[] { ("speech", speech, 1.0), ("music", music, 2.0) })
        {
            foreach (double tempo in new[] { 0.5, 1.03, 1.5, 2, 4 })
            {
                Bench.Compare(
                    $"Stretch stereo {name} at tempo {tempo}, as a share of one core",
                    "%",
                    () => BuiltInCost(input, tempo),
                    "SoundTouch",
                    () => SoundTouchCost(input, tempo),
                    target,
                    warmUps: 5
                );
            }
        }
    }

    public static void Quality()
    {
        using var suite = new StretchSuite();
        suite.MeasureTones();
        suite.MeasureRecordings();
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static double BuiltInCost(float[] input, double tempo)
    {
        using var stretcher = TimeStretchers.Create(TimeStretchEngine.BuiltIn, Rate, 2);
        stretcher.Tempo = tempo;
        return Cost(input, tempo, stretcher.Write, stretcher.Read);
    }

    // The bare library, without the position and bypass that our stretcher adds to it.
    private static double SoundTouchCost(float[] input, double tempo)
    {
        using var processor = new SoundTouchProcessor(Rate, 2);
        processor.SetTempo(tempo);
        return Cost(input, tempo, processor.Put, samples => 2 * processor.Receive(samples));
    }

    private static double Cost(
        float[] input,
        double tempo,
        Action<ReadOnlySpan<float>> write,
        Func<Span<float>, int> read
    )
    {
        const int Repeats = 3;
        float[] block = new float[4096];
        long written = 0;
        double milliseconds = Bench.Milliseconds(() =>
        {
            for (int repeat = 0; repeat < Repeats; repeat++)
            {
                for (int at = 0; at < input.Length; at += block.Length)
                {
                    write(input.AsSpan(at, Math.Min(block.Length, input.Length - at)));
                    while (read(block) is > 0 and var count)
                        written += count;
                }
            }
        });
        return Math.Abs(written * tempo / Repeats / input.Length - 1) < 0.02
            ? milliseconds / 10 / (written / 2.0 / Rate)
            : throw new InvalidOperationException("The output has the wrong length.");
    }

    private static float[] Stretch(TimeStretchEngine engine, float[] input, double tempo)
    {
        using var stretcher = TimeStretchers.Create(engine, Rate, 1);
        return StretchWith(stretcher, input, tempo);
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static void Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} failed: {errors}");
    }

    private void MeasureTones()
    {
        Console.WriteLine("\nStretch quality: the worst of tempos 0.5, 0.75, 1.5 and 2. Lower is better.");
        Row("", [.. Contenders.Select(contender => contender.Name)]);
        (string Name, double[] Notes)[] chords =
        [
            ("C major 7", [130.81, 164.81, 196, 246.94]),
            ("D minor 7", [146.83, 174.61, 220, 261.63]),
            ("F sharp minor, low", [92.5, 138.59, 185, 220]),
        ];
        foreach (var (seed, (name, notes)) in chords.Index())
        {
            float[] chord = Chord(notes, seed);
            Compare($"Swing of {name}, dB ({Swing(chord, notes):F1} unstretched)", stretch =>
                Tempos.Max(tempo => Swing(stretch(chord, tempo), notes))
            );
            Compare("  drum hits over it lost or doubled, of 20", stretch =>
                Tempos.Max(tempo => SpoiledHits(stretch, chord, tempo, seed))
            );
        }
        foreach (double hertz in new[] { 41.2, 30.87 })
        {
            // Rounded to 16 bits, as a recording is: R3 can lose the pitch of a tone with no noise at all.
            float[] bass = [.. Note(hertz, harmonics: 3).Select(sample => MathF.Round(sample * 32767) / 32767)];
            Compare($"A bass note of {hertz} Hz, off by cents", stretch =>
                Tempos.Max(tempo => Cents(stretch(bass, tempo), hertz))
            );
        }
        foreach (double hertz in new[] { 83, 197 })
        {
            float[] voice = Note(hertz, harmonics: 8);
            Compare($"Stray energy of a voiced {hertz} Hz, dB", stretch =>
                Tempos.Max(tempo => Stray(stretch(voice, tempo), hertz, 8))
            );
        }
    }

    private void MeasureRecordings()
    {
        Console.WriteLine("\nSpectral error in dB, with the window's size. Lower is better.");
        CompareSpectra("Synthetic speech", Speak(), size: 1024, tempos: [3, 4]);
        if (Recording("speech", 1) is not { } speech || Recording("music", 1) is not { } music)
        {
            Console.WriteLine("FOOTLIGHT_CORPUS is not set, so real recordings are left out.");
            return;
        }
        // The music is 8 dB below the voice.
        float gain = 0.4f * MathF.Sqrt(StretchKernels.Dot(speech, speech) / StretchKernels.Dot(music, music));
        CompareSpectra("Speech", speech, size: 2048, Tempos);
        CompareSpectra("Speech", speech, size: 1024, tempos: [3, 4]);
        CompareSpectra("Speech over music", [.. speech.Zip(music, (a, b) => a + gain * b)], size: 2048, Tempos);
        CompareSpectra("Music", music, size: 4096, Tempos);
        CompareSpectra("Music", music, size: 512, tempos: [0.5, 2]);
    }

    private void CompareSpectra(string name, float[] input, int size, double[] tempos)
    {
        foreach (double tempo in tempos)
            Compare($"{name} at {tempo} ({size})", stretch => SpectralError(input, stretch(input, tempo), tempo, size));
    }

    private void Compare(string what, Func<Func<float[], double, float[]>, double> measure) =>
        Row(what, [.. Contenders.Select(contender => $"{measure(contender.Stretch):F1}")]);

    private static void Row(string what, string[] cells) =>
        Console.WriteLine($"{what, -52}{string.Concat(cells.Select(cell => $"{cell, 16}"))}");

    private float[] RubberBand(float[] input, double tempo)
    {
        Run("rubberband", "-q", "-3", "-T", Text(tempo), Save(input), Scratch("out.wav"));
        return Load(Scratch("out.wav"));
    }

    private float[] Mpv(float[] input, double tempo)
    {
        Run(
            "mpv",
            "--no-config",
            "--really-quiet",
            $"--speed={Text(tempo)}",
            "--ao=pcm",
            $"--ao-pcm-file={Scratch("out.wav")}",
            Save(input)
        );
        return Load(Scratch("out.wav"));
    }

    private float[] Speak()
    {
        Run("espeak-ng", "-w", Scratch("spoken.wav"), Sentences);
        return Convert(Scratch("spoken.wav"), 1);
    }

    private float[]? Recording(string name, int channels) =>
        Environment.GetEnvironmentVariable("FOOTLIGHT_CORPUS") is { Length: > 0 } corpus
            ? Convert(Path.Join(corpus, "recordings", $"{name}.wav"), channels)
            : null;

    // The first ten seconds, at 48 kHz.
    private float[] Convert(string path, int channels)
    {
        string pan = channels == 1 ? "pan=mono|c0=c0" : "pan=stereo|c0=c0|c1=c1";
        Run(
            "ffmpeg",
            "-v",
            "error",
            "-y",
            "-i",
            path,
            "-t",
            "10",
            "-ar",
            "48000",
            "-af",
            pan,
            "-f",
            "f32le",
            Scratch("raw")
        );
        return [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Scratch("raw")))];
    }

    private static float[] Load(string path) => [.. SoundEffect.FromFile(path).Clip.Channel(0)];

    private string Save(float[] samples)
    {
        var format = NAudio.Wave.WaveFormat.CreateIeeeFloatWaveFormat(Rate, 1);
        using var writer = new NAudio.Wave.WaveFileWriter(Scratch("in.wav"), format);
        writer.Write(MemoryMarshal.AsBytes(samples.AsSpan()));
        return Scratch("in.wav");
    }

    private string Scratch(string name) => Path.Join(_folder.FullName, name);
}
