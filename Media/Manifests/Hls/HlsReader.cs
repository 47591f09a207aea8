using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;

namespace Footlight.Media;

/// <summary>The lines, attributes and numbers of an HLS playlist (RFC 8216, section 4).</summary>
/// <param name="text">The playlist.</param>
/// <param name="address">Where it is, or null for a stream.</param>
/// <param name="name">The source's, safe to show.</param>
/// <param name="imports">The variables of the multivariant playlist that named it.</param>
internal sealed partial class HlsReader(
    string text,
    Uri? address,
    string name,
    IReadOnlyDictionary<string, string>? imports = null
)
{
    public const int MaxLineLength = 64 * 1024;
    private const double MaxSeconds = 7 * 24 * 3600;

    private long _substituted;

    public Uri? Address => address;

    public ManifestErrors Errors { get; } = new(name, "HLS playlist");

    public Dictionary<string, string> Variables { get; } = [];

    public bool IsMultivariant => text.Contains("#EXT-X-STREAM-INF:", StringComparison.Ordinal);

    public static Dictionary<string, string> Attributes(string list)
    {
        Dictionary<string, string> attributes = [];
        for (var rest = list.AsSpan(); rest.IndexOf('=') is >= 0 and var equals; )
        {
            var key = rest[..equals].Trim(", \t").ToString();
            rest = rest[(equals + 1)..].TrimStart();
            var isQuoted = rest.StartsWith('"');
            rest = isQuoted ? rest[1..] : rest;
            var found = rest.IndexOf(isQuoted ? '"' : ',');
            var end = found < 0 ? rest.Length : found;
            attributes[key] = rest[..end].Trim().ToString();
            rest = rest[Math.Min(end + 1, rest.Length)..];
        }
        return attributes;
    }

    /// <summary>Each tag with what follows its colon. An address comes with an empty tag.</summary>
    public IEnumerable<(string Tag, string Value)> Lines()
    {
        if (!text.AsSpan().TrimStart().StartsWith("#EXTM3U"))
            throw Errors.Malformed("it does not begin with #EXTM3U");
        using var lines = new StringReader(text);
        while (lines.ReadLine()?.Trim() is { } line)
        {
            Errors.CheckLimit(line.Length, MaxLineLength, "characters in a line");
            if (Variables.Count > 0)
                line = Variable().Replace(line, Substitute);
            var parts = line.StartsWith('#') ? line.Split(':', 2) : ["", line];
            if (parts is ["#EXT-X-DEFINE", var definition])
                Define(Attributes(definition));
            else if (line != "")
                yield return (parts[0], parts.ElementAtOrDefault(1) ?? "");
        }
    }

    public long Integer(ReadOnlySpan<char> value) =>
        long.TryParse(value.Trim(), NumberStyles.None, null, out var number) && number < long.MaxValue / 4
            ? number
            : throw Errors.Invalid("whole number", value);

    public TimeSpan Seconds(ReadOnlySpan<char> value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
        && Math.Abs(seconds) <= MaxSeconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw Errors.Invalid("duration", value);

    [GeneratedRegex(@"\{\$([\w-]+)\}")]
    private static partial Regex Variable();

    private string Substitute(Match match)
    {
        var value = Variables.GetValueOrDefault(match.Groups[1].Value, match.Value);
        _substituted += value.Length;
        Errors.CheckLimit(_substituted, WholeFile.MaxManifestBytes, "characters from variables");
        return value;
    }

    private void Define(Dictionary<string, string> attributes)
    {
        if (attributes.TryGetValue("NAME", out var key))
            Variables[key] = attributes.GetValueOrDefault("VALUE", "");
        else if (attributes.TryGetValue("IMPORT", out key))
            Variables[key] = imports?.GetValueOrDefault(key) ?? "";
        else if (attributes.TryGetValue("QUERYPARAM", out key))
            Variables[key] = Query[key] ?? "";
    }

    private System.Collections.Specialized.NameValueCollection Query =>
        field ??= HttpUtility.ParseQueryString(address?.Query ?? "");
}
