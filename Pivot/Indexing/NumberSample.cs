using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>Some thousands of a column's numbers, in order: enough to tell how they are spread.</summary>
internal sealed class NumberSample
{
    private const int Size = 4096;
    private const int FewestToJudge = 30;

    private static readonly ConditionalWeakTable<ScalarColumn, NumberSample> Made = [];

    private readonly double[] _sorted;

    /// <summary>
    /// From the keys at some places, which are from <paramref name="min"/> to <paramref name="max"/>.
    /// </summary>
    public NumberSample(int count, Func<int, long> keyAt, long min, long max)
    {
        Min = ScalarColumn.ToNumber(min);
        Max = ScalarColumn.ToNumber(max);
        _sorted =
        [
            .. PlacesAmong(count).Select(keyAt).Where(key => key != ScalarColumn.Missing).Select(ScalarColumn.ToNumber),
        ];
        Array.Sort(_sorted);
        IsSkewed = JudgeSkew();
    }

    public double Min { get; }

    public double Max { get; }

    public ReadOnlySpan<double> Sorted => _sorted;

    /// <summary>
    /// Whether a tenth of the range holds most of the numbers, so that equal steps would show little.
    /// </summary>
    public bool IsSkewed { get; }

    /// <summary>Whether they are crowded at the low end of a range so wide that ratios spread them out.</summary>
    public bool SuitsLogarithm => IsSkewed && Min >= 0 && Max >= 10 * At(0.5);

    public static NumberSample Of(ScalarColumn column) =>
        Made.GetValue(column, static column => new NumberSample(
            column.SlotCount,
            slot => column.Keys[slot],
            column.Min,
            column.Max
        ));

    /// <summary>All the places, or a few thousand. An even step could fall in with a table's own period.</summary>
    public static IEnumerable<int> PlacesAmong(int count) =>
        count <= Size
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, Size).Select(step => (int)((step + step * 0.6180339887 % 1) * count / Size));

    /// <summary>The number below which a share of them lie.</summary>
    public double At(double share) => _sorted[Math.Min((int)(share * _sorted.Length), _sorted.Length - 1)];

    /// <summary>What a choice of scale comes to for bins of these numbers.</summary>
    public PivotScale Resolve(PivotScale scale)
    {
        if (scale != PivotScale.Automatic)
            return scale;
        if (SuitsLogarithm)
            return PivotScale.Logarithmic;
        return IsSkewed ? PivotScale.Quantile : PivotScale.Linear;
    }

    private bool JudgeSkew()
    {
        if (_sorted.Length < FewestToJudge || _sorted.Distinct().Take(13).Count() <= 12)
            return false;
        var most = _sorted.Length * 6 / 10;
        var tenth = Max / 10 - Min / 10;
        return Enumerable.Range(0, _sorted.Length - most).Any(first => _sorted[first + most] - _sorted[first] < tenth);
    }
}
