using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// Arithmetic on rows of premultiplied pixels, two channels to a multiplication. Weights run from 0 to 256.
/// </summary>
internal static class PixelRows
{
    public const uint Whole = 256;

    private const uint EvenChannels = 0x00FF00FF;

    /// <summary>
    /// Mixes two rows, with a weight for the second at each pixel. All four are as long as <paramref name="result"/>,
    /// or longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(
        ReadOnlySpan<uint> first,
        ReadOnlySpan<uint> second,
        ReadOnlySpan<uint> weights,
        Span<uint> result
    )
    {
        var index = 0;
        for (; index <= result.Length - Vector<uint>.Count; index += Vector<uint>.Count)
        {
            var weight = new Vector<uint>(weights[index..]);
            Sum(
                    new Vector<uint>(first[index..]),
                    new Vector<uint>(Whole) - weight,
                    new Vector<uint>(second[index..]),
                    weight
                )
                .CopyTo(result[index..]);
        }
        for (; index < result.Length; index++)
            result[index] = Sum(first[index], Whole - weights[index], second[index], weights[index]);
    }

    /// <summary>Lays a row over another, at an opacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Over(ReadOnlySpan<uint> source, uint opacity, Span<uint> target)
    {
        var index = 0;
        for (; index <= target.Length - Vector<uint>.Count; index += Vector<uint>.Count)
        {
            var top = new Vector<uint>(source[index..]);
            var alpha = top >> 24;
            // 255 counts as 256, and the cover is rounded up, so that an opaque pixel hides all and no channel
            // overflows.
            var cover = ((alpha + Vector.Min(alpha, Vector<uint>.One)) * opacity + new Vector<uint>(255)) >> 8;
            Sum(top, new Vector<uint>(opacity), new Vector<uint>(target[index..]), new Vector<uint>(Whole) - cover)
                .CopyTo(target[index..]);
        }
        for (; index < target.Length; index++)
            target[index] = Over(source[index], opacity, target[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Over(uint source, uint opacity, uint target)
    {
        var alpha = source >> 24;
        return Sum(source, opacity, target, Whole - (((alpha + Math.Min(alpha, 1)) * opacity + 255) >> 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Sum(
        Vector<uint> first,
        Vector<uint> firstWeight,
        Vector<uint> second,
        Vector<uint> secondWeight
    )
    {
        var mask = new Vector<uint>(EvenChannels);
        var even = (first & mask) * firstWeight + (second & mask) * secondWeight;
        var odd = ((first >> 8) & mask) * firstWeight + ((second >> 8) & mask) * secondWeight;
        return ((even >> 8) & mask) | Vector.AndNot(odd, mask);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Sum(uint first, uint firstWeight, uint second, uint secondWeight)
    {
        var even = (first & EvenChannels) * firstWeight + (second & EvenChannels) * secondWeight;
        var odd = ((first >> 8) & EvenChannels) * firstWeight + ((second >> 8) & EvenChannels) * secondWeight;
        return ((even >> 8) & EvenChannels) | (odd & ~EvenChannels);
    }
}
