using System.Collections.Concurrent;

namespace Footlight.Media;

/// <summary>
/// The periods that have been read since one flush. The demuxer adds them, and the player's loop enters them.
/// </summary>
internal sealed class Timeline(int serial, SeekResult seek, MediaItem item)
{
    private readonly ConcurrentQueue<Period> _coming = [];

    public int Serial => serial;

    public SeekResult Seek => seek;

    /// <summary>Its times are its positions.</summary>
    public Period First { get; } = new(seek.Start) { Item = item };

    /// <summary>The periods that playing has not reached.</summary>
    public IReadOnlyCollection<Period> Coming => _coming;

    public Period? Next => _coming.TryPeek(out var next) ? next : null;

    public void Add(Period period) => _coming.Enqueue(period);

    /// <summary>Takes the next period, if it has begun by this time.</summary>
    public Period? Enter(TimeSpan time) => Next?.StartTime <= time && _coming.TryDequeue(out var next) ? next : null;
}
