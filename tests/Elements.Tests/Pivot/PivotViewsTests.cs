using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Media;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements.Tests;

/// <summary>The scatter plot, the map, the treemap and the table, and the toolbar that sets them up.</summary>
public class PivotViewsTests
{
    private static readonly Town[] Towns =
    [
        new("Oslo", "Europe", 10.75, 59.91, 700_000, 1, "June"),
        new("Lima", "America", -77.04, -12.05, 10_000_000, 1, "April"),
        new("Perth", "Oceania", 115.86, -31.95, 2_000_000, 0, "December"),
        new("Turin", "Europe", 7.69, 45.07, 850_000, 0, "January"),
        new("Atlantis", "Europe", null, null, null, 0, "April"),
    ];

    [Test]
    public Task Each_view_has_a_button_and_zooms_into_a_template_by_the_keyboard(
        [Values("Scatter", "Map", "Treemap")] string view
    ) =>
        ViewerWindow.Run(
            () =>
                new PivotViewer
                {
                    ItemsSource = Towns,
                    ItemTemplates = { new(() => new Border { Background = Brushes.Red }) },
                },
            async window =>
            {
                await window.Click($"{view} view");
                Assert.That(window.Viewer.SerializeViewerState(), Is.EqualTo($"$view$={view}").IgnoreCase);
                window.Viewer.Focus();
                await window.Press(PhysicalKey.Home);
                var reached = new HashSet<object?>();
                foreach (
                    var key in new[]
                    {
                        PhysicalKey.ArrowRight,
                        PhysicalKey.ArrowDown,
                        PhysicalKey.ArrowLeft,
                        PhysicalKey.ArrowUp,
                    }
                )
                {
                    await window.Press(key);
                    reached.Add(window.Viewer.SelectedItem);
                }
                var item = window.Viewer.State.Selection!.Value;
                Assert.That(reached, Has.Count.GreaterThan(1));
                Assert.That(window.Viewport.Scene.Live, Does.Contain(item));
                Assert.That(
                    (window.CardOf(item).Width > 250, window.ColorAt(window.CardOf(item).Center)),
                    Is.EqualTo((true, Colors.Red))
                );
            }
        );

    [Test]
    public Task The_toolbar_offers_what_the_view_follows_and_counts_what_it_cannot_show() =>
        ViewerWindow.Run(Towns, async window =>
        {
            await window.Click("Scatter view");
            await window.Choose("X", "Continent");
            await window.Choose("Y", "People");
            await window.Choose("Y scale", "Log");
            Assert.That(window.NamesOf<ComboBox>(), Is.EqualTo(new[] { "X", "Y", "Y scale", "Size", "Color" }));
            Assert.That(
                window.Viewer.SerializeViewerState(),
                Is.EqualTo("$view$=scatter&$x$=Continent&$y$=People&$yscale$=log")
            );
            Assert.That(window.Texts(), Does.Contain("1 not shown: no value to plot"));

            await window.Click("Map view");
            Assert.That(window.Named<ComboBox>("Longitude").SelectedItem!.ToString(), Is.EqualTo("Lon"));
            Assert.That(window.Texts(), Does.Contain("Natural Earth"));

            await window.Click("Graph view");
            await window.Choose("Height", "Sum");
            await window.Choose("of", "People");
            Assert.That(window.NamesOf<Button>(), Does.Contain("Europe: 1.55M"));
        });

    [Test]
    public Task A_treemaps_caption_filters_to_its_group() => ViewerWindow.Run(Towns, async window =>
        {
            await window.Set("$view$=treemap&$facet0$=Continent&$size$=People");
            await window.Click("Europe · 1.55M");
            Assert.That(window.Viewer.Filter, Is.EqualTo("Continent=EQ.Europe"));
        });

    [Test]
    public Task Hovering_names_a_card_of_any_size([Values(4, 30_000)] int count) =>
        ViewerWindow.Run(Food.Many(count), async window =>
        {
            await window.Set("$facet0$=Calories");
            window.MouseMove(window.CardOf(3).Center);
            await window.Settle();
            Assert.That(window.Texts(), Is.SupersetOf(new[] { "Food 3", "Calories: 3" }));
        });

    [Test]
    public Task The_table_sorts_by_a_header_and_shares_the_filters_and_the_selection() =>
        ViewerWindow.Run(Towns, async window =>
        {
            await window.Set("Continent=EQ.Europe&$view$=table");
            var header = window.All<TableHeader>().Single();
            Task SortByName() => window.Click(window.MiddleOf(header.Children[0]));
            await SortByName();
            await SortByName();
            await window.Click(window.RowOf(1));
            Assert.That((window.Viewer.State.IsDescending, window.Viewer.SelectedItem), Is.EqualTo((true, Towns[0])));
            Assert.That(
                window.ColorAt(window.RowOf(1).WithX(275)),
                Is.Not.EqualTo(window.ColorAt(window.RowOf(0).WithX(275)))
            );
            await window.Click("Grid view");
            Assert.That((window.Viewer.SelectedItem, window.All<ItemTable>().Count()), Is.EqualTo((Towns[0], 0)));
        });

