namespace Footlight.Media;

/// <summary>
/// Reads the picture, or a separate sound, as one unbroken series of packets with positions for times: through its
/// segments, discontinuities and changes of variant.
/// </summary>
internal sealed class RenditionReader : IDisposable
{
    private const int MaxStepsBack = 3;
    private const int MaxDamagedInARow = 3;

    // Further than this from where the manifest puts them, timestamps are not believed. A seek goes by the manifest, so
    // it can bear less.
    private static readonly TimeSpan SeekTolerance = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan PlayTolerance = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LeastGap = TimeSpan.FromSeconds(0.25);

    private readonly SegmentStream _stream;
    private readonly SegmentScheduler _scheduler;
    private readonly bool _isLeader;
    private readonly PacketLookahead _lookahead;
    private readonly TimestampStitcher _stitcher = new();
    private readonly TrackSplicer _video = new();
    private readonly TrackSplicer _audio = new();
    private SegmentRun? _run;
    private LoadedSegment? _lastOpened;
    private TimeSpan _offset;

    /// <param name="stream">What it shares with the other.</param>
    /// <param name="renditionOf">The part of each variant to read.</param>
    /// <param name="isLeader">The leader chooses the variant, and sets the positions.</param>
    public RenditionReader(SegmentStream stream, Func<Variant, Rendition> renditionOf, bool isLeader)
    {
        _stream = stream;
        _scheduler = new SegmentScheduler(stream, renditionOf, isLeader);
        _isLeader = isLeader;
        _lookahead = new PacketLookahead(ReadRun);
    }

    /// <summary>Raised with the position from which a variant is read.</summary>
    public event Action<TimeSpan, MediaVariant>? VariantRead;

    /// <summary>For any thread.</summary>
    public SegmentWindow? Window => _scheduler.Window;

    /// <summary>Which of the segments' sound tracks to read from the next seek on, or null for none.</summary>
    public int? AudioIndex { get; set; } = 0;

    public TrackFormat? Video => _video.Format;

    public TrackFormat? Audio => _audio.Format;

    /// <summary>All that the present segments hold.</summary>
    public IReadOnlyList<TrackFormat> AudioTracks => [.. _run?.Tracks.Where(track => track.IsAudio) ?? []];

    /// <summary>The position of the latest packet.</summary>
    public TimeSpan ReadUntil { get; private set; }

    /// <summary>Once <see cref="Read"/> has returned null: where to seek to, if only segments are missing.</summary>
    public TimeSpan? ResumesAt { get; private set; }

    private TrackSplicer Leading => Video is null ? _audio : _video;

    private TrackKind LeadingKind => Video is null ? TrackKind.Audio : TrackKind.Video;

    /// <summary>
    /// Returns the position that decoding starts from. It is later than the target if nothing earlier is left.
    /// </summary>
    /// <param name="target">Null for the start, or for the live position.</param>
    public TimeSpan Seek(TimeSpan? target)
    {
        ResumesAt = null;
        _video.Forget();
        _audio.Forget();
        if (!TryOpen(_scheduler.LoadAt(target), before: null))
            return ReadUntil = target ?? TimeSpan.Zero;

        var wanted = target ?? _run!.First.Segment.Start;
        var slack = Video is null || target is null ? LoadedSegment.Slack : Timestamps.Rounding;
        var key = Land(wanted, slack, before: null);
        // At the very start, the sound may well begin before the picture.
        if (key > wanted && (key <= wanted + slack || _run?.First.Segment.Start == TimeSpan.Zero))
            key = wanted;
        return ReadUntil = key.AtLeast(TimeSpan.Zero);
    }

    public Packet? Read()
    {
        while (true)
        {
            if (_lookahead.Read() is not { } packet)
            {
                if (!TryOpenNext())
                    return null;
            }
            else if ((packet.Track.IsVideo ? _video : _audio).Admit(packet))
            {
                ReadUntil = ReadUntil.AtLeast(packet.DecodedAt ?? packet.Time);
                return packet;
            }
            else
            {
                packet.Dispose();
            }
        }
    }

    public void Dispose() => Close();

    private bool TryOpenNext()
    {
        if (_run is not { Last: var last } run || !TryOpen(run.LoadNext(), last))
            return false;
        var first = _run!.First;
        if (_isLeader && first.Segment.Start - last.Segment.End > LeastGap)
        {
            ResumesAt = first.Segment.Start;
            Close();
            return false;
        }
        // Variants need not be cut at the same places, nor at key frames.
        var isSwitch = first.Rendition != last.Rendition && first.Segment.Discontinuity == last.Segment.Discontinuity;
        if (isSwitch && Leading.End is { } end)
            Land(end, LoadedSegment.Slack, last);
        return true;
    }

