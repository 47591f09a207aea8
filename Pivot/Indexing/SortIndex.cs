using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// A column's items in the order of its values, as one run for each distinct value. Within a run, items keep the
/// collection's order. An item is in a run for each of its values. Run 0, which may be empty, holds the items without
/// one.
/// </summary>
internal sealed class SortIndex
{
    private static readonly ConditionalWeakTable<Column, SortIndex> Made = [];

    private readonly int[] _items;
    private readonly int[] _runStarts;

    private SortIndex(TextColumn column)
    {
        var totals = Grouping.Of(column).Totals;
        Keys = [TextColumn.Missing, .. NaturalOrder.CodesOf(column)];
        _runStarts = new int[Keys.Length + 1];
        var next = new int[Keys.Length];
        for (var run = 0; run < Keys.Length; run++)
        {
            next[Keys[run]] = _runStarts[run];
            _runStarts[run + 1] = _runStarts[run] + totals[Keys[run]];
        }

        var codes = column.Codes;
        var starts = column.Starts;
        _items = GC.AllocateUninitializedArray<int>(column.SlotCount);
        for (int slot = 0, item = 0; slot < _items.Length; slot++)
        {
            _items[next[codes[slot]]++] = item;
            item += starts is null || slot + 1 == starts[item + 1] ? 1 : 0;
        }
    }

    private SortIndex(ScalarColumn column)
    {
        var spare = SpareArrays<long>.Rent(column.SlotCount);
        var keys = spare.AsSpan(0, column.SlotCount);
        column.Keys.AsSpan(0, keys.Length).CopyTo(keys);
        _items = OwnersOfSlots(column);
        RadixSort.Sort(keys, _items);

        var runs = 1;
        for (var index = 0; index < keys.Length; index++)
        {
            var previous = index > 0 ? keys[index - 1] : ScalarColumn.Missing;
            runs += keys[index] != previous ? 1 : 0;
        }
        Keys = new long[runs];
        _runStarts = new int[runs + 1];
        Keys[0] = ScalarColumn.Missing;
        _runStarts[runs] = keys.Length;
        for (int index = 0, run = 0; index < keys.Length; index++)
        {
            if (keys[index] != Keys[run])
            {
                Keys[++run] = keys[index];
                _runStarts[run] = index;
            }
        }
        SpareArrays<long>.Return(spare);
    }

    /// <summary>Each run's key or code.</summary>
    public long[] Keys { get; }

    public static SortIndex Of(Column column) =>
        Made.GetValue(column, static column =>
            column is TextColumn text ? new SortIndex(text) : new SortIndex((ScalarColumn)column)
        );

    /// <summary>The items of the runs from <paramref name="first"/> to <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ItemsOf(int first, int last) =>
        _items.AsSpan(_runStarts[first], _runStarts[last + 1] - _runStarts[first]);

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
