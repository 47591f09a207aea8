namespace Footlight.Media;

/// <summary>
/// Keeps the presenter supplied with frames, and decodes less when it falls behind. <see cref="Step"/> runs on a thread
/// of its own.
/// </summary>
internal sealed class VideoRenderer(HardwareDecodingMode mode, Demuxer demuxer, PlayerOutput output) : IDisposable
{
    private static readonly TimeSpan MostDecoderLag = TimeSpan.FromSeconds(1);

    private readonly VideoPresenter _presenter = output.Presenter;
    private readonly List<(TimeSpan Position, bool MaySkip)> _inDecoder = [];
    private ScrubbingDecoder? _decoder;
    private Timeline? _timeline;
    private volatile SeekRetry? _retry;

    // Null until the decoder has been started, after a flush or a skip.
    private Period? _period;

    // The first packet of another period or format, which waits until the decoder has given up its frames.
    private QueuedPacket? _waiting;
    private TimeSpan? _decodedUntil;
    private TimeSpan? _lastSentAt;
    private bool _hasDelivered;
    private bool _hasEnded;

    /// <summary>Whether the frames after the first of a seek are needed at once.</summary>
    public bool WillPlay { get; set; }

    /// <summary>Null until something has been decoded.</summary>
    public string? DecoderName { get; private set; }

    public bool IsOnGpu { get; private set; }

    /// <summary>How long the decoder's threads and the deinterlacer hold a frame back.</summary>
    public TimeSpan DecoderLag { get; private set; }

    /// <summary>How much of what it has been given the decoder gives up only for more.</summary>
    public TimeSpan HeldBack { get; private set; }

    /// <summary>The item that is being decoded.</summary>
    public MediaItem? Item { get; private set; }

    private int Serial => _timeline!.Serial;

    /// <summary>The seek to try instead, if the one with this serial turned out to start too late.</summary>
    public SeekRequest? RetryFor(int serial) => _retry is { } retry && retry.Serial == serial ? retry.Seek : null;

    public TimeSpan? Step()
    {
        if (_decoder is null && demuxer.Plan is { Tracks.Video: { } index, Source.Info: var source })
            _decoder = new ScrubbingDecoder(source, source.VideoTracks[index], mode);
        if (demuxer.Timeline is not { } timeline)
            return null;
        if (timeline != _timeline)
            Flush(timeline);
        if (
            _hasDelivered
            && _period is not null
            && _decoder!.ExpectsRepeat
            && demuxer.Video.Take(Serial, out _) is { } repeat
        )
        {
            Send(repeat, isLate: false);
            return TimeSpan.Zero;
        }
        if (_hasEnded || !_presenter.HasRoom)
            return null;
        if (_period is not null && Deliver())
            return TimeSpan.Zero;

        var pace = CatchUp();
        // No packet may come to tell the decoder so: the next item may be slow to open, or have no picture.
        var isPeriodOver = _period is not null && (demuxer.HasEnded || demuxer.Period != _period);
        if (demuxer.Video.Take(Serial, out var hasEnded) is { } next)
            Send(next, isLate: pace != DecodePace.All);
        else if (hasEnded && _period is null)
            End();
        else if (hasEnded || (isPeriodOver && demuxer.Serial == Serial))
            Drain();
        else
            return demuxer.IsVideoDry ? StopAwaitingFrame() : null;
        return TimeSpan.Zero;
    }

    public void Dispose()
    {
        _waiting?.Packet.Dispose();
        _decoder?.Dispose();
    }

    private void Flush(Timeline timeline)
    {
        _waiting?.Packet.Dispose();
        _waiting = null;
        _timeline = timeline;
        _period = null;
        _decodedUntil = null;
        _hasDelivered = false;
        _hasEnded = false;
    }

    private DecodePace CatchUp()
    {
        var clock = output.Clock;
        var lateness = clock.IsRunning ? (clock.Time - _decodedUntil) / clock.Rate : null;
        var pace = FrameTiming.PaceFor(lateness ?? TimeSpan.Zero);
        if (pace == DecodePace.FromKeyFrame && demuxer.Video.SkipToKeyFrame(Serial, clock.Time) is > 0 and var skipped)
        {
            _presenter.CountDropped(Serial, skipped + _inDecoder.Count);
            _period = null;
            _decodedUntil = null;
        }
        return pace;
    }

