using SkiaSharp;

namespace Footlight.Pivot.Tests;

/// <summary>Bins, orders, labels and colours that suit the data.</summary>
[SetCulture("en-US")]
public class SenseTests
{
    // Machado, Oliveira and Fernandes (2009), on linear RGB: full protanopia, deuteranopia and tritanopia.
    private static readonly double[][] Visions =
    [
        [1, 0, 0, 0, 1, 0, 0, 0, 1],
        [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
        [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
        [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
    ];

    [TestCase("auto", 0, 30)]
    [TestCase("log", 0, 30)]
    [TestCase("quantile", 0, 16)]
    [TestCase("linear", 90, 100)]
    public void Skewed_numbers_are_spread_over_the_columns_and_the_colours(string scale, int least, int most)
    {
        var random = new Random(1);
        var gross = Table.Column(1000, row =>
            row % 50 == 0 ? 0 : Math.Round(Math.Pow(10, 3 + 6 * (random.NextDouble() + random.NextDouble()) / 2))
        );
        var view = Table.Of(("X", gross)).View($"$color$=X&$bins$={scale}&$colorscale$={scale}");
        var fullestColor = Enumerable
            .Range(0, 1000)
            .CountBy(item => view.Coloring.ColorOfItem(item, PivotPalette.Light))
            .Max(color => color.Value);
        Assert.That(
            new[] { view.Buckets!.Max(bucket => bucket.Count) / 10, fullestColor / 10 },
            Has.All.InRange(least, most + 5)
        );
        Assert.That(
            view.Buckets!.Select(bucket => view.Collection.View(bucket.Narrow(view.State).ToString()).InScopeCount),
            Is.EqualTo(view.Buckets!.Select(bucket => bucket.Count))
        );
    }

    [Test]
    public void Many_valued_text_shows_its_commonest_and_Other_which_splits_again()
    {
        string[] names = [.. Enumerable.Range(1, 40).SelectMany(number => Enumerable.Repeat($"n{number}", number))];
        var view = Table.Of(("X", names)).View();
        Assert.That(
            Labels(view),
            Is.EqualTo([.. Enumerable.Range(30, 11).Reverse().Select(number => $"n{number}"), "Other"])
        );
        var others = view.Buckets![^1];
        view.State = others.Narrow(view.State);
        Assert.That((view.InScopeCount, Labels(view)[0]), Is.EqualTo((others.Count, "n29")));
    }

    [TestCase("January,April,August,December")]
    [TestCase("Mon,Tue,Wed,Sun")]
    [TestCase("Januar,März,Mai,Dezember")]
    [TestCase("Low,Medium,High,Unknown")]
    [TestCase("April,Bob,Carol,May")]
    public void Texts_with_an_order_of_their_own_sort_in_it(string inOrder) =>
        Assert.That(
            Table.Of(("X", inOrder.Split(',').Reverse().ToArray())).View().Texts(),
            Is.EqualTo(inOrder.Split(','))
        );

    [Test]
    public void A_stored_range_of_months_still_goes_by_their_names() =>
        Assert.That(
            Table
                .Of(("X", new[] { "April", "August", "December", "February", "May" }))
                .View("X=GE.April_LE.February")
                .Texts(),
            Is.EqualTo(new[] { "February", "April", "August", "December" })
        );

    [TestCase(1_250_000_000, "1.25B")]
    [TestCase(999_999, "1M")]
    [TestCase(-12_500, "-12.5K")]
    [TestCase(0.5, "0.5")]
    [TestCase(3e20, "3E20")]
    public void Labels_are_short(double number, string label) => Assert.That(ShortNumber.Of(number), Is.EqualTo(label));

    [Test]
    public void A_column_of_0_and_1_stays_numbers_and_its_stored_range_ticks_its_check_list()
    {
        var view = Table.Of(("X", new[] { 0, 1, 1 })).View("X=GE.0.5");
        var list = new CheckList(view.Filters.Facets[0].Freeze(), view.State.ConditionsOf("X"), byCount: false);
        Assert.That(
            new[] { list[0], list[1] },
            Is.EqualTo(
                new FacetValue[] { new(new ValueCondition("0"), 1, false), new(new ValueCondition("1"), 2, true) }
            )
        );
        Assert.That(
            (view.Summarize("X").Sum, list.Toggle(view.State, list[0]).ToString()),
            Is.EqualTo((2.0, "X=EQ.1&X=EQ.0"))
        );
    }

    [Test]
    public void The_default_colours_differ_in_every_kind_of_colour_blindness()
    {
        var coloring = Table.Of(("X", Table.Column(20, row => row == 0 ? "" : $"v{row}"))).View("$color$=X").Coloring;
        foreach (var palette in new[] { PivotPalette.Light, PivotPalette.Dark })
        {
            SKColor[] colors =
            [
                palette.Background,
                .. coloring.Legend.Select(entry => coloring.ColorOf(entry.Color, palette)),
            ];
            var distances =
                from vision in Visions
                from a in colors.Index()
                from b in colors[..a.Index]
                select Distance(vision, a.Item, b);
            // In hundredths of Oklab, where about 2 can just be noticed.
            Assert.That(
                (colors.Length, distances.Min() > 6),
                Is.EqualTo((15, true)),
                $"The nearest are {distances.Min()} apart."
            );
        }
        foreach (var vision in Visions)
            Assert.That(PivotColorScheme.Default.Ramp.Select(color => Oklab(vision, color)[0]), Is.Ordered);
    }

    [Test]
    public void The_suggested_state_colours_by_a_telling_property_and_filters_nothing()
    {
        (string, Array)[] columns =
        [
            ("Id", Table.Column(300, row => row)),
            ("Country", Table.Column(300, row => row == 0 ? "Peru" : "Chile")),
            ("Species", Table.Column(300, row => $"s{row % 4}")),
            ("Weight", Table.Column(300, row => row * 7 % 100)),
        ];
        Assert.That(
            SuggestedState.For(Table.Of(columns)).ToString(),
            Does.StartWith("$view$=2&$facet0$=Weight&$color$=Species&$facets$=Species_Weight")
        );
        var placed = Table.Of([
            .. columns,
            ("Latitude", Table.Column(300, row => row % 80)),
            ("Longitude", Table.Column(300, row => row % 170)),
        ]);
        Assert.That(
            (SuggestedState.For(placed).ViewName, SuggestedState.For(Table.Of(("X", Array.Empty<int>())))),
            Is.EqualTo(("map", ViewerState.Empty))
        );
    }

    [Test]
    public void Copied_text_stays_text_in_a_spreadsheet()
    {
        var table = Table.Of(("=Name", new[] { " =1+1", "a\tb", "\u200b@x" }), ("N", new[] { -1.5, 1e6, 0 }));
        Assert.That(
            ClipboardTable.Of(table, table).ReplaceLineEndings("|"),
            Is.EqualTo("'=Name\tN|' =1+1\t-1.5|\"a\tb\"\t1000000|'\u200b@x\t0|")
        );
    }

    private static string[] Labels(PivotView view) =>
        [.. view.Buckets!.Select(bucket => bucket.Label(Vocabulary.English))];

    private static double Distance(double[] vision, SKColor a, SKColor b) =>
        100 * Math.Sqrt(Oklab(vision, a).Zip(Oklab(vision, b), (x, y) => (x - y) * (x - y)).Sum());

    private static double[] Oklab(double[] vision, SKColor color)
    {
        static IEnumerable<double> Times(double[] matrix, IEnumerable<double> vector) =>
            matrix.Chunk(3).Select(row => row.Zip(vector, (a, b) => a * b).Sum());
        var linear = new[] { color.Red, color.Green, color.Blue }.Select(value =>
            value <= 10 ? value / 3294.6 : Math.Pow((value / 255.0 + 0.055) / 1.055, 2.4)
        );
        var seen = Times(vision, linear).Select(value => Math.Clamp(value, 0, 1));
        var cones = Times([0.41222, 0.53633, 0.05145, 0.2119, 0.6807, 0.1074, 0.0883, 0.28172, 0.62998], seen)
            .Select(Math.Cbrt);
        return [.. Times([0.21045, 0.79362, -0.00407, 1.978, -2.42859, 0.45059, 0.0259, 0.78277, -0.80868], cones)];
    }
}
