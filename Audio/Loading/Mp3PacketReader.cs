namespace Footlight.Audio;

/// <summary>The frames of an MP3 file. Tags and other bytes between them are stepped over.</summary>
internal sealed class Mp3PacketReader(Stream stream) : IPacketReader
{
    // So many frames in a row do not come by chance, as in a picture.
    private const int ConvincingFrames = 4;
    private const int LookAheadBytes = (ConvincingFrames + 1) * Mp3Header.LongestFrame;

    private readonly byte[] _window = new byte[4 * LookAheadBytes];
    private long _windowStart = long.MaxValue;
    private int _windowLength;
    private Mp3Header? _format;

    public long Position { get; set; }

    /// <summary>Moves to the first frame, if that is within some bytes, and returns its header.</summary>
    public Mp3Header? FindFirst(int mostSkipped) => _format = Find(Position + mostSkipped);

    public bool TryRead(out ReadOnlySpan<byte> packet)
    {
        packet = [];
        var header = Mp3Header.TryRead(BytesAt(Position));
        if (header?.HasFormatOf(_format!.Value) != true)
            header = Find(long.MaxValue);
        if (header is not { } found || BytesAt(Position).Length < found.Length)
            return false;
        if (!found.HasFormatOf(_format!.Value))
            throw AudioException.Unsupported("The MP3 file changes its sample rate or channels partway.");
        packet = BytesAt(Position)[..found.Length];
        Position += found.Length;
        return true;
    }

    private static bool StartsRun(ReadOnlySpan<byte> bytes, Mp3Header first, bool isExpected)
    {
        for (int count = 0; count < ConvincingFrames; count++)
        {
            // A very short file has fewer, and nothing but a tag after them.
            if (Mp3Header.TryRead(bytes) is not { } header || !header.HasFormatOf(first))
                return isExpected && (bytes.IsEmpty || bytes.StartsWith("TAG"u8) || bytes.StartsWith("APETAGEX"u8));
            if (header.Length > bytes.Length)
                return isExpected && count > 0;
            bytes = bytes[header.Length..];
        }
        return true;
    }

    private Mp3Header? Find(long limit)
    {
        for (long start = Position; Position <= limit && BytesAt(Position) is { IsEmpty: false } bytes; )
        {
            if (Mp3Header.TryRead(bytes) is { } header && StartsRun(bytes, header, isExpected: Position == start))
                return header;
            int next = bytes[1..].IndexOf((byte)0xFF);
            Position += next < 0 ? bytes.Length : next + 1;
        }
        return null;
    }

    /// <summary>At least the look-ahead, unless the file ends first.</summary>
    private ReadOnlySpan<byte> BytesAt(long position)
    {
        bool holdsEnd = _windowLength < _window.Length;
        if (position < _windowStart || (!holdsEnd && position + LookAheadBytes > _windowStart + _windowLength))
        {
            _windowStart = stream.Position = position;
            _windowLength = stream.ReadAtLeast(_window, _window.Length, throwOnEndOfStream: false);
        }
        return _window.AsSpan((int)Math.Min(position - _windowStart, _windowLength).._windowLength);
    }
}
