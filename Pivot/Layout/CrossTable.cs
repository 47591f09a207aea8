using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A stack of cards for each pair of a column's and a row's values.</summary>
internal static class CrossTable
{
    private const float CellFill = 0.88f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Arrange(PivotLayoutContext context, SKRect room, PivotBuckets columns, PivotBuckets rows)
    {
        using var rowsOfItem = rows.Memberships(context.Collection.Count);
        var counts = new int[columns.Count * rows.Count];
        Visit(columns, rows.Count, rowsOfItem.Span, counts, null);
        var starts = new int[counts.Length];
        for (var cell = 1; cell < starts.Length; cell++)
            starts[cell] = starts[cell - 1] + counts[cell - 1];
        var items = new int[counts.Sum()];
        Visit(columns, rows.Count, rowsOfItem.Span, [.. starts], items);

        var box = new SKSize(room.Width / columns.Count * CellFill, room.Height / rows.Count * CellFill);
        var stacks = new CardRows(context, counts.Max(), box);
        context.SetCards(ImmutableCollectionsMarshal.AsImmutableArray(items), stacks.CellWidth);
        SKRect[] rowBands =
        [
            .. Enumerable.Range(0, rows.Count).Select(row => AddBand(context, PivotAxis.Y, rows, row, room)),
        ];
        for (var column = 0; column < columns.Count; column++)
        {
            var band = AddBand(context, PivotAxis.X, columns, column, room);
            for (var row = 0; row < rows.Count; row++)
            {
                var bounds = SKRect.Intersect(band, rowBands[row]);
                var cell = column * rows.Count + row;
                var foot = stacks.Snap(bounds.MidY + box.Height / 2);
                stacks.Place(starts[cell], counts[cell], bounds.MidX, foot - stacks.CellHeight, -stacks.CellHeight);
                context.AddRegion(SKRect.Inflate(bounds, -1.5f, -1.5f));
            }
        }
    }

    /// <summary>Labels one of the equal bands of an axis, and returns the part of the room that is its.</summary>
    public static SKRect AddBand(PivotLayoutContext context, PivotAxis axis, PivotBuckets bands, int index, SKRect room)
    {
        var isAcross = axis == PivotAxis.X;
        var pitch = (isAcross ? room.Width : room.Height) / bands.Count;
        var place = isAcross && context.IsRightToLeft ? bands.Count - 1 - index : index;
        var start = (isAcross ? room.Left : room.Top) + pitch * place;
        context.AddLabel(axis, start, pitch, bands[index]);
        return isAcross
            ? room with
            {
                Left = start,
                Right = start + pitch,
            }
            : room with
            {
                Top = start,
                Bottom = start + pitch,
            };
    }

    /// <summary>
    /// Moves each cell's counter on for each of its items, which it also writes there if given an array.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Visit(
        PivotBuckets columns,
        int rowCount,
        ReadOnlySpan<uint> rowsOfItem,
        int[] next,
        int[]? items
    )
    {
        for (var column = 0; column < columns.Count; column++)
        {
            foreach (var item in columns.Items.AsSpan(columns[column].Start, columns[column].Count))
            {
                for (var rest = rowsOfItem[item]; rest != 0; rest &= rest - 1)
                {
                    var place = next[column * rowCount + BitOperations.TrailingZeroCount(rest)]++;
                    items?[place] = item;
                }
            }
        }
    }
}
