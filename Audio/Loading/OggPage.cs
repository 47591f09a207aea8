using System.Buffers.Binary;

namespace Footlight.Audio;

/// <summary>One page of an Ogg file at a time (RFC 3533).</summary>
internal sealed class OggPage(Stream stream)
{
    private const int HeaderBytes = 27;
    private const int ChecksumAt = 22;
    private static readonly uint[] ChecksumTable = [.. Enumerable.Range(0, 256).Select(ChecksumOfByte)];

    private readonly byte[] _bytes = new byte[HeaderBytes + 255 + 255 * 255];
    private int _length;

    public long Start { get; private set; }

    public long End => Start + _length;

    public bool ContinuesPacket => (_bytes[5] & 1) != 0;

    public bool BeginsStream => (_bytes[5] & 2) != 0;

    public bool EndsStream => (_bytes[5] & 4) != 0;

    /// <summary>The count of frames up to the last packet that ends here.</summary>
    public long Granule => BinaryPrimitives.ReadInt64LittleEndian(_bytes.AsSpan(6));

    public int Serial => BinaryPrimitives.ReadInt32LittleEndian(_bytes.AsSpan(14));

    public int Sequence => BinaryPrimitives.ReadInt32LittleEndian(_bytes.AsSpan(18));

    /// <summary>The size of each segment. One of less than 255 ends a packet.</summary>
    public ReadOnlySpan<byte> Segments => _bytes.AsSpan(HeaderBytes, _bytes[HeaderBytes - 1]);

    public ReadOnlySpan<byte> Body => _bytes.AsSpan((HeaderBytes + Segments.Length).._length);

    public static uint Checksum(ReadOnlySpan<byte> page)
    {
        uint sum = 0;
        foreach (byte value in page)
            sum = sum << 8 ^ ChecksumTable[sum >> 24 ^ value];
        return sum;
    }

    /// <summary>Returns false where the file is cut off, or has only something else left, such as a tag.</summary>
    public bool TryRead(long position)
    {
        Start = stream.Position = position;
        _length = 0;
        if (!TryAppend(HeaderBytes))
            return false;
        if (!_bytes.AsSpan().StartsWith("OggS\0"u8))
            return HasPageAfter(position) ? throw Broken() : false;
        if (!TryAppend(Segments.Length))
            return false;
        int bodyBytes = 0;
        foreach (byte size in Segments)
            bodyBytes += size;
        if (!TryAppend(bodyBytes))
            return HasPageAfter(position + 1) ? throw Broken() : false;

        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(ChecksumAt));
        _bytes.AsSpan(ChecksumAt, sizeof(uint)).Clear();
        return Checksum(_bytes.AsSpan(0, _length)) == stated ? true : throw Broken();
    }

    private static uint ChecksumOfByte(int value)
    {
        uint sum = (uint)value << 24;
        for (int bit = 0; bit < 8; bit++)
            sum = sum << 1 ^ (sum >> 31) * 0x04C11DB7;
        return sum;
    }

    private AudioException Broken() => AudioException.Damaged("Ogg", $"its page at byte {Start} is corrupt");

    private bool TryAppend(int count)
    {
        _length += count;
        return stream.ReadAtLeast(_bytes.AsSpan(_length - count, count), count, throwOnEndOfStream: false) == count;
    }

    private bool HasPageAfter(long position)
    {
        var pattern = "OggS\0"u8;
        for (int count = _bytes.Length; count == _bytes.Length; position += count - pattern.Length)
        {
            stream.Position = position;
            count = stream.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false);
            if (_bytes.AsSpan(0, count).IndexOf(pattern) >= 0)
                return true;
        }
        return false;
    }
}
