using System.Buffers.Binary;

namespace Footlight.Media;

/// <summary>Reads the index of a representation that is one file: an MP4's sidx box, or a WebM's cues.</summary>
internal static class FileIndex
{
    private const long WebmSegment = 0x18538067;
    private const long WebmInfo = 0x1549A966;
    private const long WebmTimestampScale = 0x2AD7B1;
    private const long WebmCues = 0x1C53BB6B;
    private const long WebmCueTime = 0xB3;
    private const long WebmCuePositions = 0xB7;
    private const long WebmClusterPosition = 0xF1;
    private const long NanosecondsPerSecond = 1_000_000_000;

    /// <param name="file">The whole file, with the range of its index.</param>
    /// <param name="index">The index's bytes.</param>
    /// <param name="header">The file's first bytes.</param>
    /// <param name="origin">The timestamp at the period's start.</param>
    /// <param name="errors">For an index that is damaged.</param>
    public static SegmentIndex Read(Resource file, byte[] index, byte[] header, TimeSpan origin, ManifestErrors errors)
    {
        SegmentTimeline timeline = new();
        List<ByteRange> ranges = [];
        void Add(long time, long? duration, ByteRange range)
        {
            var isOrdered = time >= 0 && time < long.MaxValue / 4 && (timeline.IsEmpty || time == timeline.End);
            if (!isOrdered || duration <= 0 || range.Start < 0 || range.Length <= 0)
                throw new InvalidDataException();
            timeline.Add(time, duration ?? long.MaxValue / 4, 1);
            ranges.Add(range);
        }

        try
        {
            var place = file.Range!.Value.Start;
            var timescale = header is [0x1A, 0x45, 0xDF, 0xA3, ..]
                ? ReadCues(index, place, header, Add)
                : ReadSidx(index, place, Add);
            return timescale > 0 && ranges.Count > 0
                ? new SegmentIndex(timeline, timescale, origin, entry => file with { Range = ranges[(int)entry.Index] })
                : throw new InvalidDataException();
        }
        catch (InvalidDataException e)
        {
            throw errors.Malformed("the index of a file that it names is damaged", e);
        }
    }

    // ISO/IEC 14496-12, section 8.16.3. Returns the timescale.
    private static long ReadSidx(byte[] bytes, long place, Action<long, long?, ByteRange> add)
    {
        var box = Mp4Boxes.In(bytes).FirstOrDefault(box => box.Type == "sidx");
        var rest = box.Body;
        long Take(int size)
        {
            var field = rest.Length >= size ? rest.Span[..size] : throw new InvalidDataException();
            rest = rest[size..];
            return size == 8 ? BinaryPrimitives.ReadInt64BigEndian(field) : BinaryPrimitives.ReadUInt32BigEndian(field);
        }

        var width = Take(4) >> 24 == 0 ? 4 : 8;
        Take(4);
        var timescale = Take(4);
        var time = Take(width);
        var offset = place + box.End + Take(width);
        for (var count = Take(4) & 0xFFFF; count > 0; count--)
        {
            var size = Take(4) & int.MaxValue;
            var duration = Take(4);
            Take(4);
            if (duration > 0)
                add(time, duration, new ByteRange(offset, offset + size));
            time += duration;
            offset += size;
        }
        return timescale;
    }

    // Matroska, RFC 9559, section 22. Returns the timescale.
    private static long ReadCues(byte[] bytes, long place, byte[] header, Action<long, long?, ByteRange> add)
    {
        var segment = Find(header, WebmSegment) ?? throw new InvalidDataException();
        var info = Find(segment.Body, WebmInfo)?.Body ?? default;
        var nanoseconds = Find(info, WebmTimestampScale)?.Number ?? 1_000_000;
        List<(long Time, long Offset)> cues = [];
        foreach (var point in Elements(Find(bytes, WebmCues)?.Body ?? default))
        {
            var offset = Find(Find(point.Body, WebmCuePositions)?.Body ?? default, WebmClusterPosition)?.Number;
            var isNewCluster = offset is not null && (cues.Count == 0 || segment.Start + offset > cues[^1].Offset);
            if (isNewCluster && Find(point.Body, WebmCueTime) is { } time)
                cues.Add((time.Number, segment.Start + offset!.Value));
        }

        foreach (var (i, (time, offset)) in cues.Index())
        {
            var isLast = i == cues.Count - 1;
            var end = offset < place ? place : segment.Start + segment.Size;
            add(
                time,
                isLast ? null : cues[i + 1].Time - time,
                new ByteRange(offset, isLast ? end : cues[i + 1].Offset)
            );
        }
        return nanoseconds > 0 ? NanosecondsPerSecond / nanoseconds : 0;
    }

    private static Element? Find(ReadOnlyMemory<byte> bytes, long id) =>
        Elements(bytes).FirstOrDefault(e => e.Id == id);

    /// <summary>The last may be cut short, as a file's header cuts its segment.</summary>
    private static IEnumerable<Element> Elements(ReadOnlyMemory<byte> bytes)
    {
        for (var at = 0; at < bytes.Length; )
        {
            var id = ReadVariable(bytes.Span, ref at, out _);
            var size = ReadVariable(bytes.Span, ref at, out var marker) - marker;
            var body = bytes.Slice(at, (int)Math.Min(size, bytes.Length - at));
            yield return new Element(id, at, size, body);
            at += body.Length;
        }
    }

    // The first bit that is set marks how many bytes the number has.
    private static long ReadVariable(ReadOnlySpan<byte> bytes, ref int at, out long marker)
    {
        var length = at < bytes.Length ? byte.LeadingZeroCount(bytes[at]) + 1 : int.MaxValue;
        if (length > 8 || at + length > bytes.Length)
            throw new InvalidDataException();
        marker = 1L << (7 * length);
        at += length;
        return ToNumber(bytes[(at - length)..at]);
    }

    private static long ToNumber(ReadOnlySpan<byte> bytes)
    {
        var number = 0L;
        foreach (var digit in bytes)
            number = (number << 8) | digit;
        return number;
    }

    private sealed record Element(long Id, int Start, long Size, ReadOnlyMemory<byte> Body)
    {
        public long Number => ToNumber(Body.Span);
    }
}
