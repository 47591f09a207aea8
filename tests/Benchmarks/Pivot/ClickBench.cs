using System.Diagnostics;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Media.Imaging;
using Avalonia.VisualTree;
using Footlight.Elements;

namespace Footlight.Benchmarks;

/// <summary>
/// A million items in a real 1080p window: changing the view, drawing a lasso, and scrolling the table.
/// </summary>
internal static class ClickBench
{
    private const int Rounds = 5;

    public static async Task MeasureAsync()
    {
        var viewer = new PivotViewer
        {
            ItemsSource = Trip.Generate(1_000_000),
            State = Trip.StateOf(""),
            SelectionMode = SelectionMode.Multiple,
        };
        new Window
        {
            WindowState = WindowState.FullScreen,
            Width = 1920,
            Height = 1080,
            Content = viewer,
        }.Show();
        await viewer.SettleAsync();
        await Task.Delay(1000);

        var firsts = new List<double>();
        foreach (var (name, state) in Trip.Views.Append(("table", "$view$=table")))
        {
            var times = new List<double>();
            for (var round = 0; round <= 3; round++)
            {
                await ShowAsync(viewer, "");
                times.Add(await ShowAsync(viewer, state));
            }
            firsts.Add(times[0]);
            Bench.Report(
                $"From the click to motion among 1,000,000: the grid to the {name}",
                "ms",
                new Figures(times.Skip(1)),
                atMost: 100
            );
        }
        Bench.Report(
            "The same the first time, which compiles the view and indexes its properties",
            "ms",
            new Figures(firsts),
            atMost: 100
        );

        MeasureTable(viewer.Cards!.Table);
        await ShowAsync(viewer, Trip.Views[0].State);
        await MeasureLassoAsync(viewer);
    }

    /// <summary>Returns the milliseconds until the cards set off, and ends when they have landed.</summary>
    private static async Task<double> ShowAsync(PivotViewer viewer, string state)
    {
        var clicked = Stopwatch.GetTimestamp();
        viewer.Session.Navigate(Trip.StateOf(state));
        var elapsed = Stopwatch.GetElapsedTime(clicked, await WindowBench.SnapshotAsync(viewer));
        await viewer.SettleAsync();
        return elapsed.TotalMilliseconds;
    }

    private static void MeasureTable(ItemTable table)
    {
        var rows = table.GetVisualDescendants().OfType<TableRowsView>().Single();
        using var frame = new RenderTargetBitmap(PixelSize.FromSize(rows.Bounds.Size, 1));
        double Scroll(double by) =>
            Enumerable
                .Range(0, 20)
                .Average(_ =>
                    Bench.Milliseconds(() =>
                    {
                        rows.Offset += new Vector(0, by);
                        frame.Render(rows);
                    })
                );
        Bench.Measure(
            "A frame of the table's rows, a notch of the wheel on",
            "ms",
            () => Scroll(rows.ScrollSize.Height),
            atMost: 12
        );
        Bench.Measure(
            "The same with every row new, as when its thumb is dragged",
            "ms",
            () => Scroll(100_000),
            atMost: 12
        );
    }

    private static async Task MeasureLassoAsync(PivotViewer viewer)
    {
        var cards = viewer.Cards!;
        var times = new List<double>();
        for (var round = 0; round <= Rounds; round++)
        {
            viewer.Session.SelectedItems.Clear();
            await viewer.SettleAsync();
            var middle = new Rect(cards.Bounds.Size).Center;
            cards.Sweep.Start(SelectionTool.Lasso, middle + new Vector(700, 0));
            foreach (var (sine, cosine) in Enumerable.Range(0, 500).Select(step => Math.SinCos(step * Math.Tau / 500)))
                cards.Sweep.MoveTo(middle + new Vector(700 * cosine, 300 * sine));
            times.Add(Bench.Milliseconds(() => cards.Chooser.Sweep(cards.Sweep.Pick(), adds: false)));
            cards.Sweep.Cancel();
            await viewer.SettleAsync();
        }
        var caught = viewer.Session.SelectedItems.Count;
        Bench.Report(
            $"From letting go of a lasso of 500 points to {caught:N0} selected and announced",
            "ms",
            new Figures(times.Skip(1)),
            atMost: 30
        );
        Bench.Report("The same the first time", "ms", new Figures(times.Take(1)));
    }
}
