namespace Footlight.Pivot;

/// <summary>What some items, those in scope or those selected, hold for one property.</summary>
public sealed class PivotSummary
{
    private readonly Lazy<double>? _median;

    internal PivotSummary(Column column, ulong[] scope)
    {
        var counts = new int[(column as TextColumn)?.CodeCount ?? 0];
        var min = long.MaxValue;
        var max = long.MinValue;
        var items = new ItemSet(scope).ToArray();
        foreach (var item in items)
        {
            for (var slot = column.FirstSlot(item); slot < column.EndSlot(item); slot++)
            {
                if (column.IsMissing(slot))
                    Missing++;
                else if (column is ScalarColumn { Keys: var keys })
                {
                    min = Math.Min(min, keys[slot]);
                    max = Math.Max(max, keys[slot]);
                }
                else
                    counts[((TextColumn)column).Codes[slot]]++;
            }
        }

        Values = column is TextColumn text ? CommonestFirst(text, counts) : [];
        if (column is not ScalarColumn scalars || min > max)
            return;
        Minimum = scalars.ToValue(min);
        Maximum = scalars.ToValue(max);
        if (scalars.IsDate)
            return;
        var total = NumberTotal.Of(scalars, items);
        Sum = total.Sum;
        Mean = double.IsFinite(total.Sum)
            ? total.Mean
            : KeysOf(scalars, items, total.Count).Sum(key => ScalarColumn.ToNumber(key) / total.Count);
        _median = new Lazy<double>(() => MedianOf(KeysOf(scalars, items, total.Count)));
    }

    /// <summary>The number of items without a value.</summary>
    public int Missing { get; }

    /// <summary>
    /// The least <see cref="double"/> or <see cref="DateTime"/>. Null for text and links, and if no item has a value.
    /// </summary>
    public object? Minimum { get; }

    /// <summary>
    /// The greatest <see cref="double"/> or <see cref="DateTime"/>. Null for text and links, and if no item has a
    /// value.
    /// </summary>
    public object? Maximum { get; }

    /// <summary>The sum of all the numbers, which may be infinite. Null if there are no numbers.</summary>
    public double? Sum { get; }

    /// <summary>The mean of all the numbers. Null if there are none.</summary>
    public double? Mean { get; }

    /// <summary>The middle number, or the mean of the middle two. Null if there are none.</summary>
    public double? Median => _median?.Value;

    /// <summary>
    /// Each text, with the number of items that have it: the commonest first, and ties in the order in which the
    /// collection first has them.
    /// </summary>
    public IEnumerable<KeyValuePair<string, int>> Values { get; }

    private static long[] KeysOf(ScalarColumn column, int[] items, int count)
    {
        var keys = new long[count];
        var next = 0;
        foreach (var item in items)
        {
            for (var slot = column.FirstSlot(item); slot < column.EndSlot(item) && !column.IsMissing(slot); slot++)
                keys[next++] = column.Keys[slot];
        }
        return keys;
    }

    private static double MedianOf(long[] keys)
    {
        RadixSort.Sort(keys, new int[keys.Length]);
        var low = ScalarColumn.ToNumber(keys[(keys.Length - 1) / 2]);
        var high = ScalarColumn.ToNumber(keys[keys.Length / 2]);
        return low == high ? low : low / 2 + high / 2;
    }

    private static IEnumerable<KeyValuePair<string, int>> CommonestFirst(TextColumn column, int[] counts)
    {
        int[] codes = [.. Enumerable.Range(0, counts.Length).Where(code => counts[code] > 0)];
        RadixSort.Sort(Array.ConvertAll(codes, code => (long)(PivotLimits.Items - counts[code])), codes);
        foreach (var code in codes)
            yield return KeyValuePair.Create(column.Label(code).ToString(), counts[code]);
    }
}
