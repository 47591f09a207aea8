using System.Globalization;

namespace Footlight.Media;

/// <summary>
/// Reads an HLS multivariant playlist (RFC 8216, section 4.3.4), or takes a media playlist as one variant.
/// </summary>
internal sealed class HlsPresentation
{
    public const int MaxVariants = 512;
    public const int MaxRenditions = 1024;

    private readonly HlsReader _reader;
    private readonly HlsStream _stream;
    private readonly List<Dictionary<string, string>> _variants = [];
    private readonly List<Dictionary<string, string>> _media = [];
    private readonly Dictionary<string, HlsRendition> _renditions = [];

    private HlsPresentation(HlsReader reader, ResourceLoader loader)
    {
        _reader = reader;
        _stream = new HlsStream(loader, reader.Variables);
    }

    /// <summary>Loads nothing more.</summary>
    public static Presentation Parse(byte[] playlist, Uri? address, ResourceLoader loader)
    {
        var reader = new HlsReader(WholeFile.ToText(playlist), address, loader.Name);
        var parser = new HlsPresentation(reader, loader);
        return reader.IsMultivariant ? parser.ReadMultivariant() : parser.ReadSingle();
    }

    private static MediaVariant Describe(Dictionary<string, string> variant)
    {
        static double Number(string? text) =>
            double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && number < int.MaxValue
            && number > 0
                ? number
                : 0;

        var size = variant.GetValueOrDefault("RESOLUTION", "").Split('x', 'X');
        return new MediaVariant(
            (long)Number(variant.GetValueOrDefault("BANDWIDTH")),
            (int)Number(size[0]),
            (int)Number(size.ElementAtOrDefault(1)),
            Number(variant.GetValueOrDefault("FRAME-RATE")),
            variant.GetValueOrDefault("CODECS")
        );
    }

    private static (string?, string?) Identity(Dictionary<string, string> media) =>
        (media.GetValueOrDefault("NAME"), media.GetValueOrDefault("LANGUAGE"));

    private static TrackLabel Label(Dictionary<string, string> media) =>
        new(media.GetValueOrDefault("NAME"), media.GetValueOrDefault("LANGUAGE"))
        {
            IsDefault = media.GetValueOrDefault("DEFAULT") == "YES",
            IsForced = media.GetValueOrDefault("FORCED") == "YES",
            Channels = byte.TryParse(media.GetValueOrDefault("CHANNELS")?.Split('/')[0], out var count) ? count : 0,
        };

    private Presentation ReadSingle()
    {
        var rendition = new HlsRendition(new Resource(_reader.Address, _reader.Address?.AbsoluteUri ?? ""), _stream);
        rendition.Accept(_reader);
        return new Presentation("hls", [new Variant(new MediaVariant(0), rendition, [], [])], [], []);
    }

    private Presentation ReadMultivariant()
    {
        ReadTags();
        var entries = _variants.Select(variant => (Tags: variant, Description: Describe(variant))).ToList();
        if (entries.Count == 0)
            throw _reader.Errors.Malformed("it names no variant");
        // Sound alone is a last resort for phones, and no quality of the picture.
        bool IsSoundOnly(MediaVariant variant) => variant.Height == 0 && CodecNames.AreAllAudio(variant.Codecs);
        if (!entries.TrueForAll(entry => IsSoundOnly(entry.Description)))
            entries.RemoveAll(entry => IsSoundOnly(entry.Description));
        // The same picture is listed again for each format of the sound.
        entries = [.. entries.OrderBy(entry => entry.Description.BitRate).DistinctBy(entry => entry.Tags["URI"])];

        var audio = Groups("AUDIO", entries.Select(entry => entry.Tags));
        var subtitles = Groups("SUBTITLES", entries.Select(entry => entry.Tags));
        var audioTracks = audio.SelectMany(group => group).DistinctBy(Identity).ToList();
        var subtitleTracks = subtitles.SelectMany(group => group).DistinctBy(Identity).ToList();
        Dictionary<(long, int, int, string?), MediaVariant> descriptions = [];
        List<Variant> variants = [];
        foreach (var (tags, stated) in entries)
        {
            var key = (stated.BitRate, stated.Width, stated.Height, stated.Codecs);
            descriptions.TryAdd(key, stated);
            var ownAudio = Match(audioTracks, audio[tags.GetValueOrDefault("AUDIO", "")], orAny: true);
            var ownSubtitles = Match(subtitleTracks, subtitles[tags.GetValueOrDefault("SUBTITLES", "")], orAny: false);
            variants.Add(new Variant(descriptions[key], RenditionAt(tags["URI"]), ownAudio, ownSubtitles));
        }
        return new Presentation("hls", variants, [.. audioTracks.Select(Label)], [.. subtitleTracks.Select(Label)]);
    }

    private void ReadTags()
    {
        Dictionary<string, string>? variant = null;
        foreach (var (tag, value) in _reader.Lines())
        {
            if (tag == "#EXT-X-MEDIA")
            {
                _media.Add(HlsReader.Attributes(value));
            }
            else if (tag == "#EXT-X-STREAM-INF")
            {
                variant = HlsReader.Attributes(value);
            }
            else if (tag == "" && variant is not null)
            {
                variant["URI"] = value;
                _variants.Add(variant);
                variant = null;
            }
            _reader.Errors.CheckLimit(_variants.Count, MaxVariants, "variants");
            _reader.Errors.CheckLimit(_media.Count, MaxRenditions, "renditions");
        }
    }

    /// <summary>The renditions of a type, by the groups that the variants name.</summary>
    private ILookup<string, Dictionary<string, string>> Groups(
        string type,
        IEnumerable<Dictionary<string, string>> variants
    )
    {
        var named = variants.Select(variant => variant.GetValueOrDefault(type)).OfType<string>().ToHashSet();
        return _media
            .Where(media => media.GetValueOrDefault("TYPE") == type && media.ContainsKey("GROUP-ID"))
            .Where(media => named.Contains(media["GROUP-ID"]))
            .ToLookup(media => media["GROUP-ID"]);
    }

    // Each group should have every track, but names differ, as "English 64k" does from "English 128k".
    private List<Rendition?> Match(
        List<Dictionary<string, string>> tracks,
        IEnumerable<Dictionary<string, string>> group,
        bool orAny
    )
    {
        var byIdentity = group.ToLookup(Identity);
        var byLanguage = group.ToLookup(media => media.GetValueOrDefault("LANGUAGE"));
        return tracks.ConvertAll<Rendition?>(track =>
        {
            var media = byIdentity[Identity(track)].FirstOrDefault()
                ?? byLanguage[track.GetValueOrDefault("LANGUAGE")].FirstOrDefault()
                ?? (orAny ? group.FirstOrDefault() : null);
            return media?.GetValueOrDefault("URI") is { } reference ? RenditionAt(reference) : null;
        });
    }

    private HlsRendition RenditionAt(string reference)
    {
        if (!_renditions.TryGetValue(reference, out var rendition))
            rendition = _renditions[reference] = new HlsRendition(new Resource(_reader.Address, reference), _stream);
        return rendition;
    }
}
