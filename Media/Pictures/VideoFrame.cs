using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>One picture of a video. It stays valid until it is disposed, whatever the player does meanwhile.</summary>
public sealed class VideoFrame : IDisposable
{
    private static long _lastId;

    internal VideoFrame(
        Frame pixels,
        TimeSpan position,
        TimeSpan duration,
        Orientation orientation,
        double? pixelAspectRatio
    )
    {
        Pixels = pixels;
        Position = position;
        Duration = duration;
        Orientation = orientation;
        (Width, Height) = orientation.DisplaySize(pixels.Width, pixels.Height, pixelAspectRatio);
        Id = Interlocked.Increment(ref _lastId);
    }

    private VideoFrame(VideoFrame other, long id)
    {
        Pixels = other.Pixels.Clone();
        Position = other.Position;
        Duration = other.Duration;
        Orientation = other.Orientation;
        Width = other.Width;
        Height = other.Height;
        Id = id;
    }

    /// <summary>The width on display, with rotation and pixel aspect ratio applied.</summary>
    public int Width { get; }

    /// <summary>The height on display, with rotation and pixel aspect ratio applied.</summary>
    public int Height { get; }

    /// <summary>Where in the media this frame begins.</summary>
    public TimeSpan Position { get; }

    internal TimeSpan Duration { get; }

    internal Frame Pixels { get; }

    internal Orientation Orientation { get; }

    /// <summary>The same for a frame and its clones, and never 0.</summary>
    internal long Id { get; }

    /// <summary>
    /// The picture at its display size: rows of blue, green, red and unpremultiplied alpha bytes, with no padding.
    /// </summary>
    public byte[] ToBgra() => ToBgra(Width, Height);

    /// <summary>
    /// The picture stretched to a size: rows of blue, green, red and unpremultiplied alpha bytes, with no padding.
    /// </summary>
    public byte[] ToBgra(int width, int height)
    {
        PictureLimits.CheckArguments(width, height);
        var pixels = new byte[width * height * 4];
        CopyTo(pixels, width, height, width * 4);
        return pixels;
    }

    /// <summary>
    /// Writes the picture, upright and stretched to a size, as blue, green, red and unpremultiplied alpha bytes.
    /// </summary>
    /// <param name="destination">The rows, from the top.</param>
    /// <param name="width">The width in pixels.</param>
    /// <param name="height">The height in pixels.</param>
    /// <param name="stride">Bytes from the start of one row to the next.</param>
    public void CopyTo(Span<byte> destination, int width, int height, int stride)
    {
        ObjectDisposedException.ThrowIf(Pixels.IsClosed, this);
        PictureLimits.CheckArguments(width, height);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, width * 4);
        ArgumentOutOfRangeException.ThrowIfLessThan(
            destination.Length,
            (long)stride * (height - 1) + width * 4,
            nameof(destination)
        );

        var (a, b, c, d) = Orientation;
        using var converter = Orientation.SwapsSides
            ? new FrameConverter(height, width, isAccurate: true)
            : new FrameConverter(width, height, isAccurate: true);
        converter.Convert(this);
        var origin = (a + c < 0 ? (width - 1) * 4 : 0) + (b + d < 0 ? (height - 1) * stride : 0);
        for (var y = 0; y < converter.Pixels.Height; y++)
        {
            var row = converter.Pixels.Row<uint>(y);
            var start = origin + y * (c * 4 + d * stride);
            if (a == 1)
            {
                MemoryMarshal.AsBytes(row).CopyTo(destination[start..]);
                continue;
            }
            for (var x = 0; x < row.Length; x++)
                MemoryMarshal.Write(destination[(start + x * (a * 4 + b * stride))..], in row[x]);
        }
    }

    /// <summary>Gives the frame's memory back to the decoder.</summary>
    public void Dispose() => Pixels.Dispose();

    internal VideoFrame Clone() => new(this, Id);

    /// <summary>A clone that counts as another frame, for showing it again.</summary>
    internal VideoFrame CloneAsNew() => new(this, Interlocked.Increment(ref _lastId));
}
