using Footlight.Elements;
using Footlight.Pivot;

namespace PivotBrowser;

/// <summary>What the command line asks for.</summary>
internal sealed record Request(int? Generate, ViewerState? State, string? Snapshot, bool Summary)
{
    public bool NeedsNoWindow => Snapshot is not null || Summary;

    /// <summary>The viewer with its items and state, for the window and the windowless commands alike.</summary>
    public async Task<PivotViewer> CreateViewerAsync()
    {
        PivotViewer viewer = Generate is { } count
            ? new ProductCatalog { ItemsSource = await Task.Run(() => Product.Generate(count)) }
            : new PeriodicTable();
        viewer.ProblemReported += (_, e) => Console.Error.WriteLine($"PivotBrowser: {e.Problem.Message}");
        if (State is not null)
            viewer.State = State;
        return viewer;
    }
}