    private void Send(QueuedPacket next, bool isLate)
    {
        if (_period is not null && (next.Period != _period || next.Packet.Track != _decoder!.Track))
        {
            _waiting = next;
            Drain();
            return;
        }

        using var packet = next.Packet;
        if (_period is null)
            Start(packet, next.Period);
        var isNew = !_decoder!.ExpectsRepeat;
        if (isNew && packet.ShownAt is { } position && position > next.Period.Start && !(position >= packet.CutAt))
            _inDecoder.Add((position, isLate));
        _lastSentAt = packet.DecodedAt ?? packet.ShownAt;
        _decoder!.Send(packet, isLate);
    }

    private void Drain()
    {
        // After a failure more may come next time, which a drained decoder cannot take.
        if (_decoder!.ExpectsRepeat || demuxer.Failure is not null)
            _decoder.Forget();
        _decoder.Send(null);
    }

    private void Start(Packet first, Period period)
    {
        var track = first.Track;
        Item = period.Item;
        if (track != _decoder?.Track)
        {
            _decoder?.Dispose();
            _decoder = null;
            _decoder = new ScrubbingDecoder(period.Source.Info, track, mode);
        }
        var kind = _timeline!.Seek.Request.Kind;
        var isSeek = !_hasDelivered && period == _timeline.First;
        var isStepBack = isSeek && kind == SeekKind.Frame;
        // An app's source may give other pictures for the same times.
        var mayGoOn = isSeek && period.Source.Source.Samples is null;
        var willStand = !WillPlay || kind == SeekKind.KeyFrame;
        if (!mayGoOn || !_decoder.TryGoTo(first, period.Start, isStepBack))
            _decoder.Restart(period.Start, wantsLowLatency: willStand && !_hasDelivered, isStepBack);
        _inDecoder.Clear();
        _period = period;
    }

    /// <summary>Returns false if the decoder needs input.</summary>
    private bool Deliver()
    {
        if (_decoder!.Receive(out var isDrained) is { } frame)
        {
            Present(frame);
        }
        else if (!isDrained)
        {
            return false;
        }
        else if (_waiting?.Period != _period && HasMissedTarget(null))
        {
            End();
        }
        else
        {
            _period = null;
            if (Interlocked.Exchange(ref _waiting, null) is { } next)
                Send(next, isLate: false);
        }
        return true;
    }

    private void Present(VideoFrame frame)
    {
        var position = frame.Position;
        if (HasMissedTarget(position))
        {
            frame.Dispose();
            End();
            return;
        }

        // Frames come out in order, so an earlier one that has not come out was skipped.
        _presenter.CountDropped(Serial, _inDecoder.Count(sent => sent.MaySkip && sent.Position < position));
        _inDecoder.RemoveAll(sent => sent.Position <= position);
        HeldBack = (_inDecoder.Max(sent => (TimeSpan?)sent.Position) - position)?.AtMost(MostDecoderLag)
            ?? TimeSpan.Zero;
        _hasDelivered = true;
        _decodedUntil = position + frame.Duration + _period!.Offset;
        DecoderLag = (_lastSentAt - position ?? TimeSpan.Zero).AtLeast(TimeSpan.Zero).AtMost(MostDecoderLag);
        DecoderName = _decoder!.Name;
        IsOnGpu = _decoder.IsOnGpu;
        _decoder.NotePosition(output.Clock.Time - _period.Offset, output.Clock.IsRunning);
        _presenter.Add(Serial, frame, _period);
    }

    private bool HasMissedTarget(TimeSpan? firstFrame)
    {
        var first = _timeline!.First;
        var isFirstOfSeek = !_hasDelivered && (_period ?? first) == first && first.Source.Info.HasVideo;
        if (!isFirstOfSeek || demuxer.Failure is not null || _timeline!.Seek.Retry(firstFrame) is not { } seek)
            return false;
        _retry = new SeekRetry(Serial, seek);
        return true;
    }

    private void End()
    {
        if (_retry?.Serial != Serial)
            HasMissedTarget(null);
        _hasEnded = true;
        _presenter.StopWaiting(Serial, isComplete: true);
    }

    // The picture has ended before the sound, or has a long gap: the seek cannot wait for a later frame.
    private TimeSpan? StopAwaitingFrame()
    {
        if (_period is not null && _decoder!.IsSeeking)
        {
            _decoder.FinishSeek();
            if (Deliver())
                return TimeSpan.Zero;
        }
        _presenter.StopWaiting(Serial, isComplete: false);
        return null;
    }

    private sealed record SeekRetry(int Serial, SeekRequest Seek);
}
