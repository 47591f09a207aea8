using System.ComponentModel;

namespace Footlight.Pivot;

/// <summary>
/// A collection being explored, with no UI: its state, selection and history, and the <see cref="Snapshot"/> that
/// answers them. A change of state takes effect at once. For a large collection the snapshot follows from the thread
/// pool, and the newest request wins.
/// </summary>
/// <remarks>
/// Use it from the thread that made it. Results come back through that thread's <see cref="SynchronizationContext"/>;
/// if it has none, their events are raised on the thread pool.
/// </remarks>
public sealed class PivotSession : INotifyPropertyChanged
{
    // Each try is undone only by a change of state while it ran. After the last, the difference is made up inline.
    private const int MostTriesToPrepare = 4;

    private readonly Lock _gate = new();
    private readonly SynchronizationContext? _context;
    private readonly SnapshotWorker _worker;
    private readonly SelectionModel _selection = new();
    private readonly StateHistory _history = new();
    private readonly LayoutList _layouts;
    private readonly HashSet<string> _reported = [];
    private readonly Queue<PivotException> _problems = [];
    private readonly PropertyAnnouncer _announcer;
    private LayoutSettings _settings = LayoutSettings.None;
    private TaskCompletionSource<PivotSnapshot>? _settled;
    private int _loadSerial;

    // Without its selection. It is fitted once there are properties to fit it to.
    private ViewerState _state = ViewerState.Empty;

    // Whether the state holds something from the app that no collection has been asked about yet.
    private bool _isUnchecked;

    /// <summary>Creates a session with no items.</summary>
    public PivotSession()
        : this(SynchronizationContext.Current) { }

    internal PivotSession(SynchronizationContext? context)
    {
        _context = context;
        _worker = new SnapshotWorker(finish => Post(() => Change(finish)), GiveUp);
        _layouts = new LayoutList(() => Change(() => Apply(_state)));
        SelectedItems = new PivotSelection(this);
        _announcer = new PropertyAnnouncer(
            (nameof(State), () => State),
            (nameof(Snapshot), () => Snapshot),
            (nameof(SelectedItem), () => SelectedItem),
            (nameof(IsUpdating), () => IsUpdating),
            (nameof(IsLoading), () => IsLoading),
            (nameof(CanGoBack), () => CanGoBack),
            (nameof(CanGoForward), () => CanGoForward)
        );
    }

    /// <inheritdoc/>
    public event PropertyChangedEventHandler? PropertyChanged;

    /// <summary>
    /// Raised once after each change, when every property has its new value. It is what a pane follows.
    /// </summary>
    public event EventHandler? Changed;

    /// <summary>
    /// A value, a layout or a part of a state could not be used. Each problem is raised once for a source.
    /// </summary>
    public event EventHandler<PivotException>? ProblemReported;

    /// <summary>
    /// For the host, after <see cref="Changed"/>, so that the panes are up to date when an app's handlers run.
    /// </summary>
    internal event Action? Announced;

    internal event Action? ProgressChanged;

