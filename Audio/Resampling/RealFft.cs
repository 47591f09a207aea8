using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Audio;

/// <summary>
/// The Fourier transform of real samples, for the lowest bins only. Each lane of a vector transforms every so-manyth
/// sample, so no butterfly shuffles lanes, and a bin is a weighted sum across them. For one thread at a time.
/// </summary>
internal sealed class RealFft
{
    // Every size is a multiple of this, whatever the width of a vector.
    private const int SizeUnit = 64;

    private readonly int _points;
    private readonly Vector2[] _twiddles;
    private readonly AlignedLanes _laneTwiddles;
    private readonly Vector2[] _oddTwiddles;
    private readonly AlignedLanes _data;
    private readonly AlignedLanes _spare;

    /// <param name="size">A power of two from 64 up, or three times one.</param>
    /// <param name="bins">How many bins are wanted, from 0 Hz up: half the size at most.</param>
    public RealFft(int size, int bins)
    {
        int width = Vector<float>.Count;
        Size = size;
        _points = size / (2 * width);
        _data = new AlignedLanes(_points);
        _spare = new AlignedLanes(_points);
        _twiddles = [.. Enumerable.Range(0, _points).Select(i => Turn((double)i / _points))];
        _oddTwiddles = [.. Enumerable.Range(0, _points).Select(i => Turn(0.5 * i / _points))];
        _laneTwiddles = new AlignedLanes(bins);
        var values = MemoryMarshal.Cast<Lanes, float>(_laneTwiddles.Span);
        for (int i = 0; i < bins * width; i++)
        {
            (int bin, int lane) = Math.DivRem(i, width);
            var turn = Turn((double)bin * lane / size);
            values[2 * bin * width + lane] = turn.X;
            values[(2 * bin + 1) * width + lane] = turn.Y;
        }
    }

    public int Size { get; }

    /// <summary>Where the samples go before <see cref="Forward"/>, which spoils them.</summary>
    public Span<float> Samples => MemoryMarshal.Cast<Lanes, float>(_data.Span);

    /// <summary>The size that comes nearest to a count of samples.</summary>
    public static int SizeNear(double samples)
    {
        var sizes = Enumerable.Range(0, 20).SelectMany(power => new[] { SizeUnit << power, 3 * SizeUnit << power });
        return sizes.MinBy(size => Math.Abs(Math.Log(size / samples)));
    }

    /// <summary>Transforms <see cref="Samples"/> into as many bins as the spans hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(Span<float> real, Span<float> imaginary)
    {
        var packed = Transform();
        var laneTwiddles = _laneTwiddles.Span;
        for (int point = 0; point < Math.Min(_points, real.Length); point++)
        {
            var mirror = packed[point == 0 ? 0 : _points - point].Conjugate();
            var even = packed[point] + mirror;
            var odd = (packed[point] - mirror).TimesMinusI() * _oddTwiddles[point];
            for (int bin = point; bin < real.Length; bin += _points)
            {
                var terms = (even + odd) * laneTwiddles[bin];
                real[bin] = 0.5f * Vector.Sum(terms.Real);
                imaginary[bin] = 0.5f * Vector.Sum(terms.Imaginary);
                odd = default(Lanes) - odd;
            }
        }
    }

    /// <summary>
    /// The samples that have these bins and no others, until the next call. Bins of zero cost little.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Inverse(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary)
    {
        // The points are filled in reverse, which makes the forward transform the inverse one.
        var data = _data.Span;
        var laneTwiddles = _laneTwiddles.Span;
        data.Clear();
        for (int point = 0; point < Math.Min(_points, real.Length); point++)
        {
            float sign = 1;
            for (int bin = point; bin < real.Length; bin += _points, sign = -sign)
            {
                if (real[bin] == 0 && imaginary[bin] == 0)
                    continue;
                float scale = (bin == 0 ? 0.5f : 1) / Size;
                var even = laneTwiddles[bin].Conjugate() * (scale * new Vector2(real[bin], imaginary[bin]));
                var odd = even * (sign * new Vector2(_oddTwiddles[point].X, -_oddTwiddles[point].Y));
                data[point == 0 ? 0 : _points - point] += even - odd.TimesMinusI();
                data[point] += even.Conjugate() - odd.Conjugate().TimesMinusI();
            }
        }
        return MemoryMarshal.Cast<Lanes, float>(Transform());
    }

