namespace Footlight.Pivot;

/// <summary>
/// What a <see cref="PivotSession"/> found for one state: the items in scope and every count. It never changes, and any
/// thread may read it.
/// </summary>
public sealed class PivotSnapshot
{
    private readonly ulong[] _scope;

    /// <summary>
    /// Whatever an <paramref name="earlier"/> snapshot of the same view has in common with this one is shared.
    /// </summary>
    internal PivotSnapshot(
        ItemsRevision revision,
        SnapshotQuery query,
        PivotView view,
        CardLayout layout,
        PivotSnapshot? earlier
    )
    {
        Revision = revision;
        Query = query;
        Layout = layout;
        Order = view.Order;
        Coloring = view.Coloring;
        SortProperty = view.SortColumn?.Property;
        Search = view.Filters.Search;
        InScopeItems = earlier?.Order == Order ? earlier.InScopeItems : revision.ItemsAt(Order);
        var sameScope = earlier?.State.HasFiltersOf(State) == true;
        _scope = sameScope ? earlier!._scope : [.. view.Filters.Scope];
        Facets = sameScope ? earlier!.Facets : [.. view.Filters.Facets.Select(facet => facet.Freeze())];
    }

    /// <summary>The whole collection.</summary>
    public PivotCollection Collection => Revision.Collection;

    /// <summary>The state that this is the answer to, without a selection.</summary>
    public ViewerState State => Query.State;

    /// <summary>
    /// The items that pass the filters, in order: the app's own objects, or a collection's <see cref="PivotItem"/>s.
    /// </summary>
    public IReadOnlyList<object?> InScopeItems { get; }

    /// <summary>The property that orders them, if there is any.</summary>
    public PivotProperty? SortProperty { get; }

    internal ItemsRevision Revision { get; }

    internal SnapshotQuery Query { get; }

    internal int[] Order { get; }

    /// <summary>A bit for each item in scope.</summary>
    internal ulong[] Scope => _scope;

    internal CardLayout Layout { get; }

    internal Coloring Coloring { get; }

    internal TextSearch Search { get; }

    internal IReadOnlyList<FacetCounts> Facets { get; }

    /// <summary>Sums up a property over the items in scope.</summary>
    /// <exception cref="ArgumentException">The collection has no such property.</exception>
    public PivotSummary Summarize(string propertyId) => new(Collection.Require(propertyId), _scope);

    /// <summary>
    /// The lines of a property's check list, as the filter pane has them: texts, or periods of dates, and then "no
    /// value". They are in the order of the sort, or with <paramref name="byCount"/> the commonest first.
    /// </summary>
    /// <exception cref="ArgumentException">The collection has no such property that can be filtered.</exception>
    public IReadOnlyList<FacetValue> GetFacetValues(string propertyId, bool byCount = false)
    {
        var facet = Facets.FirstOrDefault(facet => facet.Column.Property.Id == propertyId)
            ?? throw new ArgumentException(
                $"The collection has no property '{propertyId}' that can be filtered.",
                nameof(propertyId)
            );
        var list = new CheckList(facet, State.ConditionsOf(propertyId), byCount);
        return new MappedList<FacetValue>(list.Count, index => list[index]);
    }

    /// <summary>How its layout follows that of an earlier snapshot.</summary>
    internal LayoutChange ChangeFrom(PivotSnapshot? earlier)
    {
        if (Revision != earlier?.Revision)
            return Revision.DestinationsFrom(earlier?.Revision) is null ? LayoutChange.Replace : LayoutChange.Rearrange;
        var resized = earlier.Query.Settings with { Size = Query.Settings.Size, Scale = Query.Settings.Scale };
        var isResize = Query != earlier.Query && Query == earlier.Query with { Settings = resized };
        return isResize ? LayoutChange.Resize : LayoutChange.Rearrange;
    }

    /// <summary>An item's place in <see cref="InScopeItems"/>, or -1.</summary>
    internal int PlaceOf(int? item) => item is { } index ? Array.IndexOf(Order, index) : -1;
}