    /// <summary>
    /// Everything that is asked. Parts that do not fit the collection are dropped and reported; so, silently, is a
    /// selection out of scope.
    /// </summary>
    public ViewerState State
    {
        get
        {
            lock (_gate)
                return _selection.AddTo(_state, Collection, StandingSelection);
        }
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value == State)
                return;
            Change(() =>
            {
                var before = State;
                var selects = !value.HasSelectionOf(before);
                if (selects)
                    AskToSelect(SelectionRequest.Of(value));
                _isUnchecked = true;
                Apply(value, resolves: selects);
                if (CanFit)
                    _history.Record(before, State, gesture: null);
            });
        }
    }

    /// <summary>The newest answer. While <see cref="IsUpdating"/>, it is the answer to an earlier state.</summary>
    public PivotSnapshot Snapshot => _worker.Snapshot;

    /// <summary>Whether the snapshot for the <see cref="State"/> is still being worked out.</summary>
    public bool IsUpdating => _worker.IsBehind;

    /// <summary>Whether another source is on its way. A state that is set meanwhile waits for it.</summary>
    public bool IsLoading { get; private set; }

    /// <summary>
    /// The selected item, as <see cref="PivotSnapshot.InScopeItems"/> has it. One that is not in scope selects nothing.
    /// One that has not been read yet is selected when it has.
    /// </summary>
    public object? SelectedItem
    {
        get
        {
            lock (_gate)
                return _selection.Pending?.Item ?? (StandingSelection is { } item ? Revision[item] : null);
        }
        set
        {
            var current = SelectedItem;
            var isSame = value == current || (value is PivotItem or ValueType && value.Equals(current));
            if (!isSame)
                Select(value is null ? null : new SelectionRequest(Item: value));
        }
    }

    /// <summary>All the selected items. It is the same object for the session's whole life.</summary>
    public PivotSelection SelectedItems { get; }

    /// <summary>The colours of the cards, where the state colours them by a property.</summary>
    public PivotColorScheme ColorScheme
    {
        get;
        set
        {
            field = value ?? throw new ArgumentNullException(nameof(value));
            Change(() => _worker.Ask(_worker.Query with { Colors = value }));
        }
    } = PivotColorScheme.Default;

    /// <summary>
    /// The layouts that a state may name, at first the built-in ones. Add one before setting a state that names it.
    /// </summary>
    public IList<PivotLayout> Layouts => _layouts;

    /// <summary>Whether there is an earlier state to return to.</summary>
    public bool CanGoBack => _history.CanGoBack;

    /// <summary>Whether <see cref="GoBack"/> can be undone.</summary>
    public bool CanGoForward => _history.CanGoForward;

    /// <summary>From 0 to 1, while a source that takes a noticeable time is read.</summary>
    internal double? Progress
    {
        get;
        set
        {
            field = value;
            ProgressChanged?.Invoke();
        }
    }

    /// <summary>Whether the source has changes that have not been read.</summary>
    internal Func<bool> IsStale { get; set; } = () => false;

    internal ItemsRevision Revision => Snapshot.Revision;

    internal PivotCollection Collection => Snapshot.Collection;

    /// <summary>The selected item's index in <see cref="Collection"/>.</summary>
    internal int? Selection => _selection.Current;

    /// <summary>The selection, unless the app has asked for one in the source that is on its way.</summary>
    internal int? StandingSelection => IsLoading && IsSelectionPending ? null : Selection;

    internal bool IsSelectionPending => _selection.Pending is not null;

    internal SelectionRequest? PendingSelection => _selection.Pending;

    internal ItemSet SelectedSet => _selection.Items;

    /// <summary>
    /// The selected item, unless it was selected as one of many: the one to fly to and show the details of.
    /// </summary>
    internal int? OpenedItem => _selection.IsGathered || _selection.IsStandIn ? null : Selection;

    /// <summary>The selected items, if they were selected as many.</summary>
    internal ItemSet? GatheredItems => _selection.IsGathered ? _selection.Items : null;

    /// <summary>Whether an item stands in whenever none is selected.</summary>
    internal bool RequiresSelection
    {
        get;
        set => Change(() => field = value);
    }

    internal bool AllowsManySelected
    {
        get => _selection.AllowsMany;
        set =>
            Change(() =>
            {
                _selection.AllowsMany = value;
                if (!value && _selection.IsGathered)
                    _selection.Select(Selection);
            });
    }

    internal PivotProperty? SortProperty => Collection.SortColumnFor(FittedState.SortBy)?.Property;

    /// <summary>The state that the items on show are being brought to.</summary>
    internal ViewerState FittedState => _worker.Query.State;

    private bool CanFit => !IsLoading && Collection.Columns.Count > 0;

    /// <summary>
    /// Replaces the items. The state is kept, and so is the selection if both collections have a key. Of several calls
    /// the last wins.
    /// </summary>
    public Task LoadAsync(PivotCollection collection)
    {
        ArgumentNullException.ThrowIfNull(collection);
        ExpectSource();
        return LoadAsync(new ItemsRevision(collection, null));
    }

    /// <summary>The snapshot, once the session is neither loading nor updating.</summary>
    public Task<PivotSnapshot> GetSnapshotAsync(CancellationToken cancellationToken = default)
    {
        lock (_gate)
        {
            if (!IsLoading && !IsUpdating)
                return Task.FromResult(Snapshot);
            _settled ??= new TaskCompletionSource<PivotSnapshot>(TaskCreationOptions.RunContinuationsAsynchronously);
            return _settled.Task.WaitAsync(cancellationToken);
        }
    }

    /// <summary>
    /// Follows a person's filter, sort or view, as a pane does. One selected item is let go, so that they see the cards
    /// move. A selection of many, or a table's, lasts until the filters change.
    /// </summary>
    /// <param name="state">The new state.</param>
    /// <param name="gesture">
    /// Changes in a row with the same object, such as those of one drag, make one step of the history.
    /// </param>
    public void Navigate(ViewerState state, object? gesture = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state with { Selection = null } == _state)
            return;
        Change(() =>
        {
            var before = _state;
            var hasTable = before.ViewName == ViewNames.Table || state.ViewName == ViewNames.Table;
            if (!state.HasFiltersOf(before) || !(_selection.IsGathered || hasTable))
                _selection.Select(null);
            _isUnchecked = true;
            Apply(state);
            _history.Record(before, _state, gesture);
        });
    }

    /// <summary>Navigates to the state without its filters and its search.</summary>
    public void ClearFilters() => Navigate(State.WithFiltersOf(ViewerState.Empty));

    /// <summary>Returns to the last filters, sort and view, if there are any.</summary>
    public void GoBack() => Travel(CanGoBack, _history.Back);

    /// <summary>Undoes <see cref="GoBack"/>, if it can.</summary>
    public void GoForward() => Travel(CanGoForward, _history.Forward);

    /// <summary>
    /// The snapshot for the state of this moment, even if the thread has to wait for it. It announces nothing.
    /// </summary>
    internal PivotSnapshot WaitForSnapshot()
    {
        lock (_gate)
            return IsUpdating ? _worker.Builder.Build(_worker.Query) : Snapshot;
    }

    /// <summary>Follows a person's choice of an item on show.</summary>
    internal void SelectItem(int? item) =>
        Change(() =>
        {
            _selection.Select(item);
            _selection.Narrow(IsInScope);
        });

    /// <summary>Follows a person's choice of many items.</summary>
    internal void Gather(ItemSet items, int? otherwiseCurrent = null) =>
        Change(() =>
        {
            _selection.Gather(items, otherwiseCurrent);
            _selection.Narrow(IsInScope);
        });

    /// <summary>Moves the selection along the items on show.</summary>
    internal void SelectNext(int step)
    {
        var order = Snapshot.Order;
        var place = Snapshot.PlaceOf(Selection) + step;
        if ((uint)place < (uint)order.Length)
            SelectItem(order[place]);
    }

    /// <summary>Filters to one of a layout's buckets.</summary>
    internal void DrillInto(PivotBucket bucket)
    {
        if (bucket.Count > 0)
            Navigate(bucket.Narrow(State));
    }

    internal void Select(SelectionRequest? request) =>
        Change(() =>
        {
            AskToSelect(request);
            ResolveSelection();
        });

    /// <summary>Has the flight to each large snapshot planned on the thread pool too.</summary>
    internal void PlanAheadIn(Viewport viewport) =>
        _worker.Prepare = (next, shown) =>
            viewport.PlanAhead(
                next.Layout,
                next.Coloring,
                next.Revision.DestinationsFrom(shown.Revision),
                next.ChangeFrom(shown)
            );

    /// <summary>Tells the layouts of the host's room.</summary>
    internal void SetLayoutSettings(LayoutSettings settings)
    {
        if (settings == _settings)
            return;
        Change(() =>
        {
            _settings = settings;
            _worker.Ask(_worker.Query with { Settings = settings });
        });
    }

    /// <summary>Another source is on its way. Any load that is under way is dropped.</summary>
    internal void ExpectSource() =>
        Change(() =>
        {
            _loadSerial++;
            IsLoading = true;
            _selection.ExpectSource();
        });

    /// <summary>
    /// Indexes a revision, and then switches to it in one step, so that the selection and the snapshot are always of
    /// the same items.
    /// </summary>
    internal async Task LoadAsync(ItemsRevision revision, Action? switching = null)
    {
        var serial = _loadSerial;
        var builder = new SnapshotBuilder(revision);
        SnapshotQuery? prepared = null;
        try
        {
            for (var tries = 0; builder.IsLarge && tries < MostTriesToPrepare && serial == _loadSerial; tries++)
            {
                var query = QueryFor(StateIn(revision), revision.Collection, []);
                if (query == prepared)
                    break;
                await _worker.BuildAsync(builder, query, CancellationToken.None);
                prepared = query;
            }
        }
        catch (Exception) when (serial != _loadSerial)
        {
            // It was being prepared against items that a newer load has replaced, and is dropped anyway.
        }
        catch (Exception error)
            when (error is OutOfMemoryException or AggregateException { InnerException: OutOfMemoryException })
        {
            revision = ItemsRevision.Empty(OutOfMemory(error));
            builder = new SnapshotBuilder(revision);
        }
        switching?.Invoke();
        Change(() =>
        {
            if (serial == _loadSerial)
                Switch(revision, builder);
        });
    }

    internal void Report(PivotException problem)
    {
        lock (_gate)
            Note(problem);
        RaiseProblems();
    }

    private static PivotException OutOfMemory(Exception error) =>
        new(PivotFailureReason.LimitExceeded, $"The items could not be filtered and sorted: {error.Message}", error);

    private void Switch(ItemsRevision revision, SnapshotBuilder builder)
    {
        if (revision.DestinationsFrom(Revision) is null)
        {
            _history.Clear();
            _reported.Clear();
        }
        _state = StateIn(revision);
        _history.Rewrite(state => revision.Follow(Revision, state));
        _selection.Follow(Revision, revision);
        _worker.Switch(builder, QueryFor(_state, revision.Collection, []));
        IsLoading = false;
        Apply(_state, resolves: true);
        foreach (var problem in revision.Problems)
            Note(problem);
    }

    /// <summary>
    /// Kept or excluded items are followed into the next revision, unless they were asked for in that one.
    /// </summary>
    private ViewerState StateIn(ItemsRevision next) =>
        ReferenceEquals(_state.Subset, FittedState.Subset) ? next.Follow(Revision, _state) : _state;

    private void Travel(bool isPossible, Func<ViewerState, ViewerState> step) =>
        Change(() =>
        {
            if (!isPossible)
                return;
            _selection.Select(null);
            Apply(step(_state));
        });

    private SnapshotQuery QueryFor(ViewerState state, PivotCollection collection, List<string> problems)
    {
        var fitted = StateCheck.Fit(state, collection, _layouts.Names, problems);
        return new SnapshotQuery(fitted, PivotLayout.For(fitted, _layouts), _settings) { Colors = ColorScheme };
    }

    private void Apply(ViewerState state, bool resolves = false)
    {
        _state = state with { Selection = null };
        if (IsLoading)
            return;
        var problems = new List<string>();
        _worker.Ask(QueryFor(_state, Collection, problems));
        if (CanFit)
        {
            _state = FittedState;
            foreach (var problem in _isUnchecked ? problems : [])
                Note(new PivotException(PivotFailureReason.InvalidState, problem));
            _isUnchecked = false;
        }
        _selection.Narrow(IsInScope);
        if (resolves)
            ResolveSelection();
    }

    private bool IsInScope(int item) => ItemFilter.Passes(Collection, FittedState, item);

    private void AskToSelect(SelectionRequest? request)
    {
        if (request is null)
            _selection.Select(null);
        else
            _selection.Ask(request, hasItems: !IsLoading && Collection.Count > 0);
    }

    private void ResolveSelection()
    {
        if (IsLoading || _selection.Request is not { } request)
            return;
        var found = request.Find(Revision, () => WaitForSnapshot().Order);
        Predicate<int> passes = found.Length > 1 ? new ItemSet(WaitForSnapshot().Scope).Contains : IsInScope;
        var inScope = Array.FindAll(found, item => item >= 0 && passes(item));
        if (_selection.Resolve(found, inScope, Collection.Count > 0, IsStale()) && request.Index is { } missing)
        {
            var why = request.Keys.IsEmpty ? StateCheck.PastTheEnd(missing, Collection) : StateCheck.SelectionIsGone;
            Note(new PivotException(PivotFailureReason.InvalidState, why));
        }
        if (_context is null)
            _selection.EndTurn(isStale: false);
        else
            Post(() => EndTurn(request));
    }

    private void EndTurn(SelectionRequest request)
    {
        bool waitsAgain;
        lock (_gate)
            waitsAgain = ReferenceEquals(request, _selection.Request) && _selection.EndTurn(IsStale());
        if (waitsAgain)
            Announce();
    }

    private void GiveUp(Exception error)
    {
        _state = FittedState;
        _selection.Narrow(IsInScope);
        Note(OutOfMemory(error));
    }

    private void Note(PivotException problem)
    {
        if (_reported.Add(problem.Message))
            _problems.Enqueue(problem);
    }

    private void Post(Action action)
    {
        if (_context is null)
            action();
        else
            _context.Post(_ => action(), null);
    }

    /// <summary>Makes a change under the lock, and announces it outside.</summary>
    private void Change(Action change)
    {
        lock (_gate)
        {
            var before = Selection;
            change();
            if (!IsUpdating)
                _selection.Narrow(Snapshot.Scope);
            if (RequiresSelection && !IsUpdating && !IsLoading)
                _selection.StandIn(before, Snapshot.Order);
            if (Snapshot.Layout.Problem is { } problem)
                Note(problem);
        }
        Announce();
    }

    private void Announce()
    {
        if (!IsLoading && Progress is not null)
            Progress = null;
        try
        {
            Changed?.Invoke(this, EventArgs.Empty);
            while (TakeChangedProperty() is { } name)
                PropertyChanged?.Invoke(this, new PropertyChangedEventArgs(name));
            SelectedItems.Announce();
            Announced?.Invoke();
            RaiseProblems();
        }
        catch (Exception error) when (_context is null && TakeWaiter(always: true) is { } waiter)
        {
            // On the thread pool, whoever awaits the snapshot is the only one who can catch a handler's fault.
            waiter.SetException(error);
        }
        finally
        {
            TakeWaiter(always: false)?.SetResult(Snapshot);
        }
    }

    private string? TakeChangedProperty()
    {
        lock (_gate)
            return _announcer.TakeChanged();
    }

    private TaskCompletionSource<PivotSnapshot>? TakeWaiter(bool always)
    {
        lock (_gate)
            return always || (!IsLoading && !IsUpdating) ? Interlocked.Exchange(ref _settled, null) : null;
    }

    private void RaiseProblems()
    {
        while (true)
        {
            PivotException? problem;
            lock (_gate)
                _problems.TryDequeue(out problem);
            if (problem is null)
                return;
            ProblemReported?.Invoke(this, problem);
        }
    }
}
