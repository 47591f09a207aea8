using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Footlight.Audio;

/// <summary>
/// Runs a router on a thread of its own, which alone ever waits for a device. It sleeps while no sink needs one.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lasts as long as the process.")]
internal sealed class DeviceThread
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromMilliseconds(900);

    // An app may ask on every frame, and finding out can mean connecting to the server.
    private static readonly TimeSpan ListLifetime = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<RoutedSink> _added = [];
    private readonly ConcurrentQueue<Capture> _addedCaptures = [];
    private readonly ConcurrentQueue<TaskCompletionSource> _askers = [];
    private readonly AutoResetEvent _wake = new(false);
    private volatile DeviceList? _list;
    private long _busySince;

    /// <param name="name">The thread's name.</param>
    /// <param name="load">Loads the SDL to use, on the new thread.</param>
    /// <param name="fallback">Takes the sinks where a second connection to the device cannot be had.</param>
    public DeviceThread(string name, Func<SdlLibrary?> load, Lazy<DeviceThread>? fallback = null) =>
        new Thread(() => Run(load(), fallback)) { Name = name, IsBackground = true }.Start();

    public void Add(RoutedSink sink)
    {
        sink.Changed = Wake;
        _added.Enqueue(sink);
        Wake();
    }

    public void Add(Capture capture)
    {
        _addedCaptures.Enqueue(capture);
        Wake();
    }

    /// <summary>Empty if the server does not answer in time.</summary>
    public IReadOnlyList<AudioDevice> GetDevices(bool recording = false)
    {
        bool isFresh = _list is { } list && Stopwatch.GetElapsedTime(list.ReadAt) < ListLifetime;
        if (!isFresh && !TryAwaitStep())
            return [];
        return recording ? _list!.Recording : _list!.Playback;
    }

    /// <summary>
    /// Waits until the router has listed the devices and seen to every sink. Returns false if that takes too long.
    /// </summary>
    public bool TryAwaitStep()
    {
        long busySince = Volatile.Read(ref _busySince);
        if (busySince != 0 && Stopwatch.GetElapsedTime(busySince) > 2 * AnswerLimit)
            return false;
        var answer = new TaskCompletionSource();
        _askers.Enqueue(answer);
        Wake();
        return answer.Task.Wait(AnswerLimit);
    }

    private void Wake() => _wake.Set();

    private void Run(SdlLibrary? library, Lazy<DeviceThread>? fallback)
    {
        var router = library is null
            ? null
            : new DeviceRouter(new SdlAudio(library), TimeProvider.System, isSecond: fallback is not null);
        while (true)
        {
            Volatile.Write(ref _busySince, Stopwatch.GetTimestamp());
            List<TaskCompletionSource> askers = [];
            while (_askers.TryDequeue(out var asker))
                askers.Add(asker);
            if (askers.Count > 0)
                _list = new DeviceList(
                    router?.GetDevices() ?? [],
                    router?.GetDevices(recording: true) ?? [],
                    Stopwatch.GetTimestamp()
                );
            Step(router, fallback);
            askers.ForEach(asker => asker.SetResult());
            Volatile.Write(ref _busySince, 0);
            long sleptAt = Stopwatch.GetTimestamp();
            if (!_wake.WaitOne(router is { IsIdle: false } ? WatchInterval : Timeout.InfiniteTimeSpan))
                router?.NoteLateness(Stopwatch.GetElapsedTime(sleptAt) - WatchInterval);
        }
    }

    private void Step(DeviceRouter? router, Lazy<DeviceThread>? fallback)
    {
        while (_added.TryDequeue(out var sink))
        {
            if (router is not null)
            {
                router.Add(sink);
            }
            else if (fallback is not null)
            {
                fallback.Value.Add(sink);
            }
            else
            {
                sink.Changed = sink.Fail;
                sink.Fail();
            }
        }
        while (_addedCaptures.TryDequeue(out var capture))
        {
            if (router is null)
                capture.Lose();
            else
                router.Add(capture);
        }
        router?.Step();
        if (router is { MustHandOver: true })
            Array.ForEach(router.RemoveAll(), fallback!.Value.Add);
    }

    private sealed record DeviceList(
        IReadOnlyList<AudioDevice> Playback,
        IReadOnlyList<AudioDevice> Recording,
        long ReadAt
    );
}
