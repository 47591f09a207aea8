namespace Footlight.Media;

/// <summary>Tells the player what has changed since the loop's last step.</summary>
internal sealed class StatusReporter(Pipeline pipeline, BufferMonitor buffer, Action<PlaybackEvent> report)
{
    private static readonly TimeSpan PositionInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan DelayInterval = TimeSpan.FromMilliseconds(250);

    private readonly TimeProvider _time = pipeline.Output.Time;
    private readonly FrameRateMeter _meter = new(pipeline.Output.Time);
    private PlaybackStatus _status = new(MediaElementState.Opening);
    private TimeSpan _position;
    private long _positionReportedAt;
    private long _delayReportedAt;

    public void Report(
        OpenSource source,
        PlaybackRequest request,
        TimeSpan position,
        TimeSpan? duration,
        bool isSeeking
    )
    {
        var before = _status;
        Update(source, request, position, duration, isSeeking);
        var isDue = !pipeline.IsRunning || _time.GetElapsedTime(_positionReportedAt) >= PositionInterval;
        if (position != _position && isDue)
        {
            _position = position;
            _positionReportedAt = _time.GetTimestamp();
            report(new PlaybackEvent.PositionChanged());
        }
        if (_status != before)
            report(new PlaybackEvent.StatusChanged(_status));
    }

    /// <summary>The present status, which the caller reports.</summary>
    public PlaybackStatus Update(
        OpenSource source,
        PlaybackRequest request,
        TimeSpan position,
        TimeSpan? duration,
        bool isSeeking
    )
    {
        var info = source.Info;
        var frame = info.HasVideo ? pipeline.Output.Presenter.Current : null;
        var video = info.HasVideo ? pipeline.Video : null;
        return _status = new PlaybackStatus(request.ResultingState(buffer.IsBuffering))
        {
            Duration = duration ?? TimeSpan.Zero,
            Width = frame?.Width ?? info.DefaultVideo?.Width ?? 0,
            Height = frame?.Height ?? info.DefaultVideo?.Height ?? 0,
            BufferingProgress = buffer.BufferingProgress,
            DownloadProgress = buffer.DownloadProgress,
            Subtitles = isSeeking ? _status.Subtitles : source.Subtitles.ScreenAt(position - source.Subtitles.Delay),
            DecoderName = video?.DecoderName ?? pipeline.Audio?.DecoderName,
            LiveDelay = SampleLiveDelay(),
            Variant = info.Variants.Count > 0 ? info.Link?.Variants.At(position + info.ClipStart) : null,
            StreamTitle = info.Link?.Titles.At(position + info.ClipStart),
            IsOnGpu = video?.IsOnGpu ?? false,
            FrameRates = _meter.Measure(pipeline.Output.Presenter, pipeline.IsRunning),
        };
    }

    private TimeSpan? SampleLiveDelay()
    {
        if (_status.LiveDelay is not null && _time.GetElapsedTime(_delayReportedAt) < DelayInterval)
            return _status.LiveDelay;
        _delayReportedAt = _time.GetTimestamp();
        return buffer.LiveDelay;
    }
}
