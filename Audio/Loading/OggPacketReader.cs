using System.Buffers;

namespace Footlight.Audio;

/// <summary>The packets of one stream of an Ogg file.</summary>
/// <param name="page">Holds that stream's first page.</param>
internal sealed class OggPacketReader(OggPage page) : IPacketReader
{
    // Room for cover art among the comments.
    private const int LongestPacket = 64 << 20;
    private const int FullSegment = 255;

    private readonly int _serial = page.Serial;
    private readonly ArrayBufferWriter<byte> _packet = new();
    private int _segment;
    private int _offset;
    private bool _hasEnded;

    /// <summary>The page's place in the file, and in the low byte the segment.</summary>
    public long Position
    {
        get => page.Start << 8 | (uint)_segment;
        set
        {
            _hasEnded = !page.TryRead(value >> 8);
            _offset = 0;
            for (_segment = 0; _segment < Math.Min(value & 0xFF, page.Segments.Length); _segment++)
                _offset += page.Segments[_segment];
        }
    }

    /// <summary>The page's count of frames, if the packet just read is the last to end on it.</summary>
    public long? Granule =>
        page.Granule < 0 || page.Segments[_segment..].ContainsAnyExcept((byte)FullSegment) ? null : page.Granule;

    public bool IsOnLastPage => page.EndsStream;

    public bool TryRead(out ReadOnlySpan<byte> packet)
    {
        _packet.ResetWrittenCount();
        packet = [];
        for (int size = FullSegment; size == FullSegment; _offset += size)
        {
            while (!_hasEnded && _segment == page.Segments.Length)
                _hasEnded = !TryTurnPage();
            if (_hasEnded)
                return false;
            if (_packet.WrittenCount > LongestPacket)
                throw new AudioException(
                    AudioFailureReason.LimitExceeded,
                    "The Ogg file has a packet past the limit of 64 MiB. Remove its cover art."
                );
            size = page.Segments[_segment++];
            _packet.Write(page.Body.Slice(_offset, size));
        }
        packet = _packet.WrittenSpan;
        return true;
    }

    private bool TryTurnPage()
    {
        int sequence = page.Sequence;
        bool isHeader = page.Granule == 0;
        do
        {
            if (!page.TryRead(page.End))
                return false;
            // The first pages of all the streams that play together come before any other.
            if (page.BeginsStream && sequence > 0)
                throw AudioException.Unsupported("The Ogg file is a chain of several recordings.");
        } while (page.Serial != _serial);
        // A recording of a broadcast joins the sound anywhere after the headers.
        bool mayJump = isHeader && _packet.WrittenCount == 0;
        bool follows = page.Sequence == sequence + 1 && page.ContinuesPacket == (_packet.WrittenCount > 0);
        if (!follows && !mayJump)
            throw AudioException.Damaged("Ogg", $"a page is missing before byte {page.Start}");
        _segment = 0;
        _offset = 0;
        for (bool isRest = !follows && page.ContinuesPacket; isRest && _segment < page.Segments.Length; _segment++)
        {
            _offset += page.Segments[_segment];
            isRest = page.Segments[_segment] == FullSegment;
        }
        return true;
    }
}
