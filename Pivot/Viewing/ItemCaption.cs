namespace Footlight.Pivot;

/// <summary>
/// What is said of the item under the pointer: its name, and the values that gave it its place and colour.
/// </summary>
internal static class ItemCaption
{
    private const int ValuesForNoName = 3;

    public static IEnumerable<(string Name, string Value)> ValuesOf(
        PivotItem item,
        ViewerState state,
        PivotLayout layout,
        Vocabulary words
    )
    {
        var collection = item.Collection;
        var settings = layout.Settings;
        state = layout.Complete(state, collection);
        var isSummed = settings.HasFlag(PivotLayoutSettings.Aggregate) && state.Aggregate != PivotAggregate.Count;
        string?[] ids =
        [
            settings.HasFlag(PivotLayoutSettings.Sort) ? collection.SortColumnFor(state.SortBy)?.Property.Id : null,
            .. settings.HasFlag(PivotLayoutSettings.Axes) ? new[] { state.XBy, state.YBy } : [],
            settings.HasFlag(PivotLayoutSettings.Size) || isSummed ? state.SizeBy : null,
            state.ColorBy,
        ];
        return ids.Select(collection.Find)
            .OfType<Column>()
            .Concat(collection.Columns.Take(item.Title.Length == 0 ? ValuesForNoName : 0))
            .Distinct()
            .Where(column =>
                column.Property != collection.TitleProperty
                && !column.Property.Options.HasFlag(PivotPropertyOptions.Private)
            )
            .Select(column => (Excerpt.Line(column.Property.DisplayName), TextOf(column)));

        string TextOf(Column column) =>
            column.IsMissing(column.FirstSlot(item.Index))
                ? words.NoValue
                : Excerpt.Line(words.TextOf(column, item.Index));
    }
}
