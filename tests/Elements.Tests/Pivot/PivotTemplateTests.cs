using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Controls.Templates;
using Avalonia.Input;
using Avalonia.Markup.Xaml.MarkupExtensions;
using Avalonia.Media;
using Avalonia.Styling;
using Avalonia.VisualTree;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements.Tests;

/// <summary>What an app can change of the viewer's look, by the public API alone.</summary>
public class PivotTemplateTests
{
    private const string Busy = "Department=EQ.Fruit&$view$=2&$facet0$=Calories&$color$=Department&$selection$=0";

    [Test]
    public Task Panes_can_be_moved_resized_restyled_and_retemplated_and_still_work() =>
        ViewerWindow.Run(Retemplated, async window =>
        {
            var filters = window.All<PivotFilterPane>().Single();
            Assert.That((ViewerWindow.BoundsOf(filters).Right, filters.Bounds.Width), Is.EqualTo((1100, 300)));
            await window.Click("Fruit: 3");
            await window.Click("Graph view");
            Assert.That(window.Viewer.SerializeViewerState(), Is.EqualTo("Department=EQ.Fruit&$view$=2"));
            await window.Click("Back");
            Assert.That(
                (window.Viewer.View, window.Texts().Contains("Found: 3")),
                Is.EqualTo((window.Viewer.GridView, true))
            );

            await window.Click(window.CardOf(3).Center);
            Assert.That(
                window.CardOf(3).Left,
                Is.GreaterThan(ViewerWindow.BoundsOf(window.All<PivotDetailPane>().Single()).Right)
            );
            Assert.That(
                window.ColorAt(ViewerWindow.BoundsOf(filters).BottomLeft + new Vector(20, -5)),
                Is.EqualTo(Colors.Ivory)
            );
        });

    [Test]
    public Task A_pane_outside_the_viewer_follows_the_session_that_it_is_bound_to() =>
        ViewerWindow.Run(Retemplated, async window =>
        {
            await window.Set("$color$=Department");
            await window.Click("Bakery");
            Assert.That((window.Initials, window.NamesOf<Slider>().Contains("Zoom")), Is.EqualTo(("BE", false)));
        });

    [Test]
    public Task A_pane_needs_no_viewer() =>
        Ui.Run(async () =>
        {
            var session = new PivotSession();
            await session.LoadAsync(
                new PivotCollectionBuilder<Food>()
                    .Add(new("Department", PivotPropertyType.Text), food => food.Department)
                    .Build(Food.Six())
            );
            using var screen = new Screen(new PivotFilterPane { Session = session });
            screen.Click(screen.Window.GetVisualDescendants().OfType<CheckBox>().First());
            Assert.That(session.State.ToString(), Is.EqualTo("Department=EQ.Fruit"));
        });

    [Test]
    public Task A_template_with_only_a_host_gets_the_whole_viewer_and_one_with_only_cards_gets_those() =>
        ViewerWindow.Run(Food.Six(), async window =>
        {
            await window.Set(Busy);
            var usual = Parts();
            window.Viewer.Template = new FuncControlTemplate(
                (_, names) => new Border { Name = "PART_Host" }.RegisterInNameScope(names)
            );
            await window.Settle();
            await window.Settle();
            Assert.That(Parts(), Is.EqualTo(usual).And.Length.EqualTo(6));

            window.Viewer.Template = new FuncControlTemplate((_, _) => new PivotCardArea());
            await window.Settle();
            window.Viewer.Focus();
            await window.Press(PhysicalKey.F, RawInputModifiers.Control);
            await window.Press(PhysicalKey.End);
            Assert.That(
                (window.All<PivotPane>().Any(), window.Viewer.SelectedItem?.ToString()),
                Is.EqualTo((false, "Date"))
            );
            Assert.That(window.CardOf(3).Center.X, Is.EqualTo(550).Within(2));

            Rect[] Parts() =>
                [
                    .. window
                        .All<Control>()
                        .Where(part => part is PivotPane or PivotCardArea)
                        .Select(ViewerWindow.BoundsOf),
                    window.CardOf(0),
                ];
        });

    [Test]
    public Task Pseudo_classes_follow_the_viewer() => ViewerWindow.Run(Food.Six(), async window =>
        {
            string[] known = [":loading", ":empty", ":filtered", ":has-selection", ":filters-open", ":narrow", ":tiny"];
            string Classes() => string.Concat(known.Where(window.Viewer.Classes.Contains));
            await window.Set(Busy);
            Assert.That(Classes(), Is.EqualTo(":filtered:has-selection:filters-open"));
            await window.Click("Filters");
            window.Viewer.Width = 500;
            await window.Set("$search$=zebra");
            Assert.That(
                (Classes(), window.All<PivotFilterPane>().Any()),
                Is.EqualTo((":empty:filtered:narrow:tiny", false))
            );
            window.Viewer.ItemsSource = null;
            Assert.That(Classes(), Does.StartWith(":loading"));
        });

