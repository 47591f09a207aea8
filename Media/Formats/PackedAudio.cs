using System.Buffers.Binary;

namespace Footlight.Media;

/// <summary>An HLS segment of bare sound frames, after ID3 tags that give their time (RFC 8216, section 3.4).</summary>
/// <param name="Frames">What follows the tags: all of any other kind of segment.</param>
/// <param name="Timestamp">That of the first frame, if it is given.</param>
internal readonly record struct PackedAudio(ReadOnlyMemory<byte> Frames, TimeSpan? Timestamp)
{
    private const int HeaderSize = 10;
    private const int HasFooter = 0x10;

    private static ReadOnlySpan<byte> Owner => "com.apple.streaming.transportStreamTimestamp\0"u8;

    public static PackedAudio Split(ReadOnlyMemory<byte> segment)
    {
        TimeSpan? timestamp = null;
        while (segment.Length >= HeaderSize && segment.Span.StartsWith("ID3"u8))
        {
            var bytes = segment.Span;
            var size = 0;
            foreach (var digit in bytes[6..HeaderSize])
                size = (size << 7) | (digit & 0x7F);
            var length = Math.Min(bytes.Length, size + ((bytes[5] & HasFooter) == 0 ? 1 : 2) * HeaderSize);
            timestamp ??= FindTimestamp(bytes[..length]);
            segment = segment[length..];
        }
        return new PackedAudio(segment, timestamp);
    }

    private static TimeSpan? FindTimestamp(ReadOnlySpan<byte> tag)
    {
        var at = tag.IndexOf(Owner);
        if (at < 0 || !BinaryPrimitives.TryReadInt64BigEndian(tag[(at + Owner.Length)..], out var ticks))
            return null;
        return TimeSpan.FromSeconds((ticks & ((1L << 33) - 1)) / 90_000.0);
    }
}
