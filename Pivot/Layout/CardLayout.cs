using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Where each card of an arrangement stands when all are in view, in the viewer's own units. Nothing is stored for a card.</summary>
internal sealed class CardLayout
{
    /// <summary>The room that the graph leaves at its foot for labels.</summary>
    public const float AxisHeight = 56;

    private const float WidestCell = 320;
    private const float ColumnFill = 0.88f;

    private readonly Block[] _blocks;

    /// <param name="arrangement">The cards.</param>
    /// <param name="size">The room for them.</param>
    /// <param name="shape">Their proportions.</param>
    /// <param name="scale">Pixels to a unit. Cells with gaps are made a whole number of pixels wide.</param>
    public CardLayout(Arrangement arrangement, SKSize size, CardShape shape, float scale)
    {
        (Arrangement, Size, Shape) = (arrangement, size, shape);
        var margin = Math.Min(16, Math.Min(size.Width, size.Height) / 8);
        var buckets = arrangement.Buckets;
        var room = new SKRect(margin, margin, size.Width - margin, size.Height - (buckets is null ? margin : Math.Min(AxisHeight + 4, size.Height / 2)));
        var columnWidth = room.Width / Math.Max(buckets?.Count ?? 1, 1);
        var stackWidth = buckets is null ? room.Width : columnWidth * ColumnFill;
        var tallest = Math.Max(buckets is { Count: > 0 } ? buckets.Max(bucket => bucket.Count) : arrangement.Cards.Length, 1);

        var cell = Math.Min(WidestFit(tallest, stackWidth, room.Height, shape.CellRatio), WidestCell);
        float Snap(float length) => cell * scale >= CardShape.NarrowestWithGap ? MathF.Floor(length * scale) / scale : length;
        CellWidth = Snap(cell);
        var perRow = (int)Math.Clamp(stackWidth / Math.Max(CellWidth, 1e-6f) + 1e-3, 1, tallest);
        var rows = (tallest + perRow - 1) / perRow;
        if (buckets is null)
        {
            // As few to a row as give the same number of rows, so that the last is nearly full.
            perRow = (tallest + rows - 1) / rows;
            _blocks = [new Block(0, arrangement.Cards.Length, perRow, Snap(room.MidX - perRow * CellWidth / 2), Snap(room.MidY - rows * CellHeight / 2), CellHeight)];
            Extent = SKRect.Create(_blocks[0].Left, _blocks[0].Top, perRow * CellWidth, rows * CellHeight);
            return;
        }

        Extent = room;
        Columns = [.. buckets.Select((_, index) => SKRect.Create(room.Left + index * columnWidth, margin / 2, columnWidth, room.Bottom + 4 - margin / 2))];
        var floor = Snap(room.Bottom);
        _blocks = [.. buckets.Select((bucket, index) =>
            new Block(bucket.Start, bucket.Count, perRow, Snap(Columns[index].MidX - perRow * CellWidth / 2), floor - CellHeight, -CellHeight))];
    }

    public Arrangement Arrangement { get; }

    public SKSize Size { get; }

    /// <summary>The part of the room that the grid or the columns take up.</summary>
    public SKRect Extent { get; }

    public CardShape Shape { get; }

    public float CellWidth { get; }

    public float CellHeight => CellWidth * Shape.CellRatio;

    /// <summary>The room that each of the graph's buckets has.</summary>
    public IReadOnlyList<SKRect> Columns { get; } = [];

    public SKRect CellOf(int card)
    {
        var block = _blocks[BlockOf(card)];
        var (row, place) = Math.DivRem(card - block.Start, block.PerRow);
        return SKRect.Create(block.Left + place * CellWidth, block.Top + row * block.RowStep, CellWidth, CellHeight);
    }

    /// <summary>Writes the top left corner of every card's cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteCorners(Span<float> x, Span<float> y)
    {
        foreach (var block in _blocks)
        {
            for (int row = 0, start = 0; start < block.Count; row++, start += block.PerRow)
            {
                var length = Math.Min(block.PerRow, block.Count - start);
                y.Slice(block.Start + start, length).Fill(block.Top + row * block.RowStep);
                if (row > 0)
                    x.Slice(block.Start, length).CopyTo(x[(block.Start + start)..]);
                for (var place = 0; row == 0 && place < length; place++)
                    x[block.Start + place] = block.Left + place * CellWidth;
            }
        }
    }

    /// <summary>The card that an arrow key leads to, which at an edge is the same one.</summary>
    public int Neighbour(int card, int right, int down)
    {
        var index = BlockOf(card);
        var block = _blocks[index];
        var (row, place) = Math.DivRem(card - block.Start, block.PerRow);
        var next = card + right + down * Math.Sign(block.RowStep) * block.PerRow;
        var leavesRow = place + right < 0 || place + right >= block.PerRow;
        if (next >= block.Start && next < block.Start + block.Count && !(leavesRow && _blocks.Length > 1))
            return next;
        for (index += right; right != 0 && index >= 0 && index < _blocks.Length; index += right)
        {
            if (_blocks[index] is { Count: > 0 } beside)
                return beside.Start + Math.Min(Math.Min(row, (beside.Count - 1) / beside.PerRow) * beside.PerRow + (right > 0 ? 0 : beside.PerRow - 1), beside.Count - 1);
        }
        return card;
    }

    private int BlockOf(int card) => Array.FindIndex(_blocks, block => card < block.Start + block.Count);

    private static float WidestFit(int count, float width, float height, float ratio)
    {
        var ideal = (int)Math.Min(Math.Sqrt((double)count * width * ratio / Math.Max(height, 1e-3)), count);
        var widest = 0f;
        for (var perRow = Math.Max(ideal - 1, 1); perRow <= Math.Min(2 * ideal + 2, count); perRow++)
            widest = Math.Max(widest, Math.Min(width / perRow, height / ((count + perRow - 1) / perRow) / ratio));
        return widest;
    }

    /// <summary>Cards in rows. The grid is one, filled downwards; each column of the graph is one, filled upwards.</summary>
    private readonly record struct Block(int Start, int Count, int PerRow, float Left, float Top, float RowStep);
}
