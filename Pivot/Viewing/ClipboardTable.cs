using System.Buffers;
using System.Globalization;
using System.Text;

namespace Footlight.Pivot;

/// <summary>
/// Items as a spreadsheet pastes them: a line each, with tabs between the values, in the user's culture.
/// </summary>
internal static class ClipboardTable
{
    public const int MostItems = 100_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\t\"\r\n");

    public static string Of(PivotCollection collection, IEnumerable<PivotItem> items)
    {
        var columns = TableSheet.ColumnsOf(collection);
        var text = new StringBuilder();
        text.AppendJoin('\t', columns.Select(column => AsText(column.Property.DisplayName))).AppendLine();
        foreach (var item in items)
            text.AppendJoin('\t', columns.Select(column => CellOf(column, item.Index))).AppendLine();
        return text.ToString();
    }

    private static string CellOf(Column column, int item) =>
        column.ValuesOf(item) switch
        {
            // Without the property's format, which may round it or give it a unit.
            [double number] => number.ToString(CultureInfo.CurrentCulture),
            [DateTime date] when date == date.Date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            [DateTime date] => date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => AsText(column.TextOf(item)),
        };

    /// <summary>An apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string AsText(string text)
    {
        var start = text.FirstOrDefault(sign => !IsInvisible(sign));
        if ("=+-@＝＋－＠".Contains(start, StringComparison.Ordinal))
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private static bool IsInvisible(char sign) =>
        char.IsWhiteSpace(sign) || char.GetUnicodeCategory(sign) is UnicodeCategory.Control or UnicodeCategory.Format;
}
