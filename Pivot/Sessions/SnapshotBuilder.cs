namespace Footlight.Pivot;

/// <summary>All that a snapshot depends on, beside its items. The state is fitted, and has no selection.</summary>
internal sealed record SnapshotQuery(ViewerState State, PivotLayout Layout, LayoutSettings Settings)
{
    public PivotColorScheme Colors { get; init; } = PivotColorScheme.Default;

    public static SnapshotQuery Empty { get; } = new(ViewerState.Empty, PivotLayout.Grid, LayoutSettings.None);
}

/// <summary>
/// Filters, sorts and lays out one revision, each time redoing only what changed. Threads take turns at it.
/// </summary>
internal sealed class SnapshotBuilder(ItemsRevision revision)
{
    /// <summary>
    /// Up to this many items take less time than a frame, and are worked on where they are asked about.
    /// </summary>
    public const int MostInline = 20_000;

    private readonly Lock _gate = new();
    private readonly PivotView _view = new(revision.Collection);
    private PivotSnapshot? _last;

    public bool IsLarge => revision.Collection.Count > MostInline;

    public PivotSnapshot Build(SnapshotQuery query, CancellationToken cancellation = default)
    {
        lock (_gate)
        {
            if (_last?.Query == query)
                return _last;
            cancellation.ThrowIfCancellationRequested();
            _view.ColorScheme = query.Colors;
            _view.Apply(query.State);
            cancellation.ThrowIfCancellationRequested();
            if (_last is null && IsLarge)
                _view.Prepare();
            var layout = _view.Arrange(query.Settings, query.Layout, cancellation);
            // A layout that saw the cancellation may have returned with half its work done.
            cancellation.ThrowIfCancellationRequested();
            return _last = new PivotSnapshot(revision, query, _view, layout, _last);
        }
    }
}
