namespace Footlight.Media;

/// <summary>A whole JPEG file. Its bytes are valid until the scanner's next call.</summary>
internal readonly record struct JpegPicture(ReadOnlyMemory<byte> Bytes, int Width, int Height);

/// <summary>
/// Finds JPEG pictures in a stream by their own markers, so that each is whole with its last byte. What lies between
/// them is passed over: cameras get their boundaries and lengths wrong, or leave them out.
/// </summary>
/// <param name="stream">Never read further than it has to be.</param>
/// <param name="name">What to call it in a message.</param>
internal sealed class JpegScanner(Stream stream, string name)
{
    public const int MaxBytes = 32 << 20;

    private const int Marker = 0xFF;
    private const int StartOfImage = 0xD8;
    private const int EndOfImage = 0xD9;

    private byte[] _buffer = new byte[64 * 1024];
    private int _filled;
    private int _next;

    /// <summary>The stream ended with a multipart message's last boundary, so it was not cut off.</summary>
    public bool HasEndedProperly { get; private set; }

    /// <summary>Null at the end of the stream.</summary>
    public JpegPicture? Read()
    {
        _buffer.AsSpan(_next.._filled).CopyTo(_buffer);
        _filled -= _next;
        _next = 0;
        int? start = null;
        var size = (Width: 0, Height: 0);
        while (NextMarker() is { } marker)
        {
            // A picture that was cut off gives way to the next.
            if (marker == StartOfImage)
            {
                start = _next - 2;
                size = default;
            }
            else if (marker == EndOfImage && start is { } first && size.Width > 0)
            {
                return new JpegPicture(_buffer.AsMemory(first.._next), size.Width, size.Height);
            }
            else if (start is not null && marker is >= 0xC0 and not (>= 0xD0 and <= EndOfImage))
            {
                if (!Fill(_next + 2) || !Fill(_next + NumberAt(_next)))
                    break;
                var isFrameHeader = marker is <= 0xCF and not (0xC4 or 0xC8 or 0xCC);
                if (isFrameHeader && NumberAt(_next) >= 7)
                    size = (NumberAt(_next + 5), NumberAt(_next + 3));
                _next += NumberAt(_next);
            }
        }
        HasEndedProperly = start is null && _buffer.AsSpan(0, _filled).TrimEnd("\r\n"u8).EndsWith("--"u8);
        _next = _filled;
        return null;
    }

    private int NumberAt(int offset) => (_buffer[offset] << 8) | _buffer[offset + 1];

    private int? NextMarker()
    {
        while (Fill(_next + 2))
        {
            var found = _buffer.AsSpan(_next..(_filled - 1)).IndexOf((byte)Marker);
            _next = found < 0 ? _filled - 1 : _next + found + 1;
            if (found >= 0 && _buffer[_next] != Marker)
                return _buffer[_next++];
        }
        return null;
    }

    private bool Fill(int wanted)
    {
        while (_filled < wanted)
        {
            if (_filled == MaxBytes)
            {
                var cause = $"It sent {MaxBytes >> 20} MiB without a whole JPEG picture, which is the limit.";
                throw MediaException.About(name, MediaFailureReason.LimitExceeded, cause);
            }
            if (_filled == _buffer.Length)
                Array.Resize(ref _buffer, 2 * _filled);
            var count = stream.Read(_buffer.AsSpan(_filled));
            if (count == 0)
                return false;
            _filled += count;
        }
        return true;
    }
}
