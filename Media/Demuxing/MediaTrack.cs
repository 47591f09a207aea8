namespace Footlight.Media;

/// <summary>One video, sound or subtitle track.</summary>
public sealed class MediaTrack
{
    internal MediaTrack(string codec, string? language, string? title) => (Codec, Language, Title) = (codec, language, title);

    internal MediaTrack(StreamInfo stream)
        : this(stream.Codec, stream.Metadata.GetValueOrDefault("language") is not "und" and var language ? language : null, stream.Metadata.GetValueOrDefault("title"))
    {
        (Width, Height) = (stream.Orientation ?? Orientation.Upright).DisplaySize(stream.Width, stream.Height, stream.ContainerPixelShape ?? stream.CodedPixelShape);
        FrameRate = stream.IsVideo ? stream.FrameRate ?? 0 : 0;
        (Channels, SampleRate) = (stream.Channels, stream.SampleRate);
    }

    /// <summary>FFmpeg's name for the format, such as h264, aac or subrip.</summary>
    public string Codec { get; }

    /// <summary>The language's code as the file gives it, or null.</summary>
    public string? Language { get; }

    /// <summary>The track's title, or the name of a subtitle file, or null.</summary>
    public string? Title { get; }

    /// <summary>A video's width on display, with rotation and pixel shape applied; otherwise 0.</summary>
    public int Width { get; }

    /// <summary>A video's height on display, with rotation and pixel shape applied; otherwise 0.</summary>
    public int Height { get; }

    /// <summary>A video's usual frames a second; otherwise 0.</summary>
    public double FrameRate { get; }

    /// <summary>A sound's channels; otherwise 0.</summary>
    public int Channels { get; }

    /// <summary>A sound's samples a second; otherwise 0.</summary>
    public int SampleRate { get; }
}
