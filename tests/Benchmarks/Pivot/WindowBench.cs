using System.Diagnostics;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Data;
using Avalonia.Media;
using Avalonia.Rendering.Composition;
using Footlight.Elements;
using Footlight.Pivot;

namespace Footlight.Benchmarks;

/// <summary>
/// A million objects, bound by path to a PivotViewer that fills a real 1080p screen. It needs a process of its own, for
/// the memory figure.
/// </summary>
internal static class WindowBench
{
    private static readonly string[] Tour =
    [
        "$view$=2&$facet0$=Price",
        "$view$=2&$facet0$=Listed",
        "$facet0$=Stock",
        "Price=LE.500&$facet0$=Stock",
        "$view$=2&$facet0$=Country",
        "$facet0$=Category",
    ];

    private static readonly string[] Ticks =
    [
        "Category=EQ.Category 3",
        "Category=EQ.Category 3&Category=EQ.Category 7",
        "Condition=EQ.Condition 1",
        "",
    ];

    public static async Task MeasureAsync()
    {
        var listings = Listing.Generate(1_000_000);
        var viewer = new PivotViewer { State = ViewerState.Empty with { ColorBy = "Category" } };
        foreach (var described in Listing.Index([]).Collection.Properties)
        {
            var property = PivotViewerProperty.For(described);
            property.Binding = new ReflectionBinding(described.Id);
            viewer.PivotProperties.Add(property);
        }
        var window = new Window
        {
            WindowState = WindowState.FullScreen,
            Width = 1920,
            Height = 1080,
            Content = viewer,
        };
        window.Show();
        await viewer.SettleAsync();
        await Task.Delay(1000);

        var (indexing, stall) = await IndexAsync(viewer, listings);
        Bench.Report(
            "Bind 1,000,000 objects of 8 properties in a window, the first time",
            "s",
            new Figures([indexing / 1000]),
            atMost: 3
        );
        Bench.Report("The longest that the window did not answer meanwhile", "ms", new Figures([stall]));

        var counter = new FrameCounter();
        var probe = ElementComposition.GetElementVisual(viewer)!.Compositor.CreateCustomVisual(counter);
        probe.Offset = new Vector3D(1000, 500, 0);
        probe.Size = new Vector(1, 1);
        ElementComposition.SetElementChildVisual(viewer, probe);
        var rates = new List<double>();
        foreach (var state in Tour.Concat(Tour))
        {
            await viewer.SettleAsync();
            viewer.State = ViewerState.Parse(state) with { ColorBy = "Category" };
            await SnapshotAsync(viewer);
            var viewport = viewer.Cards!.Viewport;
            var before = counter.Frames;
            var started = Stopwatch.GetTimestamp();
            await Task.Delay(TimeSpan.FromSeconds(viewport.Scene.End - viewport.Now));
            rates.Add((counter.Frames - before) / Stopwatch.GetElapsedTime(started).TotalSeconds);
        }
        Bench.Report(
            $"Frames that reach a {window.ClientSize.Width}x{window.ClientSize.Height} "
                + "window during a transition, 1,000,000 cards",
            "a second",
            new Figures(rates),
            atLeast: 45
        );
        Bench.Report(
            "The whole process at its largest",
            "GB",
            new Figures([Process.GetCurrentProcess().PeakWorkingSet64 / 1e9]),
            atMost: 1
        );

        await viewer.SettleAsync();
        var ticks = new List<double>();
        foreach (var filter in Ticks.Concat(Ticks))
        {
            var ticked = Stopwatch.GetTimestamp();
            viewer.Filter = filter;
            ticks.Add(Stopwatch.GetElapsedTime(ticked, await SnapshotAsync(viewer)).TotalMilliseconds);
            await viewer.SettleAsync();
        }
        Bench.Report(
            "From a tick in that window to cards in motion and new counts in the pane",
            "ms",
            new Figures(ticks)
        );

        var again = new List<(double Milliseconds, double LongestStall)>();
        for (var round = 0; round < 5; round++)
        {
            viewer.ItemsSource = null;
            await viewer.SettleAsync();
            again.Add(await IndexAsync(viewer, listings));
        }
        Bench.Report(
            "Bind the 1,000,000 objects again",
            "s",
            new Figures(again.Select(round => round.Milliseconds / 1000)),
            atMost: 3
        );
        Bench.Report(
            "The longest that the window did not answer meanwhile",
            "ms",
            new Figures(again.Select(round => round.LongestStall))
        );
    }

    /// <summary>
    /// The time at which the cards and the panes have followed the snapshot that is being worked out.
    /// </summary>
    public static Task<long> SnapshotAsync(PivotViewer viewer)
    {
        var shown = new TaskCompletionSource<long>();
        void Check()
        {
            if (viewer.Session.IsUpdating)
                return;
            viewer.Session.Announced -= Check;
            shown.SetResult(Stopwatch.GetTimestamp());
        }
        viewer.Session.Announced += Check;
        Check();
        return shown.Task;
    }

    private static async Task<(double Milliseconds, double LongestStall)> IndexAsync(
        PivotViewer viewer,
        Listing[] listings
    )
    {
        var total = Stopwatch.StartNew();
        var stall = 0.0;
        viewer.ItemsSource = listings;
        while (viewer.InScopeItems.Count == 0)
        {
            var asked = Stopwatch.GetTimestamp();
            await Task.Delay(1);
            stall = Math.Max(stall, Stopwatch.GetElapsedTime(asked).TotalMilliseconds);
        }
        return (total.Elapsed.TotalMilliseconds, stall);
    }

    /// <summary>One pixel over the cards, which the compositor draws whenever it draws them.</summary>
    private sealed class FrameCounter : CompositionCustomVisualHandler
    {
        private int _frames;

        public int Frames => Volatile.Read(ref _frames);

        public override void OnRender(ImmediateDrawingContext drawingContext) => Interlocked.Increment(ref _frames);
    }
}
