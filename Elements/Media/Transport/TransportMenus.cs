using System.Globalization;
using Avalonia.Controls;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>The choices of speed, sound track, subtitles, quality and playlist item.</summary>
internal static class TransportMenus
{
    // A menu makes a control for each entry, so a long playlist shows those around the present item.
    private const int MaxPlaylistEntries = 100;

    public static string NameOf(MediaSource item)
    {
        var name = item.Location is RemoteLocation ? Uri.UnescapeDataString(item.Name.TrimEnd('/')) : item.Name;
        return item.Title ?? Path.GetFileName(name);
    }

    public static string RateText(double rate) => rate.ToString("0.##", CultureInfo.CurrentCulture) + "×";

    public static IEnumerable<MenuItem> Rates(MediaElement media) =>
        TransportCommands.Rates.Select(rate =>
            Choice(RateText(rate), rate == media.PlaybackRate, () => TransportCommands.SetRate(media, rate))
        );

    public static IEnumerable<MenuItem> AudioTracks(MediaElement media) =>
        (media.MediaInfo?.AudioTracks ?? []).Select(
            (track, i) =>
                Choice(Describe(track, i, media.EffectiveStrings), i == media.AudioStreamIndex, () =>
                    media.AudioStreamIndex = i
                )
        );

    public static IEnumerable<MenuItem> Subtitles(MediaElement media) =>
        (media.MediaInfo?.SubtitleTracks ?? [])
            .Select(
                (track, i) =>
                    Choice(Describe(track, i, media.EffectiveStrings), i == media.SubtitleStreamIndex, () =>
                        media.SubtitleStreamIndex = i
                    )
            )
            .Prepend(
                Choice(media.EffectiveStrings.SubtitlesOff, media.SubtitleStreamIndex is null, () =>
                    media.SubtitleStreamIndex = null
                )
            );

    public static IEnumerable<MenuItem> Qualities(MediaElement media)
    {
        var variants = media.MediaInfo?.Variants ?? [];
        var automatic = media.EffectiveStrings.AutomaticQuality;
        if (media is { VariantIndex: null, CurrentVariant: { } present })
            automatic = $"{automatic} ({Describe(present, variants)})";
        return variants
            .Select(
                (variant, i) =>
                    Choice(Describe(variant, variants), i == media.VariantIndex, () => media.VariantIndex = i)
            )
            .Append(Choice(automatic, media.VariantIndex is null, () => media.VariantIndex = null))
            .Reverse();
    }

    public static IEnumerable<Control> Playlist(MediaElement media)
    {
        var playlist = media.Playlist;
        var repeat = Choice(media.EffectiveStrings.Repeat, playlist.IsRepeating, () =>
            playlist.IsRepeating = !playlist.IsRepeating
        );
        repeat.ToggleType = MenuItemToggleType.CheckBox;
        var first = Math.Min(playlist.CurrentIndex - MaxPlaylistEntries / 4, playlist.Count - MaxPlaylistEntries);
        var items = playlist
            .Index()
            .Skip(first)
            .Take(MaxPlaylistEntries)
            .Select(entry =>
                Choice(NameOf(entry.Item), entry.Index == playlist.CurrentIndex, () =>
                    Open(playlist, entry.Index, entry.Item)
                )
            );
        return [.. items, new Separator(), repeat];
    }

    // The app may have edited the list while the menu was open.
    private static void Open(MediaPlaylist playlist, int index, MediaSource item)
    {
        var place = playlist.ElementAtOrDefault(index) == item ? index : playlist.IndexOf(item);
        if (place >= 0)
            playlist.CurrentIndex = place;
    }

    private static MenuItem Choice(string text, bool isChosen, Action choose)
    {
        // As a plain header, an underscore in a track's name would mark an access key.
        var item = new MenuItem
        {
            Header = text.Replace("_", "__", StringComparison.Ordinal),
            ToggleType = MenuItemToggleType.Radio,
            IsChecked = isChosen,
        };
        item.Click += (_, _) => choose();
        return item;
    }

    /// <summary>Such as "720p" or "1080p60", with the bit rate where that alone tells two apart.</summary>
    private static string Describe(MediaVariant variant, IReadOnlyList<MediaVariant> all)
    {
        static string Size(MediaVariant one) =>
            FormattableString.Invariant(
                $"{Math.Min(one.Width, one.Height)}p{(one.FrameRate > 31 ? (double?)one.FrameRate : null):0}"
            );
        var rate =
            variant.BitRate < 1_000_000
                ? string.Create(CultureInfo.CurrentCulture, $"{variant.BitRate / 1e3:0} kbit/s")
                : string.Create(CultureInfo.CurrentCulture, $"{variant.BitRate / 1e6:0.#} Mbit/s");
        if (variant.Height == 0)
            return rate;
        return all.Count(other => Size(other) == Size(variant)) > 1 ? $"{Size(variant)} · {rate}" : Size(variant);
    }

    private static string Describe(MediaTrack track, int index, MediaElementStrings strings)
    {
        var language = CultureInfo
            .GetCultures(CultureTypes.NeutralCultures)
            .FirstOrDefault(culture =>
                track.Language == culture.Name || track.Language == culture.ThreeLetterISOLanguageName
            )
            ?.DisplayName
            ?? track.Language;
        var name = language ?? track.Title ?? strings.DescribeTrack(index + 1);
        string?[] parts = [name, track.Title, strings.DescribeChannels(track.Channels)];
        return string.Join(" · ", parts.OfType<string>().Distinct());
    }
}
