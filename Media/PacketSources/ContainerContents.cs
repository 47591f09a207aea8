namespace Footlight.Media;

/// <summary>Works out from a container's header which tracks are worth playing, and when they begin and end.</summary>
internal sealed class ContainerContents
{
    private const long SmallDownload = 8 << 20;
    private const double LowestCredibleBytesPerSecond = 64;

    private readonly Container _container;
    private readonly MediaInput _input;
    private readonly Stream? _part;
    private readonly List<TrackFormat> _tracks;
    private readonly List<TrackFormat> _late;
    private readonly TrackFormat[] _played;

    public ContainerContents(Container container, MediaInput input, Stream? part)
    {
        _container = container;
        _input = input;
        _part = part;
        _late = [.. container.Tracks.Where(BeginsLate)];
        Video = TrackChoice.BestVideo(container.Tracks.Where(track => track.IsVideo && !_late.Contains(track)));
        _tracks = [.. container.Tracks.Where(track => Video is null || container.PlayTogether(Video, track))];
        Audio = TrackChoice.BestAudio(_tracks.Where(track => track.IsAudio && !_late.Contains(track)));
        _played = [.. new[] { Video, Audio }.OfType<TrackFormat>()];
        if (_played.Length == 0 || container.FormatName == "tty")
            throw input.Error(
                MediaFailureReason.NotMedia,
                "It holds no video or sound. Check that it is the right file."
            );
        if (Video is not null)
            PictureLimits.Check(input.Name, Video.Width, Video.Height);
        Origin = _played.Min(track => track.Start) ?? container.Start ?? TimeSpan.Zero;
        Subtitles = _tracks.FindAll(track => track.Kind == TrackKind.Subtitle);
    }

    /// <summary>The default one.</summary>
    public TrackFormat? Video { get; }

    /// <summary>The default one.</summary>
    public TrackFormat? Audio { get; }

    public IReadOnlyList<TrackFormat> Subtitles { get; }

    /// <summary>The file's time at position 0: the earliest timestamp of the default tracks.</summary>
    public TimeSpan Origin { get; }

    /// <summary>A transport stream with tracks that begin further on, and may take over there.</summary>
    public bool MayHaveSuccessors => _late.Count > 0;

    private Stream? Bytes => _part ?? _input.Stream;

    /// <param name="measureDuration">Reads the last packets, for when the header is not to be believed.</param>
    /// <param name="measureTrackEnds">The same for each track of a transport stream.</param>
    public SourceInfo Describe(Func<TimeSpan?> measureDuration, Func<Dictionary<int, TimeSpan>> measureTrackEnds)
    {
        var duration = StatedEnd() - Origin is { Ticks: > 0 } stated ? stated : (TimeSpan?)null;
        var canSeek = _container.AllowsSeeking && (Bytes?.CanSeek ?? duration is not null);
        var length = canSeek ? Bytes?.Length : null;
        if (length is not null && MayHaveSuccessors)
        {
            duration = FoldSuccessors(measureTrackEnds()) ?? duration;
        }
        else if (length is not null && IsDoubtful(duration, length.Value))
        {
            if (!_input.IsSlow || length <= SmallDownload)
                duration = measureDuration();
            else if (!_container.IsDurationGuessed && _part is null)
                duration = null;
        }

        var videoTracks = _tracks.FindAll(track => track.IsVideo);
        var audioTracks = _tracks.FindAll(track => track.IsAudio);
        return new SourceInfo(_input.Name, _container.FormatName)
        {
            VideoTracks = videoTracks,
            AudioTracks = audioTracks,
            SubtitleTracks = Subtitles,
            Attachments = _tracks.FindAll(track => track.Kind == TrackKind.Other),
            DefaultTracks = new TrackSelection(PlaceIn(videoTracks, Video), PlaceIn(audioTracks, Audio)),
            Duration = duration,
            CanSeek = canSeek,
            IsLive = duration is null && Bytes is null,
            IsRealTime = duration is null && _input.Stream is null,
            IsSlow = _input.IsSlow,
            FilePath = _input.FilePath,
            BytesPerSecond = _input.IsSlow ? null : length / duration?.TotalSeconds,
            IsNamedAsMediaOnly = !_played.Any(track => track.IsDescribed),
            Metadata = ReadMetadata(),
            Chapters =
            [
                .. _container.ReadChapters().Select(chapter => chapter with { Start = PositionOf(chapter.Start) }),
            ],
            CoverArt = _container.Tracks.Select(track => track.CoverArt).FirstOrDefault(bytes => bytes is not null),
        };
    }

    private static int? PlaceIn(List<TrackFormat> tracks, TrackFormat? track) =>
        track is null ? null : tracks.IndexOf(track);

    private TimeSpan PositionOf(TimeSpan time) =>
        time <= TimeSpan.Zero ? TimeSpan.Zero : (time - Origin).AtLeast(TimeSpan.Zero);

    /// <summary>
    /// Leaves unlisted the late tracks that only carry on from a default one. Returns their end, if any.
    /// </summary>
    private TimeSpan? FoldSuccessors(Dictionary<int, TimeSpan> ends)
    {
        var end = ends.Values.DefaultIfEmpty().Max();
        var replaced = _played.Where(track => end - ends.GetValueOrDefault(track.Index) > TimeSpan.FromSeconds(1));
        var kinds = replaced.Select(track => track.Kind).ToList();
        _tracks.RemoveAll(track => _late.Contains(track) && kinds.Contains(track.Kind));
        return kinds.Count > 0 ? end : null;
    }

    private bool BeginsLate(TrackFormat track)
    {
        if (!_container.IsTransportStream || !(track.IsVideo || track.IsAudio))
            return false;
        var others = _container.Tracks.Where(other => other != track && other.Kind == track.Kind && other.IsDescribed);
        // FFmpeg finds a track that begins late only as it looks at the end of the file.
        var isUnseen = !track.IsDescribed && track.IsCodecKnown;
        bool Follows(TrackFormat other) =>
            other.Start < track.Start && other.Start + other.Duration <= track.Start + other.UsualFrameDuration;
        return others.Any(other => isUnseen || Follows(other));
    }

    private Dictionary<string, string> ReadMetadata()
    {
        var metadata = _container.Metadata;
        // Ogg keeps a song's tags on its track.
        if (Video is null)
        {
            foreach (var (key, value) in Audio!.Metadata)
                metadata.TryAdd(key, value);
        }
        return metadata;
    }

    private TimeSpan? StatedEnd()
    {
        if (_played.All(track => track.Duration is not null))
            return _played.Max(track => (track.Start ?? Origin) + track.Duration);
        // Matroska states when it ends, not how long it lasts.
        var start = _container.Start ?? TimeSpan.Zero;
        var isMatroska = _container.FormatName.StartsWith("matroska", StringComparison.Ordinal);
        var statesEnd = isMatroska && start > TimeSpan.Zero && _container.Duration > start;
        return statesEnd ? _container.Duration : start + _container.Duration;
    }

    private bool IsDoubtful(TimeSpan? duration, long bytes)
    {
        var isGuessed = _container.IsDurationGuessed && _container.FormatName != "wav";
        // What an Opus link states includes its encoder's delay, which would add up along a chain.
        var isLink = _part is not null;
        return duration is null
            || isGuessed
            || isLink
            || bytes < duration.Value.TotalSeconds * LowestCredibleBytesPerSecond;
    }
}
