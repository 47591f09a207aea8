using System.Collections.ObjectModel;
using Avalonia.Controls;
using Avalonia.Data;

namespace Footlight.Elements.Tests;

/// <summary>A viewer whose DataContext goes from one view model to another.</summary>
public class PivotRebindingTests
{
    [Test]
    public Task Each_view_model_keeps_its_own_index(
        [Values] bool sharesItems,
        [Values] bool isIndexFirst,
        [Values] bool waits
    ) =>
        Ui.Run(async () =>
        {
            var viewer = new PivotViewer();
            if (isIndexFirst)
                viewer.Bind(PivotViewer.SelectedIndexProperty, new Binding(nameof(Model.Index)));
            viewer.Bind(PivotViewer.ItemsSourceProperty, new Binding(nameof(Model.Foods)));
            if (!isIndexFirst)
                viewer.Bind(PivotViewer.SelectedIndexProperty, new Binding(nameof(Model.Index)));

            var shared = Food.Six();
            int[] indexes = [4, -1, 4, 4, 1, -1, -1, 2];
            Model[] models =
            [
                .. indexes.Select(index => new Model(sharesItems ? shared : Food.Six()) { Index = index }),
            ];
            foreach (var (step, model) in models.Concat(models.Reverse()).Index())
            {
                viewer.DataContext = model;
                if (!waits && step % 2 == 0)
                    continue;
                await viewer.SettleAsync();
                Assert.That(models.Select(each => each.Index), Is.EqualTo(indexes), $"Step {step}");
                Assert.That(viewer.SelectedIndex, Is.EqualTo(model.Index), $"Step {step}");
            }
        });

    [Test]
    public Task An_index_that_waits_for_its_items_does_not_pass_to_the_next_view_model() =>
        Ui.Run(async () =>
        {
            var waiting = new Model([]) { Index = 3 };
            var next = new Model(Food.Six());
            var viewer = new PivotViewer { DataContext = waiting };
            viewer.Bind(PivotViewer.ItemsSourceProperty, new Binding(nameof(Model.Foods)));
            viewer.Bind(PivotViewer.SelectedIndexProperty, new Binding(nameof(Model.Index)));
            await viewer.SettleAsync();
            viewer.DataContext = next;
            await viewer.SettleAsync();
            Assert.That((next.Index, viewer.SelectedItem), Is.EqualTo((-1, (object?)null)));
        });

    [Test]
    public Task Each_view_model_keeps_its_own_list_of_selected_items([Values] bool sharesItems) =>
        Ui.Run(async () =>
        {
            var first = new Model(Food.Six());
            var second = new Model(sharesItems ? first.Foods : Food.Six());
            var viewer = new PivotViewer { SelectionMode = SelectionMode.Multiple, DataContext = first };
            viewer.Bind(PivotViewer.SelectedItemsProperty, new Binding(nameof(Model.Basket)));
            viewer.Bind(PivotViewer.ItemsSourceProperty, new Binding(nameof(Model.Foods)));
            viewer.Bind(PivotViewer.SelectedIndexProperty, new Binding(nameof(Model.Index)));
            await viewer.SettleAsync();
            viewer.Session.SelectedItems.Set(first.Foods.Take(2));
            foreach (var model in new[] { second, first, second })
            {
                viewer.DataContext = model;
                await viewer.SettleAsync();
                Assert.That((first.Basket.Count, second.Basket.Count), Is.EqualTo((2, 0)));
                Assert.That(viewer.Session.SelectedItems, Is.EqualTo(model.Basket));
            }
        });

    private sealed class Model(ObservableCollection<Food> foods)
    {
        public ObservableCollection<Food> Foods => foods;

        public ObservableCollection<Food> Basket { get; } = [];

        public int Index { get; set; } = -1;
    }
}
