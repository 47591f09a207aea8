namespace Footlight.Media;

internal static class FrameSubtitles
{
    // A frame that stays longer, such as a slide or a song's one picture, cannot time the cues.
    private static readonly TimeSpan LongestFrame = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// The cues for the frame that shows, from that frame's own source; or null with no frame. While it plays they
    /// change only with a frame. Paused, they are those at the position, which may lie within the frame.
    /// </summary>
    public static SubtitleScreen? SubtitlesOfCurrent(this VideoPresenter presenter, TimeSpan delay)
    {
        if (presenter.Current is not { } frame)
            return null;
        var age = presenter.CurrentAge.AtLeast(TimeSpan.Zero);
        var position = presenter.IsPlaying && age < LongestFrame ? frame.Position : frame.Position + age;
        return frame.Period.Source.Subtitles.ScreenAt(position - delay);
    }
}
