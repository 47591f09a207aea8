namespace Footlight.Pivot;

/// <summary>A line of a check list.</summary>
internal readonly record struct CheckRow(FilterCondition Condition, int Count, bool IsTicked);

/// <summary>
/// The lines that a facet lists at one moment: the values or periods that some item has, and whichever are ticked.
/// A line is made only when asked for, since a facet can have a million.
/// </summary>
internal sealed class CheckList
{
    private readonly Facet _facet;
    private readonly ColumnFilter? _filter;
    private readonly IReadOnlyList<FilterCondition> _conditions;
    private readonly int[] _groups;
    private readonly int[] _counts;

    // Ticked values that the collection does not hold.
    private readonly FilterCondition[] _strangers = [];

    public CheckList(Facet facet, IReadOnlyList<FilterCondition> conditions, bool byCount)
    {
        (_facet, _conditions, _counts) = (facet, conditions, [.. facet.Counts]);
        _filter = conditions.Count > 0 ? ColumnFilter.Of(facet.Column, conditions) : null;
        IEnumerable<int> inOrder;
        if (facet.Column is TextColumn text)
        {
            inOrder = TextOrder.Of(text).Codes;
            _strangers = [.. conditions.OfType<ValueCondition>().Where(condition => text.CodeOf(condition.Value) < 0)];
        }
        else
        {
            // Numbers have their histogram, and list only the items without one.
            inOrder = Enumerable.Range(1, facet.Column is ScalarColumn { IsDate: true } ? facet.Groups.Bins!.Count : 0);
        }

        _groups = [.. inOrder.Append(Grouping.Missing).Where(group => _counts[group] > 0 || IsTicked(group))];
        if (byCount)
            RadixSort.Sort(Array.ConvertAll(_groups, group => group == Grouping.Missing ? int.MaxValue : (long)(PivotLimits.Items - _counts[group])), _groups);
        LargestCount = _groups.Length > 0 ? _groups.Max(group => _counts[group]) : 0;
    }

    public int Count => _strangers.Length + _groups.Length;

    public int LargestCount { get; }

    public CheckRow this[int index] => index < _strangers.Length ? new CheckRow(_strangers[index], 0, true) : RowOf(_groups[index - _strangers.Length]);

    /// <summary>The facet's conditions after a click on a line. A range that is not one of the lines gives way to those that it ticks.</summary>
    public IEnumerable<FilterCondition> Toggle(CheckRow row)
    {
        var kept = _facet.Column.Property.Type == PivotPropertyType.Number || !_conditions.OfType<RangeCondition>().Any()
            ? _conditions
            : [.. _strangers, .. _groups.Where(IsTicked).Select(ConditionOf)];
        return row.IsTicked ? kept.Where(condition => condition != row.Condition) : kept.Append(row.Condition);
    }

    private CheckRow RowOf(int group) => new(ConditionOf(group), _counts[group], IsTicked(group));

    private FilterCondition ConditionOf(int group) =>
        group == Grouping.Missing ? new MissingCondition()
        : _facet.Column is TextColumn text ? new ValueCondition(text.Label(group).ToString())
        : _facet.Groups.Bins!.ConditionOf(group - 1);

    private bool IsTicked(int group) =>
        _filter is not null && (_facet.Column is TextColumn ? _filter.Accepts(group) : _conditions.Contains(ConditionOf(group)));
}
