using System.Collections.Immutable;

namespace Footlight.Pivot;

/// <summary>How the cards are laid out.</summary>
public enum PivotViewKind
{
    /// <summary>In rows, fitted to the window.</summary>
    Grid,

    /// <summary>Stacked in columns, by the values of the sort property.</summary>
    Graph,

    /// <summary>By another <see cref="PivotLayout"/>, which <see cref="ViewerState.ViewName"/> names.</summary>
    Custom,
}

/// <summary>
/// Everything that is asked of a viewer: filters, search, sort, view, colour and selection. It never changes; use
/// <c>with</c>.
/// </summary>
public sealed record ViewerState
{
    /// <summary>Every item, in the grid, in the default order.</summary>
    public static ViewerState Empty { get; } = new();

    /// <summary>Words that an item's searchable text must all contain.</summary>
    public string Search
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>The id of the property to sort by. Null means the first that can be filtered.</summary>
    public string? SortBy { get; init; }

    /// <summary>Whether the largest values come first.</summary>
    public bool IsDescending { get; init; }

    /// <summary>The kind of layout. To choose a custom one, set <see cref="ViewName"/>.</summary>
    public PivotViewKind View
    {
        get =>
            ViewName switch
            {
                ViewNames.Grid => PivotViewKind.Grid,
                ViewNames.Graph => PivotViewKind.Graph,
                _ => PivotViewKind.Custom,
            };
        init =>
            ViewName = value switch
            {
                PivotViewKind.Grid => ViewNames.Grid,
                PivotViewKind.Graph => ViewNames.Graph,
                PivotViewKind.Custom when View == PivotViewKind.Custom => ViewName,
                _ => throw new ArgumentOutOfRangeException(nameof(value), "Choose a custom layout by its ViewName."),
            };
    }

    /// <summary>The <see cref="PivotLayout.Name"/> of the layout, such as <c>grid</c> or <c>scatter</c>.</summary>
    public string ViewName
    {
        get;
        init => field = ViewNames.Require(value);
    } = ViewNames.Grid;

    /// <summary>The id of the property that colours the cards, if any.</summary>
    public string? ColorBy { get; init; }

    /// <summary>
    /// The id of the property across a scatter plot, or of a map's longitude. Null lets it be chosen.
    /// </summary>
    public string? XBy { get; init; }

    /// <summary>The id of the property up a scatter plot, or of a map's latitude. Null lets it be chosen.</summary>
    public string? YBy { get; init; }

    /// <summary>
    /// The id of the number that gives cards their area in a scatter plot, a map or a treemap, and that the graph's
    /// <see cref="Aggregate"/> is of.
    /// </summary>
    public string? SizeBy { get; init; }

    /// <summary>
    /// What the height of the graph's columns stands for. Without <see cref="SizeBy"/>, it is a count.
    /// </summary>
    public PivotAggregate Aggregate
    {
        get;
        init => field = Defined(value);
    }

    /// <summary>The scale of <see cref="XBy"/>.</summary>
    public PivotScale XScale
    {
        get;
        init => field = Defined(value);
    }

    /// <summary>The scale of <see cref="YBy"/>.</summary>
    public PivotScale YScale
    {
        get;
        init => field = Defined(value);
    }

    /// <summary>How numbers are parted into the graph's columns and the treemap's groups.</summary>
    public PivotScale BinScale
    {
        get;
        init => field = Defined(value);
    }

    /// <summary>How numbers are parted into colours.</summary>
    public PivotScale ColorScale
    {
        get;
        init => field = Defined(value);
    }

    /// <summary>The ids of the properties that come first in the filter pane. The others follow as declared.</summary>
    public ImmutableArray<string> FacetOrder
    {
        get;
        init => field = value.IsDefault ? [] : value;
    } = [];

    /// <summary>The selected item's index in its collection, whatever the filter and order.</summary>
    public int? Selection
    {
        get;
        init
        {
            if (value < 0)
                throw new ArgumentOutOfRangeException(nameof(value));
            if (value != field)
                SelectionKeys = [];
            field = value;
        }
    }

    /// <summary>
    /// What finds the selected items again when their indexes have changed. The first is of <see cref="Selection"/>,
    /// which must be set before.
    /// </summary>
    internal ImmutableArray<string> SelectionKeys { get; init; } = [];

    /// <summary>The items that were kept or excluded by hand, if any.</summary>
    internal ItemSubset? Subset { get; init; }

    /// <summary>One filter a property, in the order in which they were first set.</summary>
    public ImmutableArray<PropertyFilter> Filters { get; internal init; } = [];

    /// <summary>The filters and the search alone, as text.</summary>
    internal string FilterText => Empty.WithFiltersOf(this).ToString();

