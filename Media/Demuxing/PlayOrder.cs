namespace Footlight.Media;

/// <summary>One place in a playlist. It is no record, because a list may hold the same source twice.</summary>
internal sealed class PlaylistEntry(MediaSource source)
{
    public MediaSource Source => source;
}

/// <summary>A playlist as it was at one moment.</summary>
internal sealed record PlayOrder(PlaylistEntry[] Entries, bool IsRepeating)
{
    public static readonly PlayOrder Empty = new([], IsRepeating: false);

    public int IndexOf(PlaylistEntry? entry) => entry is null ? -1 : Array.IndexOf(Entries, entry);

    /// <summary>The entry at an index, which goes round if the list repeats; or null.</summary>
    public PlaylistEntry? At(int index) =>
        IsRepeating && Entries.Length > 0
            ? Entries[(index + Entries.Length) % Entries.Length]
            : Entries.ElementAtOrDefault(index);

    /// <summary>The entries that play after one, for one round at most.</summary>
    public IEnumerable<PlaylistEntry> After(PlaylistEntry? entry) =>
        IndexOf(entry) is >= 0 and var index
            ? Enumerable
                .Range(index + 1, Entries.Length)
                .Select(At)
                .TakeWhile(next => next is not null)
                .Cast<PlaylistEntry>()
            : [];

    public PlaylistEntry? Before(PlaylistEntry? entry) => IndexOf(entry) is >= 0 and var index ? At(index - 1) : null;
}
