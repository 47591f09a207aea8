using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A shaded rectangle under the cards.</summary>
internal sealed record LayoutRegion(SKRect Bounds, PivotBucket? Bucket, string? Caption = null);

/// <summary>A rectangle in an item's colour, which its card stands on.</summary>
internal readonly record struct CardTile(int Item, SKRect Bounds);

/// <summary>The words for a stretch of an axis.</summary>
internal sealed record AxisLabel(PivotAxis Axis, float Start, float Length, string Text, PivotBucket? Bucket)
{
    public const int Longest = 120;

    /// <summary>Each is a control, and more could not be read.</summary>
    public const int Most = 200;

    /// <summary>What stands under the words: a bucket's count, or its sum or mean.</summary>
    public string? Figure { get; init; }
}

/// <summary>
/// What a <see cref="PivotLayout"/> made: where each card stands when all are in view, and what is around them.
/// </summary>
internal sealed class CardLayout(LayoutSettings settings, CardCells cells)
{
    // While cards spread, they grow by this power of the zoom.
    private const double SpreadingGrowth = 0.35;

    public LayoutSettings Settings => settings;

    /// <summary>For the thread that shows the layout, which recycles them when it is replaced.</summary>
    public CardCells Cells => cells;

    public int[] Items => cells.Items;

    public SKSize Size => settings.Size;

    public CardShape Shape => settings.Shape;

    /// <summary>The width of the widest cell.</summary>
    public float CellWidth => cells.Widest;

    public float CellHeight => CellWidth * Shape.CellRatio;

    public SKRect Extent { get; init; }

    public bool IsInReadingOrder { get; init; }

    public LayoutRegion[] Regions { get; init; } = [];

    public AxisLabel[] Labels { get; init; } = [];

    public SKPicture? Backdrop { get; init; }

    public PivotRuler[] Rulers { get; init; } = [];

    public CardTile[] Tiles { get; init; } = [];

    public MapPlacement? Map { get; init; }

    /// <summary>As <see cref="PivotLayoutContext.Spread"/>.</summary>
    public float Spread { get; init; } = 1;

    public int UnplacedCount { get; init; }

    /// <summary>Why this is the grid, if the layout that was asked for failed.</summary>
    public PivotException? Problem { get; set; }

    /// <summary>A rectangle that stands for the same things in any room: the world, or else the extent.</summary>
    public (double Left, double Top, double Width, double Height) Reference =>
        Map is { } map
            ? (map.Left, map.Top, map.Size, map.Size)
            : (Extent.Left, Extent.Top, Extent.Width, Extent.Height);

    /// <summary>The room that no labels cover.</summary>
    public SKRect InsideAxes
    {
        get
        {
            var left = Has(PivotAxis.Y) ? settings.AxisSize.Width : 0;
            var foot = Has(PivotAxis.X) ? settings.AxisSize.Height : 0;
            return new SKRect(left, 0, Size.Width, Size.Height - foot);
        }
    }

    public static CardLayout Empty(LayoutSettings settings) => new(settings, CardCells.None);

    /// <summary>
    /// How much larger the cards are at a zoom. Where they spread, they grow more slowly than the layout.
    /// </summary>
    public double GrowthAt(double zoom) =>
        Spread <= 1 || zoom <= 1 ? zoom : Math.Max(Math.Pow(zoom, SpreadingGrowth), zoom / Spread);

    /// <summary>The inverse of <see cref="GrowthAt"/>.</summary>
    public double ZoomFor(double growth) =>
        Spread <= 1 || growth <= 1 ? growth : Math.Min(Math.Pow(growth, 1 / SpreadingGrowth), growth * Spread);

    /// <summary>
    /// The items from one card to another: in order, or where cards have none, in the box that they span.
    /// </summary>
    public ItemSet ItemsBetween(int first, int last)
    {
        if (IsInReadingOrder)
            return ItemSet.Of(Items.AsSpan(Math.Min(first, last)..(Math.Max(first, last) + 1)));
        var box = SKRect.Union(CellOf(first), CellOf(last));
        var inside = new List<int>();
        for (var card = 0; card < Items.Length; card++)
        {
            var cell = CellOf(card);
            if (card == first || card == last || box.Contains(cell.MidX, cell.MidY))
                inside.Add(Items[card]);
        }
        return ItemSet.Of(CollectionsMarshal.AsSpan(inside));
    }

    public SKRect CellOf(int card)
    {
        var width = cells.Widths.IsEmpty ? CellWidth : cells.Widths[card];
        return SKRect.Create(cells.X[card], cells.Y[card], width, width * Shape.CellRatio);
    }

    /// <summary>The first or the last card that has a place. Null if none has.</summary>
    public int? EndCard(bool isLast)
    {
        for (var step = 0; step < Items.Length; step++)
        {
            var card = isLast ? Items.Length - 1 - step : step;
            if (float.IsFinite(cells.X[card] + cells.Y[card]))
                return card;
        }
        return null;
    }

    /// <summary>The card that an arrow key leads to, which at an edge is the same one.</summary>
    public int Neighbour(int card, int right, int down)
    {
        if (right == 0 || !IsInReadingOrder)
            return Nearest(card, right, down);
        return Math.Clamp(card + (settings.IsRightToLeft ? -right : right), 0, Items.Length - 1);
    }

    private bool Has(PivotAxis axis) =>
        Labels.Any(label => label.Axis == axis) || Rulers.Any(ruler => ruler.Axis == axis);

    /// <summary>
    /// Of the cards that lie in a direction, the nearest. Being out of line counts for more than being far.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Nearest(int card, int right, int down)
    {
        const float OutOfLine = 3;
        var along = right != 0 ? cells.X : cells.Y;
        var across = right != 0 ? cells.Y : cells.X;
        var widths = cells.Widths;
        var ratio = Shape.CellRatio;
        var (alongHalf, acrossHalf) = right != 0 ? (0.5f, ratio / 2) : (ratio / 2, 0.5f);
        var nearest = card;
        var leastCost = float.MaxValue;
        for (var other = 0; other < along.Length; other++)
        {
            // From middle to middle, where the cards differ in size.
            var wider = widths.IsEmpty ? 0 : widths[other] - widths[card];
            var ahead = (along[other] - along[card] + wider * alongHalf) * (right + down);
            var cost = ahead + OutOfLine * Math.Abs(across[other] - across[card] + wider * acrossHalf);
            if (ahead > 0 && cost < leastCost)
            {
                nearest = other;
                leastCost = cost;
            }
        }
        return nearest;
    }
}
