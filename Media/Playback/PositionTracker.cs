namespace Footlight.Media;

/// <summary>
/// Follows the clock through the timeline, for the player's loop: it enters each period, reports the markers passed,
/// and knows the duration and the end.
/// </summary>
internal sealed class PositionTracker(MediaItem first, Pipeline pipeline, Action<PlaybackEvent> report)
{
    private readonly MediaClock _clock = pipeline.Output.Clock;
    private readonly VideoPresenter _presenter = pipeline.Output.Presenter;
    private volatile Bounds _bounds = new(first.Info.Duration, null);
    private volatile MediaItem _item = first;
    private TimeSpan _offset;
    private TimeSpan _start;
    private TimeSpan _markedUntil;

    /// <summary>Raised with the item before, when another has been entered.</summary>
    public event Action<MediaItem>? ItemChanged;

    /// <summary>The one that plays. For any thread.</summary>
    public MediaItem Item => _item;

    /// <summary>Those of the item; null until they are known, and then none is passed.</summary>
    public TimelineMarker[]? Markers { get; set; }

    /// <summary>For any thread.</summary>
    public TimeSpan? Duration => _bounds.Duration;

    /// <summary>For any thread.</summary>
    public TimeSpan Position => _clock.Position.AtMost(Duration ?? _bounds.ReadUntil);

    /// <summary>How long it is until the next period, at the present rate.</summary>
    public TimeSpan? UntilNextPeriod => (pipeline.Demuxer.Timeline?.Next?.StartTime - _clock.Time) / _clock.Rate;

    /// <summary>All has been shown and heard.</summary>
    public bool IsAtEnd
    {
        get
        {
            var hasPictureEnded = pipeline.Video is null || (_presenter.HasEnded && !(_clock.Position < PictureEnd));
            return hasPictureEnded
                && pipeline.Demuxer.Timeline?.Next is null
                && pipeline.Audio?.HasEnded(pipeline.Serial) != false;
        }
    }

    private TimeSpan? DecodedUntil
    {
        get
        {
            var frame = _presenter.CurrentSinceFlush;
            return Timestamps.Max(frame?.End + frame?.Offset, pipeline.Audio?.DecodedUntil) - _offset;
        }
    }

    private TimeSpan? PictureEnd =>
        _presenter.CurrentSinceFlush is { } last
            ? EndPolicy.PictureEnd(last.Position, last.End, Duration) + last.Offset - _offset
            : null;

    /// <summary>A new timeline has begun.</summary>
    public void Flush()
    {
        _offset = TimeSpan.Zero;
        _bounds = _bounds with { ReadUntil = null };
    }

    /// <summary>
    /// Stops the clock at a position in the present period, without reporting the markers on the way.
    /// </summary>
    public void StartAt(TimeSpan position)
    {
        _clock.StopAt(position + _offset);
        MarkFrom(position);
    }

    /// <summary>The same for a time, which may lie in a later period.</summary>
    public void StepTo(TimeSpan time)
    {
        while (pipeline.Demuxer.Timeline?.Enter(time) is { } period)
            Enter(period);
        StartAt(time - _offset);
    }

    /// <summary>Catches up with the clock.</summary>
    public void Advance()
    {
        var time = _clock.Time;
        while (pipeline.Demuxer.Timeline?.Enter(time) is { } period)
        {
            if (period.Item != _item)
            {
                PassMarkers(EndPolicy.FinalPosition(period.StartTime - _offset, Duration));
                MarkFrom(period.Start);
            }
            Enter(period);
        }

        var demuxer = pipeline.Demuxer;
        var readUntil = demuxer.HasEnded ? Timestamps.Max(demuxer.BufferedUntil - _offset, DecodedUntil) : null;
        _bounds = new Bounds(EndPolicy.Duration(Duration, time - _offset, DecodedUntil), readUntil);
        PassMarkers((time - _offset).AtMost(Duration ?? readUntil));
    }

    /// <summary>Stops the clock where the media has ended, and returns that position.</summary>
    public TimeSpan Finish()
    {
        var mediaEnd = _start.AtLeast(DecodedUntil).AtLeast(PictureEnd);
        var position = EndPolicy.FinalPosition(mediaEnd, Duration);
        PassMarkers(position);
        _clock.StopAt(position + _offset);
        return position;
    }

    private void Enter(Period period)
    {
        var before = _item;
        if (period.Source != before.Source)
            _bounds = new Bounds(period.Source.Info.Duration, null);
        _item = period.Item!;
        _offset = period.Offset;
        _clock.Enter(period);
        // It may be waiting for fewer periods to be ahead.
        pipeline.WakeDemuxer();
        if (_item == before)
            return;
        pipeline.Items.Enter(_item);
        ItemChanged?.Invoke(before);
    }

    private void MarkFrom(TimeSpan position)
    {
        _start = position;
        _markedUntil = position - TimeSpan.FromTicks(1);
    }

    private void PassMarkers(TimeSpan until)
    {
        if (Markers is null)
            return;
        var passed = Markers.Where(marker => marker.Time > _markedUntil && marker.Time <= until);
        foreach (var marker in passed.OrderBy(marker => marker.Time))
            report(new PlaybackEvent.MarkerReached(marker));
        _markedUntil = until.AtLeast(_markedUntil);
    }

    /// <summary>
    /// What the position may not pass: the duration, or without one the end of a source read to its end.
    /// </summary>
    private sealed record Bounds(TimeSpan? Duration, TimeSpan? ReadUntil);
}
