using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// A collection as a <see cref="ViewerState"/> filters, sorts and lays it out, with no UI. For one thread at a time.
/// </summary>
public sealed class PivotView
{
    private readonly LayoutList _layouts = new();
    private ViewerState _state = ViewerState.Empty;
    private int[]? _order;
    private PivotBuckets? _buckets;
    private Coloring? _coloring;
    private (Column Column, int[] Items)? _largestFirst;
    private int[] _keyed = [];

    /// <summary>Creates a view of every item.</summary>
    public PivotView(PivotCollection collection)
    {
        ArgumentNullException.ThrowIfNull(collection);
        Collection = collection;
        Filters = new FilterEngine(collection);
    }

    /// <summary>The collection.</summary>
    public PivotCollection Collection { get; }

    /// <summary>
    /// The layouts that a state may name, at first the built-in ones. Add one before setting a state that names it.
    /// </summary>
    public IList<PivotLayout> Layouts => _layouts;

    /// <summary>
    /// What is asked. Parts that do not fit the collection are dropped and named in <see cref="Warnings"/>; so,
    /// silently, is a selection out of scope.
    /// </summary>
    public ViewerState State
    {
        get => _state;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            var warnings = new List<string>();
            Apply(StateCheck.Fit(FindSelection(value, warnings), Collection, _layouts.Names, warnings));
            Warnings = warnings.ConvertAll(warning => new PivotWarning(warning));
        }
    }

    /// <summary>The colours of the cards, where the state colours them by a property.</summary>
    public PivotColorScheme ColorScheme
    {
        get;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            if (field == value)
                return;
            field = value;
            _coloring = null;
            _buckets = null;
        }
    } = PivotColorScheme.Default;

    /// <summary>The parts of the last state that did not fit the collection, and the failure of its layout.</summary>
    public IReadOnlyList<PivotWarning> Warnings { get; private set; } = [];

    /// <summary>The number of items that pass the filters.</summary>
    public int InScopeCount => Filters.ScopeCount;

    /// <summary>The items that pass the filters, in order. The list does not change with the state.</summary>
    public IReadOnlyList<PivotItem> InScopeItems => MappedList<PivotItem>.Of(Order, item => Collection[item]);

    internal FilterEngine Filters { get; }

    /// <summary>The items in scope that the state selects.</summary>
    internal ItemSet Selected => ItemSet.Of([_state.Selection ?? -1, .. _keyed]).Intersect(Filters.Scope);

    internal Column? SortColumn => Collection.SortColumnFor(_state.SortBy);

    /// <summary>The indexes of the items in scope, in order.</summary>
    internal int[] Order => _order ??= Arranger.Order(Filters, SortColumn, _state.IsDescending);

    /// <summary>The items in scope, parted by the sort property.</summary>
    internal PivotBuckets? Buckets => _buckets ??= SortColumn is { } column ? BucketsOf(column) : null;

    internal Coloring Coloring =>
        _coloring ??= new Coloring(Collection.Count, Collection.Find(_state.ColorBy), _state.ColorScale, ColorScheme);

    /// <summary>Sums up a property over the items in scope.</summary>
    /// <exception cref="ArgumentException">The collection has no such property.</exception>
    public PivotSummary Summarize(string propertyId) => new(Collection.Require(propertyId), Filters.Scope);

    /// <summary>
    /// Draws the items in scope as default cards, with their pictures, the layout's labels and the legend.
    /// </summary>
    /// <param name="canvas">The canvas. Under a scale it gets more pixels.</param>
    /// <param name="size">The room to fill, from the canvas's origin.</param>
    /// <param name="options">The theme and the words. Null means light, and English.</param>
    /// <param name="cancellationToken">Stops the loading of pictures.</param>
    public Task DrawAsync(
        SKCanvas canvas,
        SKSize size,
        PivotDrawingOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(canvas);
        RequireRoom(size);
        return new ViewPainter(this, options ?? new PivotDrawingOptions()).DrawAsync(canvas, size, cancellationToken);
    }

    /// <summary>The number of pictures of some size that show all of a table. Any other view is one.</summary>
    public int CountPages(SKSize size, PivotDrawingOptions? options = null)
    {
        RequireRoom(size);
        return new ViewPainter(this, options ?? new PivotDrawingOptions()).CountPages(size);
    }

    /// <summary>Follows a state that has been fitted to the collection.</summary>
    internal void Apply(ViewerState state)
    {
        var sameScope = state.HasFiltersOf(_state);
        if (!sameScope)
        {
            Filters.Apply(state);
            _largestFirst = null;
        }
        var sameOrder = sameScope && state.SortBy == _state.SortBy && state.IsDescending == _state.IsDescending;
        var sameColors = state.ColorBy == _state.ColorBy && state.ColorScale == _state.ColorScale;
        if (!sameOrder)
            _order = null;
        if (!sameColors)
            _coloring = null;
        if (!sameOrder || !sameColors || state.BinScale != _state.BinScale)
            _buckets = null;
        _state =
            state.Selection is { } item && Bits.Get(Filters.Scope, item) == 0 ? state with { Selection = null } : state;
    }

    /// <summary>Places the items in scope, by default with the layout that the state names.</summary>
    internal CardLayout Arrange(
        LayoutSettings settings,
        PivotLayout? layout = null,
        CancellationToken cancellation = default
    )
    {
        var input = new LayoutInput(
            Collection,
            _state,
            Order,
            column => column is null ? Buckets : BucketsOf(column),
            UnstackedBucketsOf,
            LargestFirst,
            Coloring
        );
        return PivotLayoutContext.Run(layout ?? PivotLayout.For(_state, _layouts), input, settings, cancellation);
    }

    /// <summary>Does the slow work that a viewer needs done before it shows the collection, on all cores.</summary>
    internal void Prepare()
    {
        var lists = Collection.Columns.OfType<TextColumn>().Where(column => column.Property.CanFilter);
        Parallel.Invoke([
            () => _ = Filters.Facets,
            () => _ = Order,
            () => _ = Coloring,
            () => PropertyRanking.Of(Collection),
            .. lists.Select(column => (Action)(() => TextOrder.Of(column))),
        ]);
    }

    internal void Warn(string message)
    {
        if (!Warnings.Any(warning => warning.Message == message))
            Warnings = [.. Warnings, new PivotWarning(message)];
    }

    private static void RequireRoom(SKSize size)
    {
        if (!(size.Width > 0 && size.Height > 0 && float.IsFinite(size.Width * size.Height)))
            throw new ArgumentOutOfRangeException(
                nameof(size),
                size,
                "The width and the height must be finite, and above zero."
            );
    }

    private ViewerState FindSelection(ViewerState state, List<string> warnings)
    {
        _keyed = [];
        if (state.SelectionKeys.IsEmpty)
            return state;
        _keyed = SavedKeys.Find(Collection, state.SelectionKeys, state.Selection!.Value);
        if (_keyed[0] >= 0)
            return state with { Selection = _keyed[0], SelectionKeys = state.SelectionKeys };
        warnings.Add(StateCheck.SelectionIsGone);
        return state with { Selection = null };
    }

    private PivotBuckets BucketsOf(Column column) => Coloring.Stack(UnstackedBucketsOf(column), column);

    private PivotBuckets UnstackedBucketsOf(Column column) =>
        Arranger.Buckets(Filters, column, _state.IsDescending, _state.BinScale);

    /// <summary>It is kept, since people try one grouping after another of the same number.</summary>
    private int[] LargestFirst(Column column)
    {
        if (_largestFirst?.Column != column)
            _largestFirst = (column, Arranger.Order(Filters, column, descending: true));
        return _largestFirst.Value.Items;
    }
}
