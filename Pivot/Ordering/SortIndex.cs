using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// A column's items in the order of its values, as one run for each distinct value. Within a run, items keep the collection's order.
/// An item is in a run for each of its values. Run 0, which may be empty, holds the items without one.
/// </summary>
internal sealed class SortIndex
{
    private static readonly ConditionalWeakTable<Column, SortIndex> Made = [];

    private readonly int[] _items;
    private readonly int[] _runStarts;

    private SortIndex(TextColumn column)
    {
        var totals = Grouping.Of(column).Totals;
        Keys = [TextColumn.Missing, .. TextOrder.Of(column).Codes];
        _runStarts = new int[Keys.Length + 1];
        var next = new int[Keys.Length];
        for (var run = 0; run < Keys.Length; run++)
            (next[Keys[run]], _runStarts[run + 1]) = (_runStarts[run], _runStarts[run] + totals[Keys[run]]);

        var owners = OwnersOfSlots(column);
        _items = GC.AllocateUninitializedArray<int>(owners.Length);
        for (var slot = 0; slot < owners.Length; slot++)
            _items[next[column.Codes[slot]]++] = owners[slot];
    }

    private SortIndex(ScalarColumn column)
    {
        var keys = column.Keys[..column.SlotCount];
        _items = OwnersOfSlots(column);
        RadixSort.Sort(keys, _items);

        List<long> distinct = [ScalarColumn.Missing];
        List<int> starts = [0];
        for (var index = 0; index < keys.Length; index++)
        {
            if (keys[index] == distinct[^1])
                continue;
            distinct.Add(keys[index]);
            starts.Add(index);
        }
        (Keys, _runStarts) = ([.. distinct], [.. starts, keys.Length]);
    }

    /// <summary>Each run's key or code.</summary>
    public long[] Keys { get; }

    public static SortIndex Of(Column column) =>
        Made.GetValue(column, static column => column is TextColumn text ? new SortIndex(text) : new SortIndex((ScalarColumn)column));

    /// <summary>The items of the runs from <paramref name="first"/> to <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ItemsOf(int first, int last) => _items.AsSpan(_runStarts[first], _runStarts[last + 1] - _runStarts[first]);

    private static int[] OwnersOfSlots(Column column)
    {
        if (column.Starts is not { } starts)
            return [.. Enumerable.Range(0, column.Count)];
        var owners = new int[column.SlotCount];
        for (var item = 0; item < column.Count; item++)
            owners.AsSpan(starts[item]..starts[item + 1]).Fill(item);
        return owners;
    }
}
