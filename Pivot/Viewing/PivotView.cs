using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A collection as a <see cref="ViewerState"/> filters, sorts and lays it out, with no UI. For one thread at a time.</summary>
public sealed class PivotView
{
    private ViewerState _state = ViewerState.Empty;
    private Arrangement? _grid;
    private Arrangement? _graph;
    private Coloring? _coloring;

    /// <summary>Creates a view of every item.</summary>
    public PivotView(PivotCollection collection)
    {
        ArgumentNullException.ThrowIfNull(collection);
        (Collection, Filters) = (collection, new FilterEngine(collection));
    }

    /// <summary>The collection.</summary>
    public PivotCollection Collection { get; }

    /// <summary>What is asked. Parts that do not fit the collection are dropped and named in <see cref="Warnings"/>; so, silently, is a selection out of scope.</summary>
    public ViewerState State
    {
        get => _state;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            var warnings = new List<string>();
            var state = StateCheck.Fit(value, Collection, warnings);
            var sameScope = state.HasFiltersOf(_state);
            if (!sameScope)
                Filters.Apply(state);
            if (!sameScope || !(state with { View = _state.View }).HasOrderOf(_state))
                _grid = _graph = null;
            if (state.ColorBy != _state.ColorBy)
                (_coloring, _graph) = (null, null);
            _state = state.Selection is { } item && Bits.Get(Filters.Scope, item) == 0 ? state with { Selection = null } : state;
            Warnings = warnings.ConvertAll(warning => new PivotWarning(warning));
        }
    }

    /// <summary>The parts of the last state that did not fit the collection.</summary>
    public IReadOnlyList<PivotWarning> Warnings { get; private set; } = [];

    /// <summary>The number of items that pass the filters.</summary>
    public int InScopeCount => Filters.ScopeCount;

    /// <summary>The items that pass the filters, in order. The list does not change with the state.</summary>
    public IReadOnlyList<PivotItem> InScopeItems => MappedList<PivotItem>.Of(Order, item => Collection[item]);

    internal FilterEngine Filters { get; }

    internal Column? SortColumn => Collection.Find(_state.SortBy) ?? Collection.Columns.FirstOrDefault(column => column.Property.CanFilter);

    /// <summary>The indexes of the items in scope, in order.</summary>
    internal int[] Order => Grid.Cards;

    internal Arrangement Arrangement =>
        _state.View == PivotViewKind.Graph && SortColumn is { } column ? _graph ??= Coloring.Stack(Arranger.Graph(Filters, column, _state.IsDescending), column) : Grid;

    internal Coloring Coloring => _coloring ??= new Coloring(Collection.Count, Collection.Find(_state.ColorBy));

    private Arrangement Grid => _grid ??= Arranger.Grid(Filters, SortColumn, _state.IsDescending);

    /// <summary>Sums up a property over the items in scope.</summary>
    /// <exception cref="ArgumentException">The collection has no such property.</exception>
    public PivotSummary Summarize(string propertyId) =>
        new(Collection.Find(propertyId) ?? throw new ArgumentException($"The collection has no property '{propertyId}'.", nameof(propertyId)), Filters.Scope);

    /// <summary>Draws the items in scope as default cards, with their pictures, the graph's labels and the legend.</summary>
    /// <param name="canvas">The canvas. Under a scale it gets more pixels.</param>
    /// <param name="size">The room to fill, from the canvas's origin.</param>
    /// <param name="options">The theme and the words. Null means light, and English.</param>
    /// <param name="cancellationToken">Stops the loading of pictures.</param>
    public Task DrawAsync(SKCanvas canvas, SKSize size, PivotDrawingOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(canvas);
        if (!(size.Width > 0 && size.Height > 0 && float.IsFinite(size.Width * size.Height)))
            throw new ArgumentOutOfRangeException(nameof(size), size, "The width and the height must be finite, and above zero.");
        return new Poster(this, options ?? new PivotDrawingOptions()).DrawAsync(canvas, size, cancellationToken);
    }

    /// <summary>The sort property's filter after a click on a bucket. Round ends may reach past the filter in force, and must not widen it.</summary>
    internal IEnumerable<FilterCondition> ConditionsWithin(Bucket bucket)
    {
        var inForce = _state.ConditionsOf(SortColumn!.Property.Id);
        if (inForce.IsEmpty || bucket.Conditions is not [RangeCondition range])
            return bucket.Conditions;
        if (SortColumn is not ScalarColumn column)
            return inForce.All(condition => condition is RangeCondition) ? bucket.Conditions : TextWithin((TextColumn)SortColumn, range);

        var own = KeyRange.Of(column, range)!.Value;
        return inForce
            .Select(condition => (Condition: condition, Keys: KeyRange.Of(column, condition)!.Value))
            .Where(other => other.Keys.First <= own.Last && other.Keys.Last >= own.First)
            .Select(other => other.Condition is RangeCondition wide
                ? new RangeCondition(other.Keys.First > own.First ? wide.Lower : range.Lower, other.Keys.Last < own.Last ? wide.Upper : range.Upper)
                : other.Condition);
    }

    /// <summary>Does the slow work that a viewer needs done before it shows the collection. Meant for a background thread.</summary>
    internal void Prepare()
    {
        var lists = Collection.Columns.OfType<TextColumn>().Where(column => column.Property.CanFilter);
        Parallel.Invoke([() => _ = Filters.Facets, () => _ = Arrangement, () => _ = Coloring, .. lists.Select(column => (Action)(() => TextOrder.Of(column)))]);
    }

    private IEnumerable<FilterCondition> TextWithin(TextColumn column, RangeCondition range) =>
        TextOrder.Of(column).Between(range).Where(code => Filters.FilterOf(column)!.Accepts(code)).Select(code => new ValueCondition(column.Label(code).ToString()));
}
