namespace Footlight.Media;

/// <summary>What a source holds.</summary>
public sealed class MediaInfo
{
    internal MediaInfo(SourceInfo source, IReadOnlyList<MediaTrack> subtitles)
    {
        Format = source.Format;
        Duration = source.Duration ?? TimeSpan.Zero;
        VideoTracks = [.. source.VideoTracks.Select(track => new MediaTrack(track))];
        VideoTrack = VideoTracks.ElementAtOrDefault(source.DefaultTracks.Video ?? -1);
        AudioTracks = [.. source.AudioTracks.Select(track => new MediaTrack(track))];
        SubtitleTracks = subtitles;
        Variants = source.Variants;
        StationName = source.StationName;
        CoverArt = source.CoverArt;
        Metadata = source.Metadata;
        Chapters =
        [
            .. source.Chapters.Select(chapter => new TimelineMarker
            {
                Time = chapter.Start,
                Type = TimelineMarker.ChapterType,
                Text = chapter.Title,
            }),
        ];
    }

    /// <summary>FFmpeg's name for the container, such as "matroska,webm".</summary>
    public string Format { get; }

    /// <summary>The length, or zero where it is not known, as for a live stream.</summary>
    public TimeSpan Duration { get; }

    /// <summary>The video track that plays unless another is chosen, or null. Cover art is not a video track.</summary>
    public MediaTrack? VideoTrack { get; }

    /// <summary>The video tracks, in the order that <see cref="MediaPlayer.VideoStreamIndex"/> counts them.</summary>
    public IReadOnlyList<MediaTrack> VideoTracks { get; }

    /// <summary>The sound tracks, in the order that <see cref="MediaPlayer.AudioStreamIndex"/> counts them.</summary>
    public IReadOnlyList<MediaTrack> AudioTracks { get; }

    /// <summary>
    /// The embedded text subtitles, then the subtitle files beside the video, as
    /// <see cref="MediaPlayer.SubtitleStreamIndex"/> counts them.
    /// </summary>
    public IReadOnlyList<MediaTrack> SubtitleTracks { get; }

    /// <summary>The qualities of an HLS or DASH stream, from the lowest bit rate up. Otherwise empty.</summary>
    public IReadOnlyList<MediaVariant> Variants { get; }

    /// <summary>The name that an Icecast or SHOUTcast radio station gives itself, or null.</summary>
    public string? StationName { get; }

    /// <summary>The chapters.</summary>
    public IReadOnlyList<TimelineMarker> Chapters { get; }

    /// <summary>Tags such as title, artist and creation_time. Keys match in any case.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; }

    /// <summary>The embedded cover as an image file, usually JPEG or PNG. Empty when there is none.</summary>
    public ReadOnlyMemory<byte> CoverArt { get; }
}
