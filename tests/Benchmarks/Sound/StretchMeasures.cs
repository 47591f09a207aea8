using System.Numerics;
using Footlight.Audio;

namespace Footlight.Benchmarks;

/// <summary>
/// Measures of a time-stretcher, for mono at 48 kHz. The tests compile this file too, so that they and the
/// manual's figures mean the same. A stretcher is a function of the input and the tempo.
/// </summary>
internal static class StretchMeasures
{
    public const int Rate = 48000;
    public const int HitCount = 20;
    private const int Seconds = 6;
    private const int HitFrames = 960;

    public static float[] StretchWith(ITimeStretcher stretcher, float[] input, double tempo)
    {
        stretcher.Tempo = tempo;
        stretcher.Write(input);
        stretcher.Complete();
        float[] output = new float[(int)(input.Length / tempo) + Rate];
        return output[..stretcher.Read(output)];
    }

    /// <summary>A held chord that peaks at 0.3. Each note has four harmonics.</summary>
    public static float[] Chord(double[] notes, int seed)
    {
        var random = new Random(seed);
        var partials =
            from note in notes
            from k in Enumerable.Range(1, 4)
            select (note * k, 1.0 / k, 6.28 * random.NextDouble());
        return Sum(partials, peak: 0.3);
    }

    /// <summary>A tone that peaks at 0.5, whose harmonics fall as 1/k.</summary>
    public static float[] Note(double hertz, int harmonics) =>
        Sum(Enumerable.Range(1, harmonics).Select(k => (hertz * k, 1.0 / k, (double)k * k)), peak: 0.5);

    /// <summary>How far the level of a held chord's notes swings, in decibels: the mean over the notes.</summary>
    public static double Swing(float[] stretched, double[] notes)
    {
        const int Size = 4800;
        float[] middle = Middle(stretched);
        return notes.Average(note =>
        {
            var probe = Probe(note, Size);
            double[] levels =
            [
                .. Enumerable
                    .Range(0, (middle.Length - Size) / 480)
                    .Select(i => 20 * Math.Log10(Strength(middle.AsSpan(i * 480, Size), probe) + 1e-9))
                    .Order(),
            ];
            return levels[(int)Math.Round(0.95 * (levels.Length - 1))]
                - levels[(int)Math.Round(0.05 * (levels.Length - 1))];
        });
    }

    /// <summary>How far the strongest partial is from a pitch, in cents.</summary>
    public static double Cents(float[] stretched, double hertz)
    {
        const int Size = 1 << 19;
        float[] middle = Middle(stretched);
        float[] bins = Magnitudes(new RealFft(Size, 4096), middle, Hann(middle.Length), 4096);
        int peak = Math.Clamp(Array.IndexOf(bins, bins.Max()), 1, bins.Length - 2);
        double shift = 0.5 * (bins[peak + 1] - bins[peak - 1]) / (2 * bins[peak] - bins[peak - 1] - bins[peak + 1]);
        return Math.Abs(1200 * Math.Log2((peak + shift) * Rate / Size / hertz));
    }

    /// <summary>How many of 20 short hits at 5 kHz over a chord lose half their height, or are heard twice.</summary>
    public static int SpoiledHits(Func<float[], double, float[]> stretch, float[] chord, double tempo, int seed)
    {
        const int Near = 288;
        var random = new Random(seed);
        int[] hits =
        [
            .. Enumerable.Range(0, HitCount).Select(i => (int)((0.4 + 0.27 * i + 0.03 * random.NextDouble()) * Rate)),
        ];
        float[] drums = new float[chord.Length];
        foreach (int at in hits)
        {
            for (int i = 0; i < HitFrames; i++)
                drums[at + i] = (float)(0.5 * Math.Sin(Math.Tau * 5000 * i / Rate) * Math.Exp(-i / 96.0));
        }
        double full = Envelope(drums, hits[0] - Near, 2 * Near).Max();
        float[] heard = [.. stretch([.. chord.Zip(drums, (a, b) => a + b)], tempo), .. new float[Rate]];
        int half = (int)(0.13 / Math.Max(tempo, 1) * Rate);
        return hits.Count(at =>
        {
            double[] envelope = Envelope(heard, (int)(at / tempo) - half, 2 * half);
            int peak = Array.IndexOf(envelope, envelope.Max());
            return envelope[peak] < full / 2
                || envelope.Where((_, i) => Math.Abs(i - peak) > Near).Max() > 0.316 * full;
        });
    }

    /// <summary>The energy more than 6 Hz from a tone's harmonics against the total, in decibels.</summary>
    public static double Stray(float[] stretched, double hertz, int harmonics)
    {
        const int Size = 1 << 19;
        float[] middle = Middle(stretched);
        float[] window = [.. middle.Select((_, i) => (float)Kaiser(2.0 * i / (middle.Length - 1) - 1))];
        float[] bins = Magnitudes(new RealFft(Size, Size / 2), middle, window, Size / 2);
        bool IsStray(double at) => Math.Abs(at - hertz * Math.Clamp(Math.Round(at / hertz), 1, harmonics)) >= 6;
        double stray = bins.Where((_, bin) => IsStray((double)bin * Rate / Size)).Sum(x => (double)x * x);
        return 10 * Math.Log10(stray / bins.Sum(x => (double)x * x) + 1e-20);
    }