    /// <summary>Finds the key frame for a target, in earlier segments if need be, and returns its position.</summary>
    private TimeSpan Land(TimeSpan target, TimeSpan slack, LoadedSegment? before)
    {
        for (var steps = 0; ; steps++)
        {
            var key = _lookahead.SkipTo(LeadingKind, target);
            var start = _run!.First.Segment.Start;
            var isEarliest = start - LoadedSegment.Slack <= Window!.Start;
            if (key <= target + slack || isEarliest || steps == MaxStepsBack)
                return key ?? start;
            var earlier = _scheduler.LoadAt(start - LoadedSegment.Slack);
            if (!(earlier?.Segment.Start < start))
                return key ?? start;
            if (!TryOpen(earlier, before))
                return target;
        }
    }

    /// <summary>Begins a run, at a later segment if this one is not media. False at the end.</summary>
    /// <param name="segment">Null at the end.</param>
    /// <param name="before">The last that has been read, or null after a seek.</param>
    private bool TryOpen(LoadedSegment? segment, LoadedSegment? before)
    {
        Close();
        for (var damaged = 1; segment is not null; damaged++)
        {
            try
            {
                Open(segment, before);
                return true;
            }
            catch (MediaException e) when (e.Reason == MediaFailureReason.NotMedia && damaged < MaxDamagedInARow)
            {
                Close();
                segment = _scheduler.LoadAfter(segment);
                if (segment is null && _lastOpened is null)
                    throw;
                FFmpegLog.Warn($"A segment is left out. {e.Message}");
            }
        }
        return false;
    }

    private void Open(LoadedSegment segment, LoadedSegment? before)
    {
        var followsOn = before is not null && segment.FollowsOn(before);
        var isKnown = _lastOpened is not null && segment.HasFormatOf(_lastOpened);
        var run = _run = new SegmentRun(_stream.Input, segment, _scheduler.LoadAfter, isKnown);
        var video = _isLeader ? TrackChoice.BestVideo(run.Tracks.Where(track => track.IsVideo)) : null;
        var audio = AudioIndex is { } index
            ? AudioTracks.ElementAtOrDefault(index) ?? TrackChoice.BestAudio(AudioTracks)
            : null;
        var leading = video ?? audio;
        if (leading is null || run.FindStart(leading) is not { } start)
            throw _stream.Input.Error(MediaFailureReason.NotMedia, "A segment of it holds no video or sound.");

        if (!followsOn)
        {
            _stitcher.Reset();
            _offset = Place(run, start, audio, before);
            VariantRead?.Invoke((start + _offset).AtLeast(Leading.End), segment.Variant);
        }
        // A decoder of sound would click if it started over. One of video has to, unless the pictures follow on.
        _video.Splice(video, keepsDecoder: isKnown && (followsOn || before is null), followsOn);
        _audio.Splice(audio, keepsDecoder: true, followsOn);
        _lastOpened = segment;
    }

    /// <summary>Works out what to add to the run's timestamps.</summary>
    private TimeSpan Place(SegmentRun run, TimeSpan start, TrackFormat? audio, LoadedSegment? before)
    {
        var segment = run.First.Segment;
        var soundStart = segment.Start == TimeSpan.Zero && audio is not null ? run.FindStart(audio) : null;
        if (soundStart < start - LeastGap)
            start = soundStart.Value;
        // The manifest's rounded durations add up, so playing goes by what has been read.
        var drift = Leading.End - before?.Segment.End ?? TimeSpan.Zero;
        var byManifest = segment.Start + (drift.Duration() > LoadedSegment.Slack / 2 ? drift : TimeSpan.Zero) - start;
        var isFresh =
            _isLeader && segment.TimestampOffset is null && segment.Discontinuity != before?.Segment.Discontinuity;
        var tolerance = isFresh ? SeekTolerance : PlayTolerance + segment.Duration;

        var map = _stream.Timestamps;
        TimeSpan?[] known = [segment.TimestampOffset, map.Find(segment), _isLeader ? null : map.Latest];
        var offset = known
            .OfType<TimeSpan>()
            .Select(candidate => TimestampMap.Unwrap(candidate, byManifest))
            .Where(candidate => run.HasTimestamps && (candidate - byManifest).Duration() <= tolerance)
            .FirstOrDefault(byManifest);
        if (_isLeader)
            map.Set(segment, offset);
        return offset;
    }

    private Packet? ReadRun()
    {
        while (_run?.Read() is { } packet)
        {
            if (_video.TryAdopt(packet) || _audio.TryAdopt(packet))
            {
                packet.Shift(_offset);
                _stitcher.Stitch(packet);
                packet.CutAt = _run.Last.Segment.PeriodEnd;
                if (!(packet.DecodedAt >= packet.CutAt))
                    return packet;
            }
            packet.Dispose();
        }
        return null;
    }

    private void Close()
    {
        _lookahead.Clear();
        _run?.Dispose();
        _run = null;
    }
}