    [Test]
    public Task From_the_right_the_table_starts_at_the_right() => ViewerWindow.Run(Towns, async window =>
        {
            window.Viewer.FlowDirection = FlowDirection.RightToLeft;
            await window.Set("$view$=table&$color$=Continent");
            var right = ViewerWindow.BoundsOf(window.Cards).Right;
            var swatch = window.ColorAt(new Point(right - 15, window.RowOf(0).Y));
            Assert.That(swatch.ToUInt32(), Is.EqualTo((uint)PivotColorScheme.Default.Categories[0]));
            Assert.That(
                ViewerWindow.BoundsOf(window.All<TableHeader>().Single().Children[0]).Right,
                Is.EqualTo(right - TableSheet.Gutter)
            );
        });

    [Test]
    public Task The_last_of_ten_million_rows_is_where_it_is_clicked() =>
        Ui.Run(() =>
        {
            var collection = new PivotCollectionBuilder<int>()
                .Add(new("N", PivotPropertyType.Number), number => number)
                .Build([7]);
            var rows = new TableRowsView();
            var sheet = new TableSheet(collection, 14, Vocabulary.English);
            rows.Show(
                sheet,
                new TableRows(new int[PivotLimits.Items], new Coloring(1), ItemSet.Empty),
                CardLook.Of(rows, PivotPalette.Light, default, Vocabulary.English)
            );
            var scroller = new ScrollViewer { Content = rows, Height = 280 };
            using var screen = new Screen(scroller);
            scroller.ScrollToEnd();
            Assert.That(
                (rows.RowAt(new Point(5, 252)), rows.RowAt(new Point(5, 251))),
                Is.EqualTo((9_999_999, 9_999_998))
            );
        });

    [Test]
    public Task The_keys_and_the_wheel_scroll_the_table() => ViewerWindow.Run(Food.Many(30_000), async window =>
        {
            await window.Set("$view$=table&$facet0$=Calories");
            window.MouseWheel(window.RowOf(3), new Vector(0, -2));
            await window.Settle();
            Assert.That(window.Cards.Table.FirstRow, Is.EqualTo(6));
            await window.Press(PhysicalKey.End);
            await window.Click(window.RowOf(29_998));
            await window.Press(PhysicalKey.PageUp);
            Assert.That(window.Viewer.SelectedIndex, Is.EqualTo(29_998 - window.Cards.Table.RowsInView));
        });

    [Test]
    public Task The_filter_pane_has_the_states_order_months_in_theirs_and_a_check_list_for_0_and_1() =>
        ViewerWindow.Run(Towns, async window =>
        {
            await window.Set("$facets$=Capital_Fair");
            Assert.That(
                window.NamesOf<CheckBox>()[..6],
                Is.EqualTo(new[] { "0: 3", "1: 2", "January: 1", "April: 2", "June: 1", "December: 1" })
            );
            await window.Click("1: 2");
            Assert.That(
                (window.Viewer.Filter, window.Viewer.SortPivotProperty!.Id),
                Is.EqualTo(("Capital=EQ.1", "Continent"))
            );
        });

    [Test]
    public Task An_app_sets_the_colours_and_a_click_on_the_legend_filters() => ViewerWindow.Run(Towns, async window =>
        {
            window.Viewer.ColorScheme = (PivotColorScheme.Default with { Categories = [SKColors.Lime] }).WithColor(
                "Continent",
                "Oceania",
                SKColors.Red
            );
            await window.Set("$color$=Continent");
            Color Of(int item) => window.ColorAt(window.CardOf(item).TopLeft + new Vector(8, 8));
            Assert.That((Of(0), Of(2)), Is.EqualTo((Colors.Lime, Colors.Red)));
            await window.Click("Other");
            await window.Click("Oceania");
            Assert.That(window.Viewer.InScopeItems, Is.EquivalentTo(Towns[1..3]));
        });

    [Test]
    public Task An_apps_tiles_lie_under_the_map_and_their_failure_is_reported([Values] bool fails) =>
        ViewerWindow.Run(Towns, async window =>
        {
            using var tile = new SKBitmap(8, 8);
            tile.Erase(SKColors.Teal);
            using var png = tile.Encode(SKEncodedImageFormat.Png, 100);
            var bytes = fails ? [1, 2, 3] : png.ToArray();
            var layouts = window.Viewer.Layouts;
            layouts[layouts.IndexOf(PivotLayout.Map)] = new MapLayout(
                new TileBackdrop((_, _) => Task.FromResult<byte[]?>(bytes)) { Credit = "Ours" }
            );
            await window.Settle();
            await window.Click("Map view");
            Assert.That(window.ColorAt(window.MiddleOf(window.Cards)) == Colors.Teal, Is.EqualTo(!fails));
            Assert.That(
                window.Problems.Any(problem => problem.Message.Contains("is not a picture", StringComparison.Ordinal)),
                Is.EqualTo(fails)
            );
            Assert.That(window.Texts(), Does.Contain("Ours"));
        });

    public sealed record Town(
        string Name,
        string Continent,
        double? Lon,
        double? Lat,
        int? People,
        int Capital,
        string Fair
    );
}
