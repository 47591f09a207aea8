using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>One reading of an ItemsSource.</summary>
/// <param name="View">Its columns and indexes.</param>
/// <param name="Items">The app's objects. Null if the source is itself a <see cref="PivotCollection"/>.</param>
internal sealed record Edition(PivotView View, object?[]? Items)
{
    /// <summary>Where the last edition's items went, as <see cref="ItemMatcher.Destinations"/>. Null for a new source.</summary>
    public int[]? Destinations { get; init; }

    /// <summary>The items that announced a change since the last edition.</summary>
    public IReadOnlyList<int> Changed { get; init; } = [];

    public IReadOnlyList<PivotException> Problems { get; init; } = [];

    /// <summary>Why there are no items, if the source could not be read.</summary>
    public string? Failure { get; init; }

    public object? this[int item] => Items is null ? View.Collection[item] : Items[item];

    /// <summary>A list that holds on to this edition alone. A caller's own lambda would share its closure, and could keep every earlier edition alive.</summary>
    public IReadOnlyList<object?> ItemsAt(int[] order) => MappedList<object?>.Of(order, item => this[item]);

    public int? IndexOf(object? item)
    {
        if (item is null || Items is null)
            return item is PivotItem handle && handle.Collection == View.Collection ? handle.Index : null;
        // Of two equal records, the very one.
        var index = Array.FindIndex(Items, other => other == item);
        return (index >= 0 ? index : Array.IndexOf(Items, item)) is >= 0 and var found ? found : null;
    }
}

/// <summary>What a viewer shows and what is asked of it. The control and each of its panes read it, ask it for changes, and follow it. UI thread only.</summary>
internal sealed class ViewerSession
{
    private readonly HashSet<string> _reported = [];

    // Whether the state holds something from the app that no collection has been asked about yet.
    private bool _isUnchecked;
    private Func<Edition, int?>? _waitingSelection;

    /// <summary>For the panes. The state or the edition may have changed.</summary>
    public event Action? Changed;

    /// <summary>For the control, after the panes, since the app's handlers may ask for more changes.</summary>
    public event Action? Published;

    public event Action? ProgressChanged;

    public event Action<PivotException>? ProblemFound;

    public Edition Edition { get; private set; } = new(new PivotView(new PivotCollection(0, [])), []);

    public PivotView View => Edition.View;

    public PivotCollection Collection => View.Collection;

    public ViewerState State { get; private set; } = ViewerState.Empty;

    public StateHistory History { get; } = new();

    public PivotViewerStrings Strings { get; private set; } = new();

    public string Name => Collection.Name ?? Strings.AllItems;

    /// <summary>Whether a new source is on its way.</summary>
    public bool IsLoading { get; private set; }

    /// <summary>From 0 to 1, while a source that takes a noticeable time is read.</summary>
    public double? Progress
    {
        get;
        set
        {
            field = value;
            ProgressChanged?.Invoke();
        }
    }

    /// <summary>The selected item, once the state has been fitted to the edition on show.</summary>
    public int? Selection => View.State.Selection;

    private bool CanFit => !IsLoading && Collection.Columns.Count > 0;

    public void Expect()
    {
        if (!IsLoading && Selection is { } selected && Edition[selected] is var item)
            (State, _waitingSelection) = (State with { Selection = null }, edition => edition.IndexOf(item));
        IsLoading = true;
        ProgressChanged?.Invoke();
    }

    public void Load(Edition edition)
    {
        if (edition.Destinations is not { } destinations)
        {
            History.Clear();
            _reported.Clear();
        }
        else if (Selection is { } selected)
        {
            State = State with { Selection = destinations[selected] >= 0 ? destinations[selected] : null };
        }
        (Edition, IsLoading, Progress) = (edition, false, null);
        if (_waitingSelection is { } select)
        {
            View.State = State;
            (State, _waitingSelection) = (State with { Selection = select(edition) }, null);
        }
        Follow(State);
        foreach (var problem in edition.Problems)
            Report(problem);
    }

    /// <summary>Follows the app. What does not fit the collection is reported.</summary>
    public void Ask(ViewerState state)
    {
        if (state == State)
            return;
        _isUnchecked = true;
        if (state.Selection is not null)
            _waitingSelection = null;
        Follow(state, records: CanFit);
    }

    /// <summary>Follows a person's filter, sort or view. The selection is let go, so that they see the cards move.</summary>
    public void Explore(ViewerState state, object? gesture = null)
    {
        if (state with { Selection = State.Selection } != State)
            Follow(state with { Selection = null }, records: true, gesture);
    }

    public void ClearFilters() => Explore(State.WithFiltersOf(ViewerState.Empty));

    /// <summary>Filters to one of the graph's columns.</summary>
    public void DrillInto(Bucket bucket)
    {
        if (bucket.Count > 0)
            Explore(State.WithFilter(View.SortColumn!.Property.Id, View.ConditionsWithin(bucket)));
    }

    public void Select(int? item) => Select(_ => item);

    /// <summary>Selects now, or if a source is on its way once it has come.</summary>
    public void Select(Func<Edition, int?> choose)
    {
        if (IsLoading)
            _waitingSelection = choose;
        else if (choose(Edition) is var item && item != State.Selection)
            Follow(State with { Selection = item });
    }

    /// <summary>Moves the selection along the items in scope.</summary>
    public void SelectNext(int step)
    {
        if (PlaceOfSelection() + step is var place && (uint)place < (uint)View.Order.Length)
            Select(View.Order[place]);
    }

    public int PlaceOfSelection() => Selection is { } item ? Array.IndexOf(View.Order, item) : -1;

    public void Reword(PivotViewerStrings strings)
    {
        Strings = strings;
        Follow(State);
    }

    public void GoBack() => Follow(History.Back(State));

    public void GoForward() => Follow(History.Forward(State));

    /// <summary>Each filter in words, with the state that would be left without it.</summary>
    public IEnumerable<(string Name, string Values, ViewerState Without)> DescribeFilters()
    {
        foreach (var filter in View.State.Filters)
        {
            var column = Collection.Find(filter.PropertyId)!;
            yield return (column.Property.DisplayName, FilterWording.Describe(column, filter.Conditions, Strings.NoValue), State.WithFilter(filter.PropertyId));
        }
        if (View.State.Search is { Length: > 0 } search)
            yield return (Strings.Search, search, State with { Search = "" });
    }

    public void Report(PivotException problem)
    {
        if (_reported.Add(problem.Message))
            ProblemFound?.Invoke(problem);
    }

    private void Follow(ViewerState state, bool records = false, object? gesture = null)
    {
        var (before, reports) = (State, _isUnchecked && CanFit);
        if (!IsLoading)
            View.State = state;
        State = CanFit ? View.State : state;
        _isUnchecked &= !reports;
        var warnings = reports ? View.Warnings : [];
        if (records)
            History.Record(before, State, gesture);
        Changed?.Invoke();
        Published?.Invoke();
        foreach (var warning in warnings)
            Report(new PivotException(PivotFailureReason.InvalidState, warning.Message));
    }
}
