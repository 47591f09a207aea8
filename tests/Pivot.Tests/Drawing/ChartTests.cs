using SkiaSharp;

namespace Footlight.Pivot.Tests;

/// <summary>The scatter plot, the map, the treemap, and the graph of sums and means.</summary>
[SetCulture("en-US")]
public class ChartTests
{
    private const string Scatter = "$view$=scatter&$x$=X&$y$=Y";

    [TestCase("linear", new[] { 0.0, 20, 40, 100 }, "20", "40")]
    [TestCase("log", new[] { 1.0, 100, 1e6, 1e9 }, "100", "1M")]
    public void A_card_stands_on_the_tick_of_its_value(string scale, double[] values, string second, string third)
    {
        var rig = new ViewportRig(Table.Of(("X", values), ("Y", values)), $"{Scatter}&$xscale$={scale}", 1400, 600);
        var ticks = TicksOf(rig, PivotAxis.X).ToDictionary(tick => tick.Text, tick => tick.Place);
        Assert.That(
            new double[] { rig.CardOf(1).MidX, rig.CardOf(2).MidX },
            Is.EqualTo(new[] { ticks[second], ticks[third] }).Within(1.5)
        );
        Assert.That(rig.CardOf(3).MidY, Is.LessThan(rig.CardOf(0).MidY));
    }

    [Test]
    public void Ticks_and_grid_lines_follow_the_zoom()
    {
        var dates = Table.Column(5, year => new DateTime(2000 + year, 1, 1));
        var rig = new ViewportRig(Table.Of(("X", dates), ("Y", Table.Column(5, row => row * 1e9))), Scatter, 900, 600);
        Assert.That(
            TicksOf(rig, PivotAxis.X).Select(tick => tick.Text),
            Is.EqualTo(new[] { "2000", "2001", "2002", "2003", "2004" })
        );
        rig.Viewport.ZoomBy(8, new SKPoint(rig.CardOf(2).MidX, rig.CardOf(2).MidY), atOnce: true);
        Assert.That(
            TicksOf(rig, PivotAxis.X).Select(tick => tick.Text),
            Does.Contain("Jan 2002").And.Contain("Mar 2002").Or.Contain("Apr 2002")
        );
        var line = (int)TicksOf(rig, PivotAxis.Y).Single(tick => tick.Text == "2.1B").Place;
        var pixels = rig.Draw();
        Assert.That(pixels.Row(line)[110], Is.Not.EqualTo(pixels.Row(line + 2)[110]));
    }

    [Test]
    public void Zooming_pulls_apart_even_the_cards_of_one_point()
    {
        var values = Table.Column(40, row => row < 9 ? 20.0 : row);
        var rig = new ViewportRig(Table.Of(("X", values), ("Y", values)), Scatter, 900, 600);
        int Overlaps() =>
            Enumerable
                .Range(0, 9)
                .Count(item =>
                    Enumerable
                        .Range(0, item)
                        .Any(other => SKRectI.Inflate(rig.CardOf(item), -1, -1).IntersectsWith(rig.CardOf(other)))
                );
        Assert.That(Overlaps(), Is.EqualTo(8));
        rig.Viewport.ZoomBy(60, new SKPoint(rig.CardOf(0).MidX, rig.CardOf(0).MidY), atOnce: true);
        Assert.That(Overlaps(), Is.Zero);
    }

    [Test]
    public void Cards_are_three_pixels_wide_up_to_100000(
        [Values(5_000, 100_000)] int count,
        [Values("", "&$size$=X")] string size
    )
    {
        var values = Table.Column(count, row => (double)row);
        var rig = new ViewportRig(Table.Of(("X", values), ("Y", values)), Scatter + size, 900, 600);
        var cards = rig.Cards;
        Assert.That(
            (cards.Count, cards.Min(card => Math.Min(card.Pixels.Width, card.Pixels.Height))),
            Is.EqualTo((count, 3))
        );
    }

    [Test]
    public void In_a_crowd_no_colour_hides_the_others()
    {
        var random = new Random(2);
        double[] Spread() => Table.Column(60_000, _ => random.NextDouble());
        var table = Table.Of(
            ("Kind", Table.Column(60_000, row => row < 30_000 ? "a" : "b")),
            ("X", Spread()),
            ("Y", Spread())
        );
        var pixels = new ViewportRig(table, Scatter + "&$color$=Kind")
            .Draw()
            .Pixels.Select(pixel => new SKColor(pixel))
            .ToArray();
        var blue = pixels.Count(pixel => pixel.Blue - pixel.Red > 100);
        Assert.That(pixels.Count(pixel => pixel.Red - pixel.Blue > 100), Is.EqualTo(blue).Within(20).Percent);
    }

