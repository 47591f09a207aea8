using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Footlight.Pivot;

/// <summary>Reads one sheet of an xlsx workbook.</summary>
internal static class WorkbookReader
{
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;
    private const long MostCells = 1L << 28;
    private const int RowsToCompare = 2_000;

    // The library asks for Windows-1252 by number even for xlsx.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static RawTable Read(Stream stream, TableCollectionSource settings, Loading loading)
    {
        Guarded(() => CheckArchive(stream));
        using var book = Guarded(() =>
            ExcelReaderFactory.CreateOpenXmlReader(stream, new ExcelReaderConfiguration { LeaveOpen = true })
        );
        var sheet = Guarded(() => ChooseSheet(book, settings.Table, loading));
        Guarded(() => MoveTo(book, sheet));
        return new GridReader(new RawTable("row"), settings.HeaderLine, loading) { AllowsShortRows = true }.Read(
            Rows(book, loading)
        );
    }

    /// <summary>The library reports damage with whatever exception it runs into.</summary>
    private static T Guarded<T>(Func<T> read, int? row = null)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is not (PivotException or OperationCanceledException or OutOfMemoryException))
        {
            var failure = Failures.Invalid($"The workbook is damaged: {Wording.Printable(error.Message)}", error);
            throw row is null ? failure : failure.At($"row {row}");
        }
    }

    private static bool CheckArchive(Stream stream)
    {
        const int GreatestExpansion = 200;
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (
            !archive.Entries.Any(entry =>
                entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)
            )
        )
            throw Failures.Unsupported(
                "It is a zip archive, but not an xlsx workbook. Unpack it, or save it as .xlsx or CSV."
            );
        return
            archive.Entries.Sum(entry => (double)entry.Length)
            <= (32 << 20) + ((double)GreatestExpansion * stream.Length)
            ? true
            : throw Failures.TooLarge(
                $"The workbook unpacks to more than the limit of {GreatestExpansion} times its size. Save it as CSV."
            );
    }

    private static int ChooseSheet(IExcelDataReader book, string? wanted, Loading loading)
    {
        if (book.ResultsCount == 0)
            throw Failures.Invalid("The workbook has no sheets.");
        var sheets = new List<(string Name, bool IsVisible, long Size, bool IsTable)>();
        do
        {
            if (
                string.Equals(book.Name, wanted, StringComparison.OrdinalIgnoreCase)
                || (wanted is null && book.ResultsCount == 1)
            )
                return sheets.Count;
            var (size, isTable) = wanted is null ? Measure(book, loading) : default;
            sheets.Add((book.Name, book.VisibleState is null or "visible", size, isTable));
        } while (book.NextResult());
        if (wanted is not null)
            throw new PivotException(
                PivotFailureReason.NotFound,
                $"There is no sheet {Wording.Quote(wanted)}. "
                    + $"The workbook has {Wording.List(sheets.Select(sheet => sheet.Name))}."
            );

        var (index, chosen) = sheets.Index().MaxBy(each => (each.Item.Size > 0 && each.Item.IsVisible, each.Item.Size));
        if (
            sheets
                .Where(sheet => sheet != chosen && sheet.IsVisible && sheet.IsTable)
                .Select(sheet => sheet.Name)
                .ToList()
            is [var other, ..] others
        )
            loading.Warn(
                $"The largest sheet, {Wording.Quote(chosen.Name)}, was read, and not {Wording.List(others)}.",
                nameof(TableCollectionSource.Table),
                other
            );
        return index;
    }

    /// <summary>Counts values, because a sheet's stated size includes cells that only have a style.</summary>
    private static (long Size, bool IsTable) Measure(IExcelDataReader book, Loading loading)
    {
        CheckSize(book);
        int rows = 0;
        int cells = 0;
        int widest = 0;
        for (; rows < RowsToCompare && book.Read(); rows++)
        {
            loading.Cancellation.ThrowIfCancellationRequested();
            var filled = Enumerable.Range(0, book.FieldCount).Count(cell => book.GetValue(cell) is not null);
            cells = cells + filled;
            widest = Math.Max(widest, filled);
        }
        return ((long)cells * book.RowCount / Math.Max(rows, 1), cells > widest && (widest > 1 || cells > 10));
    }

    private static void CheckSize(IExcelDataReader book)
    {
        if (
            book.RowCount > MostRows
            || book.FieldCount > MostColumns
            || (long)book.RowCount * book.FieldCount > MostCells
        )
            throw Failures.TooLarge(
                $"The sheet {Wording.Quote(book.Name)} spans more than the limit of 2^28 cells. "
                    + "Delete its empty rows and columns."
            );
    }

    private static bool MoveTo(IExcelDataReader book, int sheet)
    {
        book.Reset();
        for (var index = 0; index < sheet; index++)
            book.NextResult();
        CheckSize(book);
        return true;
    }

    private static IEnumerable<Row> Rows(IExcelDataReader book, Loading loading)
    {
        // A cell that is merged down a column stands for each of its rows, but is stored only in the first.
        var merges = (book.MergeCells ?? [])
            .Where(range => range.FromColumn == range.ToColumn)
            .ToLookup(range => range.FromRow + 1);
        var merged = new (SavedRow.Cell Cell, int LastLine)[book.FieldCount];
        for (var line = 1; Guarded(() => ReadRow(book), line) is { } cells; line++)
        {
            foreach (var range in merges[line].Where(range => (uint)range.FromColumn < cells.Length))
                merged[range.FromColumn] = (cells[range.FromColumn], range.ToRow + 1);
            for (var cell = 0; cell < cells.Length; cell++)
                cells[cell] = line <= merged[cell].LastLine ? merged[cell].Cell : cells[cell];
            yield return new SavedRow(cells) { Line = line };
            loading.Advance(line, book.RowCount);
        }
    }

    private static SavedRow.Cell[]? ReadRow(IExcelDataReader book)
    {
        if (!book.Read())
            return null;
        var cells = new SavedRow.Cell[book.FieldCount];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = book.GetValue(cell) switch
            {
                double number => Number(number, book.GetNumberFormatString(cell)),
                // A time of day is a date on the calendar's day zero.
                DateTime { Year: < 1900 } time => TypedCell.From(TimeOnly.FromDateTime(time)),
                TimeSpan span => new(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{(span.Ticks < 0 ? "-" : "")}{Math.Abs((long)span.TotalHours):00}:{span:mm\\:ss}"
                    )
                ),
                var value => TypedCell.From(value),
            };
        }
        return cells;
    }

    private static SavedRow.Cell Number(double number, string? format)
    {
        // A format such as 00000 or 00000\-0000 is how a workbook keeps a postcode's leading zeros.
        if (
            format is ['0', .., '0']
            && !format.AsSpan().ContainsAnyExcept("0\\- ")
            && double.IsInteger(number)
            && number >= 0
        )
            return new(number.ToString(format, CultureInfo.InvariantCulture));
        return TypedCell.From(number) with { Format = format?.EndsWith('%') == true ? "0.##%" : null };
    }
}
