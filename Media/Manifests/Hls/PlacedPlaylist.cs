namespace Footlight.Media;

/// <summary>
/// A media playlist, and where it lies among the stream's positions. A live one is placed anew with each reading.
/// </summary>
/// <param name="Playlist">As it was read.</param>
/// <param name="Start">The position of its first segment.</param>
/// <param name="DiscontinuityShift">What to add to its numbers of discontinuities, which servers let slip.</param>
/// <param name="SeenAt">The timestamp at which its last segment was first seen.</param>
internal sealed record PlacedPlaylist(HlsMediaPlaylist Playlist, TimeSpan Start, long DiscontinuityShift, long SeenAt)
{
    public TimeSpan End => Start + Playlist.Duration;

    private IReadOnlyList<Segment> Segments => Playlist.Segments;

    public Segment? Find(TimeSpan position)
    {
        var index = Sorted.FirstWhere(Segments, segment => Start + segment.End > position);
        return index < Segments.Count ? At(index) : null;
    }

    /// <summary>Places the same playlist's next reading. Neither is empty.</summary>
    public PlacedPlaylist Continue(HlsMediaPlaylist next, long now)
    {
        var skipped = next.Sequence - Playlist.Sequence;
        // A cache may serve an older copy, and an encoder that starts over numbers its segments anew.
        var shared = skipped < 0 ? FindShared(next) : null;
        if (shared is var (old, fresh))
            return Join(At(old), next, next.Segments[fresh], now);
        if (skipped >= 0 && skipped < Segments.Count)
            return Join(At((int)skipped), next, next.Segments[0], now);

        var last = At(Segments.Count - 1);
        var stated = next.Segments[0].Discontinuity;
        if (skipped < 0)
            return new PlacedPlaylist(next, End, last.Discontinuity + 1 - stated, now) { HasRestarted = true };
        var missed = (skipped - Segments.Count) * (Playlist.Duration.TotalSeconds / Segments.Count);
        var shift = Math.Max(DiscontinuityShift, last.Discontinuity - stated);
        return new PlacedPlaylist(next, End + TimeSpan.FromSeconds(Math.Min(missed, 1e6)), shift, now);
    }

    /// <summary>Places another rendition's playlist, which need share no numbers with this one.</summary>
    public PlacedPlaylist Align(HlsMediaPlaylist other, TimeSpan elapsed, long now)
    {
        var byEnds = End + (Playlist.IsLive ? elapsed : TimeSpan.Zero) - other.Duration;
        var byDates = Start + (other.SinceEpoch - Playlist.SinceEpoch);
        var index = other.Sequence + other.Segments.Count - 1 - Playlist.Sequence;
        var isShared = index >= 0 && index < Segments.Count && other.Segments.Count > 0;
        TimeSpan? byNumbers = isShared ? At((int)index).End - other.Duration : null;
        var skipped = other.Sequence - Playlist.Sequence;
        if (skipped >= 0 && skipped < Segments.Count)
            byNumbers = At((int)skipped).Start;

        var tolerance = 3 * Playlist.TargetDuration;
        TimeSpan? IfCredible(TimeSpan? start) => (start - byEnds)?.Duration() <= tolerance ? start : null;
        return new PlacedPlaylist(
            other,
            IfCredible(byDates) ?? IfCredible(byNumbers) ?? byEnds,
            DiscontinuityShift,
            now
        );
    }

    /// <summary>It has nothing in common with the reading before, though its numbers are lower.</summary>
    public bool HasRestarted { get; private init; }

    // A query may hold a token that changes with each reading.
    private static (string, ByteRange?) Identity(Segment segment) =>
        (segment.Media.Reference.Split('?')[0], segment.Media.Range);

    private Segment At(int index) =>
        Segments[index] with
        {
            Start = Start + Segments[index].Start,
            Discontinuity = Segments[index].Discontinuity + DiscontinuityShift,
        };

    private (int Old, int Fresh)? FindShared(HlsMediaPlaylist next)
    {
        Dictionary<(string, ByteRange?), int> places = [];
        var hasDistinctNames = Segments.Index().All(entry => places.TryAdd(Identity(entry.Item), entry.Index));
        var older = Playlist.Sequence - next.Sequence;
        if (!hasDistinctNames)
            return older < next.Segments.Count ? (0, (int)older) : null;
        foreach (var (fresh, segment) in next.Segments.Index())
        {
            if (places.TryGetValue(Identity(segment), out var old))
                return (old, fresh);
        }
        return null;
    }

    private PlacedPlaylist Join(Segment placed, HlsMediaPlaylist next, Segment same, long now)
    {
        var joined = new PlacedPlaylist(
            next,
            placed.Start - same.Start,
            placed.Discontinuity - same.Discontinuity,
            now
        );
        if (joined.End > End + Segment.Margin)
            return joined;
        return next.IsLive ? this : joined with { SeenAt = SeenAt };
    }
}
