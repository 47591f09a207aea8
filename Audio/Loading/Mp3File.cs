using System.Buffers.Binary;

namespace Footlight.Audio;

/// <summary>Opens an MP3 file, and trims the silence that its LAME header says the encoder added.</summary>
internal static class Mp3File
{
    // Room for padding after a tag, or for the rest of a frame that a recording began in.
    private const int MostLeadingBytes = 8192;

    // Every decoder's filters delay the sound by this, which the header does not count.
    private const int DecoderDelay = 529;

    public static CodedReader? TryOpen(Stream stream, long start, LoopTags tags)
    {
        var packets = new Mp3PacketReader(stream) { Position = start };
        if (packets.FindFirst(MostLeadingBytes) is not { } format)
            return null;
        // NLayer divides short blocks wrongly at this rate, and attacks come out as noise.
        if (format.SampleRate == 8000)
            throw AudioException.Unsupported("The MP3 file is at 8 kHz, which is not supported.");
        long first = packets.Position;
        packets.TryRead(out var packet);
        var summary = ReadSummary(packet, format);
        if (summary is null)
            packets.Position = first;

        var index = new PacketIndex();
        for (long position = packets.Position; packets.TryRead(out _); position = packets.Position)
            index.Add(position, format.Frames);
        var (statedPackets, lead, padding) = summary ?? default;
        bool isCutOff = statedPackets * format.Frames > index.Frames;
        long frames = Math.Max(0, index.Frames - lead - (isCutOff ? 0 : padding));
        var info = new SoundInfo(format.SampleRate, format.Channels, frames, tags.ToLoop(format.SampleRate, frames));
        return new CodedReader(packets, new Mp3PacketDecoder(format), index, lead, info);
    }

    /// <summary>What a first frame says that describes the file instead of holding sound.</summary>
    private static (long Packets, int Lead, int Padding)? ReadSummary(ReadOnlySpan<byte> frame, Mp3Header header)
    {
        if (From(frame, Mp3Header.Size + 32).StartsWith("VBRI"u8))
            return (0, 0, 0);
        var xing = From(frame, Mp3Header.Size + header.SideInfoBytes);
        if (xing.Length < 12 || !(xing.StartsWith("Xing"u8) || xing.StartsWith("Info"u8)))
            return null;

        // Each flag adds a field: the count of frames, the count of bytes, a seek table and the quality.
        ReadOnlySpan<int> fieldBytes = [4, 4, 100, 4];
        int flags = xing[7];
        long packets = (flags & 1) != 0 ? BinaryPrimitives.ReadUInt32BigEndian(xing[8..]) : 0;
        int end = 8;
        for (int field = 0; field < fieldBytes.Length; field++)
            end += (flags >> field & 1) * fieldBytes[field];
        var lame = From(xing, end);
        if (lame.Length < 24 || !(lame.StartsWith("LAME"u8) || lame.StartsWith("Lav"u8)))
            return (packets, 0, 0);
        int delay = lame[21] << 4 | lame[22] >> 4;
        int padding = (lame[22] & 15) << 8 | lame[23];
        return (packets, delay + DecoderDelay, Math.Max(0, padding - DecoderDelay));
    }

    private static ReadOnlySpan<byte> From(ReadOnlySpan<byte> bytes, int start) =>
        bytes[Math.Min(start, bytes.Length)..];
}
