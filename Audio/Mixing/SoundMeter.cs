using System.Numerics;

namespace Footlight.Audio;

/// <summary>
/// The levels and the spectrum of what a mixer gave out last. The work is done by the thread that asks, which may be
/// any, and the mixer never waits for it.
/// </summary>
public sealed class SoundMeter
{
    private const int FewestBins = 32;
    private const int MostBins = 4096;

    // Between those who ask.
    private readonly Lock _gate = new();
    private readonly int _levelFrames;
    private readonly float[] _ring;
    private readonly float[] _real = new float[MostBins];
    private readonly float[] _imaginary = new float[MostBins];
    private readonly Dictionary<int, (RealFft Fft, float[] Window)> _transforms = [];
    private long _written;

    internal SoundMeter(int sampleRate)
    {
        _levelFrames = sampleRate / 20;
        WindowFrames = Math.Max(_levelFrames, 2 * MostBins);
        // Long enough that the mixer does not come round to what is being read.
        _ring = new float[BitOperations.RoundUpToPowerOf2(8 * (uint)WindowFrames)];
    }

    /// <summary>The furthest that it looks back.</summary>
    internal int WindowFrames { get; }

    /// <summary>The levels of the last 50 ms.</summary>
    public SoundLevels GetLevels()
    {
        var peaks = Vector2.Zero;
        var squares = Vector2.Zero;
        long end = Volatile.Read(ref _written);
        for (long at = end - 2 * _levelFrames; at < end; at += 2)
        {
            var frame = new Vector2(SampleAt(at), SampleAt(at + 1));
            peaks = Vector2.Max(peaks, Vector2.Abs(frame));
            squares += frame * frame;
        }
        var rms = Vector2.SquareRoot(squares / _levelFrames);
        return new SoundLevels(peaks.X, peaks.Y, rms.X, rms.Y);
    }

    /// <summary>
    /// Fills in the amplitudes of equal bands from 0 Hz up: bin i is centred on i / length of half the sample rate. A
    /// full-scale sine on both channels reads 1. It looks at twice as many frames as bins, through a Hann window.
    /// </summary>
    /// <param name="amplitudes">Its length is a power of two from 32 to 4,096.</param>
    public void GetSpectrum(Span<float> amplitudes)
    {
        int bins = amplitudes.Length;
        if (bins is < FewestBins or > MostBins || !int.IsPow2(bins))
            throw new ArgumentException("The length must be a power of two from 32 to 4096.", nameof(amplitudes));
        amplitudes.Clear();
        lock (_gate)
        {
            long start = Volatile.Read(ref _written) - 4 * bins;
            AddPower(start, amplitudes);
            AddPower(start + 1, amplitudes);
        }
        // Through a Hann window a sine reaches a quarter of the size, which is half the count of bins.
        foreach (ref float amplitude in amplitudes)
            amplitude = MathF.Sqrt(amplitude / 2) * 2 / bins;
    }

    /// <summary>For the render thread: a block of stereo samples.</summary>
    internal void Write(ReadOnlySpan<float> samples)
    {
        int at = (int)(_written % _ring.Length);
        int first = Math.Min(samples.Length, _ring.Length - at);
        samples[..first].CopyTo(_ring.AsSpan(at));
        samples[first..].CopyTo(_ring);
        Volatile.Write(ref _written, _written + samples.Length);
    }

    private static (RealFft, float[]) CreateTransform(int bins) =>
        (
            new RealFft(2 * bins, bins),
            [.. Enumerable.Range(0, 2 * bins).Select(i => 0.5f - 0.5f * float.CosPi((float)i / bins))]
        );

    private float SampleAt(long index) => _ring[index & (_ring.Length - 1)];

    private void AddPower(long start, Span<float> power)
    {
        if (!_transforms.TryGetValue(power.Length, out var transform))
            _transforms[power.Length] = transform = CreateTransform(power.Length);
        var samples = transform.Fft.Samples;
        for (int i = 0; i < samples.Length; i++)
            samples[i] = SampleAt(start + 2 * i) * transform.Window[i];
        transform.Fft.Forward(_real.AsSpan(0, power.Length), _imaginary.AsSpan(0, power.Length));
        for (int bin = 0; bin < power.Length; bin++)
            power[bin] += _real[bin] * _real[bin] + _imaginary[bin] * _imaginary[bin];
    }
}
