using Avalonia.Controls;
using Footlight.Elements;
using Footlight.Pivot;

namespace PivotBrowser;

/// <summary>What the command line asks for.</summary>
internal sealed record Request
{
    public Source? Source { get; init; }

    public int? Generate { get; init; }

    public ViewerState? State { get; init; }

    public string? Snapshot { get; init; }

    public bool Summary { get; init; }

    public string? Export { get; init; }

    public string? Print { get; init; }

    /// <summary>Whether the snapshot is of what the window would have shown.</summary>
    public bool StandsInForWindow { get; init; }

    public bool NeedsNoWindow => NeedsPixels || Summary || Export is not null;

    public bool NeedsPixels => Snapshot is not null || Print is not null;

    /// <summary>The viewer with its items and state, for the window and the windowless commands alike.</summary>
    public async Task<PivotViewer> CreateViewerAsync(Opened? opened)
    {
        var state = State;
        if (opened is not null && (!NeedsNoWindow || StandsInForWindow))
            state ??= await Task.Run(() => SuggestedState.For(opened.Collection));
        var viewer = Generate switch
        {
            _ when opened is not null => new PivotViewer { ItemsSource = opened.Collection },
            { } count => new ProductCatalog { ItemsSource = await Task.Run(() => Product.Generate(count)) },
            _ => new PeriodicTable(),
        };
        if (!NeedsNoWindow)
            viewer.DetailContentTemplate ??= MediaFolderSource.PlayerTemplate;
        viewer.SelectionMode = SelectionMode.Multiple;
        if (state is not null)
            viewer.State = state;
        return viewer;
    }
}
