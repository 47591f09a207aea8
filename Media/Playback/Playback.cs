using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace Footlight.Media;

/// <summary>
/// One source from opening to closing, with the items that follow it without a break, on a thread of its own. Every
/// member returns at once, from any thread.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The token source has no timer or handle, and Close may be called at any time."
)]
internal sealed class Playback(
    MediaSource source,
    PlaylistEntry? entry,
    Func<MediaSource, NetworkOptions> networkFor,
    PlayerOutput output,
    PlaybackRequest first,
    Action<Playback, PlaybackEvent> report
)
{
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Worker _worker = new(output.Time);
    private readonly HardwareDecodingMode _hardware = first.Settings.HardwareDecoding;
    private PlaybackRequest _request = first;
    private volatile PlaybackLoop? _loop;
    private Exception? _failure;
    private long _reportedFrameId;

    public PlaybackRequest Request => Volatile.Read(ref _request);

    public TimeSpan Position => _loop?.Position ?? Request.Seek?.Target ?? TimeSpan.Zero;

    /// <summary>Null unless the frames in it are this source's, and may be shown.</summary>
    public VideoPresenter? Presenter =>
        _loop is { MayShow: true } && !_closing.IsCancellationRequested ? output.Presenter : null;

    /// <summary>The time up to which the source has been read.</summary>
    public TimeSpan? BufferedUntil => _loop?.Pipeline.Demuxer.BufferedUntil;

    /// <summary>Completes when the threads have ended and the source is released.</summary>
    public Task Closed => _closed.Task;

    /// <summary>The loop's worker, then the pipeline's.</summary>
    public IEnumerable<Worker> Workers => [_worker, .. _loop?.Pipeline.Workers ?? []];

    public void Start() => new Thread(Run) { Name = "Footlight player", IsBackground = true }.Start();

    public void Change(Func<PlaybackRequest, PlaybackRequest> change)
    {
        if (ImmutableInterlocked.Update(ref _request, change))
            _worker.Wake();
    }

    public void Close() => _closing.CancelSafely();

    public void Report(PlaybackEvent e)
    {
        if (e is not PlaybackEvent.FrameChanged || HasNewFrame())
            report(this, e);
    }

    // The loop and the video thread may both tell of the first frame.
    private bool HasNewFrame() =>
        Presenter?.Current?.Id is { } id && Interlocked.Exchange(ref _reportedFrameId, id) != id;

    private void Run()
    {
        try
        {
            NetworkOptions NetworkFor(MediaSource next) =>
                networkFor(next) with
                {
                    DisplaySize = output.Displays.Largest,
                };
            using var loader = new SourceLoader(NetworkFor, output.Time, _closing.Token);
            var item = new MediaItem(loader.OpenFirst(source), entry);
            using var pipeline = new Pipeline(item, loader, output, _hardware, _worker, Report, _closing.Token);
            try
            {
                _loop = new PlaybackLoop(this, item, pipeline, _closing.Token);
                pipeline.Start(Fail, _closing.Token);
                _worker.Run(_loop.Step, _closing.Token);
            }
            catch (Exception e)
            {
                Fail(e);
            }
        }
        catch (Exception e)
        {
            Fail(e);
        }
        _closed.SetResult();
        if (_failure is not { } failure)
            return;
        var failed = (_loop?.Pipeline.FailedItem ?? _loop?.Item)?.Entry ?? entry;
        var error = MediaException.From(failure, (failed?.Source ?? source).Name);
        Report(new PlaybackEvent.Failed(error, failed, Request.State));
    }

    private void Fail(Exception e)
    {
        if (!_closing.IsCancellationRequested)
            Interlocked.CompareExchange(ref _failure, e, null);
        Close();
    }
}
