using System.Text.RegularExpressions;

namespace Footlight.Media;

/// <summary>
/// Reads an ASS event as FFmpeg gives it. Italics, bold, underlining, colour and position are kept. Other tags, and
/// drawings, are left to libass.
/// </summary>
internal sealed partial class AssText
{
    // ReadOrder, Layer, Style, Name, three margins and Effect come before the text.
    private const int FieldsBeforeText = 8;
    private const int StyleField = 2;
    private const int EffectField = 7;

    // FFmpeg breaks up what would read as an escape with this.
    private const char WordJoiner = '\u2060';

    private readonly AssScript _script;
    private readonly AssStyle _style;
    private CueFormat _format;
    private CuePlacement? _alignment;
    private (double X, double Y)? _position;
    private bool _isDrawing;

    private AssText(AssScript script, AssStyle style)
    {
        _script = script;
        _style = style;
        _format = style.Format;
    }

    public static CueText Parse(string assEvent, AssScript script)
    {
        var fields = assEvent.Split(',', FieldsBeforeText + 1);
        return new AssText(script, script.StyleNamed(fields.ElementAtOrDefault(StyleField) ?? "")).Read(fields[^1]);
    }

    /// <summary>Whether libass may draw it differently from one frame to the next.</summary>
    public static bool IsAnimated(string assEvent) =>
        Animation().IsMatch(assEvent)
        || assEvent.Split(',', FieldsBeforeText + 1).ElementAtOrDefault(EffectField) is { Length: > 0 };

    private static char? Unescape(char c) =>
        c switch
        {
            'N' or 'n' => '\n',
            'h' => '\u00A0',
            '{' or '}' or '\\' => c,
            _ => null,
        };

    private static bool? ParseSwitch(ReadOnlySpan<char> value) =>
        AssScript.ParseNumber(value) is { } number ? number != 0 : null;

    [GeneratedRegex(@"\\\s*(t|move|fad|k|K)")]
    private static partial Regex Animation();

    // A transform's tags are where it ends up, perhaps much later.
    [GeneratedRegex(@"\\t\([^)]*\)?")]
    private static partial Regex Transform();

    private CueText Read(string source)
    {
        var text = new CueTextBuilder();
        var lastBrace = source.LastIndexOf('}');
        for (var i = 0; i < source.Length; i++)
        {
            if (source[i] == '{' && i < lastBrace)
            {
                var end = source.IndexOf('}', i);
                foreach (var tag in Transform().Replace(source[i..end], "").Split('\\').Skip(1))
                    Apply(tag.Trim());
                i = end;
            }
            else if (!_isDrawing && source[i] != WordJoiner)
            {
                var escaped = source[i] == '\\' && i + 1 < source.Length ? Unescape(source[i + 1]) : null;
                text.Append(escaped ?? source[i], _format);
                i += escaped is null ? 0 : 1;
            }
        }
        var placement = _alignment ?? _style.Placement;
        return text.Build(placement with { X = _position?.X / _script.Width, Y = _position?.Y / _script.Height });
    }

    private void Apply(string tag)
    {
        var styled = _style.Format;
        switch (tag)
        {
            case ['i'] or ['i', '0' or '1']:
                _format = _format with { IsItalic = ParseSwitch(tag.AsSpan(1)) ?? styled.IsItalic };
                break;
            case ['u'] or ['u', '0' or '1']:
                _format = _format with { IsUnderlined = ParseSwitch(tag.AsSpan(1)) ?? styled.IsUnderlined };
                break;
            case ['b'] or ['b', >= '0' and <= '9', ..]:
                var weight = AssScript.ParseNumber(tag.AsSpan(1));
                _format = _format with { IsBold = weight is null ? styled.IsBold : weight is 1 or >= 600 };
                break;
            case ['c'] or ['c', '&' or 'H', ..] or ['1', 'c', ..]:
                var color = AssScript.ParseColor(tag.AsSpan(tag.IndexOf('c', StringComparison.Ordinal) + 1));
                _format = _format with { Color = color ?? styled.Color };
                break;
            case ['r', .. var name]:
                _format = name == "" ? styled : _script.StyleNamed(name).Format;
                break;
            case ['a', 'n', .. var keypad]:
                _alignment ??= AssScript.ParseAlignment(AssScript.ParseNumber(keypad));
                break;
            case ['a', >= '0' and <= '9', ..]:
                _alignment ??= AssScript.ParseSsaAlignment(AssScript.ParseNumber(tag.AsSpan(1)));
                break;
            case ['p', 'o', 's', ..] or ['m', 'o', 'v', 'e', ..]:
                if (tag.Split('(', ',', ')') is [_, var x, var y, ..])
                    _position ??= (AssScript.ParseNumber(x) ?? 0, AssScript.ParseNumber(y) ?? 0);
                break;
            case ['p', >= '0' and <= '9' and var scale, ..]:
                _isDrawing = scale != '0';
                break;
        }
    }
}
