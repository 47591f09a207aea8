using System.Collections.ObjectModel;
using System.ComponentModel;

namespace Footlight.Media;

/// <summary>Sources that a player plays in turn, with no gap between them. It may be edited while it plays.</summary>
/// <remarks>
/// Adding opens nothing: call <see cref="MediaPlayer.Play"/>, or set <see cref="CurrentIndex"/>. Removing the item that
/// plays goes on to the next. Edit the list on one thread at a time.
/// </remarks>
public sealed class MediaPlaylist : ObservableCollection<MediaSource>
{
    private readonly MediaPlayer _player;
    private readonly PropertyWatcher<MediaPlaylist> _properties;
    private PlaylistEntry? _announced;
    private int _announcedIndex = -1;
    private int _failuresInARow;
    private PlaybackRequest? _endedWith;

    internal MediaPlaylist(MediaPlayer player)
    {
        _player = player;
        _properties = new(
            this,
            [
                (nameof(CurrentIndex), list => list.CurrentIndex),
                (nameof(CurrentItem), list => list.CurrentItem),
                (nameof(IsRepeating), list => list.IsRepeating),
                (nameof(HasNext), list => list.HasNext),
                (nameof(HasPrevious), list => list.HasPrevious),
            ]
        );
    }

    /// <summary>Another item is the present one, or none is. It may still be opening.</summary>
    public event EventHandler? CurrentItemChanged;

    /// <summary>
    /// An item could not be opened or played on, and is skipped. If none is left, the player's MediaFailed follows.
    /// </summary>
    public event EventHandler<MediaFailedEventArgs>? ItemFailed;

    /// <inheritdoc/>
    protected override event PropertyChangedEventHandler? PropertyChanged
    {
        add
        {
            _properties.Changed += value;
            CountChanged += value;
        }
        remove
        {
            _properties.Changed -= value;
            CountChanged -= value;
        }
    }

    private event PropertyChangedEventHandler? CountChanged;

    /// <summary>
    /// The present item's place, or -1 while the player has no source or one from elsewhere. Setting it opens that
    /// item, which plays if the last one did, or if AutoPlay says so. A number outside the list is ignored.
    /// </summary>
    public int CurrentIndex
    {
        get => Order.IndexOf(_player.Entry);
        set
        {
            var isOpen = value == CurrentIndex && _player.Playback is not null;
            if (!isOpen)
                MoveTo(Order.Entries.ElementAtOrDefault(value));
        }
    }

    /// <summary>The present item, or null.</summary>
    public MediaSource? CurrentItem => _player.Entry?.Source;

    /// <summary>
    /// Whether the first item follows the last. To repeat one, set <see cref="MediaPlayer.IsLooping"/>.
    /// </summary>
    public bool IsRepeating
    {
        get => Order.IsRepeating;
        set => _player.Order = Order with { IsRepeating = value };
    }

    /// <summary>Whether <see cref="MoveNext"/> has somewhere to go.</summary>
    public bool HasNext => Next is not null;

    /// <summary>Whether <see cref="MovePrevious"/> has somewhere to go.</summary>
    public bool HasPrevious => Order.Before(_player.Entry) is not null;

    private PlayOrder Order => _player.Order;

    private PlaylistEntry? Next => Order.After(_player.Entry).FirstOrDefault();

    /// <summary>Goes to the start of the next item, if there is one.</summary>
    public void MoveNext() => MoveTo(Next);

    /// <summary>Goes to the start of the item before, if there is one.</summary>
    public void MovePrevious() => MoveTo(Order.Before(_player.Entry));

    /// <summary>Opens the first item, if the player has no source, or stands where the list has ended.</summary>
    internal void StartIfIdle()
    {
        var ended = Interlocked.Exchange(ref _endedWith, null);
        var isAtEnd = ended is not null && _player.Playback?.Request.Seek == ended.Seek && CurrentIndex > 0;
        if (_player.PresentSource is null || (isAtEnd && !HasNext))
            MoveTo(Order.Entries.FirstOrDefault());
    }

