using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A square of a web map, numbered as in <c>{z}/{x}/{y}.png</c>.</summary>
/// <param name="Zoom">The level, at which the world is 2 to this power tiles wide.</param>
/// <param name="X">The column, from longitude -180.</param>
/// <param name="Y">The row, from the north.</param>
public readonly record struct MapTile(int Zoom, int X, int Y);

/// <summary>
/// A map's backdrop of tiles, which the app loads. Until a tile has come, a coarser one stands in, or else the built-in
/// outlines. The last few hundred are kept.
/// </summary>
public sealed class TileBackdrop : MapBackdrop
{
    private const int TileUnits = 256;
    private const int MostKept = 400;
    private const int AtOnce = 4;

    private readonly Func<MapTile, CancellationToken, Task<byte[]?>> _load;
    private readonly Lock _gate = new();

    // The last used come last. Null is a tile that does not exist.
    private readonly OrderedDictionary<MapTile, SKImage?> _tiles = [];

    /// <summary>Creates a backdrop.</summary>
    /// <param name="load">
    /// Gives a tile as PNG, JPEG or WebP, or null if there is none. It is called on the thread pool, four at once.
    /// </param>
    public TileBackdrop(Func<MapTile, CancellationToken, Task<byte[]?>> load) =>
        _load = load ?? throw new ArgumentNullException(nameof(load));

    /// <summary>The finest level that there are tiles of, from 0 to 24. Closer views enlarge those.</summary>
    public int MaximumZoom
    {
        get;
        init => field = value is >= 0 and <= 24 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 19;

    /// <inheritdoc/>
    public override void Draw(SKCanvas canvas, MapFrame frame)
    {
        ArgumentNullException.ThrowIfNull(canvas);
        ArgumentNullException.ThrowIfNull(frame);
        lock (_gate)
        {
            var tiles = TilesOf(frame).Select(seen => (seen.Tile, seen.Place, Found: Find(seen.Tile))).ToList();
            if (tiles.Exists(seen => seen.Found is null))
                Outlines.Draw(canvas, frame);
            foreach (var (tile, place, found) in tiles)
            {
                if (found is not var (image, coarser))
                    continue;
                var parts = 1 << coarser;
                var width = (float)image.Width / parts;
                var height = (float)image.Height / parts;
                var part = SKRect.Create(tile.X % parts * width, tile.Y % parts * height, width, height);
                canvas.DrawImage(image, part, place, new SKSamplingOptions(SKFilterMode.Linear));
            }
        }
    }

    /// <inheritdoc/>
    public override Task LoadAsync(MapFrame frame, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(frame);
        var options = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellationToken };
        return Parallel.ForEachAsync(TilesOf(frame).Select(seen => seen.Tile).Distinct(), options, LoadAsync);
    }

    private async ValueTask LoadAsync(MapTile tile, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_tiles.Remove(tile, out var kept))
            {
                _tiles.Add(tile, kept);
                return;
            }
        }

        var image = await _load(tile, cancellation).ConfigureAwait(false) is { } bytes ? Decode(tile, bytes) : null;
        lock (_gate)
        {
            if (!_tiles.TryAdd(tile, image))
                image?.Dispose();
            while (_tiles.Count > MostKept)
            {
                _tiles.GetAt(0).Value?.Dispose();
                _tiles.RemoveAt(0);
            }
        }
    }

    private static SKImage Decode(MapTile tile, byte[] bytes)
    {
        const int LargestSide = 2048;
        using var encoded = bytes.Length == 0 ? null : SKImage.FromEncodedData(bytes);
        var isTile = encoded is { Width: <= LargestSide, Height: <= LargestSide };
        return (isTile ? encoded!.ToRasterImage(ensurePixelData: true) : null)
            ?? throw new InvalidDataException(
                $"The tile {tile.Zoom}/{tile.X}/{tile.Y} is not a picture of up to {LargestSide} pixels a side."
            );
    }

    /// <summary>The tile's picture, or that of the tile some levels above it.</summary>
    private (SKImage Image, int Coarser)? Find(MapTile tile)
    {
        for (var up = 0; up <= tile.Zoom; up++)
        {
            if (_tiles.GetValueOrDefault(new MapTile(tile.Zoom - up, tile.X >> up, tile.Y >> up)) is { } image)
                return (image, up);
        }
        return null;
    }

    private IEnumerable<(MapTile Tile, SKRect Place)> TilesOf(MapFrame frame)
    {
        var zoom = (int)Math.Clamp(Math.Round(Math.Log2(frame.WorldSize / frame.Scale / TileUnits)), 0, MaximumZoom);
        var count = 1 << zoom;
        var side = Math.Max(frame.WorldSize / count, 16);

        // On whole pixels, so that no seams show. A tile far larger than the canvas keeps its true size.
        float Edge(double start, long index) => (float)Math.Round(start + index * side);
        for (
            var y = Math.Max((long)Math.Floor(-frame.WorldTop / side), 0);
            y < count && Edge(frame.WorldTop, y) < frame.Size.Height;
            y++
        )
        {
            for (var x = (long)Math.Floor(-frame.WorldLeft / side); Edge(frame.WorldLeft, x) < frame.Size.Width; x++)
            {
                var place = new SKRect(
                    Edge(frame.WorldLeft, x),
                    Edge(frame.WorldTop, y),
                    Edge(frame.WorldLeft, x + 1),
                    Edge(frame.WorldTop, y + 1)
                );
                yield return (new MapTile(zoom, (int)(x & (count - 1)), (int)y), place);
            }
        }
    }
}
