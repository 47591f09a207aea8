using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Footlight.Audio;

/// <summary>
/// The stretcher's inner loops. Each checks its bounds once, by slicing, and then reads without checks.
/// </summary>
internal static class StretchKernels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        ref float a = ref MemoryMarshal.GetReference(first);
        ref float b = ref MemoryMarshal.GetReference(second[..first.Length]);
        nuint length = (nuint)first.Length;
        nuint width = (nuint)Vector<float>.Count;
        nuint i = 0;
        Vector<float> sum0 = default;
        Vector<float> sum1 = default;
        Vector<float> sum2 = default;
        Vector<float> sum3 = default;
        for (; i + 4 * width <= length; i += 4 * width)
        {
            sum0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i), sum0);
            sum1 = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + width),
                Vector.LoadUnsafe(ref b, i + width),
                sum1
            );
            sum2 = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + 2 * width),
                Vector.LoadUnsafe(ref b, i + 2 * width),
                sum2
            );
            sum3 = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + 3 * width),
                Vector.LoadUnsafe(ref b, i + 3 * width),
                sum3
            );
        }
        float sum = Vector.Sum(sum0 + sum1 + (sum2 + sum3));
        for (; i < length; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    /// <summary>The energy of the difference, for a length that is a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float SquaredDistance(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        var a = MemoryMarshal.Cast<float, Vector<float>>(first);
        var b = MemoryMarshal.Cast<float, Vector<float>>(second);
        Vector<float> sum = default;
        for (int i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return Vector.Sum(sum);
    }

    /// <summary>The largest of values that are not negative, for a length that is a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Largest(ReadOnlySpan<float> values)
    {
        Vector<float> lanes = default;
        foreach (var vector in MemoryMarshal.Cast<float, Vector<float>>(values))
            lanes = Vector.MaxNative(lanes, vector);
        float largest = 0;
        for (int i = 0; i < Vector<float>.Count; i++)
            largest = Math.Max(largest, lanes[i]);
        return largest;
    }

    /// <summary>Sums each run of <paramref name="factor"/> frames into one, channel by channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decimate(ReadOnlySpan<float> input, int channels, int factor, Span<float> output)
    {
        input = input[..(output.Length * factor)];
        if (channels == 2 && factor % 2 == 0)
        {
            var pairs = MemoryMarshal.Cast<float, Vector128<float>>(input);
            for (int frame = 0, next = 0; frame < output.Length; frame += 2)
            {
                var sum = pairs[next++];
                for (int i = 2; i < factor; i += 2)
                    sum += pairs[next++];
                output[frame] = sum[0] + sum[2];
                output[frame + 1] = sum[1] + sum[3];
            }
            return;
        }

        for (int frame = 0; frame < output.Length; frame += channels)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                float sum = 0;
                for (int i = 0; i < factor; i++)
                    sum += input[frame * factor + i * channels + channel];
                output[frame + channel] = sum;
            }
        }
    }

    /// <summary>Filters each channel: output[i] is the sum of taps[k] * input[i + k * channels].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Filter(ReadOnlySpan<float> input, int channels, ReadOnlySpan<float> taps, Span<float> output)
    {
        ref float source = ref MemoryMarshal.GetReference(input[..(output.Length + (taps.Length - 1) * channels)]);
        int width = Vector<float>.Count;
        int i = 0;
        for (; i + 4 * width <= output.Length; i += 4 * width)
        {
            Vector<float> sum0 = default;
            Vector<float> sum1 = default;
            Vector<float> sum2 = default;
            Vector<float> sum3 = default;
            for (int k = 0; k < taps.Length; k++)
            {
                var tap = new Vector<float>(taps[k]);
                ref float at = ref Unsafe.Add(ref source, i + k * channels);
                sum0 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at), sum0);
                sum1 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)width), sum1);
                sum2 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)(2 * width)), sum2);
                sum3 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)(3 * width)), sum3);
            }
            sum0.StoreUnsafe(ref output[i]);
            sum1.StoreUnsafe(ref output[i + width]);
            sum2.StoreUnsafe(ref output[i + 2 * width]);
            sum3.StoreUnsafe(ref output[i + 3 * width]);
        }
        for (; i < output.Length; i++)
        {
            float sum = 0;
            for (int k = 0; k < taps.Length; k++)
                sum += taps[k] * input[i + k * channels];
            output[i] = sum;
        }
    }

    /// <summary>
    /// Fades from <paramref name="output"/> to <paramref name="incoming"/>, in place. The less the two are correlated
    /// the more they cancel in mid-fade, and the gain makes up for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Crossfade(
        Span<float> output,
        ReadOnlySpan<float> incoming,
        ReadOnlySpan<float> fade,
        float correlation
    )
    {
        float loss = 2 * (1 - correlation);
        int i = 0;
        for (; i + Vector<float>.Count <= output.Length; i += Vector<float>.Count)
        {
            Vector<float> from = new(output[i..]);
            Vector<float> to = new(incoming[i..]);
            Vector<float> weight = new(fade[i..]);
            var power = Vector<float>.One - loss * weight * (Vector<float>.One - weight);
            ((from + (to - from) * weight) / Vector.SquareRoot(power)).CopyTo(output[i..]);
        }
        for (; i < output.Length; i++)
            output[i] =
                (output[i] + (incoming[i] - output[i]) * fade[i]) / MathF.Sqrt(1 - loss * fade[i] * (1 - fade[i]));
    }
}
