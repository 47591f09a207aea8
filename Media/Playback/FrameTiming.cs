namespace Footlight.Media;

internal enum FrameAction
{
    Hold,
    Show,
    Drop,
}

internal static class FrameTiming
{
    // A display's ticks and a video's frames drift against each other. Showing a frame one tick late,
    // and catching up afterwards, looks better than dropping it.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(36);

    // Frames closer than this come faster than an ordinary display ticks, so there is no catching up.
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(15);

    /// <param name="frame">The position of the frame in question.</param>
    /// <param name="following">The position of the one after it, if that is ready.</param>
    /// <param name="now">The position when the frame would reach the eye.</param>
    /// <param name="rate">The playback rate.</param>
    public static FrameAction Decide(TimeSpan frame, TimeSpan? following, TimeSpan now, double rate)
    {
        if (frame > now + VideoDecoder.Rounding)
            return FrameAction.Hold;
        if (!(following <= now))
            return FrameAction.Show;
        return now - frame < Grace * rate && following - frame >= ShortestInterval * rate ? FrameAction.Show : FrameAction.Drop;
    }
}
