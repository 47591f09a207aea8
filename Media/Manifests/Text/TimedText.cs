using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Footlight.Media;

/// <summary>A cue in WebVTT's terms, with the times that its segment gives it.</summary>
internal sealed record TimedText(TimeSpan Start, TimeSpan End, string Payload, string Settings = "");

/// <summary>A segment of WebVTT subtitles (RFC 8216, section 3.5).</summary>
/// <param name="Cues">Those that are well-formed.</param>
/// <param name="TimestampShift">What to add to their times to get the video's timestamps, if it says.</param>
internal sealed partial record WebVttSegment(List<TimedText> Cues, TimeSpan? TimestampShift)
{
    public static WebVttSegment Parse(string text)
    {
        var blocks = text.ReplaceLineEndings("\n").Split("\n\n");
        List<TimedText> cues = [];
        foreach (var lines in blocks.Select(block => block.Trim('\n').Split('\n')))
        {
            var at = Array.FindIndex(lines, line => line.Contains("-->", StringComparison.Ordinal));
            if (at < 0)
                continue;
            var halves = lines[at].Split("-->", 2, StringSplitOptions.TrimEntries);
            var rest = halves[1].Split([' ', '\t'], 2);
            if (ParseTime(halves[0]) is { } start && ParseTime(rest[0]) is { } end)
                cues.Add(
                    new TimedText(start, end, string.Join('\n', lines[(at + 1)..]), rest.ElementAtOrDefault(1) ?? "")
                );
        }
        var ticks = MpegTs().Match(blocks[0]);
        var local = ParseTime(Local().Match(blocks[0]).Groups[1].Value) ?? TimeSpan.Zero;
        return new(cues, ticks.Success ? TimeSpan.FromSeconds(Number(ticks.Groups[1]) / 90_000) - local : null);
    }

    /// <summary>The cues in one sample of an MP4's WebVTT track (ISO/IEC 14496-30, section 6).</summary>
    public static IEnumerable<TimedText> ParseSample(byte[] sample, TimeSpan start, TimeSpan end)
    {
        static string Text(Mp4Box cue, string type) =>
            Encoding.UTF8.GetString(Mp4Boxes.In(cue.Body).FirstOrDefault(box => box.Type == type).Body.Span);
        return Mp4Boxes
            .In(sample)
            .Where(box => box.Type == "vttc")
            .Select(cue => new TimedText(start, end, Text(cue, "payl"), Text(cue, "sttg")));
    }

    private static TimeSpan? ParseTime(string text) =>
        Time().Match(text) is { Success: true, Groups: var parts }
            ? TimeSpan.FromSeconds(3600 * Number(parts[1]) + 60 * Number(parts[2]) + Number(parts[3]))
            : null;

    private static double Number(Group digits) =>
        digits.Success ? double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(?:([0-9]{1,6}):)?([0-9]{1,2}):([0-9]{2}(?:\.[0-9]{1,9})?)$")]
    private static partial Regex Time();

    [GeneratedRegex("MPEGTS:([0-9]{1,15})")]
    private static partial Regex MpegTs();

    [GeneratedRegex("LOCAL:([0-9:.]+)")]
    private static partial Regex Local();
}
