using System.Buffers.Binary;
using System.Text;

namespace Footlight.Audio;

/// <summary>Steps over ID3v2 tags, and reads the user-defined texts of versions 2.3 and 2.4.</summary>
internal static class Id3Tag
{
    private const int HeaderBytes = 10;
    private const int MostFrames = 1000;

    /// <summary>Moves the stream past any tags at its position, and returns whether there were any.</summary>
    public static bool Skip(Stream stream, LoopTags? tags)
    {
        long first = stream.Position;
        long position = first;
        Span<byte> header = stackalloc byte[HeaderBytes];
        while (TryRead(stream, position, header) && header.StartsWith("ID3"u8))
        {
            long end = position + HeaderBytes + SevenBitSize(header[6..]);
            if (tags is not null && header[3] is 3 or 4)
                ReadTexts(stream, end, version: header[3], hasExtension: (header[5] & 0x40) != 0, tags);
            bool hasFooter = (header[5] & 0x10) != 0;
            position = end + (hasFooter ? HeaderBytes : 0);
        }
        stream.Position = position;
        return position > first;
    }

    private static void ReadTexts(Stream stream, long end, int version, bool hasExtension, LoopTags tags)
    {
        long SizeOf(ReadOnlySpan<byte> bytes) =>
            version == 4 ? SevenBitSize(bytes) : BinaryPrimitives.ReadUInt32BigEndian(bytes);

        Span<byte> header = stackalloc byte[HeaderBytes];
        Span<byte> text = stackalloc byte[LoopTags.LongestTag];
        long position = stream.Position;
        if (hasExtension && TryRead(stream, position, header))
            position += SizeOf(header) + (version == 4 ? 0 : sizeof(int));
        for (int count = 0; count < MostFrames && position + HeaderBytes <= end; count++)
        {
            if (!TryRead(stream, position, header) || header[0] == 0)
                return;
            long size = SizeOf(header[4..]);
            position += HeaderBytes;
            bool isWanted = header.StartsWith("TXXX"u8) && size is > 0 and <= LoopTags.LongestTag;
            if (isWanted && TryRead(stream, position, text[..(int)size]))
                AddText(text[..(int)size], tags);
            position += size;
        }
    }

    private static void AddText(ReadOnlySpan<byte> frame, LoopTags tags)
    {
        var encoding = frame switch
        {
            [2, ..] or [1, 0xFE, ..] => Encoding.BigEndianUnicode,
            [1, ..] => Encoding.Unicode,
            _ => Encoding.Latin1,
        };
        if (encoding.GetString(frame[1..]).Split('\0') is [var name, var value, ..])
            tags.Add(name, value.TrimStart('\uFEFF'));
    }

    private static int SevenBitSize(ReadOnlySpan<byte> bytes) =>
        (bytes[0] & 127) << 21 | (bytes[1] & 127) << 14 | (bytes[2] & 127) << 7 | bytes[3] & 127;

    private static bool TryRead(Stream stream, long position, Span<byte> bytes)
    {
        // A MemoryStream refuses a position past 2 GiB, which no real tag reaches.
        if (position > int.MaxValue && position > stream.Length)
            return false;
        stream.Position = position;
        return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
    }
}
