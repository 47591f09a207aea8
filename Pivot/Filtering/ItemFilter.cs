namespace Footlight.Pivot;

/// <summary>
/// Tests one item against a fitted state, with no index, so that a selection is settled while a filter still runs.
/// </summary>
internal static class ItemFilter
{
    public static bool Passes(PivotCollection collection, ViewerState state, int item) =>
        state.Subset?.Passes(item) != false
        && state.Filters.All(filter => Passes(collection.Find(filter.PropertyId)!, filter, item))
        && (state.Search.Length == 0 || new TextSearch(collection).Holds(item, state.Search));

    private static bool Passes(Column column, PropertyFilter filter, int item)
    {
        if (column is TextColumn text)
            return column.SlotsOf(item).Any(slot => filter.Conditions.Any(condition => Meets(text, slot, condition)));
        var scalars = (ScalarColumn)column;
        var ranges = new ScalarFilter(scalars, filter.Conditions);
        return column.SlotsOf(item).Any(slot => ranges.Accepts(scalars.Keys[slot]));
    }

    private static bool Meets(TextColumn column, int slot, FilterCondition condition)
    {
        var label = column.Label(column.Codes[slot]);
        if (condition is ValueCondition { Value: var value })
            return label.SequenceEqual(value);
        if (condition is not RangeCondition range)
            return column.IsMissing(slot);
        var names = new NameComparer(column.Property);
        var isAbove = range.Lower is not { } low || names.Compare(label, low.Value) >= (low.IsInclusive ? 0 : 1);
        var isBelow = range.Upper is not { } high || names.Compare(high.Value, label) >= (high.IsInclusive ? 0 : 1);
        return !column.IsMissing(slot) && isAbove && isBelow;
    }
}
