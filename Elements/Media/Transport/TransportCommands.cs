using Avalonia.Input;

namespace Footlight.Elements;

/// <summary>
/// What the transport controls' buttons and keys do. They change values without breaking an app's bindings.
/// </summary>
internal static class TransportCommands
{
    public static readonly double[] Rates = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];
    private static readonly TimeSpan Skip = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StartOfItem = TimeSpan.FromSeconds(3);
    private const double VolumeStep = 0.05;

    public static void TogglePlay(MediaElement media)
    {
        if (!media.IsPlaying)
            media.Play();
        else if (media.CanPause)
            media.Pause();
        else
            media.Stop();
    }

    /// <summary>To the start of the item, or from near there to the item before, as on a CD player.</summary>
    public static void GoBack(MediaElement media)
    {
        if (media.Playlist.HasPrevious && (media.Position < StartOfItem || !media.CanSeek))
            media.Playlist.MovePrevious();
        else
            media.Position = TimeSpan.Zero;
    }

    public static void ToggleMute(MediaElement media) =>
        media.SetCurrentValue(MediaElement.IsMutedProperty, !media.IsMuted);

    public static void ToggleFullScreen(MediaElement media) =>
        media.SetCurrentValue(MediaElement.IsFullScreenProperty, !media.IsFullScreen);

    public static void SetRate(MediaElement media, double rate) =>
        media.SetCurrentValue(MediaElement.PlaybackRateProperty, rate);

    public static void SetVolume(MediaElement media, double volume)
    {
        media.SetCurrentValue(MediaElement.VolumeProperty, Math.Round(volume, 2));
        media.SetCurrentValue(MediaElement.IsMutedProperty, false);
    }

    public static bool HandleKey(MediaElement media, Key key, KeyModifiers modifiers)
    {
        Action? command = (key, modifiers) switch
        {
            (Key.M, KeyModifiers.Control) => () => ToggleMute(media),
            (_, not KeyModifiers.None) => null,
            (Key.Space or Key.K or Key.MediaPlayPause, _) => () => TogglePlay(media),
            (Key.Left, _) => () => media.Position -= Skip,
            (Key.Right, _) => () => media.Position += Skip,
            (Key.Home, _) => () => media.Position = TimeSpan.Zero,
            (Key.End, _) => () => media.Position = TransportTimeline.Of(media).End,
            (Key.PageUp or Key.MediaPreviousTrack, _) when media.Playlist.Count > 1 => () => GoBack(media),
            (Key.PageDown or Key.MediaNextTrack, _) when media.Playlist.Count > 1 => media.Playlist.MoveNext,
            (Key.Up, _) => () => SetVolume(media, media.Volume + VolumeStep),
            (Key.Down, _) => () => SetVolume(media, media.Volume - VolumeStep),
            (Key.OemComma, _) => media.StepBackward,
            (Key.OemPeriod, _) => media.StepForward,
            (Key.OemOpenBrackets, _) => () =>
                SetRate(media, Rates.LastOrDefault(rate => rate < media.PlaybackRate, media.PlaybackRate)),
            (Key.OemCloseBrackets, _) => () =>
                SetRate(media, Rates.FirstOrDefault(rate => rate > media.PlaybackRate, media.PlaybackRate)),
            (Key.Back, _) => () => SetRate(media, 1),
            (Key.C, _) => () => ShowNextSubtitles(media),
            (Key.F or Key.F11, _) => () => ToggleFullScreen(media),
            _ => null,
        };
        command?.Invoke();
        return command is not null;
    }

    private static void ShowNextSubtitles(MediaElement media)
    {
        var next = (media.SubtitleStreamIndex ?? -1) + 1;
        media.SubtitleStreamIndex = next < media.MediaInfo?.SubtitleTracks.Count ? next : null;
    }
}
