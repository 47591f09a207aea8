using System.Globalization;

namespace Footlight.Pivot;

/// <summary>The top of a grid, as indexes into its first rows.</summary>
/// <param name="Start">The header, or else the first item. The rows before it are a title.</param>
/// <param name="HasNames">Whether there is a header.</param>
/// <param name="HasUnits">Whether the row below the header holds units.</param>
internal readonly record struct GridTop(int Start, bool HasNames, bool HasUnits = false);

/// <summary>Finds the header among a grid's first rows, none of which is blank.</summary>
internal sealed class HeaderFinder(IReadOnlyList<SavedRow> rows)
{
    private const int LongestTitle = 40;
    private const int RowsBelow = 30;
    private const int LongestUnit = 16;

    private readonly int _usualCount = rows.CountBy(row => row.Count).MaxBy(count => (count.Value, count.Key)).Key;

    public GridTop Find()
    {
        var start = FirstCandidate();
        for (var next = start + 1; next < Math.Min(rows.Count - 1, LongestTitle); next++)
        {
            if (IsBetterHeader(next, start))
                start = next;
            else if (next > start + 1 && rows[next].Filled > 2 && !IsLabels(rows[next]))
                break;
        }
        return IsData(start) ? new(start, HasNames: false) : new(start, HasNames: true, HasUnits: IsUnits(start + 1));
    }

    private static bool IsValue(Row row, int cell) =>
        row.KindOf(cell) != CellKind.Text || NumberSyntax.Fits(row[cell]) || DateSyntax.Fits(row[cell]);

    private static bool IsWord(Row row, int cell) =>
        !row[cell].IsEmpty && !IsValue(row, cell) && !CellText.IsPlaceholder(row[cell]) && !CellText.IsError(row[cell]);

    private static bool IsLabels(SavedRow row) => Enumerable.Range(0, row.Count).All(cell => !IsValue(row, cell));

    private static int? Whole(Row row, int cell) =>
        int.TryParse(row[cell], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Skips lines of one cell, and comments, above a table of several columns.</summary>
    private int FirstCandidate()
    {
        var first = 0;
        while (first < rows.Count && (rows[first].Filled < 2 || IsComment(first)))
            first++;
        var wide = rows.Skip(first).Count(row => row.Filled >= 2);
        if (first == rows.Count || (wide * 2 < rows.Count - first && rows[0].Count == _usualCount))
            return rows.Take(rows.Count - 1)
                .TakeWhile(row => row[0].StartsWith("# ") || row[0].StartsWith("```"))
                .Count();
        // An index column often has no name, as in ",price".
        var above = first > 0 ? rows[first - 1] : null;
        return above is { Count: 2, FirstFilled: 1 } && _usualCount == 2 && !IsLabels(rows[first]) ? first - 1 : first;
    }

    /// <summary>A header may begin with # too.</summary>
    private bool IsComment(int index) =>
        rows[index][0].StartsWith('#')
        && index + 1 < rows.Count
        && (rows[index].Count != _usualCount || rows[index + 1][0].StartsWith("# ") || NamesTheValuesBelow(index + 1));

    private bool IsBetterHeader(int index, int current)
    {
        var row = rows[index];
        var above = rows.Skip(current).Take(index - current).Max(earlier => earlier.Filled);
        if (row.Filled <= above)
            return row.Filled == _usualCount
                && rows[current].Count != _usualCount
                && index == current + 1
                && NamesTheValuesBelow(index);
        var standsApart =
            (row.Line > rows[index - 1].Line + 1 && rows[index + 1].Line == row.Line + 1) || row.Filled >= 2 * above;
        if (NamesTheValuesBelow(index))
            return true;
        return standsApart && (IsLabels(row) || NamesPeriods(index));
    }

    /// <summary>The columns that hold mostly numbers or dates below a row.</summary>
    private List<int> ValueColumnsBelow(int index)
    {
        var below = rows.Skip(index + 1).Take(RowsBelow).ToList();
        return
        [
            .. Enumerable
                .Range(0, Math.Min(rows[index].Count, PivotLimits.Properties))
                .Where(cell =>
                    below.Count(row => !row[cell].IsEmpty && IsValue(row, cell)) > below.Count(row => IsWord(row, cell))
                ),
        ];
    }

    private bool NamesTheValuesBelow(int index) =>
        IsLabels(rows[index])
        && ValueColumnsBelow(index) is { Count: > 0 } columns
        && columns.Count(cell => IsWord(rows[index], cell)) * 2 > columns.Count;

    /// <summary>Whether a row is like those below it, so that the file has no header.</summary>
    private bool IsData(int index)
    {
        var row = rows[index];
        var columns = ValueColumnsBelow(index);
        return columns.Any(cell => IsValue(row, cell))
            && !columns.Any(cell => IsWord(row, cell))
            && !NamesPeriods(index);
    }

    /// <summary>Columns may be named by years, by dates, or by counting, above values that are none of these.</summary>
    private bool NamesPeriods(int index)
    {
        var row = rows[index];
        var named = ValueColumnsBelow(index).Where(cell => IsValue(row, cell)).ToList();
        bool ArePeriods(SavedRow other) =>
            named.All(cell => Whole(other, cell) is >= 1800 and <= 2200)
            || named.All(cell => other.KindOf(cell) == CellKind.Date || DateSyntax.Fits(other[cell]))
            || (
                named.Count > 2
                && named
                    .Index()
                    .All(each =>
                        Whole(other, each.Item) - each.Index is { } first and <= 1 && first == Whole(other, named[0])
                    )
            );
        var isAboveOtherValues = rows.Skip(index + 1).Take(RowsBelow).All(other => !ArePeriods(other));
        return named.Count > 0 && ArePeriods(row) && isAboveOtherValues;
    }

    private bool IsUnits(int index)
    {
        if (index + 1 >= rows.Count || !IsLabels(rows[index]))
            return false;
        var row = rows[index];
        var columns = ValueColumnsBelow(index);
        var isOnlyAboveValues = Enumerable
            .Range(0, row.Count)
            .All(cell =>
                columns.Contains(cell)
                    ? row[cell].Length <= LongestUnit
                    : row[cell] is [] or ['-'] or ['(' or '[', .., ')' or ']']
            );
        // In a table of nothing but numbers, one word among them is more likely a stray value.
        return isOnlyAboveValues
            && columns.Any(cell => IsWord(row, cell))
            && (row.Count > 1 || NumberUnits.Find(row[0].Trim("()[]"), isSpaced: true) is not null);
    }
}
