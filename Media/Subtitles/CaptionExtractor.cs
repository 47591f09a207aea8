namespace Footlight.Media;

/// <summary>
/// Takes CEA-608 captions from video packets, as ATSC A/53 carries them, and sorts them by time and by channel. Unlike
/// the frames, the packets are all seen, even where decoding skips some. For one thread at a time.
/// </summary>
/// <param name="decoderOf">
/// Gives the decoder of a channel from 1 to 4, and is first called when that is first used.
/// </param>
internal sealed class CaptionExtractor(Func<int, CueDecoder?> decoderOf)
{
    private const int MostReordering = 16;
    private const int TripleSize = 3;
    private const byte FirstFieldMarker = 0xFC;

    // A control code's bit for the second channel of its field, with the parity bit that then changes too.
    private const byte SecondChannel = 0x08;
    private const byte Parity = 0x80;

    private readonly SortedList<TimeSpan, byte[]> _pending = [];

    // The channel that each of the two fields is writing to, or 0 for something that is not captions.
    private readonly int[] _channels = new int[2];
    private readonly bool[] _isTextService = new bool[5];
    private TimeSpan? _releasedUntil;

    private static ReadOnlySpan<byte> Signature => "GA94\u0003"u8;

    public void Add(Packet video)
    {
        if (video.Track.Codec is not ("h264" or "hevc" or "mpeg2video" or "av1") || video.Time is not { } time)
            return;
        if (!(time <= _releasedUntil) && Find(video.Bytes) is { Length: > 0 } triples)
            _pending[time] = triples;
        while (_pending.Count > MostReordering || (_pending.Count > 0 && _pending.Keys[0] <= video.DecodedAt))
        {
            Release(_pending.Keys[0], _pending.Values[0], video.Track);
            _pending.RemoveAt(0);
        }
    }

    public void Reset()
    {
        _pending.Clear();
        Array.Clear(_channels);
        Array.Clear(_isTextService);
        _releasedUntil = null;
    }

    /// <summary>Every cc_data triple in a packet. None can hold a start code, so none has been escaped.</summary>
    internal static byte[] Find(ReadOnlySpan<byte> packet)
    {
        List<byte>? triples = null;
        while (packet.IndexOf(Signature) is >= 0 and var at)
        {
            // ITU-T T.35 codes for ATSC, or MPEG-2's start code of user data.
            var isCaptions = packet[..at] is [.., 0xB5, 0x00, 0x31] or [.., 0x00, 0x01, 0xB2];
            packet = packet[(at + Signature.Length)..];
            if (!isCaptions || packet is not [var flags, _, .. var data])
                continue;
            var count = Math.Min(flags & 0x1F, data.Length / TripleSize);
            (triples ??= []).AddRange(data[..(count * TripleSize)]);
        }
        return triples?.ToArray() ?? [];
    }

    private void Release(TimeSpan time, byte[] triples, TrackFormat track)
    {
        _releasedUntil = time;
        foreach (var triple in triples.Chunk(TripleSize))
        {
            // Valid, and for one of the two fields rather than for CEA-708.
            if ((triple[0] & 0x06) != 0x04 || ((triple[1] | triple[2]) & ~Parity) == 0)
                continue;
            var first = triple[1] & ~Parity;
            var channel = Route(field: triple[0] & 1, first, triple[2] & ~Parity);
            if (channel == 0 || decoderOf(channel) is not { } decoder)
                continue;

            // FFmpeg's decoder knows only the first channel, so each is given as that.
            using var packet = Packet.Create(track, TripleSize, isKey: true);
            packet.ShownAt = time;
            packet.Bytes[0] = FirstFieldMarker;
            packet.Bytes[1] = (byte)(first is >= 0x18 and < 0x20 ? triple[1] ^ (SecondChannel | Parity) : triple[1]);
            packet.Bytes[2] = triple[2];
            decoder.Add(packet);
        }
    }

    /// <summary>The channel that a pair of bytes is for, or 0.</summary>
    private int Route(int field, int first, int second)
    {
        // Extended data services, such as a programme's name.
        if (first is > 0 and < 0x10)
            return _channels[field] = 0;
        if (first is >= 0x10 and < 0x20)
        {
            var channel = _channels[field] = 1 + 2 * field + ((first & SecondChannel) == 0 ? 0 : 1);
            var isCommand = (first & ~SecondChannel) is 0x14 or 0x15;
            if (isCommand && second is 0x2A or 0x2B)
                _isTextService[channel] = true;
            else if (isCommand && second is 0x20 or 0x25 or 0x26 or 0x27 or 0x29)
                _isTextService[channel] = false;
        }
        return _isTextService[_channels[field]] ? 0 : _channels[field];
    }
}
