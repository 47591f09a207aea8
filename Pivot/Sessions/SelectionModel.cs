using System.Collections.Immutable;

namespace Footlight.Pivot;

/// <summary>
/// An app's request to select an object, the item at an index of the collection, or the one at a place among those in
/// scope.
/// </summary>
internal sealed record SelectionRequest(object? Item = null, int? Index = null, int? Place = null)
{
    /// <summary>With an item: all the objects to select, if they are asked for as many.</summary>
    public object?[]? Items { get; init; }

    /// <summary>With an index: the <see cref="SavedKeys"/> of the items, which count for more than it does.</summary>
    public ImmutableArray<string> Keys { get; init; } = [];

    public static SelectionRequest? Of(ViewerState state) =>
        state.Selection is { } index ? new SelectionRequest(Index: index) { Keys = state.SelectionKeys } : null;

    /// <summary>The items that it stands for, with -1 for each that is not there.</summary>
    public int[] Find(ItemsRevision revision, Func<int[]> order) =>
        this switch
        {
            { Index: { } index, Keys.IsEmpty: false } => SavedKeys.Find(revision.Collection, Keys, index),
            { Index: { } index } => [index < revision.Collection.Count ? index : -1],
            { Place: { } place } => [order() is var items && place < items.Length ? items[place] : -1],
            _ => revision.IndexesOf(Items ?? [Item]),
        };
}

/// <summary>
/// A session's selection, and the app's last request for one. Apps ask before the items are there to be selected: a
/// source is still loading, an item was added a moment ago, or a saved selection comes before its data. So a request is
/// kept while it may yet be met.
/// </summary>
internal sealed class SelectionModel
{
    // The reading under way may have missed the item; the one after it cannot.
    private const int RevisionsToWait = 2;

    // An index that was asked for without a key is given back so, for as long as it is right.
    private int? _bareIndex;
    private (WeakReference<PivotCollection> Collection, ItemSet Items, ImmutableArray<string> Keys)? _saved;
    private RequestState _state;
    private int _revisionsLeft;
    private bool _isRestoring;

    private enum RequestState
    {
        /// <summary>The items are about to change. The session shows the request as if it were met.</summary>
        Waiting,

        /// <summary>
        /// Met at once. It is kept to the end of the app's turn, in which the app may still set another source.
        /// </summary>
        Met,

        /// <summary>It is kept to the end of the app's turn, in which the app may still add the item.</summary>
        Refused,

        /// <summary>
        /// It came before any item did, and its own has still not come. It is tried against each revision.
        /// </summary>
        Dormant,
    }

    public ItemSet Items { get; private set; } = ItemSet.Empty;

    /// <summary>The one of them that stands for the selection where there can be only one.</summary>
    public int? Current { get; private set; }

    /// <summary>
    /// Whether they were selected as many, even if there is only one. Such a selection is shown where its cards are;
    /// any other is flown to, and has its details shown.
    /// </summary>
    public bool IsGathered { get; private set; }

    /// <summary>Whether the item is selected only because one must be. It is outlined where it is.</summary>
    public bool IsStandIn { get; private set; }

    public bool AllowsMany { get; set; } = true;

    public SelectionRequest? Request { get; private set; }

    /// <summary>The request, while it stands in for the selection.</summary>
    public SelectionRequest? Pending => _state == RequestState.Waiting ? Request : null;

    /// <summary>Selects at once, and forgets any request.</summary>
    public void Select(int? item)
    {
        Request = null;
        _bareIndex = null;
        IsGathered = false;
        IsStandIn = false;
        Keep(ItemSet.Of(item ?? -1), item);
    }

    /// <summary>If nothing is selected, selects the item that last was, or else the first in scope.</summary>
    public void StandIn(int? last, int[] inScope)
    {
        if (Current is not null || Pending is not null || inScope.Length == 0)
            return;
        var item = last is { } earlier && inScope.Contains(earlier) ? earlier : inScope[0];
        Keep(ItemSet.Of(item), item);
        IsStandIn = true;
    }

    /// <summary>As <see cref="Select"/>, for many. The current item stays so if it is among them.</summary>
    public void Gather(ItemSet items, int? otherwiseCurrent = null)
    {
        Request = null;
        _bareIndex = null;
        IsGathered = true;
        IsStandIn = false;
        Keep(items, Current is { } current && items.Contains(current) && AllowsMany ? current : otherwiseCurrent);
    }

