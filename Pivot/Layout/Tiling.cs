using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Fills a rectangle for each bucket with cards whose areas follow weights. Each card stands in the middle of its tile.
/// </summary>
internal sealed class Tiling : IDisposable
{
    // Among more cards than this, a small tile is near enough to a square for its card alone to stand for it.
    private const int MostAllTiled = 50_000;
    private const float SmallestTiled = 64;

    private readonly PivotLayoutContext _context;
    private readonly PivotBuckets _buckets;
    private readonly Borrowed<double> _weights;
    private readonly List<Part> _parts = [];

    /// <summary>The weights start as a property's numbers, or without one as 1.</summary>
    public Tiling(PivotLayoutContext context, PivotBuckets buckets, string? propertyId)
    {
        _context = context;
        _buckets = buckets;
        _weights = new Borrowed<double>(buckets.Items.Length);
        if (propertyId is null)
            _weights.Span.Fill(1);
        else
            context.GetNumbers(propertyId, buckets.Items, _weights.Memory);
    }

    /// <summary>A card whose weight is not above 0 gets no place.</summary>
    public Span<double> WeightsOf(PivotBucket bucket) => _weights.Span.Slice(bucket.Start, bucket.Count);

    public void Add(PivotBucket bucket, SKRect bounds, bool fromBottom = false) =>
        _parts.Add(new Part(bucket, bounds, fromBottom));

    /// <summary>Gives the context its cards.</summary>
    public void Finish()
    {
        var items = _buckets.Items;
        _context.SetCards(items, 0);
        _context.X.Fill(float.NaN);
        _context.Widths.Clear();
        var placed = 0;
        Parallel.ForEach(_parts.OrderByDescending(part => part.Bucket.Count), part =>
            Interlocked.Add(ref placed, Fill(part))
        );
        foreach (var (card, bounds) in _parts.SelectMany(part => part.Tiles))
            _context.AddTile(card, bounds);
        // An item with several values has a card in several buckets.
        if (items.Length != _context.Items.Length)
            placed = ItemSet.Of([.. items.Where((_, card) => !float.IsNaN(_context.X[card]))]).Count;
        _context.UnplacedCount = _context.Items.Length - placed;
    }

    public void Dispose() => _weights.Dispose();

    /// <summary>Returns the number of cards that got a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(Part part)
    {
        var x = _context.X;
        var y = _context.Y;
        var widths = _context.Widths;
        var ratio = _context.CellRatio;
        var isMirrored = _context.IsRightToLeft;
        var bounds = part.Bounds;
        var smallestTiled = x.Length <= MostAllTiled ? 0 : SmallestTiled;
        var placed = 0;
        for (var tiles = new Squarifier(bounds, WeightsOf(part.Bucket)); tiles.MoveNext(); placed++)
        {
            var tile = tiles.Current;
            if (part.IsFromBottom)
                tile.Offset(0, bounds.Top + bounds.Bottom - tile.Top - tile.Bottom);
            if (isMirrored)
                tile.Offset(bounds.Left + bounds.Right - tile.Left - tile.Right, 0);
            var card = part.Bucket.Start + tiles.Index;
            var area = tile.Width * tile.Height;
            var isTiled = area >= smallestTiled;
            var width = isTiled ? Math.Min(tile.Width, tile.Height / ratio) : MathF.Sqrt(area / ratio);
            widths[card] = width;
            x[card] = tile.MidX - width / 2;
            y[card] = tile.MidY - width * ratio / 2;
            if (isTiled)
                part.Tiles.Add((card, tile));
        }
        return placed;
    }

    private sealed record Part(PivotBucket Bucket, SKRect Bounds, bool IsFromBottom)
    {
        public List<(int Card, SKRect Bounds)> Tiles { get; } = [];
    }
}
