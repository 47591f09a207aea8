namespace Footlight.Media;

/// <summary>
/// Reads packets into the queues, item after item and as far ahead as is wanted, and carries out seeks.
/// <see cref="Step"/> runs on a thread of its own; the rest is for any.
/// </summary>
internal sealed class Demuxer(ItemQueue items, MediaItem first, TimeProvider time) : IDisposable
{
    private const long MaxLookBackBytes = 16 << 20;
    private const int MaxPeriodsAhead = 64;
    private static readonly TimeSpan LeastJump = TimeSpan.FromSeconds(0.2);

    private readonly long _createdAt = time.GetTimestamp();
    private volatile PendingFlush _flush = new(0, new SeekRequest(TimeSpan.Zero), first);
    private volatile Timeline? _timeline;
    private volatile Ending? _ending;
    private volatile int _restingSerial;
    private volatile int _awaitingSerial;
    private volatile Period _period = new(TimeSpan.Zero) { Item = first };

    /// <summary>Raised when a seek has been carried out, and when reading stops for now or for good.</summary>
    public event Action? Progressed;

    public PacketQueue Video { get; } = new();

    public PacketQueue Audio { get; } = new();

    /// <summary>Kept only for a real-time source.</summary>
    public ArrivalMeter VideoArrivals { get; } = new();

    /// <inheritdoc cref="VideoArrivals"/>
    public ArrivalMeter AudioArrivals { get; } = new();

    /// <summary>The clock that arrivals are timed by.</summary>
    public TimeSpan Now => time.GetElapsedTime(_createdAt);

    public ReadPlan Plan { get; set; } = new(first.Source, first.Info.DefaultTracks, TimeSpan.Zero, TimeSpan.Zero);

    /// <summary>The one that is being read.</summary>
    public Period Period => _period;

    /// <summary>That of the last flush.</summary>
    public int Serial => _flush.Serial;

    /// <summary>Null from a flush until its seek has been carried out.</summary>
    public Timeline? Timeline => _timeline is { } timeline && timeline.Serial == Serial ? timeline : null;

    /// <summary>The source has been read to its end, though another item may yet follow.</summary>
    public bool HasEnded => _ending?.Serial == Serial;

    /// <summary>The next item is due to be read, but is still opening.</summary>
    public bool AwaitsNextItem => HasEnded && _awaitingSerial == Serial;

    /// <summary>Why reading ended early. What is queued can still be played.</summary>
    public MediaException? Failure => _ending is { } ending && ending.Serial == Serial ? ending.Failure : null;

    /// <summary>There is no point in waiting for more: the queues are full, or the source has ended.</summary>
    public bool IsResting => HasEnded || _restingSerial == Serial;

    public TimeSpan? BufferedUntil => Levels.BufferedUntil(HasEnded);

    /// <summary>Whether no video is queued, and waiting for some would stall the sound.</summary>
    public bool IsVideoDry => Video.Level.Count == 0 && IsFull;

    /// <summary>Whether no sound is queued, and waiting for some would stall the picture.</summary>
    public bool IsAudioDry => Audio.Level.Count == 0 && (IsFull || Levels.IsAudioAbsent(_flush.Seek.Target));

    /// <summary>While an item without sound is read, the time that it has been read up to.</summary>
    public TimeSpan? SilentUntil => Video.Level.End is { } end && !Source.Info.HasAudio ? end : null;

    private OpenSource Source => _period.Source;

    private bool IsFull => Levels.IsFull || Timeline?.Coming.Count >= MaxPeriodsAhead;

    private ReadPolicy Levels =>
        new(
            Source.Info.HasVideo ? Video.Level : null,
            Source.Info.HasAudio ? Audio.Level : null,
            Source.Info.IsRealTime
        );

    /// <summary>
    /// Drops what is queued, and has reading go on from a seek in the item that plays. For one thread.
    /// </summary>
    public void Flush(int serial, SeekRequest seek, MediaItem item)
    {
        Video.Flush(serial);
        Audio.Flush(serial);
        var earlier = _flush;
        _flush = new PendingFlush(serial, seek, item);
        earlier.Superseded.CancelSafely();
    }

    public TimeSpan? Step()
    {
        var flush = _flush;
        var plan = Plan;
        try
        {
            if (flush.Serial != _timeline?.Serial)
                Seek(flush, plan);
            Source.Select(plan.TracksOf(Source));
            if (_ending is { } ending && ending.Serial == flush.Serial)
                return ending.IsFinal ? Rest(flush) : JoinOrFinish(flush, plan);
            if (IsFull || Levels.Holds(plan.ReadAhead))
                return Rest(flush);
            _restingSerial = 0;
            ReadPacket(flush);
        }
        catch (OperationCanceledException) when (flush.Superseded.IsCancellationRequested)
        {
            // A read that hung has given way to a seek, which the next step carries out.
            return TimeSpan.Zero;
        }
        catch (MediaException e)
        {
            if (flush.Serial != _timeline?.Serial)
                BeginTimeline(flush, flush.Seek.Target);
            Finish(flush, e);
        }
        return TimeSpan.Zero;
    }

    public void Dispose()
    {
        Video.Dispose();
        Audio.Dispose();
    }

