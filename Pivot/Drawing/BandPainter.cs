using System.Numerics;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Paints a scene into one band of a frame: background, map, regions, grid lines, tiles, and then the cards from back
/// to front.
/// </summary>
internal sealed class BandPainter
{
    /// <summary>The opacity of the cards outside a selection of many.</summary>
    public const float Dimmed = 0.22f;

    private const byte WithoutVariation = 0xF0;
    private const int NarrowestDeferred = 16;
    private const int NarrowestEdged = 6;

    // Selected cards, by batch, that wait for the dimmed ones to be painted.
    private readonly List<(Flight Flight, int First, ulong Cards)> _held = [];

    public Blitter Blitter { get; } = new();

    /// <summary>The cards that the last painting left for Skia to draw as vectors.</summary>
    public List<(CardDrawing Drawing, SKRectI Pixels, bool IsDimmed)> Deferred { get; } = [];

    /// <summary>
    /// Fills the band with the background or the map, and shades the layout's regions and its grid lines.
    /// </summary>
    public void PaintBackground(Scene scene, double time, float scale, Pixmap? map, List<SKRectI> gridLines)
    {
        var camera = scene.Camera.At(time);
        var palette = scene.Palette;
        var progress = scene.BackdropFade.ProgressAt(time);
        if (map is null || progress < 1)
            Blitter.Fill(Blitter.Band, Premultiplied(palette.Background));
        if (map is not null)
            Blitter.DrawFrame(map, (uint)(progress * PixelRows.Whole));

        var shade = Premultiplied(PivotPalette.Mix(palette.Background, palette.Region, progress));
        foreach (var region in scene.Layout.Regions)
        {
            var pixels = SKMatrix.CreateScale(scale, scale).MapRect(camera.ToView(region.Bounds));
            Blitter.Fill(SKRectI.Round(SKRect.Intersect(pixels, Blitter.Band)), shade);
        }
        foreach (var line in gridLines)
            Blitter.Fill(line, Premultiplied(PivotPalette.Mix(palette.Background, palette.Text, 0.11 * progress)));
    }

    /// <summary>With <paramref name="defer"/>, cards large enough to read are left to be drawn as vectors.</summary>
    public void PaintCards(Scene scene, double time, float scale, bool defer)
    {
        Deferred.Clear();
        PaintTiles(scene, time, scale);
        var projection = new Projection(scene.Camera.At(time), scale, scene.Layout);
        var pass = new Pass(
            scene,
            time,
            projection,
            defer,
            Faded(scene, scene.Marked is null ? 1 : Dimmed),
            scene.Marked is not null
        );
        foreach (var flight in scene.Cards.FlightsAt(time))
            Paint(pass, flight);
        // The selected come last, so that none is hidden under a dimmed one.
        Blitter.FillHeldSpecks();
        pass = pass with { PixelOfShade = scene.PixelOfShade, IsDimmed = false };
        var cells = default(CellBatch);
        foreach (var (flight, first, cards) in _held)
        {
            flight.Place(time, first, ref cells);
            cells.Project(projection, SKRect.Empty);
            PaintLarger(pass, flight, first, cards, ref cells);
        }
        _held.Clear();
    }

    private static uint Premultiplied(SKColor color) =>
        (uint)PivotPalette.Mix(SKColors.Black, color, color.Alpha / 255.0).WithAlpha(color.Alpha);

