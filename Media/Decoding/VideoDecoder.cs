namespace Footlight.Media;

/// <summary>
/// Turns packets into frames that are ready to show: timed, oriented and deinterlaced, beginning with the last one
/// at or before a target.
/// </summary>
internal sealed class VideoDecoder(SourceInfo source, TrackFormat track, HardwareDecodingMode mode) : IDisposable
{
    private readonly FallbackDecoder _decoder = new(source, track, mode);
    private readonly Queue<VideoFrame> _ready = [];
    private readonly DecodeWatchdog _watchdog = new(source);
    private Deinterlacer? _deinterlacer;
    private bool _cannotDeinterlace;
    private Orientation? _orientation = track.Orientation;
    private TimeSpan? _target = TimeSpan.Zero;
    private TimeSpan? _wantedFrom;
    private TimeSpan? _latestBeforeTarget;
    private VideoFrame? _candidate;
    private bool _wantsLowLatency;
    private Packet? _toSendAgain;
    private TimeSpan? _drainedAt;
    private TimeSpan? _cutAt;
    private TimeSpan _nextTime;
    private TimeSpan _lastDuration;

    /// <summary>Lends each frame from <c>wantedFrom</c> up to the one that is the target's.</summary>
    public event Action<VideoFrame>? PassedOver;

    public TrackFormat Track => track;

    public string Name => _decoder.Name;

    public bool IsOnGpu => _decoder.IsOnGpu;

    public bool IsSeeking => _target is not null;

    /// <param name="target">Where output starts.</param>
    /// <param name="wantsLowLatency">The first frame is wanted soon, even if that delays the second.</param>
    /// <param name="wantedFrom">An earlier position, from which no frame is to be skipped; or null.</param>
    public void Restart(TimeSpan target, bool wantsLowLatency, TimeSpan? wantedFrom = null)
    {
        _decoder.Flush();
        Forget();
        _watchdog.Reset();
        _target = target;
        _wantedFrom = wantedFrom;
        _latestBeforeTarget = null;
        _nextTime = -source.ClipStart;
        _wantsLowLatency = wantsLowLatency;
        _drainedAt = null;
    }

    /// <summary>Whether it is on its way to a target that is no later than this one.</summary>
    public bool CanGoOnTo(TimeSpan target) => _target <= target;

    /// <summary>Has output start anew at a later target.</summary>
    /// <param name="target">Where output starts.</param>
    /// <param name="last">The last frame that came out, or null. It is the answer if no later one is.</param>
    public void GoOnTo(TimeSpan target, VideoFrame? last)
    {
        VideoFrame?[] held = [last, _candidate, .. _ready];
        _ready.Clear();
        _candidate = null;
        _wantedFrom = null;
        _target = target;
        foreach (var frame in held.OfType<VideoFrame>())
            Offer(frame);
    }

    /// <summary>Null ends the input. Call only after <see cref="Receive"/> has returned null.</summary>
    public void Send(Packet? packet, bool isLate = false)
    {
        if (packet is not null)
        {
            _cutAt = packet.CutAt;
            _watchdog.NoteInput(packet);
        }
        _decoder.Send(packet, isLate || IsPassedOver(packet));
        if (
            _wantsLowLatency
            && packet is { IsKey: true, IsEditedOut: false }
            && (packet.ShownAt - _target)?.Duration() <= Timestamps.Rounding
        )
            DrainKeyFrame(packet);
        _wantsLowLatency = false;
    }

    /// <summary>The next frame; or null, and then whether the stream has ended or more input is needed.</summary>
    public VideoFrame? Receive(out bool hasEnded)
    {
        hasEnded = false;
        if (_ready.Count == 0 && _toSendAgain is { } key)
        {
            _toSendAgain = null;
            using (key)
                _decoder.Send(key, skipIfUnreferenced: false);
        }
        while (_ready.Count == 0 && _decoder.Receive(out hasEnded) is { } frame)
            Accept(frame);
        if (hasEnded)
        {
            FinishDeinterlacing();
            FinishSeek();
        }
        hasEnded &= _ready.Count == 0;
        return _ready.TryDequeue(out var next) ? next : null;
    }

    /// <summary>
    /// Settles for the best frame so far, when no more will come in time to tell whether it is the one.
    /// </summary>
    public void FinishSeek()
    {
        if (_candidate is null)
            return;
        _ready.Enqueue(_candidate);
        _candidate = null;
        _target = null;
    }

    public void Dispose()
    {
        Forget();
        _decoder.Dispose();
    }

