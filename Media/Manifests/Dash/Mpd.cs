using System.Globalization;
using System.Xml.Linq;

namespace Footlight.Media;

internal enum ContentKind
{
    Video,
    Audio,
    Text,
}

/// <summary>One encoding of an adaptation set.</summary>
internal sealed record Representation(string? Id, MediaVariant Description, MpdLevel Level)
{
    public long BitRate => Description.BitRate;
}

/// <summary>Encodings of the same content, from the lowest bit rate up. There is at least one.</summary>
internal sealed record AdaptationSet(
    ContentKind Kind,
    string? Id,
    TrackLabel Label,
    List<Representation> Representations
)
{
    /// <summary>The manifest says that a player may switch between this set and others.</summary>
    public bool IsSwitchable { get; init; }
}

/// <summary>A part of a DASH stream with tracks of its own, such as an advertisement.</summary>
internal sealed record MpdPeriod(TimeSpan Start, TimeSpan? End, List<AdaptationSet> Sets);

/// <summary>One reading of a DASH manifest (ISO/IEC 23009-1, section 5.3). Parsing it loads nothing.</summary>
internal sealed class Mpd
{
    public const int MaxPeriods = 2000;
    public const int MaxSets = 128;
    public const int MaxRepresentations = 128;

    private readonly MpdXml _xml;

    public Mpd(byte[] bytes, Uri? address, string name)
    {
        _xml = new MpdXml(new ManifestErrors(name, "DASH manifest"));
        var root = _xml.Load(bytes);
        if (root.Name.LocalName != "MPD")
            throw Errors.Malformed("it has no MPD element");
        Address = address;
        IsLive = MpdXml.Text(root, "type") == "dynamic";
        AvailableFrom = MpdXml.Date(MpdXml.Text(root, "availabilityStartTime"));
        UpdateInterval = _xml.Duration(MpdXml.Text(root, "minimumUpdatePeriod"));
        TimeShiftDepth = _xml.Duration(MpdXml.Text(root, "timeShiftBufferDepth"));
        SuggestedDelay = _xml.Duration(MpdXml.Text(root, "suggestedPresentationDelay"));
        Location = MpdXml.Child(root, "Location")?.Value.Trim();
        Clocks = [.. MpdXml.Children(root, "UTCTiming").Select(e => (Scheme(e), MpdXml.Text(e, "value") ?? ""))];
        Periods = ReadPeriods(root, new MpdLevel(_xml, root, null, address));
        if (Periods.Count == 0)
            throw Errors.Malformed("it has no period that has begun");
    }

    public ManifestErrors Errors => _xml.Errors;

    public Uri? Address { get; }

    public bool IsLive { get; }

    /// <summary>When a live stream's time was 0.</summary>
    public DateTimeOffset? AvailableFrom { get; }

    /// <summary>Null if the manifest never changes.</summary>
    public TimeSpan? UpdateInterval { get; }

    /// <summary>How long a live segment is kept. Null for ever.</summary>
    public TimeSpan? TimeShiftDepth { get; }

    public TimeSpan? SuggestedDelay { get; }

    /// <summary>Where its next reading is, if somewhere else.</summary>
    public string? Location { get; }

    /// <summary>Ways to learn the server's time.</summary>
    public List<(string Scheme, string Value)> Clocks { get; }

    /// <summary>At least one, in order.</summary>
    public List<MpdPeriod> Periods { get; }

    private static string Scheme(XElement descriptor) => MpdXml.Text(descriptor, "schemeIdUri") ?? "";

    private static ContentKind? KindOf(MpdLevel level)
    {
        var type = level.Text("mimeType") ?? "";
        var codecs = level.Text("codecs") ?? "";
        var isTextCodec =
            codecs.StartsWith("wvtt", StringComparison.Ordinal) || codecs.StartsWith("stpp", StringComparison.Ordinal);
        if (isTextCodec || type is "text/vtt" or "application/ttml+xml")
            return ContentKind.Text;
        return (level.Text("contentType") ?? type.Split('/')[0]) switch
        {
            "video" => ContentKind.Video,
            "audio" => ContentKind.Audio,
            _ => null,
        };
    }

    // A player has to leave out what has an essential property that it does not know, such as trick play.
    private static bool IsPlayable(XElement element) =>
        MpdXml
            .Children(element, "EssentialProperty")
            .All(e => Scheme(e).StartsWith("urn:mpeg:mpegB:cicp:", StringComparison.Ordinal));

