using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>A stable sort of 64-bit keys that skips the digits in which no keys differ.</summary>
internal static class RadixSort
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;

    /// <summary>Sorts the keys, and moves each value with its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<long> keys, Span<int> values)
    {
        var varying = 0L;
        foreach (var key in keys)
            varying |= key ^ keys[0];
        if (varying == 0)
            return;

        var spareKeys = SpareArrays<long>.Rent(keys.Length);
        var spareValues = SpareArrays<int>.Rent(keys.Length);
        Span<long> fromKeys = keys;
        Span<long> toKeys = spareKeys.AsSpan(0, keys.Length);
        Span<int> fromValues = values;
        Span<int> toValues = spareValues.AsSpan(0, keys.Length);
        for (var shift = (int)long.TrailingZeroCount(varying); shift < 64; shift += DigitBits)
        {
            if (((varying >>> shift) & DigitMask) == 0)
                continue;
            Distribute(fromKeys, fromValues, toKeys, toValues, shift);
            var sortedKeys = toKeys;
            var sortedValues = toValues;
            toKeys = fromKeys;
            toValues = fromValues;
            fromKeys = sortedKeys;
            fromValues = sortedValues;
        }
        fromKeys.CopyTo(keys);
        fromValues.CopyTo(values);
        SpareArrays<long>.Return(spareKeys);
        SpareArrays<int>.Return(spareValues);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(Span<long> keys, Span<int> values, Span<long> toKeys, Span<int> toValues, int shift)
    {
        Span<int> next = stackalloc int[DigitMask + 1];
        foreach (var key in keys)
            next[Digit(key, shift)]++;
        for (int digit = 0, start = 0; digit < next.Length; digit++)
        {
            var count = next[digit];
            next[digit] = start;
            start += count;
        }
        for (var index = 0; index < keys.Length; index++)
        {
            var place = next[Digit(keys[index], shift)]++;
            toKeys[place] = keys[index];
            toValues[place] = values[index];
        }
    }

    // Flipping the sign makes negative keys sort first.
    private static int Digit(long key, int shift) => (int)((key ^ long.MinValue) >>> shift) & DigitMask;
}
