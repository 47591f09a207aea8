using System.Globalization;

namespace Footlight.Pivot;

/// <summary>Large numbers in few signs, such as 1.25B, for axes and legends.</summary>
internal static class ShortNumber
{
    /// <summary>Numbers of four digits are often years, and are short as they are.</summary>
    public const double Least = 10_000;

    private static readonly string[] Suffixes = ["", "K", "M", "B", "T"];

    /// <summary>Rounded to some significant digits.</summary>
    public static string Of(double number, int digits = 3)
    {
        var culture = CultureInfo.CurrentCulture;
        var rounded = double.Parse(
            number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        var size = Math.Abs(rounded);
        if (!(size < 1e15) || size is > 0 and < 1e-4)
            return number.ToString($"0.{new string('#', digits - 1)}E0", culture);
        var thousands = size < 1000 ? 0 : (int)(Math.Log10(size) + 1e-12) / 3;
        return (rounded / Math.Pow(1000, thousands) + 0.0).ToString("0.###############", culture) + Suffixes[thousands];
    }

    /// <summary>
    /// A column's number with its digits made short, and the currency or unit of its format kept. One that the format
    /// turns into something else, such as a duration, stays as it is.
    /// </summary>
    public static string Of(ScalarColumn column, double number, int digits = 3)
    {
        if (string.IsNullOrEmpty(column.Property.Format) && column.Format(ScalarColumn.ToKey(12)) == "12")
            return Of(number, digits);
        var text = column.Format(ScalarColumn.ToKey(number));
        var first = text.AsSpan().IndexOfAnyInRange('0', '9');
        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var isPlain =
            first >= 0
            && double.TryParse(text[first..end], NumberStyles.Number, CultureInfo.CurrentCulture, out var shown)
            && Math.Abs(shown - Math.Abs(number)) <= 0.5;
        return isPlain ? text[..first] + Of(Math.Abs(number), digits) + text[end..] : text;
    }

    /// <summary>A sum or a mean: short if it is large, and otherwise without a long fraction.</summary>
    public static string OfFigure(ScalarColumn column, double number)
    {
        if (!(Math.Abs(number) < Least))
            return double.IsFinite(number) ? Of(column, number) : Of(number);
        var rounded =
            Math.Abs(number) >= 100
                ? Math.Round(number, 1)
                : double.Parse(number.ToString("E3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return column.Format(ScalarColumn.ToKey(rounded));
    }

    /// <summary>Whether a number's short form is exact.</summary>
    public static bool IsRound(double number, int digits) =>
        double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        == number;
}
