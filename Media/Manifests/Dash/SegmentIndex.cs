namespace Footlight.Media;

/// <summary>A representation's segments: when each is, and where. Its times count from its period's start.</summary>
/// <param name="Timeline">In units of the timescale.</param>
/// <param name="Timescale">Units a second.</param>
/// <param name="Origin">The timestamp at the period's start.</param>
/// <param name="Locate">Null for an entry past the last.</param>
internal sealed record SegmentIndex(
    SegmentTimeline Timeline,
    long Timescale,
    TimeSpan Origin,
    Func<TimelineEntry, Resource?> Locate
)
{
    public TimeSpan Start => ToTime(Timeline.Start, Timescale) - Origin;

    /// <summary>Null if the segments go on to the period's end.</summary>
    public TimeSpan? End => Timeline.IsEndless ? null : ToTime(Timeline.End, Timescale) - Origin;

    public TimeSpan LongestDuration => ToTime(Timeline.LongestDuration, Timescale);

    public static TimeSpan ToTime(long units, long timescale) =>
        new((long)Int128.Min((Int128)units * TimeSpan.TicksPerSecond / timescale, ManifestErrors.LongestTime.Ticks));

    public Segment? Find(TimeSpan time)
    {
        var units = (Int128)(time + Origin).Ticks * Timescale / TimeSpan.TicksPerSecond;
        if (Timeline.Find((long)Int128.Clamp(units, 0, long.MaxValue / 2)) is not { } entry)
            return null;
        var start = ToTime(entry.Time, Timescale) - Origin;
        var end = ToTime(entry.Time + entry.Duration, Timescale) - Origin;
        return end >= time && Locate(entry) is { } media ? new Segment(media, start, end - start) : null;
    }
}
