using System.Collections;
using System.Collections.Specialized;
using Avalonia.Threading;
using Avalonia.Utilities;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>Keeps an app's list and a session's selection the same. The list holds it only weakly.</summary>
internal sealed class SelectedItemsLink(PivotSession session, Dispatcher dispatcher)
    : IWeakEventSubscriber<NotifyCollectionChangedEventArgs>
{
    // Each removal from a list takes time with its length.
    private const int MostRemovedSingly = 64;

    private bool _isWriting;
    private bool _isChanged;
    private ItemSet? _written;

    /// <summary>The app's list, or null if it has given none.</summary>
    public IList? List
    {
        get;
        set
        {
            if (field is INotifyCollectionChanged old)
                WeakEvents.CollectionChanged.Unsubscribe(old, this);
            field = value;
            _written = null;
            if (field is INotifyCollectionChanged observable)
                WeakEvents.CollectionChanged.Subscribe(observable, this);
        }
    }

    /// <summary>Selects what the list holds.</summary>
    public void Read()
    {
        _isChanged = false;
        _written = null;
        session.SelectedItems.Set(List?.Cast<object?>() ?? []);
    }

    /// <summary>Brings the list up to date. Items that stay selected keep their places in it.</summary>
    public void Write()
    {
        if (_isChanged || _isWriting || session.IsLoading || session.IsSelectionPending)
            return;
        if (
            List is not { IsReadOnly: false, IsFixedSize: false } list
            || ReferenceEquals(_written, session.SelectedSet)
        )
            return;
        _written = session.SelectedSet;
        _isWriting = true;
        try
        {
            Copy([.. session.SelectedItems], list);
        }
        finally
        {
            _isWriting = false;
        }
    }

    /// <summary>
    /// The list is read when the app's turn ends: it may not be changed while it announces a change, and a thousand
    /// items added in a loop are then looked for once.
    /// </summary>
    public void OnEvent(object? sender, WeakEvent ev, NotifyCollectionChangedEventArgs e)
    {
        if (_isWriting || _isChanged)
            return;
        _isChanged = true;
        dispatcher.Post(
            () =>
            {
                if (_isChanged)
                    Read();
            },
            DispatcherPriority.Send
        );
    }

    private static void Copy(object?[] selected, IList list)
    {
        var wanted = selected.ToHashSet();
        int[] gone = [.. Enumerable.Range(0, list.Count).Where(index => !wanted.Contains(list[index]))];
        if (gone.Length > MostRemovedSingly)
        {
            list.Clear();
        }
        else
        {
            foreach (var index in gone.Reverse())
                list.RemoveAt(index);
        }
        wanted.ExceptWith(list.Cast<object?>());
        foreach (var item in selected.Where(wanted.Remove))
            list.Add(item);
    }
}
