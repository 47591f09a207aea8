using System.Collections;
using System.Diagnostics;
using Avalonia.Threading;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Reads an ItemsSource into a session, and again as it changes. The app's objects are touched only on the UI thread, in slices between
/// frames; indexing a large collection is left to the thread pool.
/// </summary>
internal sealed class ItemFeed(ViewerSession session, IReadOnlyList<PivotViewerProperty> declared, BindingHost host)
{
    private const int MostIndexedInPlace = 20_000;
    private const double ReadingShare = 0.8;
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(12);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(40);

    private IEnumerable? _source;
    private ChangeWatcher? _watcher;
    private IReadOnlyList<PropertySource> _properties = [];
    private bool _mustReload;
    private bool _isRunning;

    /// <summary>Ends when all that is known has been read.</summary>
    public Task Working { get; private set; } = Task.CompletedTask;

    public bool HasWork => _isRunning || _watcher?.HasChanges == true;

    /// <summary>Starts over. Nothing is read until the dispatcher is next free, so source and properties may be set in any order.</summary>
    public void Reload(IEnumerable? source)
    {
        (_source, _mustReload) = (source, true);
        session.Expect();
        Wake();
    }

    public void Wake()
    {
        if (_isRunning)
            return;
        _isRunning = true;
        Working = Dispatcher.UIThread.InvokeAsync(RunAsync, DispatcherPriority.Normal);
        // A fault here is in one of the app's event handlers, and belongs with its other unhandled exceptions.
        Dispatcher.UIThread.Post(async () => await Working);
    }

    private async Task RunAsync()
    {
        try
        {
            while (_mustReload || _watcher?.HasChanges == true)
            {
                var (started, isReload) = (Stopwatch.GetTimestamp(), _mustReload);
                var edition = await TryReadAsync();
                if (edition is not null && !_mustReload)
                    session.Load(edition);
                // Changes that never stop get at most half of the UI thread.
                if (!isReload && !_mustReload)
                    await Task.Delay(Stopwatch.GetElapsedTime(started) + ShortestPause);
            }
        }
        finally
        {
            _isRunning = false;
        }
    }

    private async Task<Edition?> TryReadAsync()
    {
        var isReload = _mustReload;
        _mustReload = false;
        try
        {
            return isReload ? await LoadAsync() : await UpdateAsync();
        }
        catch (InvalidOperationException) when (_watcher?.HasChanges == true)
        {
            // Another thread changed the list while it was being copied.
            _mustReload |= isReload;
            await Task.Delay(ShortestPause);
            return null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The watcher stays, so that the next change may mend it.
            var problem = error as PivotException ?? new PivotException(PivotFailureReason.BindingFailed, $"The ItemsSource could not be read: {error.Message}", error);
            return new Edition(new PivotView(new PivotCollection(0, [])), []) { Problems = [problem], Failure = problem.Message };
        }
    }

    private async Task<Edition?> LoadAsync()
    {
        _watcher?.Stop();
        (_watcher, _properties) = (null, []);
        host.Clear();
        if (_source is PivotCollection collection)
            return new Edition(await IndexAsync(collection.Count, () => collection), null);
        if (_source is null)
            return new Edition(new PivotView(new PivotCollection(0, [])), []);

        _watcher = new ChangeWatcher(_source, this);
        var items = ObjectReader.Snapshot(_source);
        _watcher.Follow(items);
        var sample = Array.Find(items, item => item is not null);
        _properties = declared.Count > 0 ? [.. declared.Select(property => property.ToSource(sample, host))] : PropertyInference.Infer(_source, items);
        return await ReadAsync(new ObjectReader(items, _properties), items, showsProgress: true);
    }

    private async Task<Edition?> UpdateAsync()
    {
        var before = session.Edition;
        // With no item to look at, the properties could be neither inferred nor made fast.
        if (!Array.Exists(before.Items!, item => item is not null))
            return await LoadAsync() is { } first ? first with { Destinations = ItemMatcher.Destinations([], before.Items!.Length) } : null;

        var (listChanged, changedItems) = _watcher!.Take();
        var items = listChanged ? ObjectReader.Snapshot(_source!) : before.Items!;
        var unchanged = ItemMatcher.Origins(before.Items!, items);
        var destinations = ItemMatcher.Destinations(unchanged, before.Items!.Length);
        _watcher.Follow(items, unchanged, destinations);
        var changed = IndexesOf(changedItems, items);
        changed.ForEach(index => unchanged[index] = -1);

        var edition = await ReadAsync(new ObjectReader(items, _properties, before.View.Collection, unchanged), items, showsProgress: false);
        return edition is null ? null : edition with { Destinations = destinations, Changed = changed };
    }

    private static List<int> IndexesOf(HashSet<object> wanted, object?[] items)
    {
        // Hashing an object means fetching it from memory, so a few are better found by their references alone.
        var few = wanted.Count <= 8 ? wanted.ToArray() : null;
        var indexes = new List<int>();
        for (var index = 0; index < items.Length && wanted.Count > 0; index++)
        {
            var isWanted = few is null && items[index] is { } item && wanted.Contains(item);
            foreach (var other in few ?? [])
                isWanted |= other == items[index];
            if (isWanted)
                indexes.Add(index);
        }
        return indexes;
    }

    private async Task<Edition?> ReadAsync(ObjectReader reader, object?[] items, bool showsProgress)
    {
        for (var sliceStart = Stopwatch.GetTimestamp(); reader.ReadBatch();)
        {
            if (Stopwatch.GetElapsedTime(sliceStart) < Slice)
                continue;
            if (showsProgress)
                session.Progress = reader.Progress * ReadingShare;
            await Dispatcher.Yield(DispatcherPriority.Background);
            if (_mustReload)
                return null;
            sliceStart = Stopwatch.GetTimestamp();
        }
        return new Edition(await IndexAsync(items.Length, () => reader.Build(), showsProgress), items) { Problems = [.. reader.Problems] };
    }

    private Task<PivotView> IndexAsync(int count, Func<PivotCollection> build, bool showsProgress = true)
    {
        if (count <= MostIndexedInPlace)
            return Task.FromResult(new PivotView(build()));
        if (showsProgress)
            session.Progress = ReadingShare;
        var state = session.State with { Selection = null };
        return Task.Run(() =>
        {
            var view = new PivotView(build()) { State = state };
            view.Prepare();
            return view;
        });
    }
}