    private static double FrameRate(string? text)
    {
        static double Part(string? part) =>
            uint.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0;
        var parts = text?.Split('/') ?? [""];
        return Part(parts[0]) / Math.Max(1, Part(parts.ElementAtOrDefault(1)));
    }

    private static TrackLabel Label(XElement set, XElement first, MpdLevel level, ContentKind kind)
    {
        var roles = MpdXml.Children(set, "Role").Select(role => MpdXml.Text(role, "value")).ToList();
        var channels = MpdXml.Child(first, "AudioChannelConfiguration")
            ?? MpdXml.Child(set, "AudioChannelConfiguration");
        var isCount = channels is not null && Scheme(channels).Contains(":23003:3:", StringComparison.Ordinal);
        var isForced = roles.Contains("forced-subtitle") || roles.Contains("forced_subtitle");
        return new TrackLabel(MpdXml.Child(set, "Label")?.Value.Trim() ?? level.Text("label"), level.Text("lang"))
        {
            IsDefault = kind != ContentKind.Text && roles.Contains("main"),
            IsForced = isForced,
            Codec = CodecNames.Audio(level.Text("codecs")),
            Channels = isCount && byte.TryParse(MpdXml.Text(channels, "value"), out var count) ? count : 0,
        };
    }

    private List<MpdPeriod> ReadPeriods(XElement root, MpdLevel top)
    {
        var elements = MpdXml.Children(root, "Period").ToList();
        Errors.CheckLimit(elements.Count, MaxPeriods, "periods");
        var total = _xml.Duration(MpdXml.Text(root, "mediaPresentationDuration"));
        List<MpdPeriod> periods = [];
        TimeSpan? next = TimeSpan.Zero;
        foreach (var element in elements)
        {
            // A live manifest may announce a period before it knows when that begins.
            if ((_xml.Duration(MpdXml.Text(element, "start")) ?? next) is not { } start)
                continue;
            if (periods.Count > 0 && start < periods[^1].Start)
                throw Errors.Malformed("its periods are out of order");
            if (periods.Count > 0)
                periods[^1] = periods[^1] with { End = start.AtMost(periods[^1].End) };
            next = (start + _xml.Duration(MpdXml.Text(element, "duration")))?.AtMost(ManifestErrors.LongestTime);
            var level = new MpdLevel(_xml, element, top);
            var sets = MpdXml.Children(element, "AdaptationSet").ToList();
            Errors.CheckLimit(sets.Count, MaxSets, "adaptation sets in a period");
            periods.Add(
                new MpdPeriod(start, next, [.. sets.Select(set => ReadSet(set, level)).OfType<AdaptationSet>()])
            );
        }
        if (periods is [.., { End: null } last] && total > last.Start)
            periods[^1] = last with { End = total };
        periods.RemoveAll(period => period.End <= period.Start);
        return periods;
    }

    private AdaptationSet? ReadSet(XElement set, MpdLevel period)
    {
        var level = new MpdLevel(_xml, set, period);
        var elements = MpdXml.Children(set, "Representation").Where(IsPlayable).ToList();
        Errors.CheckLimit(elements.Count, MaxRepresentations, "representations in an adaptation set");
        var representations = elements.ConvertAll(element => ReadRepresentation(element, level));
        if (!IsPlayable(set) || representations.Count == 0 || KindOf(representations[0].Level) is not { } kind)
            return null;
        var label = Label(set, elements[0], representations[0].Level, kind);
        return new AdaptationSet(kind, MpdXml.Text(set, "id"), label, [.. representations.OrderBy(r => r.BitRate)])
        {
            IsSwitchable = MpdXml
                .Children(set, "SupplementalProperty")
                .Any(property => Scheme(property) == "urn:mpeg:dash:adaptation-set-switching:2016"),
        };
    }

    private Representation ReadRepresentation(XElement element, MpdLevel set)
    {
        var level = new MpdLevel(_xml, element, set);
        int Number(string attribute) => int.CreateSaturating(_xml.Integer(level.Text(attribute)) ?? 0);
        var rate = FrameRate(level.Text("frameRate"));
        var description = new MediaVariant(
            Number("bandwidth"),
            Number("width"),
            Number("height"),
            rate,
            level.Text("codecs")
        );
        return new Representation(MpdXml.Text(element, "id"), description, level);
    }
}
