namespace Footlight.Pivot;

/// <summary>
/// Has a map's backdrop fetch what it needs for the place where the camera comes to rest. For one thread.
/// </summary>
/// <param name="loaded">Called on that thread when a load has ended, with its failure if it failed.</param>
internal sealed class MapLoader(Action<PivotException?> loaded)
{
    private (MapBackdrop Backdrop, MapFrame Frame)? _wanted;
    private Action? _cancel;

    public bool IsBusy => _cancel is not null;

    /// <summary>Returns the failure, if there is one.</summary>
    public static async Task<PivotException?> LoadAsync(
        MapBackdrop backdrop,
        MapFrame frame,
        CancellationToken cancellation
    )
    {
        try
        {
            await Task.Run(() => backdrop.LoadAsync(frame, cancellation), cancellation).ConfigureAwait(false);
            return null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return cancellation.IsCancellationRequested ? null : MapPainter.Failed(error);
        }
    }

    /// <summary>Null only cancels.</summary>
    public async void Follow(Scene? scene)
    {
        var backdrop = scene?.Layout.Map?.Backdrop;
        (MapBackdrop Backdrop, MapFrame Frame)? wanted =
            backdrop is null || backdrop == MapBackdrop.Outlines ? null : (backdrop, scene!.MapAtRest!);
        if (wanted == _wanted)
            return;
        _wanted = wanted;
        _cancel?.Invoke();
        _cancel = null;
        if (wanted is not { } next)
            return;

        using var cancellation = new CancellationTokenSource();
        _cancel = cancellation.Cancel;
        var problem = await LoadAsync(next.Backdrop, next.Frame, cancellation.Token)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
        if (cancellation.IsCancellationRequested)
            return;
        _cancel = null;
        loaded(problem);
    }
}
