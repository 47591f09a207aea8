namespace Footlight.Media;

/// <summary>
/// A stretch of media that is decoded by itself: from a seek on, the next item, or a link of a chain.
/// Periods follow each other on the timeline, with no flush. Time on the timeline runs on where positions start over.
/// </summary>
/// <param name="start">Its first position. What lies before is decoded only for the sake of the rest.</param>
/// <param name="offset">What to add to a position to get its time on the timeline.</param>
internal sealed class Period(TimeSpan start, TimeSpan offset = default)
{
    /// <summary>Null only where nothing is played.</summary>
    public MediaItem? Item { get; init; }

    public OpenSource Source => Item!.Source;

    public TimeSpan Start => start;

    public TimeSpan Offset => offset;

    public TimeSpan StartTime => start + offset;
}
