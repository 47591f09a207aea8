namespace Footlight.Media;

/// <summary>
/// The one owner of a playback's state. It carries out the app's newest request, and reports what comes of it.
/// </summary>
internal sealed class PlaybackLoop
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    // A slider asks for seeks faster than they finish. Each gets this long to show its frame before the next replaces
    // it.
    private static readonly TimeSpan SeekPatience = TimeSpan.FromMilliseconds(250);

    // The next item opens this long before it is due.
    private static readonly TimeSpan PreloadAhead = TimeSpan.FromSeconds(20);

    private readonly Playback _playback;
    private readonly SubtitleSelector _subtitles;
    private readonly BufferMonitor _buffer;
    private readonly PositionTracker _tracker;
    private readonly StatusReporter _status;
    private PlaybackRequest _request;
    private TrackSelection _tracks;
    private SeekRequest _seek;
    private volatile SeekRequest? _lastRequestedSeek;
    private long? _seekingSince;
    private volatile bool _mayShow;
    private bool _isOpen;
    private bool _hasEnded;

    // The pipeline holds another track, engine or position than playing should go on with.
    private bool _needsFlush;

    // Flushing waits for Play, so that each step does not cost a seek.
    private bool _hasStepped;

    public PlaybackLoop(Playback playback, MediaItem first, Pipeline pipeline, CancellationToken closing)
    {
        _playback = playback;
        _subtitles = new SubtitleSelector(pipeline.WakeLoop, playback.Report, closing);
        Pipeline = pipeline;
        var live = first.Info.IsRealTime ? new LiveControl(first.Info, pipeline) : null;
        _buffer = new BufferMonitor(pipeline.Demuxer, pipeline.Video, live);
        _tracker = new PositionTracker(first, pipeline, playback.Report);
        _tracker.ItemChanged += OnItemChanged;
        _status = new StatusReporter(pipeline, _buffer, playback.Report);
        _request = playback.Request;
        var asked = _lastRequestedSeek = PendingSeek(_request);
        _seek = asked is null ? new SeekRequest(first.Info.StartPosition) : Confine(asked);
        Apply(_request);
        Flush(_seek);
        PlanReading();
    }

    public Pipeline Pipeline { get; }

    /// <summary>For any thread. The presenter has the frame that the source opens on, or a later one.</summary>
    public bool MayShow => _mayShow && Source.HasVideo;

    /// <summary>For any thread. The one that plays.</summary>
    public MediaItem Item => _tracker.Item;

    /// <summary>For any thread. While a seek waits or runs, this is its target.</summary>
    public TimeSpan Position => PendingSeek(_playback.Request) is { } seek ? Confine(seek).Target : _tracker.Position;

    private SourceInfo Source => Item.Info;

    private SubtitleTracks Subtitles => Item.Source.Subtitles;

    private bool IsSeeking => _seekingSince is not null;

    private bool IsOpeningPositionFinal => _request.MayShow && PendingSeek(_playback.Request) is null;

    private bool MayRun => !IsSeeking && !_buffer.IsBuffering && !_hasEnded && !_request.Settings.AwaitsDisplay;

    private VideoPresenter Presenter => Pipeline.Output.Presenter;

    public TimeSpan? Step()
    {
        if (_playback.Request is var request && !ReferenceEquals(request, _request))
            Apply(request);
        TellSource();
        _subtitles.ReportNewTracks(Item.Source);
        FailOnNonsense();
        ShowFirstFrame();
        FinishSeek();
        StartSeek();
        StepFrame();
        _buffer.Update(Item, Pipeline.Output.Clock.Time, _request.Settings, IsSeeking);
        PlanReading();
        Pipeline.IsRunning = _request.WantsToPlay && MayRun;
        var untilNextFrame = Presenter.AdvanceIfUnwatched();
        var hasJustEnded = Pipeline.IsRunning && FollowClock();
        if (_isOpen)
            _status.Report(Item.Source, _request, Position, _tracker.Duration, IsSeeking);
        if (hasJustEnded)
            _playback.Report(new PlaybackEvent.Ended());
        if (Pipeline.IsRunning)
            return Tick.AtMost(untilNextFrame).AtMost(_tracker.UntilNextPeriod).AtLeast(ShortestWait);
        var awaitsLiveDelay = Source.IsRealTime && _request.WantsToPlay;
        return PendingSeek(_request) is null && !awaitsLiveDelay ? null : Tick;
    }

    private SeekRequest? PendingSeek(PlaybackRequest request) =>
        Source.CanSeek && request.Seek != _lastRequestedSeek ? request.Seek : null;

    private SeekRequest Confine(SeekRequest seek) => StreamControl.Confine(seek.AtMost(_tracker.Duration), Source);

    private void Apply(PlaybackRequest request)
    {
        var sound = request.Settings.Sound;
        var tracks = Source.Choose(request.VideoIndex, request.AudioIndex);
        _needsFlush |= tracks != _tracks || sound.Engine != _request.Settings.Sound.Engine;
        _request = request;
        _tracks = tracks;
        _tracker.Markers = request.AwaitsMarkers ? null : request.Markers;
        Pipeline.Items.SetOrder(request.Settings.Order, request.Settings.IsLooping);
        Pipeline.Audio?.Settings = sound;
        Pipeline.Video?.WillPlay = request.IntendedState == MediaElementState.Playing;
        Pipeline.Output.Clock.Rate = sound.Rate;
        TellSource();
        PlanReading();
        Pipeline.WakeAll();
    }

    private void PlanReading()
    {
        var policy = BufferMonitor.PolicyFor(Pipeline.Demuxer.Period.Source.Info, _request.Settings);
        var readAhead = policy.ReadAhead(_buffer.IsBuffering).AtLeast(Subtitles.ReadAhead);
        Pipeline.Read(new ReadPlan(Item.Source, _tracks, readAhead, policy.PlayAhead));
        var isNearEnd = _tracker.Duration - _tracker.Position < PreloadAhead * _request.Settings.Sound.Rate;
        if (Item.Entry is not null && _isOpen && (isNearEnd || Pipeline.Demuxer.HasEnded))
            Pipeline.Items.Preload();
    }

    // What came before an app's nonsense is not played first: a wild time among it could make that take hours.
    private void FailOnNonsense()
    {
        var demuxer = Pipeline.Demuxer;
        var isAppsOwn = Source.MostUndecodable is not null && demuxer.Period.Item == Item;
        if (isAppsOwn && demuxer.Failure is { Reason: MediaFailureReason.DecodingFailed } failure)
            throw failure;
    }

    private void OnItemChanged(MediaItem before)
    {
        foreach (var (entry, error) in Item.Skipped)
            _playback.Report(new PlaybackEvent.ItemSkipped(entry, error));
        if (Item.Entry == before.Entry)
            return;

        if (Item.Source != before.Source)
        {
            _playback.Change(request => request.ForNextSource());
            _tracks = Source.DefaultTracks;
            _seek = new SeekRequest(TimeSpan.Zero);
        }
        _playback.Change(request => request with { Markers = [], AwaitsMarkers = true });
        Apply(_playback.Request);
        var status = _status.Update(Item.Source, _request, Position, _tracker.Duration, isSeeking: false);
        _playback.Report(new PlaybackEvent.ItemEntered(Item.Entry!, Describe(), status));
    }

    private PlaybackEvent.Opened Describe() => _subtitles.Describe(Item.Source);

    private void TellSource()
    {
        var wantsEarlierCues = _subtitles.Apply(Item.Source, _request);
        _needsFlush |= wantsEarlierCues && _seek.Target + Source.ClipStart > TimeSpan.Zero;
        _needsFlush |= StreamControl.Tell(Item.Source, _request, Position, Pipeline.Output.Displays);
    }

    // It need not wait for the sound.
    private void ShowFirstFrame()
    {
        var isReady = _isOpen || (IsOpeningPositionFinal && Presenter.IsPrimed);
        if (_mayShow || !isReady)
            return;
        _mayShow = true;
        if (Presenter.Current is not null)
            _playback.Report(new PlaybackEvent.FrameChanged());
    }

    private void FinishSeek()
    {
        if (!IsSeeking || !Pipeline.IsPrimed)
            return;
        if (!_isOpen && !IsOpeningPositionFinal)
            return;
        if (Pipeline.Video?.RetryFor(Pipeline.Serial) is { } retry)
        {
            Flush(retry);
            return;
        }
        var hasFoundNothing = Presenter.CurrentSinceFlush is null && Pipeline.Audio?.DecodedUntil is null;
        if (hasFoundNothing && Pipeline.Demuxer is { Failure: { } failure } demuxer && demuxer.Period.Item == Item)
            throw failure;
        _seekingSince = null;
        if (_seek.Kind == SeekKind.Frame)
            StandOnFrame();
        else
            _tracker.StartAt(Pipeline.Demuxer.Timeline!.First.Start);
        if (!_isOpen)
            ReportOpened();
    }

    private void ReportOpened()
    {
        var hasSound = Pipeline.Audio?.DecoderName is not null;
        if (Source.HasVideo && Pipeline.Video is { DecoderName: null } && Presenter.HasEnded)
        {
            var error = Pipeline.Demuxer.Failure ?? Source.NothingDecoded("picture");
            _playback.Report(new PlaybackEvent.TrackFailed(hasSound ? error : throw error));
        }
        var mayBeEmpty = !Source.IsNamedAsMediaOnly && !(Source.Duration > EndPolicy.Slack);
        if (!Source.HasVideo && !hasSound && (Pipeline.Demuxer.Failure is not null || !mayBeEmpty))
            throw Pipeline.Demuxer.Failure ?? Source.NothingDecoded("sound");

        _isOpen = true;
        ShowFirstFrame();
        _status.Report(Item.Source, _request, Position, _tracker.Duration, IsSeeking);
        _playback.Report(Describe());
    }

    private void StartSeek()
    {
        var startsOver = _hasEnded && _request.WantsToPlay;
        var isStale = _needsFlush || Pipeline.Items.IsStale;
        if (PendingSeek(_request) is { } seek)
        {
            if (_isOpen && _seekingSince is { } since && Pipeline.Output.Time.GetElapsedTime(since) < SeekPatience)
                return;
            Flush(Confine(seek));
            _lastRequestedSeek = seek;
        }
        else if (!Source.CanSeek)
        {
            if (startsOver)
                PauseUnlessAskedAnew();
        }
        else if (startsOver)
        {
            Flush(new SeekRequest(TimeSpan.Zero));
        }
        else if (isStale && !IsSeeking && !_hasEnded && (_request.WantsToPlay || !_hasStepped))
        {
            Flush(new SeekRequest(_tracker.Position));
        }
    }

    private void Flush(SeekRequest seek)
    {
        _seek = seek;
        _seekingSince = Pipeline.Output.Time.GetTimestamp();
        _hasEnded = false;
        _needsFlush = false;
        _hasStepped = false;
        Pipeline.Flush(seek, Item);
        _tracker.Flush();
        _buffer.Flush(Source);
    }

    private void StepFrame()
    {
        var direction = Math.Sign(_request.Steps);
        if (direction == 0 || IsSeeking || PendingSeek(_request) is not null)
            return;

        Pipeline.IsRunning = false;
        if (Source.HasVideo && Presenter.Current is { } frame)
        {
            var justBefore = (frame.Position - 10 * Timestamps.Rounding).AtLeast(TimeSpan.Zero);
            if (direction < 0 && Source.CanSeek)
                Flush(new SeekRequest(justBefore, SeekKind.Frame));
            else if (direction > 0 && Presenter.StepForward())
                StandOnFrame();
            else if (direction > 0 && !Presenter.HasEnded)
                return;
        }
        _playback.Change(request =>
            Math.Sign(request.Steps) == direction ? request with { Steps = request.Steps - direction } : request
        );
    }

    private void StandOnFrame()
    {
        var frame = Presenter.CurrentSinceFlush;
        _tracker.StepTo(frame?.Position.AtLeast(TimeSpan.Zero) + frame?.Offset ?? _seek.Target);
        _hasStepped = true;
        _needsFlush |= Pipeline.Audio is not null;
    }

    /// <summary>Returns whether the media has just ended.</summary>
    private bool FollowClock()
    {
        _tracker.Advance();
        if (!_tracker.IsAtEnd || PendingSeek(_playback.Request) is not null)
            return false;
        if (Pipeline.Demuxer.Failure is { } failure)
            throw failure;

        var position = _tracker.Finish();
        Pipeline.IsRunning = false;
        // Looping was asked for after reading had ended.
        if (_request.Settings.IsLooping && Source.CanSeek && position > TimeSpan.Zero)
        {
            Flush(new SeekRequest(TimeSpan.Zero));
            return false;
        }
        _hasEnded = true;
        PauseUnlessAskedAnew();
        return true;
    }

    private void PauseUnlessAskedAnew()
    {
        _playback.Change(request =>
            request.State == MediaElementState.Playing && PendingSeek(request) is null
                ? request with
                {
                    State = MediaElementState.Paused,
                }
                : request
        );
        _request = _request with { State = MediaElementState.Paused };
    }
}