    private TimeSpan? Rest(PendingFlush flush)
    {
        if (_restingSerial != flush.Serial)
        {
            _restingSerial = flush.Serial;
            Progressed?.Invoke();
        }
        return null;
    }

    private void Seek(PendingFlush flush, ReadPlan plan)
    {
        _period = new Period(flush.Seek.Target) { Item = flush.Item };
        items.Rewind();
        Source.Select(plan.TracksOf(Source));
        var seek = flush.Seek;
        var info = Source.Info;
        var looksBack = seek.Kind != SeekKind.KeyFrame && seek.Target + info.ClipStart > TimeSpan.Zero;
        if (info is { CanSeek: true, IsSegmented: false } && looksBack && Source.Subtitles.IsEmbeddedSelected)
            CollectSubtitlesBefore(flush);
        Source.Subtitles.Flush();
        BeginTimeline(flush, info.CanSeek ? Source.Packets.Seek(seek.ReadFrom, flush.Superseded.Token) : TimeSpan.Zero);
    }

    private void BeginTimeline(PendingFlush flush, TimeSpan keyFrame)
    {
        var seek = new SeekResult(flush.Seek, keyFrame, Source.Info.HasVideo);
        var timeline = new Timeline(flush.Serial, seek, flush.Item);
        _period = timeline.First;
        _timeline = timeline;
        Progressed?.Invoke();
    }

    // A subtitle that shows at the target may lie before the key frame that the seek lands on.
    private void CollectSubtitlesBefore(PendingFlush flush)
    {
        var source = Source.Packets;
        var target = flush.Seek.Target;
        var affordable = MaxLookBackBytes / source.Info.BytesPerSecond ?? 0;
        var lookBack = TimeSpan.FromSeconds(Math.Clamp(affordable, 8, 30)) + Source.Subtitles.LookBack;
        Source.Subtitles.Flush();
        source.Seek((target - lookBack).AtLeast(-source.Info.ClipStart));
        while (flush == _flush && source.Read() is { } packet)
        {
            using (packet)
            {
                Source.Subtitles.Collect(packet);
                if ((packet.DecodedAt ?? packet.Time) > target)
                    return;
            }
        }
    }

    private void ReadPacket(PendingFlush flush)
    {
        var packet = Source.Packets.Read(flush.Superseded.Token);
        if (packet is { Track.Kind: TrackKind.Video or TrackKind.Audio })
        {
            Source.Subtitles.Collect(packet);
            if (Source.Info.IsRealTime && (packet.DecodedAt ?? packet.ShownAt) is { } position)
                (packet.Track.IsVideo ? VideoArrivals : AudioArrivals).Add(Now, position + _period.Offset);
            (packet.Track.IsVideo ? Video : Audio).Add(flush.Serial, packet, _period);
        }
        else if (packet is not null)
        {
            using (packet)
                Source.Subtitles.Collect(packet);
        }
        else if (Source.Packets.NextPeriod() is { } start)
        {
            BeginPeriodOfSameItem(start.AtLeast(_period.Start));
        }
        else
        {
            _ending = new Ending(flush.Serial, Failure: null, IsFinal: false);
            Progressed?.Invoke();
        }
    }

    // This is left until late, so that an app that changes what follows seldom finds that too late.
    private TimeSpan? JoinOrFinish(PendingFlush flush, ReadPlan plan)
    {
        if (Levels.Holds(plan.JoinAhead) || Timeline?.Coming.Count >= MaxPeriodsAhead)
            return Rest(flush);

        var end = Timestamps.Max(Video.Level.End, Audio.Level.End);
        var isOpening = false;
        // An empty item could go round for ever.
        var next = end > _period.Offset ? items.TakeNext(out isOpening) : null;
        _awaitingSerial = isOpening ? flush.Serial : 0;
        if (isOpening)
            return Rest(flush);
        if (next is null)
        {
            Finish(flush, failure: null);
            return TimeSpan.Zero;
        }

        BeginPeriod(new Period(TimeSpan.Zero, offset: end!.Value.AtLeast(_period.StartTime)) { Item = next });
        Source.Select(plan.TracksOf(Source));
        Source.Subtitles.Flush();
        if (Source.Info.CanSeek)
            Source.Packets.Seek(TimeSpan.Zero);
        _ending = null;
        return TimeSpan.Zero;
    }

    // Where a stream has lost some of its segments, the position jumps and the time does not.
    private void BeginPeriodOfSameItem(TimeSpan start)
    {
        var end = _period.StartTime.AtLeast(Video.Level.End).AtLeast(Audio.Level.End);
        var offset = start + _period.Offset - end > LeastJump ? end - start : _period.Offset;
        BeginPeriod(new Period(start, offset) { Item = _period.Item });
    }

    private void BeginPeriod(Period period)
    {
        _period = period;
        _timeline!.Add(period);
    }

    private void Finish(PendingFlush flush, MediaException? failure)
    {
        _ending = new Ending(flush.Serial, failure, IsFinal: true);
        Video.Complete(flush.Serial);
        Audio.Complete(flush.Serial);
    }

    private sealed record PendingFlush(int Serial, SeekRequest Seek, MediaItem Item)
    {
        public CancellationTokenSource Superseded { get; } = new();
    }

    private sealed record Ending(int Serial, MediaException? Failure, bool IsFinal);
}