    [Test]
    public Task Inherited_properties_reach_all_of_its_text([Values] bool isOnWindow) =>
        ViewerWindow.Run(Food.Six(), async window =>
        {
            TemplatedControl owner = isOnWindow ? window : window.Viewer;
            owner.FontSize = 28;
            owner.FontStyle = FontStyle.Italic;
            owner.FontWeight = FontWeight.Light;
            owner.LetterSpacing = 1;
            window.Viewer.Foreground = Brushes.Green;
            await window.Set(Busy);

            var texts = window.All<TextBlock>().Where(text => !string.IsNullOrEmpty(text.Text)).ToArray();
            string?[] Failing(Func<TextBlock, bool> holds) =>
                [.. texts.Where(text => !holds(text)).Select(text => text.Text)];
            Assert.That(texts, Has.Length.GreaterThan(30));
            Assert.That(
                Failing(text => text is { FontSize: >= 20, FontStyle: FontStyle.Italic, LetterSpacing: 1 }),
                Is.Empty
            );
            Assert.That(Failing(text => text.FontWeight is FontWeight.Light or FontWeight.SemiBold), Is.Empty);
            Assert.That(Failing(text => text.Bounds.Height >= text.FontSize), Is.Empty);
            string[] allowed = ["Green", "#ff646c7d", "#ff2563eb"];
            Assert.That(Failing(text => allowed.Contains(text.Foreground!.ToString())), Is.Empty);
        });

    [Test]
    public Task A_brush_on_the_app_or_any_ancestor_wins_and_the_app_is_left_alone(
        [Values("app", "window", "viewer")] string place
    ) => ViewerWindow.Run(Food.Six(), async window =>
        {
            var app = Application.Current!;
            Assert.That(
                app.TryGetResource("PivotViewerPaneBrush", ThemeVariant.Light, out _)
                    || app.Resources.MergedDictionaries.Count > 0,
                Is.False
            );
            var resources = place switch
            {
                "app" => app.Resources,
                "window" => window.Resources,
                _ => window.Viewer.Resources,
            };
            resources["PivotViewerPaneBrush"] = Brushes.Pink;
            resources["PivotViewerBackgroundBrush"] = Brushes.Tan;
            await window.Settle();
            Color[] colors =
            [
                window.ColorAt(new Point(2, 2)),
                window.ColorAt(new Point(2, 755)),
                window.ColorAt(new Point(1095, 95)),
            ];
            resources.Clear();
            Assert.That(colors, Is.EqualTo(new[] { Colors.Pink, Colors.Pink, Colors.Tan }));
        });

    [Test]
    public Task The_rest_of_its_window_can_use_its_brushes() =>
        Ui.Run(() =>
        {
            var beside = new Border
            {
                [!Border.BackgroundProperty] = new DynamicResourceExtension("PivotViewerAccentBrush"),
            };
            using var screen = new Screen(new StackPanel { Children = { beside, new PivotViewer() } });
            Assert.That(beside.Background?.ToString(), Is.EqualTo("#ff2563eb"));
        });

    [Test]
    public Task An_apps_layout_has_a_button_a_name_in_the_state_labels_and_keys() =>
        ViewerWindow.Run(
            () => new PivotViewer { ItemsSource = Food.Six(), Layouts = { new Shelves { DisplayName = "Shelves" } } },
            async window =>
            {
                await window.Click("Shelves");
                Assert.That(
                    (window.Viewer.SerializeViewerState(), window.Viewer.View.Kind),
                    Is.EqualTo(("$view$=shelves", PivotViewKind.Custom))
                );
                Assert.That(
                    window.CardOf(2).Center.Y,
                    Is.EqualTo(window.MiddleOf(window.All<AxisView>().Single().Children[1]).Y).Within(2)
                );

                window.Viewer.Focus();
                foreach (
                    var key in new[]
                    {
                        PhysicalKey.Home,
                        PhysicalKey.ArrowRight,
                        PhysicalKey.ArrowDown,
                        PhysicalKey.ArrowLeft,
                    }
                )
                    await window.Press(key);
                Assert.That(window.Viewer.SelectedItem!.ToString(), Is.EqualTo("Apple"));
                await window.Press(PhysicalKey.Escape);
                await window.Click(window.MiddleOf(window.All<AxisView>().Single().Children[0]));
                Assert.That(window.Viewer.Filter, Is.EqualTo("Department=EQ.Bakery"));

                window.Viewer.Layouts.RemoveAt(window.Viewer.Layouts.Count - 1);
                Assert.That(
                    (window.Viewer.View, window.NamesOf<Button>().Contains("Shelves")),
                    Is.EqualTo((window.Viewer.GridView, false))
                );
            }
        );

