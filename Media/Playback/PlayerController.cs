using System.Diagnostics.CodeAnalysis;
using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// A player's passage from source to source, for any thread. It owns the output and the present playback, and keeps
/// what that has reported, as of the event that is being raised.
/// </summary>
/// <param name="time">Tests put a fake here.</param>
/// <param name="openSink">And here.</param>
/// <param name="events">Where <paramref name="raise"/> is called.</param>
/// <param name="raise">Tells the app of an event, with the playback that is present after it.</param>
[SuppressMessage("Design", "CA1001", Justification = "The output is disposed when the last source has closed.")]
internal sealed class PlayerController(
    TimeProvider time,
    Func<AudioDevice?, IAudioSink> openSink,
    EventPump events,
    Action<Playback?, PlaybackEvent> raise
)
{
    private static readonly TimeSpan LongestLiveHold = TimeSpan.FromSeconds(1);
    private static readonly PlaybackStatus ClosedStatus = new(MediaElementState.Closed);

    private readonly Lock _gate = new();
    private readonly PlayerOutput _output = new(time, openSink);
    private volatile Playback? _playback;
    private volatile PlaybackEvent.Opened? _opened;
    private volatile PlaybackStatus _status = ClosedStatus;
    private volatile PlaybackSettings _settings = new();
    private volatile bool _isDisposed;
    private TaskCompletionSource? _opening;
    private long _stateChangedAt;

    /// <summary>Says whether a playing video's frames are worth an event each.</summary>
    public required Func<bool> WantsEveryFrame { get; init; }

    public Playback? Playback => _playback;

    public PlaybackEvent.Opened? Opened => _opened;

    public PlaybackStatus Status => _status;

    public PlaybackSettings Settings => _settings;

    public DisplaySizes Displays => _output.Displays;

    /// <summary>The last source, which is kept after it has failed.</summary>
    public MediaSource? Source { get; private set; }

    /// <summary>What the app knows that source as.</summary>
    public Uri? Address { get; private set; }

    /// <summary>Its place in the playlist, if it is played from there.</summary>
    public PlaylistEntry? Entry { get; private set; }

    public bool IsDisposed => _isDisposed;

    /// <summary>The tracks that play; or while the source opens, those that are asked for.</summary>
    public TrackSelection Tracks
    {
        get
        {
            var request = _playback?.Request;
            var wanted = new TrackSelection(request?.VideoIndex, request?.AudioIndex);
            return _opened?.Source.Choose(wanted.Video, wanted.Audio) ?? wanted;
        }
    }

    /// <summary>A live source has been held, and what it sent meanwhile would play late for good.</summary>
    public bool IsBehindLive
    {
        get
        {
            var isHeld = _status.State is MediaElementState.Paused or MediaElementState.Stopped;
            return _opened is { Source.IsLive: true }
                && isHeld
                && time.GetElapsedTime(_stateChangedAt) > LongestLiveHold;
        }
    }

    /// <summary>Completes when all that has been closed so far is released.</summary>
    public Task Closed { get; private set; } = Task.CompletedTask;

    /// <summary>Closes the present source. Returns the playback of the next, which the caller starts.</summary>
    /// <param name="source">Null only closes.</param>
    /// <param name="address">What the app knows it as.</param>
    /// <param name="headers">The player's, for HTTP.</param>
    /// <param name="opening">Completed when it has opened, failed, or been closed first.</param>
    /// <param name="entry">Its place in the playlist, if it is played from there.</param>
    public Playback? Replace(
        MediaSource? source,
        Uri? address,
        IEnumerable<KeyValuePair<string, string>> headers,
        TaskCompletionSource? opening,
        PlaylistEntry? entry = null
    )
    {
        var shared = new NetworkOptions([.. headers], _settings.NetworkTimeout, time);
        // A bad header throws at the caller. An item of a playlist has none, and fails instead.
        var own = entry is null ? source?.AddTo(shared) : null;
        lock (_gate)
        {
            if (_isDisposed && source is not null)
                throw PlayerDisposed();
            Close();
            Source = source;
            Entry = entry;
            Address = source is null ? null : address;
            _opening = opening;
            if (source is not null)
            {
                _playback = new Playback(
                    source,
                    entry,
                    item => own ?? item.AddTo(shared),
                    _output,
                    new PlaybackRequest(_settings),
                    Report
                );
                _status = new PlaybackStatus(MediaElementState.Opening);
            }
            var playback = _playback;
            events.Post(() =>
            {
                playback?.Change(request => request with { MayShow = true });
                raise(playback, new PlaybackEvent.SourceChanged());
            });
            return playback;
        }
    }

    /// <summary>Closes the source if it is the one awaited, and has not opened yet.</summary>
    public void CancelOpening(TaskCompletionSource opening, CancellationToken cause)
    {
        lock (_gate)
        {
            if (_opening != opening)
                return;
            _opening = null;
            Replace(null, null, [], null);
        }
        opening.TrySetCanceled(cause);
    }

    /// <summary>Lets playing begin, once the app has heard that the source is open.</summary>
    public void FinishOpening(Playback playback)
    {
        void AllowPlaying() =>
            playback.Change(request =>
                request with
                {
                    MayPlay = true,
                    AwaitsMarkers = false,
                    State = request.IntendedState,
                }
            );

        TaskCompletionSource? opening = null;
        lock (_gate)
        {
            if (playback == _playback)
                opening = Interlocked.Exchange(ref _opening, null);
        }
        // What follows the await is posted first, so it too can seek before anything plays.
        if (opening?.TrySetResult() == true)
            events.Post(AllowPlaying);
        else
            AllowPlaying();
    }

    /// <summary>Returns whether that changed anything.</summary>
    public bool ChangeSettings(Func<PlaybackSettings, PlaybackSettings> change)
    {
        lock (_gate)
        {
            var before = _settings;
            var after = _settings = change(before);
            if (after != before)
                _playback?.Change(request => request with { Settings = after });
            return after != before;
        }
    }

    public void Shutdown()
    {
        lock (_gate)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
            Close();
            Closed = Closed.ContinueWith(_ => _output.Dispose(), TaskScheduler.Default);
        }
    }

    private static ObjectDisposedException PlayerDisposed() => new("Footlight.Media.MediaPlayer");

    private void Close()
    {
        _opening?.TrySetCanceled();
        _opening = null;
        var playback = _playback;
        _playback = null;
        _opened = null;
        _status = ClosedStatus;
        if (playback is null)
            return;
        playback.Close();
        Closed = Closed.IsCompleted ? playback.Closed : Task.WhenAll(Closed, playback.Closed);
    }

    private void MoveTo(PlaylistEntry? entry)
    {
        if (entry is null)
            return;
        Entry = entry;
        Source = entry.Source;
        Address = entry.Source.Address;
    }

    private void Report(Playback playback, PlaybackEvent e)
    {
        // A display fetches the frames of a playing video by itself.
        if (e is PlaybackEvent.FrameChanged && playback.Presenter?.IsPlaying == true && !WantsEveryFrame())
            return;
        var isRepeatable = e is PlaybackEvent.FrameChanged or PlaybackEvent.PositionChanged;
        events.Post(() => Deliver(playback, e), isRepeatable ? (playback, e) : null);
    }

    private void Deliver(Playback playback, PlaybackEvent e)
    {
        lock (_gate)
        {
            if (playback != _playback)
                return;
            switch (e)
            {
                case PlaybackEvent.Failed failed:
                    var opening = Interlocked.Exchange(ref _opening, null);
                    Close();
                    MoveTo(failed.Entry);
                    opening?.TrySetException(failed.Error);
                    break;
                case PlaybackEvent.StatusChanged changed:
                    if (changed.Status.State != _status.State)
                        _stateChangedAt = time.GetTimestamp();
                    _status = changed.Status;
                    break;
                case PlaybackEvent.Opened opened:
                    _opened = opened;
                    break;
                case PlaybackEvent.TracksChanged tracks:
                    _opened = tracks.Item;
                    break;
                case PlaybackEvent.ItemEntered entered:
                    MoveTo(entered.Entry);
                    _opened = entered.Item;
                    _status = entered.Status;
                    break;
            }
        }
        raise(e is PlaybackEvent.Failed ? null : playback, e);
    }
}
