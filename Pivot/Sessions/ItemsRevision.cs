namespace Footlight.Pivot;

/// <summary>One reading of a source's items. Each change to a source makes another.</summary>
/// <param name="collection">Their values.</param>
/// <param name="objects">The app's objects. Null if the source is itself a <see cref="PivotCollection"/>.</param>
internal sealed class ItemsRevision(PivotCollection collection, object?[]? objects)
{
    // Stands for the revision in its successor, which must not keep it alive.
    private readonly object _id = new();
    private object? _previousId;
    private int[]? _destinations;

    public PivotCollection Collection => collection;

    public object?[]? Objects => objects;

    /// <summary>The items whose values or objects changed since the revision before.</summary>
    public IReadOnlyList<int> Changed { get; private set; } = [];

    public IReadOnlyList<PivotException> Problems { get; init; } = [];

    /// <summary>Why there are no items, if the source could not be read.</summary>
    public string? Failure { get; init; }

    public object? this[int item] => objects is null ? collection[item] : objects[item];

    public static ItemsRevision Empty(PivotException? failure = null) =>
        new(new PivotCollection(0, []), []) { Problems = failure is null ? [] : [failure], Failure = failure?.Message };

    /// <summary>
    /// Makes this the next revision of the same source, given <see cref="ItemMatcher.Destinations"/>.
    /// </summary>
    public void Succeed(ItemsRevision previous, int[] destinations, IReadOnlyList<int> changed)
    {
        _previousId = previous._id;
        _destinations = destinations;
        Changed = changed;
    }

    /// <summary>Where an earlier revision's items are now. Null unless this is its successor.</summary>
    public int[]? DestinationsFrom(ItemsRevision? previous) => _previousId == previous?._id ? _destinations : null;

    /// <summary>
    /// A list that holds on to this revision alone. A caller's own lambda would share its closure, and keep earlier
    /// ones alive.
    /// </summary>
    public IReadOnlyList<object?> ItemsAt(int[] order) => MappedList<object?>.Of(order, item => this[item]);

    public int? IndexOf(object? item)
    {
        if (item is PivotItem handle && handle.Collection == collection)
            return handle.Index;
        if (item is null || objects is null)
            return null;
        // Of two equal records, the very one.
        var index = Array.FindIndex(objects, other => other == item);
        if (index < 0)
            index = Array.IndexOf(objects, item);
        return index >= 0 ? index : null;
    }

    /// <summary>
    /// Where some items of an earlier revision are in this one: by their keys, or else by their objects. Negative if
    /// gone.
    /// </summary>
    public int[] Locate(ItemsRevision previous, int[] items)
    {
        if (DestinationsFrom(previous) is { } destinations)
            return Array.ConvertAll(items, item => destinations[item]);
        var found = ItemKeys.Locate(previous.Collection, items, collection) ?? [.. Enumerable.Repeat(-1, items.Length)];
        if (objects is null && previous.Collection != collection)
            return found;

        int[] lost = [.. Enumerable.Range(0, items.Length).Where(place => found[place] < 0)];
        foreach (var (place, index) in lost.Zip(IndexesOf([.. lost.Select(place => previous[items[place]])])))
            found[place] = index;
        return found;
    }

    /// <summary>
    /// As <see cref="IndexOf"/> for each of some items, with -1 for none, in a few passes however many they are.
    /// </summary>
    public int[] IndexesOf(object?[] items)
    {
        const int FewEnoughToSearch = 8;
        if (objects is null || items.Length <= FewEnoughToSearch)
            return Array.ConvertAll(items, item => IndexOf(item) ?? -1);

        var found = Array.ConvertAll(items, item =>
            item is PivotItem handle && handle.Collection == collection ? handle.Index : -1
        );
        foreach (
            var comparer in new IEqualityComparer<object>[]
            {
                ReferenceEqualityComparer.Instance,
                EqualityComparer<object>.Default,
            }
        )
        {
            var wanted = new Dictionary<object, int>(comparer);
            for (var place = 0; place < items.Length; place++)
            {
                if (found[place] < 0 && items[place] is { } item)
                    wanted.TryAdd(item, place);
            }
            for (var index = 0; index < objects.Length && wanted.Count > 0; index++)
            {
                if (objects[index] is { } other && wanted.Remove(other, out var place))
                    found[place] = index;
            }
        }
        return found;
    }

    /// <summary>
    /// A state whose kept or excluded items are those of an earlier revision, for this one. In another source that has
    /// none of them, their numbers stay, as they would in the state's text.
    /// </summary>
    public ViewerState Follow(ItemsRevision previous, ViewerState state)
    {
        if (state.Subset is not { } subset || previous.Collection.Count == 0)
            return state;
        int[] earlier = [.. subset.Items.TakeWhile(item => item < previous.Collection.Count)];
        var items = ItemSet.Of(Locate(previous, earlier));
        var isStranger = items.Count == 0 && DestinationsFrom(previous) is null;
        return isStranger ? state : state with { Subset = subset with { Items = items } };
    }
}
