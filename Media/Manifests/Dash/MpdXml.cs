using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Footlight.Media;

/// <summary>Loads XML within limits, and reads the values that a DASH manifest has. Namespaces are ignored.</summary>
internal sealed partial class MpdXml(ManifestErrors errors)
{
    public const int MaxDepth = 32;
    public const int MaxAttributes = 128;
    public const int MaxElements = 500_000;
    public const int MaxValueLength = 64 * 1024;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
    };

    // Of a year, a month, a day, an hour, a minute and a second.
    private static readonly double[] UnitSeconds = [31_556_952, 2_629_746, 86_400, 3600, 60, 1];

    public ManifestErrors Errors => errors;

    public static IEnumerable<XElement> Children(XElement? parent, string name) =>
        parent?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    public static XElement? Child(XElement? parent, string name) => Children(parent, name).FirstOrDefault();

    public static string? Text(XElement? element, string attribute) => element?.Attribute(attribute)?.Value.Trim();

    public static DateTimeOffset? Date(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date
            : null;

    public XElement Load(byte[] bytes)
    {
        // Servers put blank lines before the declaration.
        var start = bytes.Length - bytes.AsSpan().TrimStart(" \t\r\n"u8).Length;
        XmlReader Open()
        {
            var context = new XmlParserContext(null, new LenientNamespaces(), null, XmlSpace.None);
            return XmlReader.Create(new MemoryStream(bytes, start, bytes.Length - start), Settings, context);
        }
        try
        {
            using (var scan = Open())
                CheckLimits(scan);
            using var reader = Open();
            return XElement.Load(reader);
        }
        catch (Exception e) when (e is XmlException or ArgumentException)
        {
            throw errors.Malformed(e.Message.TrimEnd('.'), e);
        }
    }

    /// <summary>Small enough that a few can be added up.</summary>
    public long? Integer(string? text)
    {
        if (text is null)
            return null;
        return long.TryParse(text, NumberStyles.None, null, out var number) && number < long.MaxValue / 4
            ? number
            : throw errors.Invalid("whole number", text);
    }

    public TimeSpan? Duration(string? text)
    {
        if (text is null)
            return null;
        var match = IsoDuration().Match(text);
        double Seconds(double unit, int index) =>
            match.Groups[index + 1] is { Success: true } part
                ? unit * double.Parse(part.ValueSpan, CultureInfo.InvariantCulture)
                : 0;
        var seconds = UnitSeconds.Select(Seconds).Sum();
        return match.Success && seconds <= ManifestErrors.LongestTime.TotalSeconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw errors.Invalid("duration", text);
    }

    public ByteRange? Range(string? text)
    {
        if (text is null)
            return null;
        return text.Split('-') is [var first, var last] && Integer(first) <= Integer(last)
            ? new ByteRange(Integer(first)!.Value, Integer(last)!.Value + 1)
            : throw errors.Invalid("byte range", text);
    }

    [GeneratedRegex(
        @"^P(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]*)?)S)?)?$"
    )]
    private static partial Regex IsoDuration();

    private void CheckLimits(XmlReader reader)
    {
        for (var elements = 0; reader.Read(); )
        {
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            errors.CheckLimit(++elements, MaxElements, "elements");
            errors.CheckLimit(reader.Depth, MaxDepth, "levels of elements");
            errors.CheckLimit(reader.AttributeCount, MaxAttributes, "attributes of an element");
            while (reader.MoveToNextAttribute())
                errors.CheckLimit(reader.Value.Length, MaxValueLength, "characters in an attribute");
        }
    }

    // Packagers write prefixes such as scte35: without declaring them.
    private sealed class LenientNamespaces() : XmlNamespaceManager(new NameTable())
    {
        public override string? LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
