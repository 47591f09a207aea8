namespace Footlight.Media;

/// <summary>
/// What to add to a segment's timestamps to get positions. DASH says. In HLS the leader finds out for each
/// discontinuity, and the other renditions use the same, which keeps them in step.
/// </summary>
internal sealed class TimestampMap
{
    private const int MaxKept = 4096;

    // A transport stream counts 90 kHz in 33 bits.
    private static readonly TimeSpan Wrap = TimeSpan.FromSeconds((1L << 33) / 90_000.0);

    private readonly Dictionary<long, TimeSpan> _offsets = [];

    /// <summary>The last that was set. Live renditions do not always agree on their discontinuities' numbers.</summary>
    public TimeSpan? Latest { get; private set; }

    /// <summary>The offset, give or take whole wraps of the counter, that is nearest to another.</summary>
    public static TimeSpan Unwrap(TimeSpan offset, TimeSpan near) => offset + Wrap * Math.Round((near - offset) / Wrap);

    public TimeSpan? Find(Segment segment) =>
        _offsets.TryGetValue(segment.Discontinuity, out var offset) ? offset : null;

    public void Set(Segment segment, TimeSpan offset)
    {
        if (_offsets.Count == MaxKept)
            _offsets.Clear();
        _offsets[segment.Discontinuity] = offset;
        Latest = offset;
    }
}
