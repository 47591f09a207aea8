namespace Footlight.Pivot;

/// <summary>A line of a property's check list: a value, a period, or "no value".</summary>
/// <param name="Condition">The filter condition that the line stands for.</param>
/// <param name="Count">The number of its items that pass every filter but the property's own.</param>
/// <param name="IsChecked">Whether the property's filter passes it.</param>
public readonly record struct FacetValue(FilterCondition Condition, int Count, bool IsChecked);

/// <summary>
/// The lines that a facet lists at one moment: the values or periods that some item has, and whichever are ticked.
/// A line is made only when asked for, since a facet can have a million.
/// </summary>
internal sealed class CheckList
{
    private readonly FacetCounts _facet;
    private readonly ColumnFilter? _filter;
    private readonly IReadOnlyList<FilterCondition> _conditions;
    private readonly int[] _groups;
    private readonly int[] _counts;

    // Ticked values that the collection does not hold.
    private readonly FilterCondition[] _unknownValues = [];

    public CheckList(FacetCounts facet, IReadOnlyList<FilterCondition> conditions, bool byCount)
    {
        _facet = facet;
        _conditions = conditions;
        _counts = facet.Counts;
        _filter = conditions.Count > 0 ? ColumnFilter.Of(facet.Column, conditions) : null;
        IEnumerable<int> inOrder;
        if (facet.Column is TextColumn text)
        {
            inOrder = NaturalOrder.CodesOf(text);
            _unknownValues =
            [
                .. conditions.OfType<ValueCondition>().Where(condition => text.CodeOf(condition.Value) < 0),
            ];
        }
        else
        {
            // Numbers have their histogram, and list only the items without one.
            inOrder = Enumerable.Range(1, ListsBins ? facet.Groups.Bins!.Count : 0);
        }

        _groups = [.. inOrder.Append(Grouping.Missing).Where(group => _counts[group] > 0 || IsTicked(group))];
        if (byCount)
            RadixSort.Sort(
                Array.ConvertAll(_groups, group =>
                    group == Grouping.Missing ? int.MaxValue : (long)(PivotLimits.Items - _counts[group])
                ),
                _groups
            );
        LargestCount = _groups.Length > 0 ? _groups.Max(group => _counts[group]) : 0;
    }

    public int Count => _unknownValues.Length + _groups.Length;

    public int LargestCount { get; }

    private bool ListsBins => _facet.Column is ScalarColumn { IsDate: true } || Bins.IsFlag(_facet.Column);

    public FacetValue this[int index] =>
        index < _unknownValues.Length
            ? new FacetValue(_unknownValues[index], 0, true)
            : RowOf(_groups[index - _unknownValues.Length]);

    /// <summary>
    /// The state after a click on a line. A range that is not one of the lines gives way to those that it ticks.
    /// </summary>
    public ViewerState Toggle(ViewerState state, FacetValue row)
    {
        var id = _facet.Column.Property.Id;
        // A second click may come before the list has followed the first.
        if (!state.ConditionsOf(id).SequenceEqual(_conditions))
            return state.WithToggled(id, row.Condition);
        var hasRanges = _conditions.OfType<RangeCondition>().Any() && (ListsBins || _facet.Column is TextColumn);
        var kept =
            hasRanges || Bins.IsFlag(_facet.Column)
                ? [.. _unknownValues, .. _groups.Where(IsTicked).Select(ConditionOf)]
                : _conditions;
        return state.WithFilter(
            id,
            row.IsChecked ? kept.Where(condition => condition != row.Condition) : kept.Append(row.Condition)
        );
    }

    private FacetValue RowOf(int group) => new(ConditionOf(group), _counts[group], IsTicked(group));

    private FilterCondition ConditionOf(int group) =>
        _facet.Column switch
        {
            _ when group == Grouping.Missing => new MissingCondition(),
            TextColumn text => new ValueCondition(text.Label(group).ToString()),
            _ => _facet.Groups.Bins!.ConditionOf(group - 1),
        };

    private bool IsTicked(int group) =>
        _facet.Column switch
        {
            _ when _filter is null => false,
            TextColumn => _filter.Accepts(group),
            _ when group != Grouping.Missing && Bins.IsFlag(_facet.Column) => _filter.Accepts(
                _facet.Groups.Bins![group - 1].First
            ),
            _ => _conditions.Contains(ConditionOf(group)),
        };
}
