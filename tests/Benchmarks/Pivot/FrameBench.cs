using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Benchmarks;

/// <summary>
/// 1080p frames while every card is on its way from the grid to a graph by another property, against Skia's DrawAtlas.
/// </summary>
internal static class FrameBench
{
    public static readonly SKImageInfo Screen = new(1920, 1080, SKColorType.Bgra8888, SKAlphaType.Premul);
    private static readonly double[] Moments = [0.3, 0.5, 0.7];

    public static Viewport ViewportOf(PivotView view)
    {
        var viewport = new Viewport(TimeProvider.System) { IsAnimated = false };
        Show(viewport, view);
        viewport.IsAnimated = true;
        return viewport;
    }

    public static void Show(Viewport viewport, PivotView view) =>
        viewport.Show(view.Arrange(new LayoutSettings(Screen.Size, new CardShape(1))), view.Coloring);

    public static void Compare(int count, double targetMilliseconds)
    {
        var (scene, times) = Transition(Listing.Index(Listing.Generate(count)));
        using var surface = SKSurface.Create(Screen);
        var renderer = new SceneRenderer();
        var (ours, _) = Bench.Compare(
            $"A 1080p frame in mid-transition, {count:N0} cards",
            "ms",
            () => Draw(renderer, surface, scene, times),
            "DrawAtlas",
            () => DrawAtlas(surface, scene, times[1]),
            rounds: 5
        );
        Bench.Report("The same, against its target", "ms", ours, atMost: targetMilliseconds);
    }

    public static void Measure(PivotView view, int rounds)
    {
        var (scene, times) = Transition(view);
        Measure($"{view.Collection.Count:N0} cards", scene, times, rounds);
    }

    /// <summary>Cards large enough to be pictures, which are scaled as they move.</summary>
    public static void MeasurePictures(int count, double? atMost = null)
    {
        var view = Listing.Index(Listing.Generate(count));
        var (scene, times) = Transition(view);
        var cache = new CardPictureCache(new Swatches(), null);
        cache.Work(scene, 0, fades: false, TimeSpan.MaxValue);
        Measure($"{count:N0} cards with pictures", scene with { Pictures = cache.Pictures }, times, rounds: 7, atMost);
    }

    private static void Measure(string cards, Scene scene, double[] times, int rounds, double? atMost = null)
    {
        using var surface = SKSurface.Create(Screen);
        var renderer = new SceneRenderer();
        Bench.Measure(
            $"A 1080p frame in mid-transition, {cards}",
            "ms",
            () => Draw(renderer, surface, scene, times),
            atMost,
            rounds: rounds
        );
    }

    private static (Scene Scene, double[] Times) Transition(PivotView view)
    {
        view.State = ViewerState.Parse("$color$=Category");
        var viewport = ViewportOf(view);
        view.State = view.State with { View = PivotViewKind.Graph, SortBy = "Price" };
        Show(viewport, view);
        var easing = viewport.Scene.Cards.FlightsAt(0).MaxBy(flight => flight.Count)!.Easing;
        return (viewport.Scene, [.. Moments.Select(moment => easing.Start + moment * easing.Duration)]);
    }

    public static double Draw(SceneRenderer renderer, SKSurface surface, Scene scene, double[] times) =>
        times.Average(time => Bench.Milliseconds(() => renderer.Draw(surface.Canvas, scene, time, drawsAtOnce: true)));

    /// <summary>The same cards as sprites. Working out where they are is not counted against Skia.</summary>
    private static double DrawAtlas(SKSurface surface, Scene scene, double time)
    {
        const int Sprite = 4;
        using var atlas = SKSurface.Create(Screen.WithSize(16 * Sprite, Sprite));
        atlas.Canvas.Clear(SKColors.SteelBlue);
        using var image = atlas.Snapshot();
        using var paint = new SKPaint();
        var cards = scene.CardsIn(Screen.Rect, time, 1);
        SKRect[] sprites = [.. cards.Select(card => SKRect.Create(card.Item % 16 * Sprite, 0, Sprite, Sprite))];
        SKRotationScaleMatrix[] places =
        [
            .. cards.Select(card => new SKRotationScaleMatrix(
                (float)card.Pixels.Width / Sprite,
                0,
                card.Pixels.Left,
                card.Pixels.Top
            )),
        ];
        return Bench.Milliseconds(() =>
        {
            surface.Canvas.Clear(scene.Palette.Background);
            surface.Canvas.DrawAtlas(image, sprites, places, paint);
        });
    }

    private sealed class Swatches : ICardRenderer
    {
        public int? LevelFor(float width) => 0;

        public CardDrawing Draw(int item, int level, Pixmap? photo) =>
            new(new SKSize(1, 1), canvas =>
                new SkiaCardSurface(canvas).Fill(SKRect.Create(1, 1), SKColor.FromHsv(item % 360, 60, 80))
            );
    }
}