    [Test]
    public void Text_makes_bands_and_on_both_axes_stacks()
    {
        var table = Table.Of(
            ("X", new[] { "a", "a", "b", "a" }),
            ("Y", new[] { "p", "p", "p", "q" }),
            ("N", new double?[] { 1, 2, 3, null })
        );
        var rig = new ViewportRig(table, Scatter, 900, 600);
        int RegionOf(int item) =>
            Array.FindIndex(rig.Viewport.Layout.Regions, region =>
                region.Bounds.Contains(rig.CardOf(item).MidX, rig.CardOf(item).MidY)
            );
        Assert.That(Enumerable.Range(0, 4).Select(RegionOf), Is.EqualTo(new[] { 0, 0, 2, 1 }));
        rig.Show("$view$=scatter&$x$=X&$y$=N");
        rig.Wait(2);
        Assert.That(Enumerable.Range(0, 3).Select(RegionOf), Is.EqualTo(new[] { 0, 0, 1 }));
        Assert.That(rig.Viewport.Layout.UnplacedCount, Is.EqualTo(1));
    }

    [Test]
    public void Cards_fly_from_one_view_to_the_next([Values("scatter", "map", "treemap")] string view)
    {
        var values = Table.Column(50, row => (double)row);
        var rig = new ViewportRig(Table.Of(("lon", values), ("lat", values)));
        var start = rig.CardOf(7);
        rig.Show($"$view$={view}&$size$=lon");
        Assert.That(rig.CardOf(7), Is.EqualTo(start));
        rig.Wait(0.35);
        var between = rig.CardOf(7);
        rig.Wait(2);
        Assert.That(new[] { start, between, rig.CardOf(7) }, Is.Unique);
    }

    [Test]
    public void The_map_finds_its_coordinates_fits_them_and_has_land_where_land_is()
    {
        var table = Table.Of(
            ("Long jump", Table.Column(40, row => 700 + row)),
            ("pickup_lat", (double[])[38.7, 60.2, 999, .. Enumerable.Repeat(55.7, 37)]),
            ("decimalLongitude", (double[])[-9.1, 24.9, .. Enumerable.Repeat(12.6, 38)])
        );
        var rig = new ViewportRig(table, "$view$=map", 900, 600);
        var frame = rig.Viewport.Scene.MapAtRest!;
        var pixels = rig.Draw();
        bool IsSea(double longitude, double latitude) =>
            frame.Project(longitude, latitude) is var point
            && pixels.Row((int)point.Y)[(int)point.X] == (uint)PivotPalette.Light.Background;

        Assert.That(
            SKPoint.Distance(frame.Project(-9.1, 38.7), new SKPoint(rig.CardOf(0).MidX, rig.CardOf(0).MidY)),
            Is.LessThan(1.5)
        );
        Assert.That(rig.CardOf(0).MidY - rig.CardOf(1).MidY, Is.InRange(420, 580));
        Assert.That((IsSea(-5, 45.5), IsSea(2.5, 47), rig.Viewport.Layout.UnplacedCount), Is.EqualTo((true, false, 1)));
    }

    [Test]
    public void A_zoomed_view_keeps_its_middle_when_its_room_changes([Values("map", "scatter")] string view)
    {
        var rig = new ViewportRig(
            Table.Of(("lon", new[] { 0.0, 40, 50 }), ("lat", new[] { 0.0, 10, 20 })),
            $"$view$={view}",
            1200,
            800
        );
        rig.Viewport.FlyTo(1, SKRect.Create(1200, 800), atOnce: true);
        rig.Viewport.ZoomBy(0.03, new SKPoint(600, 400), atOnce: true);
        rig.Viewport.Resize(rig.View.Arrange(rig.Settings with { Size = new SKSize(700, 700) }));
        Assert.That(new[] { rig.CardOf(1).MidX, rig.CardOf(1).MidY }, Has.All.InRange(200, 500));
    }

    [Test]
    public void Places_on_both_sides_of_the_date_line_stay_together()
    {
        var rig = new ViewportRig(
            Table.Of(("lon", new[] { 178.0, -179 }), ("lat", new[] { -17.0, -17 })),
            "$view$=map"
        );
        Assert.That(rig.CardOf(0).MidX, Is.LessThan(rig.CardOf(1).MidX));
    }

    [Test]
    public async Task A_backdrop_that_throws_is_reported_and_the_cards_are_drawn()
    {
        var view = new PivotView(Table.Of(("lon", new[] { 1.0 }), ("lat", new[] { 1.0 })));
        view.Layouts[view.Layouts.IndexOf(PivotLayout.Map)] = new MapLayout(new Broken());
        view.State = ViewerState.Parse("$view$=map");
        using var bitmap = await DrawAsync(view);
        Assert.That(view.Warnings.Single().Message, Does.Contain("No ink"));
        Assert.That(bitmap.Pixels, Has.Some.EqualTo(PivotPalette.Light.Card));
    }

