namespace Footlight.Media;

/// <summary>
/// The items on the timeline, from the one that plays to the one that is read, and what is to follow them. The demuxer
/// adds to it, and the player's loop takes away.
/// </summary>
internal sealed class ItemQueue(SourceLoader loader, MediaItem first)
{
    private readonly Lock _gate = new();
    private readonly List<MediaItem> _items = [first];
    private PlayOrder _order = PlayOrder.Empty;
    private bool _isLooping;

    /// <summary>An item has been read that the app no longer wants next.</summary>
    public bool IsStale
    {
        get
        {
            lock (_gate)
                return _items.Count > 1 && _items.Zip(_items.Skip(1), StillFollows).Contains(false);
        }
    }

    public void SetOrder(PlayOrder order, bool isLooping)
    {
        lock (_gate)
        {
            _order = order;
            _isLooping = isLooping;
        }
    }

    /// <summary>Has the next source opened, so that it is ready in time.</summary>
    public void Preload()
    {
        lock (_gate)
        {
            if (_order.Entries.Length > 1)
                FindNext(out _);
        }
    }

    /// <summary>The item to read after the last; or null, and then whether one is still opening.</summary>
    public MediaItem? TakeNext(out bool isOpening)
    {
        lock (_gate)
        {
            if (FindNext(out isOpening) is not { } next)
                return null;
            _items.Add(next);
            return next;
        }
    }

    /// <summary>Playing has reached this item, so those before it are over.</summary>
    public void Enter(MediaItem item)
    {
        lock (_gate)
        {
            var over = _items[.._items.IndexOf(item)];
            _items.RemoveRange(0, over.Count);
            if (over.Exists(earlier => earlier.Source != item.Source))
                FindNext(out _);
        }
    }

    /// <summary>Reading has gone back to the item that plays.</summary>
    public void Rewind()
    {
        lock (_gate)
            _items.RemoveRange(1, _items.Count - 1);
    }

    private bool Loops(MediaItem item) => _isLooping && item.Info.CanSeek;

    private bool StillFollows(MediaItem item, MediaItem next)
    {
        if (Loops(item))
            return next.Entry == item.Entry;
        PlaylistEntry?[] entries = [.. next.Skipped.Select(skipped => skipped.Entry), next.Entry];
        return _order.After(item.Entry).Take(entries.Length).SequenceEqual(entries);
    }

    private MediaItem? FindNext(out bool isOpening)
    {
        HashSet<MediaSource> wanted = [.. _items.Select(item => item.Source.Source)];
        var last = _items[^1];
        isOpening = false;
        var next = Loops(last) ? new MediaItem(last.Source, last.Entry) : FindInPlaylist(last, wanted, out isOpening);
        loader.KeepOnly(wanted);
        return next;
    }

    private MediaItem? FindInPlaylist(MediaItem last, HashSet<MediaSource> wanted, out bool isOpening)
    {
        List<(PlaylistEntry, MediaException)> skipped = [];
        isOpening = false;
        foreach (var entry in last.Info.IsLive ? [] : _order.After(last.Entry))
        {
            wanted.Add(entry.Source);
            var result = loader.Request(entry.Source);
            isOpening = result is null;
            if (result?.Source is { CanStartOver: true } source)
                return new MediaItem(source, entry) { Skipped = skipped };
            if (result?.Failure is not { } failure)
                break;
            skipped.Add((entry, failure));
        }
        return null;
    }
}
