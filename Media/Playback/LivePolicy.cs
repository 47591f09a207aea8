namespace Footlight.Media;

/// <summary>
/// How to hold a camera's delay at its target. The excess is the delay less the target, so it is negative while too
/// little is buffered.
/// </summary>
/// <param name="Target">The delay to hold.</param>
/// <param name="HasSound">Whether changes of speed have to be inaudible.</param>
internal readonly record struct LivePolicy(TimeSpan Target, bool HasSound)
{
    private const double Fastest = 1.08;
    private const double Slowest = 0.95;

    private static readonly TimeSpan LeastToSkip = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan LeastToSkipAtStart = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LeastToWait = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LeastSilence = TimeSpan.FromSeconds(1);

    // The stretcher looks ahead, and with less in hand than this it would leave gaps.
    private static readonly TimeSpan LeastToStretch = TimeSpan.FromMilliseconds(100);

    // An excess of this much would double the speed, if nothing limited that.
    private static readonly TimeSpan PictureResponse = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SoundResponse = TimeSpan.FromSeconds(2);

    // A long buffer need not be held so closely.
    private TimeSpan Tolerance => Target / 4;

    /// <param name="asked">The app's target, which replaces the allowance for jitter.</param>
    /// <param name="least">What decoding and the devices need.</param>
    /// <param name="needed">That, and the link's jitter.</param>
    /// <param name="bufferingTime">What the app has set, or zero.</param>
    public static TimeSpan ChooseTarget(TimeSpan? asked, TimeSpan least, TimeSpan needed, TimeSpan bufferingTime) =>
        (asked ?? needed).AtLeast(least).AtLeast(bufferingTime);

    /// <summary>Whether the source has stopped sending, rather than being one that sends seldom.</summary>
    public static bool HasStalled(TimeSpan silence, TimeSpan usualInterval) =>
        silence > (usualInterval * 3).AtLeast(LeastSilence);

    public double SpeedFor(TimeSpan excess)
    {
        if (!HasSound)
            return Math.Clamp(1 + excess / PictureResponse.AtLeast(Target * 4), Slowest, Fastest);
        var band = LeastToStretch.AtLeast(Tolerance);
        if (excess > band)
            return Fastest;
        if (excess < -band && Target + excess > 3 * LeastToStretch)
            return Slowest;
        return 1 + Math.Clamp(excess / SoundResponse, -SoundFeed.MostDetuning, SoundFeed.MostDetuning);
    }

    /// <param name="excess">No more than has arrived.</param>
    /// <param name="isStarting">Playing has just begun or resumed, so one more jump is hardly noticed.</param>
    public bool ShouldSkip(TimeSpan excess, bool isStarting) =>
        excess > (isStarting ? LeastToSkipAtStart.AtLeast(Tolerance) : LeastToSkip.AtLeast(Target));

    /// <summary>Whether to stand still until the delay has grown.</summary>
    public bool ShouldWait(TimeSpan excess, bool isWaiting) =>
        excess < (isWaiting ? TimeSpan.Zero : -LeastToWait.AtLeast(Target / 2));
}
