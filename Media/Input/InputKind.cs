using System.Buffers.Binary;
using System.Text;

namespace Footlight.Media;

internal enum InputKind
{
    /// <summary>Whatever FFmpeg makes of it.</summary>
    Container,

    /// <summary>An HLS playlist, or a plain list of addresses.</summary>
    Playlist,

    Dash,

    /// <summary>JPEG pictures, each sent as it is taken.</summary>
    MotionJpeg,
}

/// <summary>Tells from its first bytes what an input is.</summary>
internal static class InputSniffer
{
    private const int TransportPacketSize = 188;

    /// <param name="head">The first few hundred bytes.</param>
    /// <param name="path">Its extension decides only for text that has no signature.</param>
    /// <param name="contentType">The same.</param>
    public static InputKind KindOf(ReadOnlySpan<byte> head, string path, string contentType)
    {
        if (contentType == "multipart/x-mixed-replace")
            return InputKind.MotionJpeg;
        if (head.ContainsAnyInRange((byte)0, (byte)8))
            return InputKind.Container;

        var text = Encoding.UTF8.GetString(head).TrimStart('\uFEFF').TrimStart();
        var extension = Path.GetExtension(path).ToUpperInvariant();
        if (text.StartsWith('<'))
        {
            var isNamedDash = extension == ".MPD" || contentType == "application/dash+xml";
            return isNamedDash || text.Contains("<MPD", StringComparison.Ordinal)
                ? InputKind.Dash
                : InputKind.Container;
        }
        var isPlaylist =
            text.StartsWith("#EXTM3U", StringComparison.Ordinal)
            || text.StartsWith("[playlist]", StringComparison.OrdinalIgnoreCase)
            || extension is ".M3U" or ".M3U8"
            || contentType.EndsWith("mpegurl", StringComparison.Ordinal);
        return isPlaylist ? InputKind.Playlist : InputKind.Container;
    }

    public static bool IsHls(string playlist) =>
        ((string[])["TARGETDURATION", "STREAM-INF", "MEDIA-SEQUENCE", "ENDLIST"]).Any(tag =>
            playlist.Contains($"#EXT-X-{tag}", StringComparison.Ordinal)
        );

    public static bool IsTransportStream(ReadOnlySpan<byte> head) =>
        head.Length > TransportPacketSize && head[0] == 'G' && head[TransportPacketSize] == 'G';

    public static bool IsMp4OrWebm(ReadOnlySpan<byte> head)
    {
        var box = head.Length >= 8 ? Encoding.Latin1.GetString(head[4..8]) : "";
        return box is "ftyp" or "styp" or "moov" or "moof" or "sidx" || head is [0x1A, 0x45, 0xDF, 0xA3, ..];
    }

    /// <summary>
    /// Ogg, MPEG-TS, MP3 and AAC play from their start on, though FFmpeg looks at their end if it can.
    /// </summary>
    public static bool NeedsNoIndex(ReadOnlySpan<byte> head) =>
        head.StartsWith("OggS"u8) || head.StartsWith("ID3"u8) || head is [0xFF, >= 0xE0, ..] || IsTransportStream(head);

    /// <summary>An MP4 whose samples come before its index cannot be played without going back.</summary>
    public static bool HasIndexAtEnd(ReadOnlySpan<byte> head)
    {
        while (head.Length >= 8 && !head[4..].StartsWith("moov"u8))
        {
            if (head[4..].StartsWith("mdat"u8))
                return true;
            head = head[(int)Math.Clamp(BinaryPrimitives.ReadUInt32BigEndian(head), 8, head.Length)..];
        }
        return false;
    }
}
