using System.Collections.ObjectModel;
using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Automation.Provider;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Input.Platform;
using Footlight.Pivot;

namespace Footlight.Elements.Tests;

/// <summary>Selecting many of six foods, which the grid shows by name in two rows of three.</summary>
public class PivotManySelectedTests
{
    private const RawInputModifiers Control = RawInputModifiers.Control;
    private const RawInputModifiers Shift = RawInputModifiers.Shift;

    [Test]
    public Task By_default_only_one_item_can_be_selected() => Run(SelectionMode.Single, async window =>
        {
            await window.Trace(Shift, window.CardOf(4).Center, window.CardOf(2).Center);
            await window.Press(PhysicalKey.A, Control);
            Assert.That(window.Selected, Is.Empty);
            await window.Click(window.CardOf(0).Center, Control);
            await window.Press(PhysicalKey.ArrowRight, Shift);
            Assert.That((window.Selected, new PivotViewer().SelectionMode), Is.EqualTo(("B", SelectionMode.Single)));
        });

    [Test]
    public Task Ctrl_toggles_and_Shift_takes_a_range([Values("1", "table")] string view) =>
        Run(SelectionMode.Multiple, async window =>
        {
            await window.Set($"$facet0$=Name&$view$={view}");
            var changes = 0;
            window.Viewer.SelectionChanged += (_, _) => changes++;
            Task Click(int item, RawInputModifiers keys) =>
                window.Click(view == "table" ? window.RowOf(item) : window.CardOf(item).Center, keys);
            var seen = new List<string>();
            foreach (
                var (item, keys) in new[] { (0, Control), (5, Control), (3, Control | Shift), (4, Control), (2, Shift) }
            )
            {
                await Click(item, keys);
                seen.Add(window.Selected);
            }
            Assert.That(seen, Is.EqualTo(new[] { "A", "AF", "ADEF", "ADF", "CDE" }));
            Assert.That((changes, window.Viewport.Scene.Camera.To), Is.EqualTo((5, Camera.Home)));
            Assert.That(window.All<PivotDetailPane>(), Is.Empty);
        });

    [Test]
    public Task The_keyboard_selects_many([Values("1", "table")] string view) =>
        Run(SelectionMode.Multiple, async window =>
        {
            await window.Set($"$facet0$=Name&$view$={view}");
            var next = view == "table" ? PhysicalKey.ArrowDown : PhysicalKey.ArrowRight;
            (PhysicalKey, RawInputModifiers)[] presses =
            [
                (PhysicalKey.Home, default),
                (next, Shift),
                (next, Control),
                (next, Control),
                (PhysicalKey.Space, default),
                (PhysicalKey.End, Shift),
                (PhysicalKey.A, Control),
                (PhysicalKey.Escape, default),
            ];
            var seen = new List<string>();
            foreach (var (key, modifiers) in presses)
            {
                await window.Press(key, modifiers);
                seen.Add(window.Selected);
            }
            Assert.That(seen, Is.EqualTo(new[] { "A", "AB", "AB", "AB", "ABD", "DEF", "ABCDEF", "" }));
        });

    [Test]
    public Task A_rubber_band_takes_what_it_touches_and_a_lasso_what_it_rings() =>
        Run(SelectionMode.Multiple, async window =>
        {
            var unselected = window.CardOf(2).BottomLeft + new Vector(30, -6);
            var bright = window.ColorAt(unselected);
            await window.Trace(default, window.CardOf(0).Center, window.CardOf(4).Center);
            Assert.That(window.Selected, Is.EqualTo("ABDE"));
            Assert.That(window.ColorAt(unselected), Is.Not.EqualTo(bright));

            await window.Click("Select with a lasso (Ctrl+drag)");
            var beyond = new Vector(20, 20);
            await window.Trace(
                default,
                window.CardOf(1).BottomLeft - new Vector(100, 100),
                window.CardOf(2).Center + new Vector(20, -40),
                window.CardOf(5).Center + beyond * 2
            );
            Assert.That(window.Selected, Is.EqualTo("BCF"));
        });

    [Test]
    public Task The_bar_sums_the_selection_up_and_copies_keeps_or_excludes_it() =>
        Run(SelectionMode.Multiple, async window =>
        {
            window.Viewer.Session.SelectedItems.Set(window.Viewer.InScopeItems.Take(3));
            await window.Settle();
            Assert.That(window.Texts(), Is.SupersetOf(new[] { "3 selected", "Sum 719 · Mean 239.7" }));
            await window.Click("Copy");
            var lines = (await window.Clipboard!.TryGetTextAsync())!.TrimEnd().Split(Environment.NewLine);
            Assert.That(lines, Has.Length.EqualTo(4).And.ItemAt(1).StartsWith("Apple\tFruit\t52\t2024-05-01\t"));

            await window.Click("Keep only");
            Assert.That(
                (window.Initials, window.Selected, window.Viewer.FilterDescription),
                Is.EqualTo(("ABC", "", "Kept: 3"))
            );
            await window.Click(window.CardOf(1).Center, Control);
            await window.Click("Exclude");
            Assert.That((window.Initials, window.Viewer.Filter), Is.EqualTo(("AC", "$only$=0.2")));
            await window.Click("Clear Kept: 2");
            Assert.That(window.Initials, Is.EqualTo("ABCDEF"));
        });

