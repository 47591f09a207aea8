using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Footlight.Media;

/// <summary>The words and times of TTML or IMSC subtitles. Their styles and regions are left out.</summary>
internal sealed partial class TtmlDocument
{
    private readonly double _frameRate;
    private readonly double _tickRate;
    private readonly TimeSpan _latest;

    /// <param name="bytes">The document.</param>
    /// <param name="latest">When a cue with no end of its own ends.</param>
    /// <param name="name">The source's, safe to show.</param>
    public TtmlDocument(byte[] bytes, TimeSpan latest, string name)
    {
        var root = new MpdXml(new ManifestErrors(name, "TTML document")).Load(bytes);
        _frameRate = Parameter(root, "frameRate") ?? 30;
        _tickRate = Parameter(root, "tickRate") ?? 1;
        _latest = latest;
        if (MpdXml.Child(root, "body") is { } body)
            Read(body, TimeSpan.Zero, null);
    }

    public List<TimedText> Cues { get; } = [];

    private static double? Parameter(XElement root, string name)
    {
        var text = root.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
        return int.TryParse(text, NumberStyles.None, null, out var number) && number > 0 ? number : null;
    }

    private static string TextOf(XNode node) =>
        node switch
        {
            XText text => WebUtility.HtmlEncode(Spaces().Replace(text.Value, " ")),
            XElement { Name.LocalName: "br" } => "\n",
            XElement { Name.LocalName: "p" or "span" } parent => string.Concat(parent.Nodes().Select(TextOf)),
            _ => "",
        };

    private static double Number(Group digits) =>
        digits.Success ? double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"[ \t\r\n]+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"^([0-9]{1,6}):([0-9]{2}):([0-9]{2}(?:\.[0-9]{1,9})?)(?::([0-9]{1,3})(?:\.[0-9]+)?)?$")]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"^([0-9]{1,20}(?:\.[0-9]{1,9})?)(h|ms|m|s|f|t)$")]
    private static partial Regex OffsetTime();

    // Times count from the parent's beginning.
    private void Read(XElement element, TimeSpan parentStart, TimeSpan? parentEnd)
    {
        var start = (parentStart + (Time(element, "begin") ?? TimeSpan.Zero)).AtMost(ManifestErrors.LongestTime);
        var end = (parentStart + Time(element, "end") ?? start + Time(element, "dur"))?.AtMost(parentEnd) ?? parentEnd;
        var isTimedInside = end is null && element.Elements().Any(child => child.Attribute("begin") is not null);
        if (element.Name.LocalName is "body" or "div" || isTimedInside)
        {
            foreach (var child in element.Elements())
                Read(child, start, end);
            return;
        }
        var lines = TextOf(element).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length > 0)
            Cues.Add(new TimedText(start, end ?? _latest, string.Join('\n', lines)));
    }

    private TimeSpan? Time(XElement element, string attribute)
    {
        var seconds = Seconds(MpdXml.Text(element, attribute) ?? "");
        return seconds < ManifestErrors.LongestTime.TotalSeconds ? TimeSpan.FromSeconds(seconds.Value) : null;
    }

    private double? Seconds(string text)
    {
        if (ClockTime().Match(text) is { Success: true, Groups: var clock })
            return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3]) + Number(clock[4]) / _frameRate;
        var offset = OffsetTime().Match(text).Groups;
        double? unit = offset[2].Value switch
        {
            "h" => 3600,
            "m" => 60,
            "s" => 1,
            "ms" => 0.001,
            "f" => 1 / _frameRate,
            "t" => 1 / _tickRate,
            _ => null,
        };
        return Number(offset[1]) * unit;
    }
}