    /// <summary>A state with the selection, or with the index that waits to be selected.</summary>
    public ViewerState AddTo(ViewerState state, PivotCollection collection, int? standing)
    {
        if (Pending is { Index: { } index } request)
            return state with { Selection = index, SelectionKeys = request.Keys };
        if (standing is not { } current || (current == _bareIndex && Items.Count == 1))
            return state with { Selection = standing };

        var isSaved =
            _saved is var (of, items, _)
            && ReferenceEquals(items, Items)
            && of.TryGetTarget(out var same)
            && same == collection;
        if (!isSaved)
        {
            var others = Items.Count <= SavedKeys.Most ? Items.Where(item => item != current) : [];
            _saved = (
                new(collection),
                Items,
                [.. others.Prepend(current).Select(item => SavedKeys.Of(collection, item))]
            );
        }
        return state with { Selection = current, SelectionKeys = _saved!.Value.Keys };
    }

    public void Ask(SelectionRequest request, bool hasItems)
    {
        Request = request;
        _state = RequestState.Waiting;
        _revisionsLeft = RevisionsToWait;
        _isRestoring = !hasItems;
    }

    /// <summary>Finds the selected items in the next revision, or in another source.</summary>
    public void Follow(ItemsRevision before, ItemsRevision after)
    {
        var items = Items.ToArray();
        var moved = after.Locate(before, items);
        Keep(ItemSet.Of(moved), Current is { } current ? moved[Array.BinarySearch(items, current)] : null);
        _revisionsLeft--;
        var isNewSource = after.DestinationsFrom(before) is null;
        if (_state == RequestState.Met && !isNewSource)
            Request = null;
    }

    /// <summary>
    /// Lets one item go if it is out of scope. Many would take too long, and wait for the scope itself.
    /// </summary>
    public void Narrow(Func<int, bool> isInScope)
    {
        if (Items.Count == 1 && !isInScope(Current!.Value))
            Keep(ItemSet.Empty, null);
    }

    public void Narrow(ulong[] scope)
    {
        if (Items.Count > 1 && Items.Intersect(scope) is var rest && !ReferenceEquals(rest, Items))
            Keep(rest, Current);
    }

    /// <summary>Meets the request if it can. Returns true if it has just been given up for want of its item.</summary>
    /// <param name="found">The items that the request stands for, with -1 for each that is not there.</param>
    /// <param name="inScope">Those of them that pass the filters.</param>
    /// <param name="hasItems">Whether there are any items yet.</param>
    /// <param name="isStale">Whether the source has changes that have not been read.</param>
    public bool Resolve(int[] found, int[] inScope, bool hasItems, bool isStale)
    {
        var mayChange = isStale && _revisionsLeft > 0;
        var isMissing = !found.AsSpan().ContainsAnyExcept(-1);
        if (inScope.Length > 0)
        {
            IsGathered = Request!.Items is not null || found.Length > 1;
            IsStandIn = false;
            Keep(ItemSet.Of(inScope), inScope[0]);
            _bareIndex = Request.Keys.IsEmpty ? Request.Index : null;

            // A number may come to stand for another item. An object cannot, but its companions may be still to come.
            var isOpen = Request.Item is null || inScope.Length < found.Length;
            _state = mayChange && isOpen ? RequestState.Waiting : RequestState.Met;
            if (_state == RequestState.Met && _revisionsLeft < RevisionsToWait)
                Request = null;
            return false;
        }
        if (_state == RequestState.Dormant && isMissing)
            return false;
        if (mayChange || (_isRestoring && !hasItems))
        {
            _state = RequestState.Waiting;
            return false;
        }
        Keep(ItemSet.Empty, null);
        _state = _isRestoring && isMissing ? RequestState.Dormant : RequestState.Refused;
        return isMissing;
    }

    /// <summary>Another source is on its way, so a request of this turn was meant for that one.</summary>
    public void ExpectSource()
    {
        var isForOldItems = _state == RequestState.Met && Request?.Index is null;
        var isOldNumber = _state == RequestState.Dormant && Request?.Item is null;
        if (isForOldItems || isOldNumber)
            Request = null;
        else if (Request is { } request && _state != RequestState.Dormant)
            Ask(request, hasItems: false);
    }

    /// <summary>
    /// The app's turn has ended. Returns true if a refused request now waits, because the app has since changed its
    /// items.
    /// </summary>
    public bool EndTurn(bool isStale)
    {
        if (Request is null || _state is RequestState.Waiting or RequestState.Dormant)
            return false;
        if (_state == RequestState.Refused && isStale && _revisionsLeft > 0)
        {
            _state = RequestState.Waiting;
            return true;
        }
        Request = null;
        return false;
    }

    private void Keep(ItemSet items, int? current)
    {
        Current = current is { } own && items.Contains(own) ? own : items.Select(item => (int?)item).FirstOrDefault();
        Items = AllowsMany || items.Count <= 1 ? items : ItemSet.Of(Current!.Value);
        IsGathered &= AllowsMany && Current is not null;
    }
}
