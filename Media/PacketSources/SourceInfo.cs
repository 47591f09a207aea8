using System.Collections.ObjectModel;

namespace Footlight.Media;

/// <summary>What a packet source holds, as far as is known when it opens. It never changes.</summary>
/// <param name="Name">Safe to show.</param>
/// <param name="Format">FFmpeg's name for the container.</param>
internal sealed record SourceInfo(string Name, string Format)
{
    public IReadOnlyList<TrackFormat> VideoTracks { get; init; } = [];

    public IReadOnlyList<TrackFormat> AudioTracks { get; init; } = [];

    public IReadOnlyList<TrackFormat> SubtitleTracks { get; init; } = [];

    /// <summary>Files that come with it, such as fonts for its subtitles.</summary>
    public IReadOnlyList<TrackFormat> Attachments { get; init; } = [];

    public TrackSelection DefaultTracks { get; init; }

    public TimeSpan? Duration { get; init; }

    /// <summary>How much of the beginning is left out: the uncut media's position at position 0.</summary>
    public TimeSpan ClipStart { get; init; }

    public bool CanSeek { get; init; }

    /// <summary>It goes on whether or not we read it.</summary>
    public bool IsLive { get; init; }

    /// <summary>A camera or feed whose packets come as they are made, so it can play with little delay.</summary>
    public bool IsRealTime { get; init; }

    /// <summary>
    /// HLS or DASH: only the chosen subtitles are read, and each segment repeats the cues that still show.
    /// </summary>
    public bool IsSegmented { get; init; }

    /// <summary>Where to begin unless the app has asked for a position: in a live window, its end.</summary>
    public TimeSpan StartPosition { get; init; }

    /// <summary>The qualities of an HLS or DASH stream, from the lowest bit rate up.</summary>
    public IReadOnlyList<MediaVariant> Variants { get; init; } = [];

    public string? StationName { get; init; }

    /// <summary>The one part that changes. Null where the source has no use for it.</summary>
    public StreamLink? Link { get; init; }

    /// <summary>Its bytes arrive over time, so playback should buffer before it starts.</summary>
    public bool IsSlow { get; init; }

    public string? FilePath { get; init; }

    /// <summary>The average, where all of the bytes are at hand.</summary>
    public double? BytesPerSecond { get; init; }

    /// <summary>How much to buffer when the app has not said.</summary>
    public TimeSpan? BufferingTime { get; init; }

    /// <summary>The media fails when this much of a track decodes to nothing. Null plays past any damage.</summary>
    public TimeSpan? MostUndecodable { get; init; }

    /// <summary>FFmpeg went by the file's extension, and found nothing of that kind in it.</summary>
    public bool IsNamedAsMediaOnly { get; init; }

    public IReadOnlyDictionary<string, string> Metadata { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public IReadOnlyList<Chapter> Chapters { get; init; } = [];

    public byte[]? CoverArt { get; init; }

    public TrackFormat? DefaultVideo => DefaultTracks.Video is { } index ? VideoTracks[index] : null;

    public TrackFormat? DefaultAudio => DefaultTracks.Audio is { } index ? AudioTracks[index] : null;

    public bool HasVideo => VideoTracks.Count > 0;

    public bool HasAudio => AudioTracks.Count > 0;

    /// <summary>The tracks asked for, where there are such; otherwise the default ones.</summary>
    public TrackSelection Choose(int? video, int? audio) =>
        new(
            video >= 0 && video < VideoTracks.Count ? video : DefaultTracks.Video,
            audio >= 0 && audio < AudioTracks.Count ? audio : DefaultTracks.Audio
        );

    public MediaException Error(MediaFailureReason reason, string cause, Exception? inner = null) =>
        MediaException.About(Name, reason, cause, inner);

    public MediaException NoDecoderFor(TrackFormat track)
    {
        if (track.HasDecoder)
        {
            var damaged = $"Its {track.Codec} track is damaged, or of a kind that FFmpeg's decoder refuses.";
            return Error(MediaFailureReason.DecodingFailed, damaged);
        }

        var kind = track.IsVideo ? "video" : "sound";
        var tag = track.CodecTag is null ? "" : $" ('{track.CodecTag}')";
        var cause = track.IsCodecKnown
            ? $"This FFmpeg has no decoder for its {track.Codec} track. Install a fuller build of FFmpeg."
            : $"Its {kind} is in a format{tag} that this FFmpeg does not know. Convert it, or try a newer FFmpeg.";
        return Error(MediaFailureReason.UnsupportedCodec, cause);
    }

    public MediaException NothingDecoded(string part)
    {
        const string Misnamed = "It is not the video or sound that its name suggests.";
        const string Causes = "It is damaged, cut off or encrypted.";
        return IsNamedAsMediaOnly
            ? Error(MediaFailureReason.NotMedia, $"{Misnamed} Check that it is the right file, and whole.")
            : Error(MediaFailureReason.DecodingFailed, $"None of its {part} could be decoded. {Causes}");
    }
}
