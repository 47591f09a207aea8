using System.Text;
using System.Text.RegularExpressions;

namespace Footlight.Media;

/// <summary>
/// Finds and reads SRT, WebVTT and ASS files. We work out the encoding; FFmpeg splits them into cues.
/// </summary>
internal static partial class SubtitleFile
{
    /// <summary>
    /// The files named as the video is, perhaps with a language before the extension: Film.srt, Film.de.vtt.
    /// </summary>
    public static List<(SubtitleSource Source, MediaTrack Track)> FindBeside(string video)
    {
        var stem = Path.GetFileNameWithoutExtension(video) + ".";
        try
        {
            return
            [
                .. from file in new FileInfo(video).Directory!.EnumerateFiles()
                let codec = CodecOf(file.Name)
                where codec is not null && file.Name.StartsWith(stem, StringComparison.OrdinalIgnoreCase)
                let labels = file.Name[stem.Length..].Split('.')[..^1]
                orderby labels.Length, file.Name.ToUpperInvariant()
                select (
                    new SubtitleSource(file.FullName),
                    new MediaTrack(codec, labels.FirstOrDefault(Language().IsMatch), file.Name)
                ),
            ];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            FFmpegLog.Warn($"{video}: Its folder could not be searched for subtitles: {e.Message}");
            return [];
        }
    }

    /// <summary>As far as its name tells.</summary>
    public static MediaTrack Describe(SubtitleSource source)
    {
        var name = source.FileName;
        var label = name?.Split('.') is [_, .., var last, _] && Language().IsMatch(last) ? last : null;
        return new MediaTrack(CodecOf(name) ?? "unknown", source.Language ?? label, source.Title ?? name);
    }

    /// <summary>Blocks until it has every cue. What it returns needs no disposing.</summary>
    public static CueDecoder Read(SubtitleSource source, NetworkOptions network, CancellationToken closing)
    {
        var text = ReadText(source.Location, network, closing);
        var format = FormatOf(text);
        var styleSheet = "";
        // FFmpeg 5.1 gives up at a STYLE or REGION block.
        if (format == "webvtt")
        {
            var blocks = text.Split("\n\n");
            styleSheet = string.Concat(blocks.Where(block => block.AsSpan().TrimStart().StartsWith("STYLE")));
            var kept = blocks.Where((block, index) => index == 0 || block.Contains("-->", StringComparison.Ordinal));
            text = string.Join("\n\n", kept);
        }
        var name = source.Location.Name;
        var utf8 = new StreamLocation(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text)), IsOwned: true);
        using var input = new MediaInput(utf8, NetworkOptions.Default, closing);
        using var container = new Container(input, format);
        using var decoder = TextCueDecoder.Open(container.Tracks[0], styleSheet, maxBytes: long.MaxValue)
            ?? throw input.Error(MediaFailureReason.UnsupportedCodec, $"This FFmpeg has no decoder for {format}.");
        var isEmpty = true;
        for (Packet? packet; (packet = container.Read()) is not null; packet.Dispose())
        {
            decoder.Add(packet);
            isEmpty = false;
        }
        return isEmpty
            ? throw input.Error(MediaFailureReason.NotMedia, "It holds no subtitles in SRT, WebVTT or ASS form.")
            : decoder;
    }

    private static string? CodecOf(string? name) =>
        Path.GetExtension(name)?.ToUpperInvariant() switch
        {
            ".SRT" => "subrip",
            ".VTT" => "webvtt",
            ".ASS" or ".SSA" => "ass",
            _ => null,
        };

    // The content decides, since files are often renamed.
    private static string FormatOf(string text)
    {
        if (text.StartsWith("WEBVTT", StringComparison.Ordinal))
            return "webvtt";
        return text.Contains("[Events]", StringComparison.OrdinalIgnoreCase) ? "ass" : "srt";
    }

    private static string ReadText(MediaLocation location, NetworkOptions network, CancellationToken closing)
    {
        if (location is RemoteLocation { Uri.Scheme: not ("http" or "https") } or MalformedLocation)
        {
            const string Advice = "Subtitles come from a path, or a well-formed file:, http: or https: address.";
            throw MediaException.About(location.Name, MediaFailureReason.UnsupportedSource, Advice);
        }

        using var input = new MediaInput(location, network, closing);
        try
        {
            var bytes = SubtitleSource.ReadJustPastLimit(input.Stream ?? Stream.Null);
            if (bytes.Length > SubtitleSource.MaxBytes)
                throw input.Error(MediaFailureReason.LimitExceeded, "The limit for a subtitle file is 32 MiB.");
            var text = TextEncodingDetector.Decode(bytes);
            return text.Replace("\0", "", StringComparison.Ordinal).ReplaceLineEndings("\n").TrimStart();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw input.Error(MediaFailureReason.ReadFailed, $"It could not be read: {e.Message}", e);
        }
    }

    [GeneratedRegex("^[A-Za-z]{2,3}([-_][A-Za-z]{2,4})?$")]
    private static partial Regex Language();
}
