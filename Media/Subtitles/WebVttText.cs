using System.Drawing;
using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Footlight.Media;

/// <summary>Reads WebVTT cues. FFmpeg's decoder would drop their colours and their settings.</summary>
internal sealed partial class WebVttText
{
    // As a fraction of the picture's height.
    private const double LineHeight = 0.06;

    // By class, with "" for every cue.
    private readonly Dictionary<string, Dictionary<string, string>> _rules = [];

    /// <param name="styleSheet">Rules for ::cue and ::cue(.class) are used.</param>
    public WebVttText(string styleSheet)
    {
        foreach (var name in (string[])["white", "lime", "cyan", "red", "yellow", "magenta", "blue", "black"])
            _rules[name] = new() { ["color"] = name };
        foreach (Match rule in Rule().Matches(styleSheet))
        {
            var name = rule.Groups[1].Value;
            _rules.TryAdd(name, []);
            foreach (var declaration in rule.Groups[2].Value.Split(';'))
            {
                var parts = declaration.Split(':', StringSplitOptions.TrimEntries);
                if (parts is ["color" or "font-style" or "font-weight", var value])
                    _rules[name][parts[0]] = value;
            }
        }
    }

    public CueText Parse(string payload, string settings)
    {
        var text = new CueTextBuilder();
        var format = Apply("", default);
        Stack<CueFormat> outer = [];
        foreach (Match token in Token().Matches(payload))
        {
            if (token.Groups[1] is not { Success: true, Value: var tag })
            {
                foreach (var character in WebUtility.HtmlDecode(token.Value))
                    text.Append(character, format);
            }
            else if (tag[0] == '/')
            {
                format = outer.Count > 0 ? outer.Pop() : format;
            }
            else if (!char.IsAsciiDigit(tag[0]))
            {
                outer.Push(format);
                format = Open(tag, format);
            }
        }
        return text.Build(Place(settings));
    }

    private static CuePlacement Place(string settings)
    {
        var placement = CuePlacement.Foot;
        foreach (var setting in settings.Split(' ', '\t'))
        {
            placement = setting.Split(':', ',') switch
            {
                ["align", "start" or "left"] => placement with { AnchorX = 0 },
                ["align", "end" or "right"] => placement with { AnchorX = 1 },
                ["position", var value, ..] => placement with { X = ParsePercentage(value) },
                ["line", var value, .. var rest] => PlaceLine(placement, value, rest.FirstOrDefault()),
                _ => placement,
            };
        }
        return placement;
    }

    private static CuePlacement PlaceLine(CuePlacement placement, string line, string? alignment)
    {
        if (ParsePercentage(line) is { } fraction)
        {
            var anchor = alignment switch
            {
                "center" => 0.5,
                "end" => 1,
                _ => 0,
            };
            return placement with { AnchorY = anchor, Y = fraction };
        }
        return AssScript.ParseNumber(line) switch
        {
            0 => placement with { AnchorY = 0 },
            > 0 and var fromTop => placement with { AnchorY = 0, Y = fromTop * LineHeight },
            < -1 and var fromFoot => placement with { Y = 1 + (fromFoot + 1) * LineHeight },
            _ => placement,
        };
    }

    private static double? ParsePercentage(string text) =>
        text is [.. var number, '%'] ? AssScript.ParseNumber(number) / 100 : null;

    private static int? ParseColor(string css)
    {
        var digits = css is ['#', var r, var g, var b] ? $"{r}{r}{g}{g}{b}{b}" : css.TrimStart('#');
        if (digits.Length == 6 && int.TryParse(digits, NumberStyles.HexNumber, null, out var rgb))
            return rgb;
        return Color.FromName(css) is { IsKnownColor: true, A: 255 } named ? named.ToArgb() & 0xFFFFFF : null;
    }

    [GeneratedRegex(@"::cue(?:\((?:c?\.)([\w-]+)\))?\s*\{([^{}]*)\}")]
    private static partial Regex Rule();

    [GeneratedRegex(@"<([^<>\s][^<>]*)>|[^<]+|<")]
    private static partial Regex Token();

    private CueFormat Open(string tag, CueFormat format)
    {
        var names = tag.Split(' ', '\t')[0].Split('.');
        format = names[0] switch
        {
            "i" => format with { IsItalic = true },
            "b" => format with { IsBold = true },
            "u" => format with { IsUnderlined = true },
            _ => format,
        };
        return names.Skip(1).Aggregate(format, (applied, name) => Apply(name, applied));
    }

    private CueFormat Apply(string className, CueFormat format)
    {
        foreach (var (property, value) in _rules.GetValueOrDefault(className) ?? [])
        {
            format = property switch
            {
                "color" => format with { Color = ParseColor(value) ?? format.Color },
                "font-style" => format with { IsItalic = value != "normal" },
                _ => format with { IsBold = value is "bold" or "bolder" || AssScript.ParseNumber(value) >= 600 },
            };
        }
        return format;
    }
}
