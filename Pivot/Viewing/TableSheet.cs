using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>The rows of a table that are in view, and what is shown of them.</summary>
/// <param name="Order">The items, from the first row.</param>
/// <param name="Coloring">Their colours.</param>
/// <param name="Selected">Those that are selected.</param>
internal sealed record TableRows(int[] Order, Coloring Coloring, ItemSet Selected)
{
    /// <summary>How far the rows are scrolled. Ten million of them are past what single precision can place.</summary>
    public double Top { get; init; }

    public float Left { get; init; }

    /// <summary>The item that the keyboard is on.</summary>
    public int? Cursor { get; init; }
}

/// <summary>A collection's columns at some font size, and the painting of the few rows that are in view.</summary>
internal sealed class TableSheet
{
    /// <summary>The room before the first column, for the item's colour.</summary>
    public const float Gutter = 20;

    public const float Padding = 10;

    private const int RowsMeasured = 200;
    private const int LongestCell = 200;
    private const int WidestInLetters = 40;

    private readonly Vocabulary _words;
    private float[] _natural;

    public TableSheet(PivotCollection collection, float fontSize, Vocabulary words)
    {
        Collection = collection;
        FontSize = fontSize;
        _words = words;
        Columns = ColumnsOf(collection);
        _natural = Array.ConvertAll(Columns, Measure);
        Widths = _natural;
    }

    public PivotCollection Collection { get; }

    public float FontSize { get; }

    public Column[] Columns { get; private set; }

    public float[] Widths { get; private set; }

    public float Width => Gutter + Widths.Sum();

    public float RowHeight => MathF.Round(FontSize * 2);

    public float HeaderHeight => MathF.Round(FontSize * 2.5f);

    public static Column[] ColumnsOf(PivotCollection collection) =>
        [.. collection.Columns.Where(column => !column.Property.Options.HasFlag(PivotPropertyOptions.Private))];

    public static bool IsNumber(Column column) => column.Property.Type == PivotPropertyType.Number;

    /// <summary>Widens the columns towards a room that they do not fill.</summary>
    public void Fit(float room)
    {
        var stretch = Math.Clamp((room - Gutter) / Math.Max(_natural.Sum(), 1), 1, 1.6f);
        Widths = Array.ConvertAll(_natural, width => MathF.Floor(width * stretch));
    }

    /// <summary>Parts the columns into sheets that each fit a width, for pictures, which cannot be scrolled.</summary>
    public List<TableSheet> Split(float room)
    {
        var sheets = new List<TableSheet>();
        for (int first = 0, end; first < Columns.Length || sheets.Count == 0; first = end)
        {
            end = Math.Min(first + 1, Columns.Length);
            while (end < Columns.Length && Gutter + _natural[first..(end + 1)].Sum() <= room)
                end++;
            var sheet = (TableSheet)MemberwiseClone();
            sheet.Columns = Columns[first..end];
            sheet._natural = Array.ConvertAll(_natural[first..end], width => Math.Min(width, room - Gutter));
            sheet.Fit(room);
            sheets.Add(sheet);
        }
        return sheets;
    }

    /// <summary>The whole rows that fit a height under the header. It is at least one.</summary>
    public int RowsIn(float height) => Math.Max((int)((height - HeaderHeight) / RowHeight), 1);

    public void PaintHeader(ICardSurface surface, SKRect room, PivotPalette palette)
    {
        surface.Fill(room, palette.Region);
        foreach (var (column, box) in CellsOf(room, 0))
            surface.Write(
                Excerpt.Line(column.Property.DisplayName),
                box,
                FontOf(column, palette) with
                {
                    IsBold = true,
                }
            );
    }

    public void PaintRows(ICardSurface surface, SKRect room, TableRows rows, PivotPalette palette)
    {
        surface.Fill(room, palette.Surface);
        for (var row = (int)(rows.Top / RowHeight); row < rows.Order.Length; row++)
        {
            var top = room.Top + (float)Math.Round((double)row * RowHeight - rows.Top);
            if (top >= room.Bottom)
                break;
            var item = rows.Order[row];
            var line = room with { Top = top, Bottom = top + RowHeight };
            if (rows.Selected.Contains(item))
                surface.Fill(line, palette.Accent.WithAlpha(44));
            surface.Fill(line with { Top = line.Bottom - 1 }, palette.Text.WithAlpha(16));
            if (item == rows.Cursor)
                surface.Fill(line with { Right = line.Left + 3 }, palette.Accent);
            if (rows.Coloring.Column is not null)
                surface.Fill(
                    SKRect.Create(line.Left + 10 - rows.Left, line.MidY - 5, 10, 10),
                    rows.Coloring.ColorOfItem(item, palette)
                );
            foreach (var (column, box) in CellsOf(line, rows.Left))
            {
                if (TextOf(column, item) is { Length: > 0 } text)
                    surface.Write(text, box, FontOf(column, palette));
            }
        }
    }

    private CardFont FontOf(Column column, PivotPalette palette) =>
        new(FontSize, palette.Text, Align: IsNumber(column) ? SKTextAlign.Right : SKTextAlign.Left);

    private string TextOf(Column column, int item) =>
        column.IsMissing(column.FirstSlot(item)) ? "" : Excerpt.Line(_words.TextOf(column, item), LongestCell);

    /// <summary>The boxes for text, of the columns in view.</summary>
    private IEnumerable<(Column Column, SKRect Box)> CellsOf(SKRect line, float scrolled)
    {
        var left = line.Left + Gutter - scrolled;
        for (var index = 0; index < Columns.Length && left < line.Right; left += Widths[index++])
        {
            if (left + Widths[index] > line.Left)
                yield return (
                    Columns[index],
                    SKRect.Create(left + Padding, line.MidY - FontSize, Widths[index] - 2 * Padding, 2 * FontSize)
                );
        }
    }

    /// <summary>
    /// By the letters of some rows, since shaping the texts of a thousand columns would take seconds.
    /// </summary>
    private float Measure(Column column)
    {
        var step = Math.Max(column.Count / RowsMeasured, 1);
        var count = Math.Min(column.Count, Math.Max(RowsMeasured * 20 / Columns.Length, 4));
        var lengths = Enumerable
            .Range(0, Math.Min(count, RowsMeasured))
            .Select(row => TextOf(column, row * step).Length);
        if (column is ScalarColumn scalars && scalars.Min <= scalars.Max)
            lengths = lengths.Concat([scalars.Format(scalars.Min).Length, scalars.Format(scalars.Max).Length]);

        // The heading has an arrow beside it.
        var letters = Math.Min(lengths.Append(column.Property.DisplayName.Length + 3).Max(), WidestInLetters);
        return MathF.Ceiling((letters * 0.58f + 0.8f) * FontSize + 2 * Padding);
    }
}
