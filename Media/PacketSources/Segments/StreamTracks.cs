namespace Footlight.Media;

/// <summary>Describes the tracks that a manifest names, most of which have not been downloaded.</summary>
internal static class StreamTracks
{
    // Apart from the indexes of the tracks in a segment.
    private const int FirstSubtitleIndex = 1 << 16;

    /// <summary>True too where the manifest does not say.</summary>
    public static bool CanDecode(MediaVariant variant)
    {
        static bool HasDecoder(CodecParameters parameters) => new TrackFormat(parameters, 0).HasDecoder;
        var video = CodecNames.Video(variant.Codecs);
        var audio = CodecNames.Audio(variant.Codecs);
        return (video is null || HasDecoder(CodecParameters.ForVideo(video, [], 0, 0, null)))
            && (audio is null || HasDecoder(CodecParameters.ForAudio(audio, [], 0, 0)));
    }

    /// <param name="label">What the manifest says.</param>
    /// <param name="index">Its place.</param>
    /// <param name="playing">The default one, which stands in for what the manifest leaves out.</param>
    public static TrackFormat ForAudio(TrackLabel label, int index, TrackFormat playing)
    {
        var channels = label.Channels > 0 ? label.Channels : playing.Channels;
        return Describe(
            CodecParameters.ForAudio(label.Codec ?? playing.Codec, [], playing.SampleRate, channels),
            index,
            label
        );
    }

    public static TrackFormat ForSubtitles(TrackLabel label, int index) =>
        Describe(CodecParameters.ForSubtitles("webvtt"), FirstSubtitleIndex + index, label);

    private static TrackFormat Describe(CodecParameters parameters, int index, TrackLabel label)
    {
        Dictionary<string, string> tags = [];
        if (label.Name is { } name)
            tags["title"] = name;
        if (label.Language is { } language)
            tags["language"] = language;
        return new TrackFormat(parameters, index)
        {
            Metadata = tags,
            IsDefault = label.IsDefault,
            IsForced = label.IsForced,
        };
    }
}
