using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Fills rectangles with cards whose areas follow weights. Each card stands in the middle of its tile.</summary>
internal sealed class Tiling
{
    // Among more cards than this, a small tile is near enough to a square for its card alone to stand for it.
    private const int MostAllTiled = 50_000;
    private const float SmallestTiled = 64;

    private readonly PivotLayoutContext _context;
    private readonly ImmutableArray<int> _items;
    private int _placed;

    public Tiling(PivotLayoutContext context, ImmutableArray<int> items)
    {
        _context = context;
        _items = items;
        context.SetCards(items, 0);
        context.X.Fill(float.NaN);
    }

    /// <summary>Places the cards from <paramref name="start"/>. One whose weight is not above 0 gets no place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(SKRect bounds, int start, ReadOnlySpan<double> weights, bool fromBottom = false)
    {
        var context = _context;
        var x = context.X;
        var y = context.Y;
        var widths = context.Widths;
        var ratio = context.CellRatio;
        var smallestTiled = _items.Length <= MostAllTiled ? 0 : SmallestTiled;
        for (var tiles = new Squarifier(bounds, weights); tiles.MoveNext(); _placed++)
        {
            var tile = tiles.Current;
            if (fromBottom)
                tile.Offset(0, bounds.Top + bounds.Bottom - tile.Top - tile.Bottom);
            if (context.IsRightToLeft)
                tile.Offset(bounds.Left + bounds.Right - tile.Left - tile.Right, 0);

            var card = start + tiles.Index;
            var area = tile.Width * tile.Height;
            var isTiled = area >= smallestTiled;
            var width = isTiled ? Math.Min(tile.Width, tile.Height / ratio) : MathF.Sqrt(area / ratio);
            widths[card] = width;
            x[card] = tile.MidX - width / 2;
            y[card] = tile.MidY - width * ratio / 2;
            if (isTiled)
                context.AddTile(card, tile);
        }
    }

    /// <summary>The items in scope that have no card with a place.</summary>
    public int CountUnplaced()
    {
        if (_items.Length == _context.Items.Length)
            return _items.Length - _placed;
        int[] placed = [.. _items.Where((_, card) => !float.IsNaN(_context.X[card]))];
        return _context.Items.Length - ItemSet.Of(placed).Count;
    }
}