    [Test]
    public Task From_right_to_left_cards_start_at_the_right_unmirrored_and_text_keeps_its_own_direction() =>
        ViewerWindow.Run(
            () =>
                new PivotViewer
                {
                    ItemsSource = new Food[] { new("A", "Fruit", 1), new("B", "فاكهة", 2), new("C", "Fruit", 3) },
                    ItemTemplates = { new(Flag) },
                },
            async window =>
            {
                window.FlowDirection = FlowDirection.RightToLeft;
                await window.Set("$facet0$=Name&Calories=GE.1_LE.3");
                Assert.That(window.CardOf(0).Left, Is.GreaterThan(window.CardOf(1).Left));
                // The template's first child is at its start, which is the right, both live and as a picture.
                Assert.That(window.ColorAt(window.CardOf(0).TopRight + new Vector(-9, 9)), Is.EqualTo(Colors.Red));
                window.Viewer.Height = 200;
                await window.Settle();
                await window.Settle();
                Assert.That(
                    (window.Viewport.Scene.Live!.Count, window.ColorAt(window.CardOf(0).TopRight + new Vector(-5, 9))),
                    Is.EqualTo((0, Colors.Red))
                );

                await window.Press(PhysicalKey.Home);
                await window.Press(PhysicalKey.ArrowLeft);
                FlowDirection DirectionOf(string text) =>
                    window.All<TextBlock>().First(block => block.Text == text).FlowDirection;
                Assert.That(
                    new[] { DirectionOf("2 of 3"), DirectionOf("3 items"), DirectionOf("1 – 3") },
                    Is.All.EqualTo(FlowDirection.LeftToRight)
                );
                Assert.That(DirectionOf("فاكهة"), Is.EqualTo(FlowDirection.RightToLeft));
            }
        );

    [Test]
    public Task True_and_false_can_be_translated_and_keep_their_spelling_in_the_state() =>
        ViewerWindow.Run(new[] { new { Name = "Tea", Hot = true }, new { Name = "True", Hot = false } }, async window =>
        {
            window.Viewer.Strings = new PivotViewerStrings { True = "Ja", False = "Nein" };
            await window.Set("Hot=EQ.True&$view$=2&$color$=Hot&$selection$=0");
            Assert.That(
                window.Texts(),
                Has.Exactly(5).EqualTo("Ja").And.None.EqualTo("True").And.None.EqualTo("False")
            );
            await window.Click("Nein: 1");
            Assert.That(
                (window.Viewer.Filter, window.Viewer.FilterDescription),
                Is.EqualTo(("Hot=EQ.True&Hot=EQ.False", "Hot: Ja, Nein"))
            );
        });

    private static DockPanel Flag() =>
        new()
        {
            Background = Brushes.Blue,
            LastChildFill = false,
            Children =
            {
                new Border { Width = 60, Background = Brushes.Red },
            },
        };

    private static PivotViewer Retemplated()
    {
        var viewer = new RetemplatedViewer().Viewer;
        viewer.ItemsSource = Food.Six();
        return viewer;
    }

    /// <summary>A row of cards for each value of the sort property.</summary>
    internal sealed class Shelves() : PivotLayout("shelves")
    {
        public override void Arrange(PivotLayoutContext context)
        {
            if (context.GetBuckets() is not { Count: > 0 } buckets)
                return;
            var pitch = context.Size.Height / buckets.Count;
            var left = context.AxisSize.Width;
            var width = Math.Min(
                pitch * 0.9f / context.CellRatio,
                (context.Size.Width - left) / buckets.Max(bucket => bucket.Count)
            );
            context.SetCards(buckets.Items, width);
            foreach (var (row, bucket) in buckets.Index())
            {
                for (var place = 0; place < bucket.Count; place++)
                {
                    context.X[bucket.Start + place] = left + place * width;
                    context.Y[bucket.Start + place] = (row + 0.5f) * pitch - width * context.CellRatio / 2;
                }
                context.AddRegion(SKRect.Create(left, row * pitch + 2, context.Size.Width - left, pitch - 4), bucket);
                context.AddLabel(PivotAxis.Y, row * pitch, pitch, bucket);
            }
        }
    }
}
