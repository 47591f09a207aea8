using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Benchmarks;

/// <summary>1080p frames of each view of a million cards, with no window, and a lasso over them.</summary>
internal static class ViewBench
{
    private const double FrameTarget = 12;
    private static readonly double[] Moments = [0.1, 0.3, 0.5, 0.7, 0.9];

    public static void Measure()
    {
        var view = new PivotView(Trip.Generate(1_000_000));
        using var surface = SKSurface.Create(FrameBench.Screen);
        var renderer = new SceneRenderer();
        foreach (var (name, state) in Trip.Views)
        {
            view.State = Trip.StateOf("");
            var viewport = FrameBench.ViewportOf(view);
            view.State = Trip.StateOf(state);
            FrameBench.Show(viewport, view);
            var flight = viewport.Scene.Cards.FlightsAt(0).MaxBy(flight => flight.Count)!.Easing;
            MeasureFrames($"on the way from the grid to the {name}", viewport.Scene, flight);

            viewport.IsAnimated = false;
            viewport.Resize(view.Arrange(viewport.Layout.Settings));
            var rest = viewport.Scene with { BackdropFade = Easing.None };
            var zoom = Easing.InOut(0, 1);
            var zooming = rest with
            {
                Camera = new CameraMove(Camera.Home, Camera.Home.ZoomedAbout(new SKPoint(900, 500), 6), zoom),
            };
            MeasureFrames($"zooming into the {name}", zooming, zoom);
            if (name != "scatter")
                continue;

            SKPoint[] ring =
            [
                .. Enumerable
                    .Range(0, 500)
                    .Select(step => float.SinCos(step * MathF.Tau / 500))
                    .Select(at => new SKPoint(960 + 800 * at.Cos, 540 + 150 * at.Sin)),
            ];
            MeasureFrames(
                "zooming with half of them selected",
                zooming with
                {
                    Marked = CardPicker.Inside(rest, 1, ring),
                },
                zoom
            );
        }

        void MeasureFrames(string what, Scene scene, Easing easing)
        {
            double[] times = [.. Moments.Select(moment => easing.Start + moment * easing.Duration)];
            Bench.Measure(
                $"A 1080p frame of 1,000,000 cards, {what}",
                "ms",
                () => FrameBench.Draw(renderer, surface, scene, times),
                FrameTarget,
                rounds: 5
            );
        }
    }
}