    /// <summary>The pixel for each shade, some of the way from the background to its colour.</summary>
    private static uint[] Faded(Scene scene, double opacity) =>
        opacity >= 1
            ? scene.PixelOfShade
            : Array.ConvertAll(scene.PixelOfShade, pixel =>
                Premultiplied(PivotPalette.Mix(scene.Palette.Background, pixel, opacity))
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintTiles(Scene scene, double time, float scale)
    {
        var progress = scene.TileFade.ProgressAt(time);
        if (scene.Layout.Tiles.Length == 0 || progress == 0)
            return;
        var camera = scene.Camera.At(time);
        var bright = Faded(scene, progress);
        var dim = scene.Marked is null ? bright : Faded(scene, progress * Dimmed);
        SKRect band = Blitter.Band;
        var window = SKRect.Inflate(band, 8, 8);
        foreach (var (item, bounds) in scene.Layout.Tiles)
        {
            var seen = camera.ToView(bounds);
            seen = new SKRect(seen.Left * scale, seen.Top * scale, seen.Right * scale, seen.Bottom * scale);
            if (!seen.IntersectsWith(band))
                continue;
            var gap = Math.Min(seen.Width, seen.Height) < CardShape.NarrowestWithGap ? 0 : 1;
            seen.Intersect(window);
            var pixels = new SKRectI(
                CardShape.Round(seen.Left),
                CardShape.Round(seen.Top),
                CardShape.Round(seen.Right) - gap,
                CardShape.Round(seen.Bottom) - gap
            );
            var shade = scene.Coloring.ShadeOf(item);
            var colors = scene.Marked?.Contains(item) == true ? bright : dim;
            Blitter.Fill(pixels, colors[gap == 0 ? shade : shade & WithoutVariation]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(Pass pass, Flight flight)
    {
        var cells = default(CellBatch);
        var scene = pass.Scene;
        var projection = pass.Projection;
        var cellRatio = scene.Layout.Shape.CellRatio;
        var marked = scene.Marked is { } items ? flight.CardsOf(items) : null;
        // Rounding can move a card into the band from just outside it.
        var window = SKRect.Inflate(Blitter.Band, 2, 2);
        for (var first = 0; first < flight.Count; first += Flight.Batch)
        {
            flight.Place(pass.Time, first, ref cells);
            var cards = cells.Project(projection, window) & flight.RealCards(first);
            var held = marked?[first / Flight.Batch] ?? 0;
            if (cards != 0 && cells.Width[0] < 3)
                cards = Blitter.FillSpecks(
                    ref cells,
                    cards,
                    cellRatio,
                    flight.Shades.AsSpan(first, Flight.Batch),
                    pass.PixelOfShade,
                    held,
                    scene.PixelOfShade
                );
            if ((cards & held) != 0)
                _held.Add((flight, first, cards & held));
            if ((cards & ~held) != 0)
                PaintLarger(pass, flight, first, cards & ~held, ref cells);
        }
    }

    /// <summary>Paints some cards of a batch one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintLarger(Pass pass, Flight flight, int first, ulong cards, ref CellBatch cells)
    {
        var scene = pass.Scene;
        var shape = scene.Layout.Shape;
        var blitter = Blitter;
        var shades = flight.Shades.AsSpan(first, Flight.Batch);
        var narrowestPicture = scene.Pictures is null ? int.MaxValue : scene.NarrowestPicture;
        // Cards that may lie on each other get an edge, or those of one colour would run together.
        var narrowestEdged = scene.Layout.Spread > 1 ? NarrowestEdged : float.MaxValue;
        for (; cards != 0; cards &= cards - 1)
        {
            var lane = BitOperations.TrailingZeroCount(cards);
            var width = cells.Width[lane];
            var rect = shape.PixelsOf(cells.X[lane], cells.Y[lane], width);
            var color = pass.PixelOfShade[
                width < CardShape.NarrowestWithGap ? shades[lane] : shades[lane] & WithoutVariation
            ];
            if (width >= narrowestEdged)
                blitter.Fill(SKRectI.Inflate(rect, 1, 1), pass.Edge);
            if (width < narrowestPicture)
                blitter.Fill(rect, color);
            else
                PaintCard(scene, flight.Items[first + lane], rect, color, pass.Time, pass.Defers, pass.IsDimmed);
        }
    }

    private void PaintCard(Scene scene, int item, SKRectI rect, uint color, double time, bool defer, bool isDimmed)
    {
        if (scene.Live?.Contains(item) == true)
            return;
        if (!scene.Pictures!.TryGetValue(item, out var picture))
        {
            Blitter.Fill(rect, color);
            return;
        }
        if (defer && rect.Width >= NarrowestDeferred)
        {
            Deferred.Add((picture.Drawing, rect, isDimmed));
            return;
        }
        if (isDimmed)
        {
            // On a tile, which is dimmed already, the card's own colour must not count twice.
            if (scene.Layout.Tiles.Length > 0)
                Blitter.Fill(rect, Premultiplied(scene.Palette.Background));
            Blitter.Draw(picture.Pixels, rect, (uint)(Dimmed * PixelRows.Whole));
            return;
        }

        var opacity = (uint)(picture.FadeIn.ProgressAt(time) * PixelRows.Whole);
        if (opacity < PixelRows.Whole && picture.Replaced is { } replaced)
            Blitter.Draw(replaced, rect, PixelRows.Whole);
        else if (opacity < PixelRows.Whole)
            Blitter.Fill(rect, color);
        Blitter.Draw(picture.Pixels, rect, opacity, isFlying: time < scene.Cards.End);
    }

    /// <summary>What holds for all the dimmed cards of a frame, or for all the others.</summary>
    private sealed record Pass(
        Scene Scene,
        double Time,
        Projection Projection,
        bool Defers,
        uint[] PixelOfShade,
        bool IsDimmed
    )
    {
        public uint Edge { get; } = Premultiplied(Scene.Palette.Background);
    }
}
