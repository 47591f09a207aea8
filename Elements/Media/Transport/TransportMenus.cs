using System.Globalization;
using Avalonia.Controls;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>The choices of speed, sound track and subtitles.</summary>
internal static class TransportMenus
{
    public static string RateText(double rate) => rate.ToString("0.##", CultureInfo.CurrentCulture) + "×";

    public static IEnumerable<MenuItem> Rates(MediaElement media) =>
        TransportCommands.Rates.Select(rate => Choice(RateText(rate), rate == media.PlaybackRate, () => TransportCommands.SetRate(media, rate)));

    public static IEnumerable<MenuItem> AudioTracks(MediaElement media) =>
        (media.MediaInfo?.AudioTracks ?? []).Select((track, i) => Choice(Describe(track, i), i == media.AudioStreamIndex, () => media.AudioStreamIndex = i));

    public static IEnumerable<MenuItem> Subtitles(MediaElement media) =>
        (media.MediaInfo?.SubtitleTracks ?? []).Select((track, i) => Choice(Describe(track, i), i == media.SubtitleStreamIndex, () => media.SubtitleStreamIndex = i))
            .Prepend(Choice("Off", media.SubtitleStreamIndex is null, () => media.SubtitleStreamIndex = null));

    private static MenuItem Choice(string text, bool isChosen, Action choose)
    {
        // As a plain header, an underscore in a track's name would mark an access key.
        var item = new MenuItem { Header = text.Replace("_", "__", StringComparison.Ordinal), ToggleType = MenuItemToggleType.Radio, IsChecked = isChosen };
        item.Click += (_, _) => choose();
        return item;
    }

    private static string Describe(MediaTrack track, int index)
    {
        var language = CultureInfo.GetCultures(CultureTypes.NeutralCultures)
            .FirstOrDefault(culture => track.Language == culture.Name || track.Language == culture.ThreeLetterISOLanguageName)?.DisplayName ?? track.Language;
        var channels = track.Channels switch { 0 => null, 1 => "mono", 2 => "stereo", 6 => "5.1", 8 => "7.1", var count => $"{count} channels" };
        string?[] parts = [language ?? (track.Title is null ? $"Track {index + 1}" : null), track.Title, channels];
        return string.Join(" · ", parts.OfType<string>().Distinct());
    }
}