    internal void Announce(Func<bool> mayGoOn)
    {
        _properties.Announce(mayGoOn);
        if (CurrentIndex is >= 0 and var index)
            _announcedIndex = index;
        if (_announced == _player.Entry || !mayGoOn())
            return;
        _announced = _player.Entry;
        CurrentItemChanged?.Invoke(this, EventArgs.Empty);
    }

    /// <summary>
    /// Returns false if the item was removed too late to stop it, and another has been opened instead.
    /// </summary>
    internal bool OnEntered()
    {
        _failuresInARow = 0;
        if (CurrentIndex >= 0)
            return true;
        Replace(_announcedIndex + 1);
        return false;
    }

    /// <summary>Returns whether an item follows that could not be joined on.</summary>
    internal bool TryGoOnAfterEnd()
    {
        _failuresInARow = 0;
        _endedWith = _player.Playback?.Request;
        if (Next is not { } next)
            return false;
        Open(next, MediaElementState.Playing);
        return true;
    }

    /// <summary>Reports the present item, and returns whether the player has gone on to something else.</summary>
    internal bool TryGoOnAfterFailure(PlaybackEvent.Failed failed)
    {
        if (failed.Entry is not { } entry)
            return false;
        var goesOn = _player.Entry != entry || _player.Playback is not null;
        if (!goesOn && ++_failuresInARow < Order.Entries.Length && Next is { } next)
        {
            Open(next, failed.State);
            goesOn = true;
        }
        ReportFailed(entry, failed.Error);
        return goesOn;
    }

    internal void ReportFailed(PlaylistEntry entry, MediaException error) =>
        ItemFailed?.Invoke(this, new MediaFailedEventArgs(error, entry.Source));

    /// <inheritdoc/>
    protected override void OnPropertyChanged(PropertyChangedEventArgs e) => CountChanged?.Invoke(this, e);

    /// <inheritdoc/>
    protected override void InsertItem(int index, MediaSource item)
    {
        ArgumentNullException.ThrowIfNull(item);
        Edit(entries => entries.Insert(index, new PlaylistEntry(item)), () => base.InsertItem(index, item));
    }

    /// <inheritdoc/>
    protected override void SetItem(int index, MediaSource item)
    {
        ArgumentNullException.ThrowIfNull(item);
        Edit(entries => entries[index] = new PlaylistEntry(item), () => base.SetItem(index, item));
    }

    /// <inheritdoc/>
    protected override void RemoveItem(int index) =>
        Edit(entries => entries.RemoveAt(index), () => base.RemoveItem(index));

    /// <inheritdoc/>
    protected override void ClearItems() => Edit(entries => entries.Clear(), base.ClearItems);

    /// <inheritdoc/>
    protected override void MoveItem(int oldIndex, int newIndex)
    {
        void Move(List<PlaylistEntry> entries)
        {
            var entry = entries[oldIndex];
            entries.RemoveAt(oldIndex);
            entries.Insert(newIndex, entry);
        }
        Edit(Move, () => base.MoveItem(oldIndex, newIndex));
    }

    private void Edit(Action<List<PlaylistEntry>> change, Action changeItems)
    {
        CheckReentrancy();
        var index = CurrentIndex;
        List<PlaylistEntry> entries = [.. Order.Entries];
        change(entries);
        _player.Order = Order with { Entries = [.. entries] };
        if (index >= 0 && CurrentIndex < 0)
            Replace(index);
        changeItems();
    }

    // The present item is gone, and the one at this index takes over.
    private void Replace(int index)
    {
        if (Order.At(index) is { } entry && _player.Playback is { } playback)
            Open(entry, playback.Request.State);
        else
            _player.Close();
    }

    private void MoveTo(PlaylistEntry? entry)
    {
        if (entry is null)
            return;
        _failuresInARow = 0;
        var wasPlaying = _player.Playback?.Request.State == MediaElementState.Playing;
        Open(entry, wasPlaying ? MediaElementState.Playing : null);
    }

    private void Open(PlaylistEntry entry, MediaElementState? state)
    {
        _endedWith = null;
        if (_player.IsDisposed)
            return;
        _player.Open(entry.Source, entry.Source.Address, entry: entry);
        _player.Playback?.Change(request => request with { State = state });
    }
}
