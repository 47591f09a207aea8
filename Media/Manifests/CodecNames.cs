namespace Footlight.Media;

/// <summary>Reads a list of formats as manifests write it (RFC 6381), such as "avc1.64001f,mp4a.40.2".</summary>
internal static class CodecNames
{
    /// <summary>FFmpeg's name for its video format, or null if it has none that we know.</summary>
    public static string? Video(string? codecs) =>
        Split(codecs).Select(VideoName).FirstOrDefault(name => name is not null);

    public static string? Audio(string? codecs) =>
        Split(codecs).Select(AudioName).FirstOrDefault(name => name is not null);

    public static bool AreAllAudio(string? codecs) =>
        Split(codecs) is [_, ..] all && Array.TrueForAll(all, codec => AudioName(codec) is not null);

    private static string[] Split(string? codecs) =>
        codecs?.ToLowerInvariant().Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        ?? [];

    private static string? VideoName(string codec) =>
        codec.Split('.')[0] switch
        {
            "avc1" or "avc3" or "dva1" or "dvav" => "h264",
            "hvc1" or "hev1" or "dvh1" or "dvhe" => "hevc",
            "vvc1" or "vvi1" => "vvc",
            "vp08" or "vp8" => "vp8",
            "vp09" or "vp9" => "vp9",
            "av01" => "av1",
            "mp4v" => "mpeg4",
            _ => null,
        };

    private static string? AudioName(string codec) =>
        codec.Split('.') switch
        {
            ["mp4a", "69" or "6b"] or ["mp4a", "40", "34"] or ["mp3"] => "mp3",
            ["mp4a", "a5"] or ["ac-3"] => "ac3",
            ["mp4a", "a6"] or ["ec-3"] => "eac3",
            ["mp4a", ..] => "aac",
            ["ac-4", ..] => "ac4",
            ["dtsc" or "dtse" or "dtsh" or "dtsl"] => "dts",
            ["opus" or "vorbis" or "flac" or "alac"] => codec,
            _ => null,
        };
}
