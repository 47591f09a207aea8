using System.Globalization;

namespace Footlight.Pivot;

/// <summary>What people call the filters that are not a property's.</summary>
internal sealed record FilterNames(string Search, string Kept, string Excluded);

/// <summary>Puts filters into words for people, given the few words that are not the data's own.</summary>
internal static class FilterWording
{
    private const int MostListed = 4;
    private const int LongestValue = 120;

    /// <summary>
    /// Each filter of a fitted state, its search and its subset, each with the state that would be left without it.
    /// </summary>
    public static IEnumerable<(string Name, string Values, ViewerState Without)> DescribeAll(
        PivotCollection collection,
        ViewerState state,
        Vocabulary words,
        FilterNames names
    )
    {
        foreach (var filter in state.Filters)
        {
            var column = collection.Find(filter.PropertyId)!;
            yield return (
                column.Property.DisplayName,
                Describe(column, filter.Conditions, words),
                state.WithFilter(filter.PropertyId)
            );
        }
        if (state.Search.Length > 0)
            yield return (names.Search, state.Search, state with { Search = "" });
        if (state.Subset is { } subset)
        {
            var count = subset.Items.Count.ToString("N0", CultureInfo.CurrentCulture);
            yield return (subset.IsExcluded ? names.Excluded : names.Kept, count, state with { Subset = null });
        }
    }

    public static string Describe(Column column, IReadOnlyList<FilterCondition> conditions, Vocabulary words)
    {
        var listed = string.Join(
            ", ",
            conditions.Take(MostListed).Select(condition => Describe(column, condition, words))
        );
        return conditions.Count > MostListed ? $"{listed} +{conditions.Count - MostListed}" : listed;
    }

    public static string Describe(Column column, FilterCondition condition, Vocabulary words) =>
        condition switch
        {
            ValueCondition { Value: var value } => Show(column, words.Show(column, value)),
            RangeCondition { Lower: { } low, Upper: { } high } => Period(column, condition) ?? Span(column, low, high),
            RangeCondition { Lower: { } low } => $"{(low.IsInclusive ? '≥' : '>')} {Show(column, low.Value)}",
            RangeCondition { Upper: { } high } => $"{(high.IsInclusive ? '≤' : '<')} {Show(column, high.Value)}",
            _ => words.NoValue,
        };

    /// <summary>For an axis or a legend, where large round numbers are short: "10M – 20M".</summary>
    public static string DescribeBriefly(Column column, FilterCondition condition, Vocabulary words)
    {
        const int Digits = 4;
        if (
            column is not ScalarColumn { IsDate: false } numbers
            || condition is not RangeCondition { Lower: { } lower, Upper: { } upper }
        )
            return Describe(column, condition, words);
        var low = ScalarColumn.ToNumber(ScalarText.ToKey(numbers, lower.Value)!.Value);
        var high = ScalarColumn.ToNumber(ScalarText.ToKey(numbers, upper.Value)!.Value);
        var isLarge =
            Math.Max(Math.Abs(low), Math.Abs(high)) >= ShortNumber.Least
            || (numbers.Max >= ScalarColumn.ToKey(10 * ShortNumber.Least) && high >= 100);
        return isLarge && ShortNumber.IsRound(low, Digits) && ShortNumber.IsRound(high, Digits)
            ? $"{ShortNumber.Of(numbers, low, Digits)} – {ShortNumber.Of(numbers, high, Digits)}"
            : Describe(column, condition, words);
    }

    private static string Show(Column column, string value) =>
        column is ScalarColumn scalars && ScalarText.ToKey(scalars, value) is { } key
            ? scalars.Format(key)
            : Excerpt.Line(value, LongestValue);

    private static string? Period(Column column, FilterCondition condition) =>
        column is ScalarColumn { IsDate: true } dates && KeyRange.Of(dates, condition) is { } range
            ? DatePeriods.NameOf(range)
            : null;

    private static string Span(Column column, RangeBound low, RangeBound high)
    {
        var first = Show(column, low.Value);
        var last = Show(column, high.Value);
        // In whole numbers and days, "up to 20" reads better as "to 19".
        if (!high.IsInclusive && column is ScalarColumn scalars && ScalarText.ToKey(scalars, high.Value) is { } end)
        {
            if (scalars.IsDate && (scalars.IsWhole || end % TimeSpan.TicksPerDay == 0))
                last = scalars.Format(Math.Max(end - 1, 0) / TimeSpan.TicksPerDay * TimeSpan.TicksPerDay);
            else if (scalars.IsWhole)
                last = scalars.Format(ScalarColumn.ToKey(Math.Ceiling(ScalarColumn.ToNumber(end)) - 1));
        }
        return first == last ? first : $"{first} – {last}";
    }
}
