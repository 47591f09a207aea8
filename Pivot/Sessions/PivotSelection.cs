using System.Collections;
using System.Collections.Specialized;
using System.ComponentModel;

namespace Footlight.Pivot;

/// <summary>
/// The selected items of a <see cref="PivotSession"/>, in the collection's order, and what can be done with them. It
/// follows the session, and announces each change as a reset. Only items in scope can be selected.
/// </summary>
public sealed class PivotSelection : IReadOnlyList<object?>, IList, INotifyCollectionChanged, INotifyPropertyChanged
{
    private readonly PivotSession _session;
    private (object? Source, PivotCollection? Collection, IReadOnlyList<object?> Items) _listed = (null, null, []);
    private object _announced = ItemSet.Empty;

    internal PivotSelection(PivotSession session) => _session = session;

    /// <inheritdoc/>
    public event NotifyCollectionChangedEventHandler? CollectionChanged;

    /// <inheritdoc/>
    public event PropertyChangedEventHandler? PropertyChanged;

    /// <summary>The number of selected items.</summary>
    public int Count => Asked?.Length ?? _session.SelectedSet.Count;

    bool IList.IsFixedSize => false;

    bool IList.IsReadOnly => false;

    bool ICollection.IsSynchronized => false;

    object ICollection.SyncRoot => this;

    /// <summary>The objects that wait for the items to be read.</summary>
    private object?[]? Asked =>
        _session.PendingSelection is { Item: { } item } request ? request.Items ?? [item] : null;

    private IReadOnlyList<object?> Items
    {
        get
        {
            if (Asked is { } asked)
                return asked;
            var items = _session.SelectedSet;
            if (!ReferenceEquals(_listed.Source, items) || _listed.Collection != _session.Collection)
                _listed = (items, _session.Collection, _session.Revision.ItemsAt(items.ToArray()));
            return _listed.Items;
        }
    }

    /// <inheritdoc/>
    public object? this[int index] => Items[index];

    object? IList.this[int index]
    {
        get => Items[index];
        set => Set(Items.Select((item, place) => place == index ? value : item));
    }

    /// <summary>
    /// Selects these items and no others. Those that have not been read yet are selected when they have.
    /// </summary>
    public void Set(IEnumerable<object?> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        object?[] all = [.. items.Where(item => item is not null)];
        _session.Select(all.Length == 0 ? null : new SelectionRequest(Item: all[0]) { Items = all });
    }

    /// <summary>Adds an item to the selection. Where only one can be selected, it takes the other's place.</summary>
    public void Add(object? item)
    {
        if (IndexIfRead(item) is { } index)
            _session.Gather(_session.SelectedSet.Union(ItemSet.Of(index)), index);
        else
            Set(_session.AllowsManySelected ? [.. Items, item] : [item]);
    }

    /// <summary>Takes an item out of the selection.</summary>
    public void Remove(object? value)
    {
        if (IndexIfRead(value) is { } index)
            _session.Gather(_session.SelectedSet.Except(ItemSet.Of(index)));
        else if (Asked is { } asked)
            Set(asked.Where(other => !Equals(other, value)));
    }

    /// <summary>Whether an item is selected.</summary>
    public bool Contains(object? value) =>
        Asked?.Contains(value)
        ?? (_session.Revision.IndexOf(value) is { } index && _session.SelectedSet.Contains(index));

    /// <summary>Selects every item in scope.</summary>
    public void SelectAll() => _session.Gather(new ItemSet(_session.WaitForSnapshot().Scope));

    /// <summary>Selects nothing.</summary>
    public void Clear() => _session.SelectItem(null);

    /// <summary>Filters to the selected items, if there are any, as a step of the history.</summary>
    public void KeepOnly() => Filter(items => new ItemSubset(items, IsExcluded: false));

    /// <summary>Filters the selected items out, if there are any, as a step of the history.</summary>
    public void Exclude() => Filter(items => ItemSubset.Without(_session.State.Subset, items));

    /// <summary>Sums up a property over the selected items.</summary>
    /// <exception cref="ArgumentException">The collection has no such property.</exception>
    public PivotSummary Summarize(string propertyId) =>
        new(_session.Collection.Require(propertyId), _session.SelectedSet.ToBits(_session.Collection.Count));

    /// <summary>The selected items in the order of the sort, for an export. The list does not change.</summary>
    public IReadOnlyList<PivotItem> GetRows()
    {
        var snapshot = _session.WaitForSnapshot();
        var collection = snapshot.Collection;
        return MappedList<PivotItem>.Of(_session.SelectedSet.Filter(snapshot.Order), item => collection[item]);
    }

    /// <inheritdoc/>
    public IEnumerator<object?> GetEnumerator() => Items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    int IList.Add(object? value)
    {
        Add(value);
        return ((IList)this).IndexOf(value);
    }

    int IList.IndexOf(object? value) => ((IList)Items).IndexOf(value);

    void IList.Insert(int index, object? value) => Add(value);

    void IList.RemoveAt(int index) => Remove(Items[index]);

    void ICollection.CopyTo(Array array, int index) => ((IList)Items).CopyTo(array, index);

    /// <summary>Tells the listeners, if the selection is not what they were last told.</summary>
    internal void Announce()
    {
        // Each revision makes a set of its own, since the same numbers may then be other objects.
        var now = (object?)_session.PendingSelection?.Items ?? _session.SelectedSet;
        var isSame =
            ReferenceEquals(now, _announced) || (now is ItemSet { Count: 0 } && _announced is ItemSet { Count: 0 });
        _announced = now;
        if (isSame)
            return;
        _listed = (null, null, []);
        PropertyChanged?.Invoke(this, new PropertyChangedEventArgs(nameof(Count)));
        CollectionChanged?.Invoke(this, new NotifyCollectionChangedEventArgs(NotifyCollectionChangedAction.Reset));
    }

    private int? IndexIfRead(object? item) =>
        _session.IsLoading || _session.IsSelectionPending ? null : _session.Revision.IndexOf(item);

    private void Filter(Func<ItemSet, ItemSubset> subsetOf)
    {
        if (_session.SelectedSet is not { Count: > 0 } items)
            return;
        _session.Navigate(_session.State with { Subset = subsetOf(items) });
        Clear();
    }
}