    [Test]
    public void A_treemaps_areas_follow_the_sizes_within_their_groups()
    {
        var random = new Random(3);
        var sizes = Table.Column(200, row => row == 0 ? -1 : 1 + random.NextDouble() * 50);
        var table = Table.Of(("Kind", Table.Column(200, row => $"k{row % 3}")), ("Size", sizes));
        var layout = new ViewportRig(table, "$view$=treemap&$size$=Size", 1200, 800).Viewport.Layout;
        double[] density = [.. layout.Tiles.Select(tile => tile.Bounds.Width * tile.Bounds.Height / sizes[tile.Item])];
        string GroupOf(CardTile tile) =>
            layout.Regions.Single(region => region.Bounds.Contains(tile.Bounds.MidX, tile.Bounds.MidY)).Caption![..2];

        Assert.That((layout.Tiles.Length, layout.UnplacedCount), Is.EqualTo((199, 1)));
        Assert.That(density, Has.All.EqualTo(density[0]).Within(1).Percent);
        Assert.That(layout.Tiles.Select(GroupOf), Is.EqualTo(layout.Tiles.Select(tile => $"k{tile.Item % 3}")));
    }

    [TestCase("sum", "30", "90", 3)]
    [TestCase("mean", "15", "90", 6)]
    public void The_graphs_bars_are_as_high_as_their_sum_or_mean(
        string aggregate,
        string first,
        string second,
        double ratio
    )
    {
        var table = Table.Of(("Kind", new[] { "a", "a", "a", "b" }), ("N", new double?[] { 10, 20, null, 90 }));
        var layout = new ViewportRig(table, $"$view$=2&$size$=N&$aggregate$={aggregate}", 900, 600).Viewport.Layout;
        float Height(bool isB) =>
            layout
                .Tiles.Where(tile => tile.Item == 3 == isB)
                .Select(tile => tile.Bounds)
                .Aggregate(SKRect.Union)
                .Height;
        Assert.That(layout.Labels.Select(label => label.Figure), Is.EqualTo(new[] { first, second }));
        Assert.That(Height(true) / Height(false), Is.EqualTo(ratio).Within(0.01));
    }

    [Test]
    public void The_smallest_numbers_have_a_bar() =>
        Assert.That(
            new ViewportRig(Table.Of(("N", new[] { 1e-320 })), "$view$=2&$size$=N&$aggregate$=sum")
                .Viewport
                .Layout
                .Problem,
            Is.Null
        );

    [Test]
    public async Task Every_view_draws_any_numbers_without_a_fault()
    {
        double?[] odd = [null, 0, 1, -1, 5e-324, 1e-300, 0.1, 89.9, 180, 1e15, 1e300, double.MaxValue, double.MinValue];
        string[] views = ["scatter", "map", "treemap", "table", "2&$aggregate$=sum", "2&$aggregate$=mean", "2"];
        string[] scales = ["auto", "linear", "log", "quantile"];
        string[] ids = ["X", "Y", "When", "Kind"];
        var random = new Random(19);
        T Any<T>(T[] choices) => choices[random.Next(choices.Length)];
        for (var round = 0; round < Fuzz.Iterations(250); round++)
        {
            var count = Any([0, 1, 2, 40]);
            double?[] Numbers()
            {
                var some = random.GetItems(odd, random.Next(1, 4));
                return Table.Column(count, _ => Any(some) * (random.Next(3) == 0 ? 1 : random.NextDouble()));
            }
            var dates = random.GetItems(
                [DateTime.MinValue, DateTime.MaxValue, new DateTime(2020, 1, 1), new DateTime(2020, 1, 1).AddTicks(1)],
                2
            );
            var table = Table.Of(
                ("X", Numbers()),
                ("Y", Numbers()),
                ("When", Table.Column(count, _ => Any(dates))),
                ("Kind", Table.Column(count, _ => Any(["a", "b", ""])))
            );
            var state =
                $"$view$={Any(views)}&$x$={Any(ids)}&$y$={Any(ids)}&$facet0$={Any(ids)}"
                + $"&$color$={Any(ids)}{Any(["", "&$size$=Y", "&$size$=X"])}"
                + $"&$xscale$={Any(scales)}&$yscale$={Any(scales)}&$bins$={Any(scales)}&$colorscale$={Any(scales)}";
            var view = table.View(state);
            using var bitmap = await DrawAsync(view, Any([3, 240]));
            Assert.That(view.Warnings, Is.Empty, $"Round {round}: {state}");
            Assert.That(view.Buckets!.Sum(bucket => bucket.Count), Is.EqualTo(count), $"Round {round}: {state}");
        }
    }

    private static List<Tick> TicksOf(ViewportRig rig, PivotAxis axis) =>
        rig.Viewport.Scene.TicksOf(rig.Viewport.Layout.Rulers.Single(ruler => ruler.Axis == axis), rig.Viewport.Now);

    private static async Task<SKBitmap> DrawAsync(PivotView view, int side = 240)
    {
        var bitmap = new SKBitmap(side, side);
        using var canvas = new SKCanvas(bitmap);
        await view.DrawAsync(canvas, new SKSize(side, side));
        return bitmap;
    }

    private sealed class Broken : MapBackdrop
    {
        public override void Draw(SKCanvas canvas, MapFrame frame) => throw new InvalidOperationException("No ink.");
    }
}
