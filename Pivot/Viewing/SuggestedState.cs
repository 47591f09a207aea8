namespace Footlight.Pivot;

/// <summary>Chooses a first view of a collection that nobody has set one up for.</summary>
public static class SuggestedState
{
    private const int MostFacets = 6;
    private const int FewestToGraph = 25;

    /// <summary>
    /// A state with no filter, coloured by a telling property and with the most useful filters first. It is a map if
    /// most items have a position, the grid if they have pictures or are few, and otherwise the graph. It reads a
    /// sample of the items, and later releases may choose differently.
    /// </summary>
    public static ViewerState For(PivotCollection collection)
    {
        ArgumentNullException.ThrowIfNull(collection);
        var ranking = PropertyRanking.Of(collection);
        var color = ranking.Categories.Concat(ranking.Measures).FirstOrDefault();
        var state = ViewerState.Empty with
        {
            FacetOrder = [.. ranking.Filters.Take(MostFacets).Select(column => column.Property.Id)],
            ColorBy = collection.Pictures is null ? color?.Property.Id : null,
        };
        if (ranking.PlacedShare >= 0.5)
            return state with { ViewName = ViewNames.Map };

        var columns = ranking.Measures.Concat(ranking.Categories).FirstOrDefault(column => column != color) ?? color;
        if (collection.Pictures is not null || collection.Count < FewestToGraph || columns is null)
            return state;
        return state with { View = PivotViewKind.Graph, SortBy = columns.Property.Id };
    }
}
