using System.Globalization;

namespace Footlight.Elements;

/// <summary>
/// Every word that a <see cref="MediaElement"/> shows or speaks, other than the media's own and an error's message.
/// </summary>
public sealed class MediaElementStrings
{
    /// <summary>The element's name for screen readers, if it has none and its source has no title.</summary>
    public string MediaPlayer { get; set; } = "Media player";

    /// <summary>The button that plays.</summary>
    public string Play { get; set; } = "Play";

    /// <summary>That button, while playing.</summary>
    public string Pause { get; set; } = "Pause";

    /// <summary>The button for the start of the item, or the item before.</summary>
    public string Previous { get; set; } = "Previous";

    /// <summary>The button for the playlist's next item.</summary>
    public string Next { get; set; } = "Next";

    /// <summary>The button for the menu of the playlist's items.</summary>
    public string Playlist { get; set; } = "Playlist";

    /// <summary>That menu's entry for starting over after the last item.</summary>
    public string Repeat { get; set; } = "Repeat";

    /// <summary>The button that silences the sound.</summary>
    public string Mute { get; set; } = "Mute";

    /// <summary>That button, while the sound is off.</summary>
    public string Unmute { get; set; } = "Unmute";

    /// <summary>The volume slider's name.</summary>
    public string Volume { get; set; } = "Volume";

    /// <summary>The seek slider's name.</summary>
    public string Position { get; set; } = "Position";

    /// <summary>The name of the bar that shows how much has arrived.</summary>
    public string Downloaded { get; set; } = "Downloaded";

    /// <summary>The button for the menu of speeds.</summary>
    public string Speed { get; set; } = "Speed";

    /// <summary>The button for the menu of sound tracks.</summary>
    public string SoundTrack { get; set; } = "Sound track";

    /// <summary>The button for the menu of subtitles.</summary>
    public string Subtitles { get; set; } = "Subtitles";

    /// <summary>That menu's entry for no subtitles.</summary>
    public string SubtitlesOff { get; set; } = "Off";

    /// <summary>The button for the menu of a stream's qualities.</summary>
    public string Quality { get; set; } = "Quality";

    /// <summary>That menu's entry for following the bandwidth.</summary>
    public string AutomaticQuality { get; set; } = "Automatic";

    /// <summary>The label of the button that goes to the present of a live stream.</summary>
    public string Live { get; set; } = "Live";

    /// <summary>That button's name.</summary>
    public string GoLive { get; set; } = "Go live";

    /// <summary>The button that fills the screen.</summary>
    public string FullScreen { get; set; } = "Full screen";

    /// <summary>That button, in full screen.</summary>
    public string LeaveFullScreen { get; set; } = "Leave full screen";

    /// <summary>A track with no language or title. {0} is its number, from 1.</summary>
    public string Track { get; set; } = "Track {0}";

    /// <summary>Sound of one channel.</summary>
    public string Mono { get; set; } = "mono";

    /// <summary>Sound of two channels.</summary>
    public string Stereo { get; set; } = "stereo";

    /// <summary>Other sound, but for 5.1 and 7.1. {0} is the number of channels.</summary>
    public string Channels { get; set; } = "{0} channels";

    /// <summary>Shown in the bar while playing waits for data. {0} is from 0 to 1.</summary>
    public string Buffering { get; set; } = "Buffering {0:0%}";

    /// <summary>The error display's heading.</summary>
    public string CannotPlay { get; set; } = "This cannot be played";

    /// <summary>The error display's button.</summary>
    public string TryAgain { get; set; } = "Try again";

    internal string DescribeTrack(int number) => string.Format(CultureInfo.CurrentCulture, Track, number);

    internal string DescribeBuffering(double progress) =>
        string.Format(CultureInfo.CurrentCulture, Buffering, progress);

    internal string? DescribeChannels(int count) =>
        count switch
        {
            0 => null,
            1 => Mono,
            2 => Stereo,
            6 => "5.1",
            8 => "7.1",
            _ => string.Format(CultureInfo.CurrentCulture, Channels, count),
        };
}