    /// <summary>
    /// The error in short-time magnitudes against the source at the matching time, in decibels. It takes the best
    /// constant lag up to a limit, so that a stretcher is not marked down for a delay.
    /// </summary>
    public static double SpectralError(float[] source, float[] stretched, double tempo, int size, int longestLag = 2880)
    {
        const int Padding = 16384;
        // In step with no stretcher's hop, or one would be judged only where its grains are whole.
        const int Stride = 631;
        var fft = new RealFft(size, size / 2);
        float[] window = Hann(size);
        int end = (int)Math.Min(stretched.Length, source.Length / tempo) - 4096;
        int[] centres = [.. Enumerable.Range(0, (end - 4096) / Stride).Select(i => 4096 + i * Stride)];
        source = [.. new float[Padding], .. source, .. new float[Padding]];
        stretched = [.. new float[Padding], .. stretched, .. new float[Padding]];
        float[] At(float[] signal, int centre) =>
            Magnitudes(fft, signal.AsSpan(Padding + centre - size / 2, size), window, size / 2);

        float[][] wanted = [.. centres.Select(centre => At(source, (int)(centre * tempo)))];
        double least = double.PositiveInfinity;
        for (int lag = -longestLag; lag <= longestLag; lag += 240)
            least = Math.Min(
                least,
                centres.Select((centre, i) => Distance(At(stretched, centre + lag), wanted[i])).Sum()
            );
        return 10 * Math.Log10(least / wanted.Sum(bins => (double)StretchKernels.Dot(bins, bins)));
    }

    private static double Distance(float[] a, float[] b) =>
        (double)StretchKernels.Dot(a, a) + StretchKernels.Dot(b, b) - 2.0 * StretchKernels.Dot(a, b);

    private static float[] Sum(IEnumerable<(double Hertz, double Level, double Phase)> partials, double peak)
    {
        double[] wave = new double[Seconds * Rate];
        foreach (var (hertz, level, phase) in partials)
        {
            var value = Complex.FromPolarCoordinates(level, phase);
            var step = Complex.FromPolarCoordinates(1, Math.Tau * hertz / Rate);
            for (int i = 0; i < wave.Length; i++, value *= step)
                wave[i] += value.Imaginary;
        }
        double scale = peak / wave.Max(Math.Abs);
        return [.. wave.Select(sample => (float)(scale * sample))];
    }

    private static float[] Middle(float[] signal) => signal[(signal.Length / 5)..(signal.Length * 4 / 5)];

    private static float[] Hann(int size) =>
        [.. Enumerable.Range(0, size).Select(i => (float)(0.5 - 0.5 * Math.Cos(Math.Tau * i / (size - 1))))];

    // With a beta of 14, and unscaled: the series of the Bessel function.
    private static double Kaiser(double x)
    {
        double sum = 0;
        double term = 1e-5;
        for (int k = 1; k < 30; k++)
        {
            sum += term;
            term *= 49 * (1 - x * x) / (k * k);
        }
        return sum;
    }

    private static (float[] Cosine, float[] Sine) Probe(double hertz, int size) => Probe(hertz, Hann(size));

    private static (float[] Cosine, float[] Sine) Probe(double hertz, float[] window) =>
        (
            [.. window.Select((weight, i) => weight * (float)Math.Cos(Math.Tau * hertz * i / Rate))],
            [.. window.Select((weight, i) => weight * (float)Math.Sin(Math.Tau * hertz * i / Rate))]
        );

    private static double Strength(ReadOnlySpan<float> signal, (float[] Cosine, float[] Sine) probe) =>
        double.Hypot(StretchKernels.Dot(probe.Cosine, signal), StretchKernels.Dot(probe.Sine, signal));

    // Of a Gaussian band 1.5 kHz to either side of 5 kHz.
    private static double[] Envelope(float[] signal, int start, int count)
    {
        const int Half = 32;
        var bell = Enumerable
            .Range(-Half, 2 * Half)
            .Select(i => (float)Math.Exp(-Math.Pow(Math.PI * 1500 * i / Rate, 2)));
        var probe = Probe(5000, [.. bell]);
        return [.. Enumerable.Range(start - Half, count).Select(at => Strength(signal.AsSpan(at), probe))];
    }

    private static float[] Magnitudes(RealFft fft, ReadOnlySpan<float> signal, float[] window, int bins)
    {
        float[] real = new float[bins];
        float[] imaginary = new float[bins];
        var samples = fft.Samples;
        samples.Clear();
        for (int i = 0; i < signal.Length; i++)
            samples[i] = signal[i] * window[i];
        fft.Forward(real, imaginary);
        for (int i = 0; i < bins; i++)
            real[i] = MathF.Sqrt(real[i] * real[i] + imaginary[i] * imaginary[i]);
        return real;
    }
}