    private static Vector2 Turn(double cycles) =>
        new((float)double.CosPi(2 * cycles), (float)-double.SinPi(2 * cycles));

    private static void Swap(ref AlignedLanes first, ref AlignedLanes second)
    {
        var held = first;
        first = second;
        second = held;
    }

    /// <summary>Stockham's passes, from one buffer to the other and back. Returns the one with the result.</summary>
    private Span<Lanes> Transform()
    {
        var from = _data;
        var to = _spare;
        int stride = 1;
        for (; _points / stride % 4 == 0; stride *= 4)
        {
            Radix4(from.Span, to.Span, stride);
            Swap(ref from, ref to);
        }
        if (_points / stride % 2 == 0)
        {
            Radix2(from.Span, to.Span, stride);
            Swap(ref from, ref to);
            stride *= 2;
        }
        if (stride < _points)
            LastRadix3(from.Span);
        return from.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix4(Span<Lanes> from, Span<Lanes> to, int stride)
    {
        int quarter = _points / 4;
        for (int group = 0; group < quarter; group += stride)
        {
            var first = new Lanes(_twiddles[group]);
            var second = new Lanes(_twiddles[2 * group]);
            var third = new Lanes(_twiddles[3 * group]);
            for (int i = 0; i < stride; i++)
            {
                ref var source = ref from[group + i];
                ref var target = ref to[4 * group + i];
                var evenSum = source + Unsafe.Add(ref source, 2 * quarter);
                var evenDifference = source - Unsafe.Add(ref source, 2 * quarter);
                var oddSum = Unsafe.Add(ref source, quarter) + Unsafe.Add(ref source, 3 * quarter);
                var oddDifference = Unsafe.Add(ref source, quarter) - Unsafe.Add(ref source, 3 * quarter);
                target = evenSum + oddSum;
                Unsafe.Add(ref target, stride) = (evenDifference + oddDifference.TimesMinusI()) * first;
                Unsafe.Add(ref target, 2 * stride) = (evenSum - oddSum) * second;
                Unsafe.Add(ref target, 3 * stride) = (evenDifference - oddDifference.TimesMinusI()) * third;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix2(Span<Lanes> from, Span<Lanes> to, int stride)
    {
        int half = _points / 2;
        for (int group = 0; group < half; group += stride)
        {
            var twiddle = new Lanes(_twiddles[group]);
            for (int i = group; i < group + stride; i++)
            {
                to[group + i] = from[i] + from[i + half];
                to[group + i + stride] = (from[i] - from[i + half]) * twiddle;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LastRadix3(Span<Lanes> data)
    {
        const float SineOfAThird = 0.8660254f;
        int third = data.Length / 3;
        for (int i = 0; i < third; i++)
        {
            var sum = data[i + third] + data[i + 2 * third];
            var across = (data[i + third] - data[i + 2 * third]).TimesMinusI() * SineOfAThird;
            var along = data[i] - sum * 0.5f;
            data[i] += sum;
            data[i + third] = along + across;
            data[i + 2 * third] = along - across;
        }
    }

    /// <summary>An array that starts on a cache line. A vector that straddles two takes twice as long.</summary>
    private sealed class AlignedLanes
    {
        private const int LineBytes = 64;
        private readonly byte[] _bytes;
        private readonly int _start;

        public unsafe AlignedLanes(int count)
        {
            _bytes = GC.AllocateArray<byte>(count * sizeof(Lanes) + LineBytes, pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (LineBytes - 1));
        }

        public Span<Lanes> Span => MemoryMarshal.Cast<byte, Lanes>(_bytes.AsSpan(_start, _bytes.Length - LineBytes));
    }

    /// <summary>A complex number in each lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Lanes(Vector<float> real, Vector<float> imaginary)
    {
        public readonly Vector<float> Real = real;
        public readonly Vector<float> Imaginary = imaginary;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes(Vector2 value)
            : this(new Vector<float>(value.X), new Vector<float>(value.Y)) { }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator +(Lanes a, Lanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator -(Lanes a, Lanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator *(Lanes a, float b) => new(a.Real * b, a.Imaginary * b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator *(Lanes a, Vector2 b) => a * new Lanes(b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator *(Lanes a, Lanes b) =>
            new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Conjugate() => new(Real, -Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes TimesMinusI() => new(Imaginary, -Real);
    }
}
