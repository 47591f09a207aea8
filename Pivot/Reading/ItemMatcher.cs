using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>Finds where the items of a changed list were before. It needs no change events, so a burst or a reset costs the same as one edit.</summary>
internal static class ItemMatcher
{
    private static readonly object Null = new();

    /// <summary>For each item its earlier index, or -1 if it is new. Duplicates pair up in order.</summary>
    public static int[] Origins(object?[] before, object?[] after)
    {
        var origins = new int[after.Length];
        var (start, beforeEnd, afterEnd) = (0, before.Length, after.Length);
        for (; start < beforeEnd && start < afterEnd && Identity.AreSame(before[start], after[start]); start++)
            origins[start] = start;
        while (start < beforeEnd && start < afterEnd && Identity.AreSame(before[beforeEnd - 1], after[afterEnd - 1]))
            origins[--afterEnd] = --beforeEnd;

        // Each item's first unclaimed index, and from each index the next with the same item.
        var first = new Dictionary<object, int>(beforeEnd - start, new Identity());
        var next = new int[beforeEnd - start];
        for (var index = beforeEnd - 1; index >= start; index--)
            (next[index - start], first[before[index] ?? Null]) = (first.GetValueOrDefault(before[index] ?? Null, -1), index);
        for (var index = start; index < afterEnd; index++)
        {
            origins[index] = first.GetValueOrDefault(after[index] ?? Null, -1);
            if (origins[index] >= 0)
                first[after[index] ?? Null] = next[origins[index] - start];
        }
        return origins;
    }

    /// <summary>For each earlier item its index now. One that is gone gets the complement of its earlier index.</summary>
    public static int[] Destinations(int[] origins, int earlierCount)
    {
        int[] destinations = [.. Enumerable.Range(0, earlierCount).Select(index => ~index)];
        for (var index = 0; index < origins.Length; index++)
        {
            if (origins[index] >= 0)
                destinations[origins[index]] = index;
        }
        return destinations;
    }

    /// <summary>Objects are the same by reference. Values, which are boxed anew each time, are by equality.</summary>
    private sealed class Identity : IEqualityComparer<object>
    {
        public static bool AreSame(object? left, object? right) => left == right || (left is ValueType && left.Equals(right));

        bool IEqualityComparer<object>.Equals(object? x, object? y) => AreSame(x, y);

        public int GetHashCode(object obj) => obj is ValueType ? obj.GetHashCode() : RuntimeHelpers.GetHashCode(obj);
    }
}
