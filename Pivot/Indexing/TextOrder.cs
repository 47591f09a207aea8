using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// A text column's distinct values in order: the property's own sort order, and then the rest by name.
/// </summary>
internal sealed class TextOrder
{
    private const int FewEnoughToCompare = 8;
    private const int EnoughForRadix = 2048;
    private const int DeepestKey = 32;
    private static readonly ConditionalWeakTable<TextColumn, TextOrder> Made = [];

    private readonly TextColumn _column;
    private readonly NameComparer _names;

    private TextOrder(TextColumn column)
    {
        _column = column;
        _names = new NameComparer(column.Property);
        Codes = [.. Enumerable.Range(1, column.CodeCount - 1)];
        SortByName();
        if (column.Property.SortOrder is { Count: > 0 })
            RadixSort.Sort(Array.ConvertAll(Codes, code => (long)_names.PlaceOf(column.Label(code))), Codes);
    }

    /// <summary>Every code but that of "no value".</summary>
    public int[] Codes { get; }

    public static TextOrder Of(TextColumn column) => Made.GetValue(column, static column => new TextOrder(column));

    /// <summary>The codes of the values in a range. Its ends need not be values of the column.</summary>
    public ArraySegment<int> Between(RangeCondition range)
    {
        var start = range.Lower is { } low ? CountBefore(low.Value, orEqual: !low.IsInclusive) : 0;
        var end = range.Upper is { } high ? CountBefore(high.Value, orEqual: high.IsInclusive) : Codes.Length;
        return new ArraySegment<int>(Codes, start, Math.Max(end - start, 0));
    }

    /// <summary>
    /// Few conditions that pass all the values but some: a range for each stretch between those, since the rest may be
    /// a million.
    /// </summary>
    public List<FilterCondition> AllBut(Predicate<int> isLeftOut)
    {
        var conditions = new List<FilterCondition>();
        for (var start = 0; start < Codes.Length; )
        {
            var end = Array.FindIndex(Codes, start, isLeftOut) is >= 0 and var next ? next : Codes.Length;
            if (end - start == 1)
                conditions.Add(new ValueCondition(NameAt(start)));
            else if (end > start)
                conditions.Add(new RangeCondition(new RangeBound(NameAt(start)), new RangeBound(NameAt(end - 1))));
            start = end + 1;
        }
        return conditions;
    }

    private string NameAt(int place) => _column.Label(Codes[place]).ToString();

    private int CountBefore(string value, bool orEqual)
    {
        var low = 0;
        var high = Codes.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            var order = _names.Compare(_column.Label(Codes[middle]), value);
            (low, high) = order < 0 || (orEqual && order == 0) ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>Sorts by the first four units of each key, then each run of ties by the next four, and so on.</summary>
    private void SortByName()
    {
        var allKeys = new long[Codes.Length];
        Comparison<int> compare = (left, right) => TextCollation.Compare(_column.Label(left), _column.Label(right));
        var runs = new Stack<(int Start, int Length, int Depth)>([(0, Codes.Length, 0)]);
        while (runs.TryPop(out var run))
        {
            var codes = Codes.AsSpan(run.Start, run.Length);
            if (run.Length <= FewEnoughToCompare || run.Depth == DeepestKey)
            {
                codes.Sort(compare);
                continue;
            }

            var keys = allKeys.AsSpan(run.Start, run.Length);
            for (var index = 0; index < keys.Length; index++)
                keys[index] = TextCollation.KeyAt(_column.Label(codes[index]), run.Depth);
            if (keys.Length >= EnoughForRadix)
                RadixSort.Sort(keys, codes);
            else
                keys.Sort(codes);

            for (int start = 0, length; start < keys.Length; start += length)
            {
                length = keys[start..].IndexOfAnyExcept(keys[start]) is >= 0 and var ties ? ties : keys.Length - start;
                if (length > 1)
                    runs.Push(
                        (run.Start + start, length, TextCollation.IsLast(keys[start]) ? DeepestKey : run.Depth + 1)
                    );
            }
        }
    }
}