    // A decoder holds a frame back until several more are decoded, unless its input ends. After that it must start
    // over.
    private void DrainKeyFrame(Packet key)
    {
        if (_decoder.Receive(out _) is { } unheld)
        {
            Accept(unheld);
            return;
        }
        _decoder.Send(null, skipIfUnreferenced: false);
        var frame = _decoder.Receive(out _);
        _decoder.Flush();
        _toSendAgain = key.Clone();
        // An interlaced frame needs its neighbours, and the packet may hold only one of its fields.
        if (frame is { IsInterlaced: false } && frame.Time == key.ShownAt)
        {
            Accept(frame);
            _drainedAt = key.ShownAt;
        }
        else
        {
            frame?.Dispose();
        }
    }

    // On the way to a target, a frame need not be decoded for its own sake once a later one is known to come in time.
    private bool IsPassedOver(Packet? packet)
    {
        if (packet is not { ShownAt: { } time, IsEditedOut: false } || _deinterlacer is not null)
            return false;
        if (!(time <= _target?.AtMost(_wantedFrom)) || time >= _cutAt - Timestamps.Rounding)
            return false;
        _latestBeforeTarget = time.AtLeast(_latestBeforeTarget ?? time);
        return time < _latestBeforeTarget;
    }

    private void Accept(Frame frame)
    {
        if (!PictureLimits.Allow(frame.Width, frame.Height))
        {
            using (frame)
                PictureLimits.Check(source.Name, frame.Width, frame.Height);
        }

        if (!frame.CanConvertToRgb)
        {
            var cause = $"This FFmpeg cannot convert its {frame.PixelFormatName} pictures to RGB.";
            frame.Dispose();
            throw source.Error(MediaFailureReason.UnsupportedCodec, cause);
        }

        _watchdog.Reset();
        var time = frame.Time ?? _nextTime;
        _lastDuration = frame.Duration is { Ticks: > 0 } duration ? duration : track.UsualFrameDuration;
        _nextTime = time + _lastDuration;
        // A stream may say it once, on its first frame.
        _orientation ??= frame.Orientation;

        if (_deinterlacer?.Takes(frame) == false)
            FinishDeinterlacing();
        if (
            _deinterlacer is null
            && frame.IsInterlaced
            && !_cannotDeinterlace
            && (_deinterlacer = Deinterlacer.Create(frame)) is null
        )
        {
            _cannotDeinterlace = true;
            FFmpegLog.Warn(
                $"{source.Name}: The video is interlaced, but libavfilter's bwdif is not available for it. "
                    + "It is shown as it is."
            );
        }
        if (_deinterlacer is null)
        {
            Emit(frame, time, _lastDuration);
            return;
        }
        using (frame)
            _deinterlacer.Send(frame, time);
        EmitDeinterlaced(_deinterlacer);
    }

    private void EmitDeinterlaced(Deinterlacer deinterlacer)
    {
        while (deinterlacer.Receive() is var (frame, time))
            Emit(frame, time ?? _nextTime, _lastDuration / 2);
    }

    private void FinishDeinterlacing()
    {
        using var deinterlacer = _deinterlacer;
        _deinterlacer = null;
        if (deinterlacer is null)
            return;
        deinterlacer.Complete();
        EmitDeinterlaced(deinterlacer);
    }

    private void Emit(Frame pixels, TimeSpan time, TimeSpan duration)
    {
        var isRepeat = time <= _drainedAt;
        if (time >= _drainedAt)
            _drainedAt = null;
        if (isRepeat || time >= _cutAt - Timestamps.Rounding)
        {
            pixels.Dispose();
            return;
        }

        var pixelAspectRatio = track.ContainerPixelAspectRatio
            ?? pixels.PixelAspectRatio
            ?? track.CodedPixelAspectRatio;
        var orientation = _orientation ?? Orientation.Upright;
        Offer(new VideoFrame(pixels, time, duration.AtMost(_cutAt - time), orientation, pixelAspectRatio));
    }

    private void Offer(VideoFrame frame)
    {
        var time = frame.Position;
        if (time <= _target + Timestamps.Rounding)
        {
            if (_candidate?.Position >= _wantedFrom)
                PassedOver?.Invoke(_candidate);
            _candidate?.Dispose();
            _candidate = frame;
            // No later frame can be nearer than one that falls on the target.
            if (time >= _target - Timestamps.Rounding)
                FinishSeek();
            return;
        }
        FinishSeek();
        _target = null;
        _ready.Enqueue(frame);
    }

    private void Forget()
    {
        _deinterlacer?.Dispose();
        _candidate?.Dispose();
        _toSendAgain?.Dispose();
        _deinterlacer = null;
        _candidate = null;
        _toSendAgain = null;
        while (_ready.TryDequeue(out var frame))
            frame.Dispose();
    }
}