    /// <summary>Reads the text that <see cref="ToString"/> writes.</summary>
    /// <exception cref="PivotException">The text is malformed.</exception>
    public static ViewerState Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return StateText.Parse(text);
    }

    /// <summary>
    /// Keeps the items that have any of these values of a text property. With no values, clears the property's filter.
    /// </summary>
    public ViewerState WithValues(string propertyId, params IEnumerable<string> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return WithFilter(
            propertyId,
            values.Select(value => new ValueCondition(
                value ?? throw new ArgumentException("A value is null.", nameof(values))
            ))
        );
    }

    /// <summary>Keeps the items with a number in a range, its ends included. A null end is open.</summary>
    public ViewerState WithRange(string propertyId, double? minimum, double? maximum)
    {
        if (minimum is double.NaN || maximum is double.NaN)
            throw new ArgumentOutOfRangeException(
                minimum is double.NaN ? nameof(minimum) : nameof(maximum),
                "An end of a range is NaN. Use null for an open end."
            );
        return WithRange(
            propertyId,
            minimum is { } low ? ScalarText.Of(low) : null,
            maximum is { } high ? ScalarText.Of(high) : null
        );
    }

    /// <summary>Keeps the items with a date in a range, its ends included. A null end is open.</summary>
    public ViewerState WithDateRange(string propertyId, DateTime? earliest, DateTime? latest) =>
        WithRange(
            propertyId,
            earliest is { } low ? ScalarText.Of(low) : null,
            latest is { } high ? ScalarText.Of(high) : null
        );

    /// <summary>The state as text that can stand in a link, such as <c>Make=EQ.Ford&amp;$view$=2</c>.</summary>
    public override string ToString() => StateText.Write(this);

    /// <inheritdoc/>
    public bool Equals(ViewerState? other) =>
        other is not null
        && HasFiltersOf(other)
        && HasOrderOf(other)
        && ColorBy == other.ColorBy
        && ColorScale == other.ColorScale
        && HasSelectionOf(other)
        && FacetOrder.SequenceEqual(other.FacetOrder);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(Filters.Length, Search, SortBy, IsDescending, ViewName, ColorBy, Selection);

    internal bool HasFiltersOf(ViewerState other) =>
        Search == other.Search && Subset == other.Subset && Filters.SequenceEqual(other.Filters);

    /// <summary>Whether the same items would be put in the same places.</summary>
    internal bool HasOrderOf(ViewerState other) =>
        (SortBy, IsDescending, ViewName) == (other.SortBy, other.IsDescending, other.ViewName)
        && (XBy, YBy, SizeBy, Aggregate) == (other.XBy, other.YBy, other.SizeBy, other.Aggregate)
        && (XScale, YScale, BinScale) == (other.XScale, other.YScale, other.BinScale);

    internal bool HasSelectionOf(ViewerState other) =>
        Selection == other.Selection && SelectionKeys.SequenceEqual(other.SelectionKeys);

    internal ViewerState WithFiltersOf(ViewerState other) =>
        this with
        {
            Filters = other.Filters,
            Search = other.Search,
            Subset = other.Subset,
        };

    /// <summary>
    /// The state after a person's choice of a view. A map's axes suit no other view, nor theirs a map.
    /// </summary>
    internal ViewerState InView(string name)
    {
        var keepsAxes = (name == ViewNames.Map) == (ViewName == ViewNames.Map);
        return keepsAxes ? this with { ViewName = name } : this with { ViewName = name, XBy = null, YBy = null };
    }

    internal ImmutableArray<FilterCondition> ConditionsOf(string propertyId) =>
        Filters.FirstOrDefault(filter => filter.PropertyId == propertyId)?.Conditions ?? [];

    /// <summary>Keeps the items that meet any of these conditions. With none, clears the property's filter.</summary>
    public ViewerState WithFilter(string propertyId, params IEnumerable<FilterCondition> conditions)
    {
        ArgumentNullException.ThrowIfNull(propertyId);
        ArgumentNullException.ThrowIfNull(conditions);
        var filter = new PropertyFilter(propertyId, [.. conditions.Distinct()]);
        if (!filter.Conditions.All(IsComplete))
            throw new ArgumentException("A condition or its value is null, or a range has no end.", nameof(conditions));
        var old = Filters.FirstOrDefault(other => other.PropertyId == propertyId);
        var filters = old is null ? Filters.Add(filter) : Filters.Replace(old, filter);
        return this with { Filters = filters.RemoveAll(other => other.Conditions.IsEmpty) };
    }

    internal ViewerState WithToggled(string propertyId, FilterCondition condition)
    {
        var conditions = ConditionsOf(propertyId);
        return WithFilter(
            propertyId,
            conditions.Contains(condition) ? conditions.Remove(condition) : conditions.Add(condition)
        );
    }

    private static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));

    private static bool IsComplete(FilterCondition? condition) =>
        condition switch
        {
            RangeCondition { Lower: null, Upper: null } => false,
            RangeCondition range => range.Lower is not { Value: null } && range.Upper is not { Value: null },
            _ => condition is MissingCondition or ValueCondition { Value: not null },
        };

    private ViewerState WithRange(string propertyId, string? low, string? high)
    {
        if (low is null && high is null)
            return WithFilter(propertyId);
        return WithFilter(
            propertyId,
            new RangeCondition(low is null ? null : new RangeBound(low), high is null ? null : new RangeBound(high))
        );
    }
}
