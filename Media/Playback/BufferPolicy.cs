namespace Footlight.Media;

/// <summary>When playing has to wait for a source to arrive, when it may go on, and how far ahead to read.</summary>
/// <param name="BufferingTime">How much is wanted before playing starts or resumes.</param>
/// <param name="Rate">The playback rate.</param>
/// <param name="IsSlow">The source arrives over time.</param>
internal readonly record struct BufferPolicy(TimeSpan BufferingTime, double Rate, bool IsSlow)
{
    public static readonly TimeSpan LeastToResume = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan Starved = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LeastDownloadAhead = TimeSpan.FromSeconds(30);

    /// <summary>What the decoders need queued to play smoothly.</summary>
    public TimeSpan PlayAhead => TimeSpan.FromSeconds(Math.Max(1, Rate));

    private TimeSpan Wanted => BufferingTime.AtLeast(LeastToResume);

    public static double ToPercent(double fraction) => Math.Floor(Math.Clamp(fraction, 0, 1) * 100) / 100;

    /// <param name="wasBuffering">The last answer.</param>
    /// <param name="ahead">How much has arrived and not been played.</param>
    /// <param name="isResting">No more will be read for now.</param>
    /// <param name="isSeeking">A seek has just emptied the queues.</param>
    /// <param name="heldBack">How much of that the video decoder cannot give up until more comes.</param>
    public bool IsBuffering(
        bool wasBuffering,
        TimeSpan ahead,
        bool isResting,
        bool isSeeking,
        TimeSpan heldBack = default
    )
    {
        if (isResting)
            return false;
        return wasBuffering ? ahead < WantedBeyond(heldBack) + heldBack : !isSeeking && ahead < heldBack + Starved;
    }

    public double Progress(bool isBuffering, TimeSpan ahead, TimeSpan heldBack = default) =>
        isBuffering ? ToPercent((ahead - heldBack) / WantedBeyond(heldBack)) : 1;

    /// <summary>A download reads well past what it needs, to ride out a stall.</summary>
    public TimeSpan ReadAhead(bool isBuffering)
    {
        if (IsSlow)
            return (Wanted * 2).AtLeast(LeastDownloadAhead);
        return isBuffering ? (Wanted * 2).AtLeast(PlayAhead) : PlayAhead;
    }

    private TimeSpan WantedBeyond(TimeSpan heldBack) => (Wanted - heldBack).AtLeast(LeastToResume);
}
