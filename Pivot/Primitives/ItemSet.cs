using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>An unchanging set of a collection's items, as one bit each. It yields them in rising order.</summary>
internal sealed class ItemSet : IEnumerable<int>, IEquatable<ItemSet>
{
    private readonly ulong[] _bits;

    // The words up to the last that has an item.
    private readonly int _length;

    /// <summary>Takes the array over.</summary>
    public ItemSet(ulong[] bits)
    {
        _bits = bits;
        _length = bits.AsSpan().LastIndexOfAnyExcept(0UL) + 1;
        Count = Bits.Count(Words);
    }

    public static ItemSet Empty { get; } = new([]);

    public int Count { get; }

    /// <summary>One more than the last item.</summary>
    public int End => _length == 0 ? 0 : _length * 64 - BitOperations.LeadingZeroCount(_bits[_length - 1]);

    public ReadOnlySpan<ulong> Words => _bits.AsSpan(0, _length);

    /// <summary>Negative indexes stand for items that are gone, and are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ItemSet Of(params ReadOnlySpan<int> items)
    {
        var last = -1;
        foreach (var item in items)
            last = Math.Max(last, item);
        var bits = new ulong[Bits.WordsFor(last + 1)];
        foreach (var item in items)
        {
            if (item >= 0)
                bits[item >> 6] |= 1UL << item;
        }
        return new ItemSet(bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int item) => (uint)(item >> 6) < (uint)_length && Bits.Get(_bits, item) != 0;

    public ItemSet Union(ItemSet other) => Combine(other.Words, (own, theirs) => own | theirs);

    public ItemSet Except(ItemSet other) => Combine(other.Words, (own, theirs) => own & ~theirs);

    public ItemSet Toggle(ItemSet other) => Combine(other.Words, (own, theirs) => own ^ theirs);

    public ItemSet Intersect(ReadOnlySpan<ulong> other) => Combine(other, (own, theirs) => own & theirs);

    /// <summary>The set as <see cref="Bits"/> has those of a collection of some size, which must hold it.</summary>
    public ulong[] ToBits(int itemCount)
    {
        var bits = new ulong[Bits.WordsFor(itemCount)];
        Words.CopyTo(bits);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] ToArray()
    {
        var items = GC.AllocateUninitializedArray<int>(Count);
        var next = 0;
        for (var word = 0; word < _length; word++)
        {
            for (var rest = _bits[word]; rest != 0; rest &= rest - 1)
                items[next++] = word * 64 + BitOperations.TrailingZeroCount(rest);
        }
        return items;
    }

    /// <summary>Those of some items that are in the set, in their own order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Filter(ReadOnlySpan<int> items)
    {
        var kept = GC.AllocateUninitializedArray<int>(Count);
        var count = 0;
        for (var place = 0; place < items.Length && count < kept.Length; place++)
        {
            kept[count] = items[place];
            count += Contains(items[place]) ? 1 : 0;
        }
        return count == kept.Length ? kept : kept[..count];
    }

    public IEnumerator<int> GetEnumerator()
    {
        for (var word = 0; word < _length; word++)
        {
            for (var rest = _bits[word]; rest != 0; rest &= rest - 1)
                yield return word * 64 + BitOperations.TrailingZeroCount(rest);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool Equals(ItemSet? other) =>
        ReferenceEquals(this, other) || (Count == other?.Count && Words.SequenceEqual(other.Words));

    public override bool Equals(object? obj) => Equals(obj as ItemSet);

    public override int GetHashCode() => HashCode.Combine(Count, End);

    /// <summary>A result with the same items is this very set.</summary>
    private ItemSet Combine(ReadOnlySpan<ulong> other, Func<ulong, ulong, ulong> combine)
    {
        var bits = new ulong[Math.Max(_length, other.Length)];
        Words.CopyTo(bits);
        for (var word = 0; word < bits.Length; word++)
            bits[word] = combine(bits[word], word < other.Length ? other[word] : 0);
        var result = new ItemSet(bits);
        return Equals(result) ? this : result;
    }
}
