using System.Collections;
using System.Collections.Specialized;
using System.ComponentModel;
using Avalonia.Threading;

namespace Footlight.Elements;

/// <summary>
/// Hears of changes to a list and its items, on any thread, and gathers them for the feed. The app's objects hold the watcher,
/// but it holds the feed only weakly, so a long-lived list does not keep a closed viewer alive.
/// </summary>
internal sealed class ChangeWatcher
{
    private readonly Lock _gate = new();
    private readonly IEnumerable _source;
    private readonly WeakReference<ItemFeed> _feed;
    private readonly Dispatcher _dispatcher = Dispatcher.UIThread;
    private readonly PropertyChangedEventHandler _onItemChanged;
    private object?[] _items = [];
    private HashSet<object> _changedItems = new(ReferenceEqualityComparer.Instance);
    private bool _listChanged;

    public ChangeWatcher(IEnumerable source, ItemFeed feed)
    {
        (_source, _feed, _onItemChanged) = (source, new(feed), (item, _) => Note(item));
        if (source is INotifyCollectionChanged notifying)
            notifying.CollectionChanged += OnCollectionChanged;
        else if (source is IBindingList list)
            list.ListChanged += OnListChanged;
    }

    public bool HasChanges
    {
        get
        {
            lock (_gate)
                return _listChanged || _changedItems.Count > 0;
        }
    }

    /// <summary>The changes since the last call.</summary>
    public (bool List, HashSet<object> Items) Take()
    {
        lock (_gate)
        {
            var changes = (_listChanged, _changedItems);
            (_listChanged, _changedItems) = (false, new(ReferenceEqualityComparer.Instance));
            return changes;
        }
    }

    /// <summary>Moves on to another snapshot of the list, given where its items were in the last and where the last's have gone.</summary>
    public void Follow(object?[] items, int[]? origins = null, int[]? destinations = null)
    {
        for (var index = 0; index < _items.Length; index++)
        {
            if (destinations?[index] is not >= 0 && _items[index] is INotifyPropertyChanged gone)
                gone.PropertyChanged -= _onItemChanged;
        }
        for (var index = 0; index < items.Length; index++)
        {
            if (origins?[index] is not >= 0 && items[index] is INotifyPropertyChanged added)
                added.PropertyChanged += _onItemChanged;
        }
        _items = items;
    }

    public void Stop()
    {
        if (_source is INotifyCollectionChanged notifying)
            notifying.CollectionChanged -= OnCollectionChanged;
        else if (_source is IBindingList list)
            list.ListChanged -= OnListChanged;
        Follow([]);
    }

    private void OnCollectionChanged(object? sender, NotifyCollectionChangedEventArgs change)
    {
        // Putting an item back in its own place is how apps announce a change to one that cannot announce it itself.
        foreach (var item in change is { Action: NotifyCollectionChangedAction.Replace, NewItems: { } replacements } ? replacements : Array.Empty<object>())
            Note(item);
        Note(null);
    }

    private void OnListChanged(object? sender, ListChangedEventArgs change)
    {
        var list = (IBindingList)_source;
        if (change.ListChangedType is ListChangedType.ItemChanged or ListChangedType.ItemMoved && (uint)change.NewIndex < (uint)list.Count)
            Note(list[change.NewIndex]);
        // A reset may stand for edits to any row.
        foreach (var item in change.ListChangedType == ListChangedType.Reset ? _items : [])
            Note(item);
        Note(null);
    }

    /// <summary>Notes a change to an item, or with null to the list.</summary>
    private void Note(object? item)
    {
        lock (_gate)
        {
            if (!_listChanged && _changedItems.Count == 0)
                _dispatcher.Post(Wake, DispatcherPriority.Background);
            if (item is null)
                _listChanged = true;
            else
                _changedItems.Add(item);
        }
    }

    private void Wake()
    {
        if (_feed.TryGetTarget(out var feed))
            feed.Wake();
        else
            Stop();
    }
}