    [Test]
    public Task An_apps_list_and_the_selection_follow_each_other() => Run(SelectionMode.Multiple, async window =>
        {
            var foods = (ObservableCollection<Food>)window.Viewer.ItemsSource!;
            ObservableCollection<Food> basket = [foods[4], foods[1]];
            basket.CollectionChanged += (_, _) => { };
            window.Viewer.SelectedItems = basket;
            await window.Settle();
            await window.Click(window.CardOf(0).Center, Control);
            Assert.That((window.Selected, string.Join(' ', basket)), Is.EqualTo(("ABE", "Eclair Bread Apple")));

            basket.RemoveAt(0);
            basket.Add(new Food("Stranger", "None", 1));
            foods.Insert(0, new Food("Grape", "Fruit", 69));
            basket.Add(foods[0]);
            await window.Settle();
            Assert.That((window.Selected, string.Join(' ', basket)), Is.EqualTo(("GAB", "Bread Apple Grape")));

            window.Viewer.Filter = "Department=EQ.Fruit";
            await window.Settle();
            Assert.That(string.Join(' ', basket), Is.EqualTo("Apple Grape"));
        });

    [Test]
    public Task With_Toggle_a_plain_click_adds_and_takes_out() =>
        Run(SelectionMode.Multiple | SelectionMode.Toggle, async window =>
        {
            foreach (var item in new[] { 3, 4, 5, 4 })
                await window.Click(window.CardOf(item).Center);
            Assert.That(window.Selected, Is.EqualTo("DF"));
        });

    [Test]
    public Task With_AlwaysSelected_an_item_stays_selected_without_holding_the_camera() =>
        Run(SelectionMode.AlwaysSelected, async window =>
        {
            Assert.That(window.Selected, Has.Length.EqualTo(1));
            await window.Click(window.CardOf(2).Center);
            await window.Press(PhysicalKey.Escape);
            Assert.That((window.Selected, window.Viewport.Scene.Camera.To), Is.EqualTo(("C", Camera.Home)));
            await window.Set("Department=EQ.Bakery&$facet0$=Name");
            Assert.That(window.Selected, Is.EqualTo("B"));
        });

    [Test]
    public Task A_screen_reader_adds_to_the_selection() => Run(SelectionMode.Multiple, window =>
        {
            var list = ControlAutomationPeer.CreatePeerForElement(window.Cards);
            foreach (var card in list.GetChildren().OfType<ISelectionItemProvider>().Take(2).ToArray())
                card.AddToSelection();
            Assert.That((window.Selected, ((ISelectionProvider)list).GetSelection().Count), Is.EqualTo(("AB", 2)));
            return Task.CompletedTask;
        });

    [Test]
    public Task A_right_click_or_the_Menu_key_gives_the_app_its_item([Values("1", "table")] string view) =>
        Run(SelectionMode.Multiple, async window =>
        {
            await window.Set($"$facet0$=Name&$view$={view}");
            var asked = new List<string>();
            var menu = window.Viewer.ContextMenu = new ContextMenu { Items = { "Eat" } };
            window.Viewer.ItemContextRequested += (_, e) =>
            {
                asked.Add($"{e.Item} {e.IsItemSelected}");
                e.Handled = e.IsItemSelected;
            };
            await window.Press(PhysicalKey.End);
            await window.Press(PhysicalKey.ContextMenu);
            Assert.That(menu.IsOpen, Is.False);
            await window.Press(PhysicalKey.Escape);
            await window.Click(view == "table" ? window.RowOf(1) : window.CardOf(1).Center, button: MouseButton.Right);
            Assert.That(asked, Is.EqualTo(new[] { "Fig True", "Bread False" }));
            Assert.That((menu.IsOpen, window.Viewer.ContextItem?.ToString()), Is.EqualTo((true, "Bread")));
        });

    private static Task Run(SelectionMode mode, Func<ViewerWindow, Task> test) =>
        ViewerWindow.Run(
            () =>
                new PivotViewer
                {
                    ItemsSource = Food.Six(),
                    SelectionMode = mode,
                    State = ViewerState.Parse("$facet0$=Name"),
                },
            test
        );
}
