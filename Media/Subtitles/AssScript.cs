using System.Globalization;

namespace Footlight.Media;

/// <summary>What we use of an ASS header where libass does not draw: the script's size, and its styles.</summary>
internal sealed class AssScript
{
    /// <summary>For the formats that FFmpeg turns into ASS.</summary>
    public static readonly AssScript Default = new("");

    private const int White = 0xFFFFFF;

    private readonly Dictionary<string, AssStyle> _styles = new(StringComparer.OrdinalIgnoreCase);

    public AssScript(string header)
    {
        string[] columns = [];
        var isSsa = false;
        double? width = null;
        double? height = null;
        foreach (var line in header.Split('\n', StringSplitOptions.TrimEntries))
        {
            isSsa |= line.Equals("[V4 Styles]", StringComparison.OrdinalIgnoreCase);
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
                continue;
            switch (key)
            {
                case "PlayResX" when ParseNumber(value) is > 0 and var number:
                    width = number;
                    break;
                case "PlayResY" when ParseNumber(value) is > 0 and var number:
                    height = number;
                    break;
                case "Format":
                    columns = value.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries);
                    break;
                case "Style":
                    AddStyle(columns, value.Split(',', StringSplitOptions.TrimEntries), isSsa);
                    break;
            }
        }
        Width = width ?? height * 4 / 3 ?? 384;
        Height = height ?? Width * 3 / 4;
    }

    public double Width { get; }

    public double Height { get; }

    public static double? ParseNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>0xRRGGBB, from hexadecimal digits in ASS's order, which is the reverse.</summary>
    public static int? ParseColor(ReadOnlySpan<char> text) =>
        uint.TryParse(text.Trim("&Hh "), NumberStyles.HexNumber, null, out var bgr) ? SwapRedAndBlue(bgr) : null;

    /// <summary>From the digit's place on a numeric keypad.</summary>
    public static CuePlacement? ParseAlignment(double? keypad) =>
        (int?)keypad is >= 1 and <= 9 and var digit
            ? new CuePlacement((digit - 1) % 3 / 2.0, 1 - (digit - 1) / 3 / 2.0)
            : null;

    /// <summary>SSA adds 4 for the top, and 8 for the middle.</summary>
    public static CuePlacement? ParseSsaAlignment(double? code) =>
        ParseAlignment(
            code switch
            {
                >= 9 => code - 5,
                >= 5 => code + 2,
                _ => code,
            }
        );

    public AssStyle StyleNamed(string name) =>
        _styles.GetValueOrDefault(name.Trim().TrimStart('*')) ?? _styles.GetValueOrDefault("Default") ?? AssStyle.Plain;

    private static int SwapRedAndBlue(uint color) => (int)((color & 0xFF) << 16 | color & 0xFF00 | color >> 16 & 0xFF);

    private void AddStyle(string[] columns, string[] values, bool isSsa)
    {
        string Value(string column) => values.ElementAtOrDefault(Array.IndexOf(columns, column)) ?? "";
        bool IsOn(string column) => ParseNumber(Value(column)) is not (null or 0);

        var primary = Value("PRIMARYCOLOUR");
        var color = int.TryParse(primary, CultureInfo.InvariantCulture, out var decimalColor)
            ? SwapRedAndBlue((uint)decimalColor)
            : ParseColor(primary);
        var format = new CueFormat(IsOn("BOLD"), IsOn("ITALIC"), IsOn("UNDERLINE"), color == White ? null : color);
        var alignment = ParseNumber(Value("ALIGNMENT"));
        var placement = isSsa ? ParseSsaAlignment(alignment) : ParseAlignment(alignment);
        _styles[Value("NAME").TrimStart('*')] = new AssStyle(format, placement ?? CuePlacement.Foot);
    }
}

internal sealed record AssStyle(CueFormat Format, CuePlacement Placement)
{
    public static readonly AssStyle Plain = new(default, CuePlacement.Foot);
}
