namespace Footlight.Media;

/// <summary>One quality of an HLS or DASH stream, as its manifest describes it.</summary>
public sealed class MediaVariant
{
    internal MediaVariant(long bitRate, int width = 0, int height = 0, double frameRate = 0, string? codecs = null)
    {
        BitRate = bitRate;
        Width = width;
        Height = height;
        FrameRate = frameRate;
        Codecs = codecs;
    }

    /// <summary>The bits a second that it needs, with its sound.</summary>
    public long BitRate { get; }

    /// <summary>The picture's width, or 0 where it is not stated.</summary>
    public int Width { get; }

    /// <summary>The picture's height, or 0 where it is not stated.</summary>
    public int Height { get; }

    /// <summary>Frames a second, or 0 where that is not stated.</summary>
    public double FrameRate { get; }

    /// <summary>Its formats, such as "avc1.64001f,mp4a.40.2", or null.</summary>
    public string? Codecs { get; }
}
