using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Audio;

/// <summary>Takes one channel of interleaved frames to its spectrum under a long Hann window, and back.</summary>
internal sealed class SpectrumWindow
{
    // Long enough to tell apart the notes of a chord in the bass.
    private const double Seconds = 0.128;

    // Above this, partials are too dense and too faint for their phases to be heard.
    private const double HighestHertz = 8000;
    private const int WidestVector = 16;

    private readonly int _channels;
    private readonly RealFft _fft;
    private readonly float[] _weights;

    public SpectrumWindow(int sampleRate, int channels)
    {
        _channels = channels;
        Size = RealFft.SizeNear(Seconds * sampleRate);
        Bins = (int)Math.Min(Size / 2, HighestHertz * Size / sampleRate) / WidestVector * WidestVector;
        _fft = new RealFft(Size, Bins);
        _weights = [.. Enumerable.Range(0, Size).Select(i => 0.5f - 0.5f * float.CosPi(2 * (i + 0.5f) / Size))];
    }

    /// <summary>The frames that it spans.</summary>
    public int Size { get; }

    public int Bins { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Analyse(ReadOnlySpan<float> frames, int channel, Spectrum spectrum)
    {
        var samples = _fft.Samples;
        if (_channels == 2)
        {
            // Each pair of samples is one 64-bit lane, and narrowing keeps its lower half.
            var pairs = MemoryMarshal.Cast<float, Vector<ulong>>(frames);
            var weights = MemoryMarshal.Cast<float, Vector<float>>(_weights.AsSpan());
            var output = MemoryMarshal.Cast<float, Vector<float>>(samples);
            int shift = 32 * channel;
            for (int i = 0; i < output.Length; i++)
            {
                var bits = Vector.Narrow(pairs[2 * i] >>> shift, pairs[2 * i + 1] >>> shift);
                output[i] = Vector.AsVectorSingle(bits) * weights[i];
            }
        }
        else
        {
            for (int i = 0; i < samples.Length; i++)
                samples[i] = frames[i * _channels + channel] * _weights[i];
        }
        _fft.Forward(spectrum.Real, spectrum.Imaginary);
    }

    /// <summary>Adds a spectrum's sound, with the window undone, to frames that lie near the window's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Spectrum spectrum, int channel, Span<float> frames, int offset)
    {
        var samples = _fft.Inverse(spectrum.Real, spectrum.Imaginary).Slice(offset, frames.Length / _channels);
        var weights = _weights.AsSpan(offset, samples.Length);
        int stride = _channels;
        for (int i = 0; i < samples.Length; i++)
            frames[i * stride + channel] += samples[i] / weights[i];
    }
}
