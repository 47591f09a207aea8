using System.Buffers.Binary;
using System.Text;

namespace Footlight.Audio;

/// <summary>Opens the first Vorbis or Opus stream of an Ogg file, and finds its exact length.</summary>
internal static class OggFile
{
    private static ReadOnlySpan<byte> VorbisMark => "\u0001vorbis"u8;

    private static ReadOnlySpan<byte> OpusMark => "OpusHead"u8;

    public static CodedReader Open(Stream stream, long start, LoopTags tags)
    {
        var packets = new OggPacketReader(FindSound(stream, start));
        try
        {
            byte[] first = ReadHeader(packets).ToArray();
            if (first.AsSpan().StartsWith(OpusMark))
            {
                ReadComments(ReadHeader(packets)["OpusTags".Length..], tags);
                var opus = new OpusPacketDecoder(first);
                return Scan(packets, opus, opus.LeadFrames, tags);
            }
            ReadComments(ReadHeader(packets)[VorbisMark.Length..], tags);
            return Scan(packets, new VorbisPacketDecoder(first, ReadHeader(packets).ToArray()), 0, tags);
        }
        catch (Exception error) when (error is not IOException && CodedReader.IsCodecFault(error))
        {
            throw AudioException.Damaged("Ogg", "its headers or packets do not follow their codec's rules", error);
        }
    }

    private static OggPage FindSound(Stream stream, long start)
    {
        var page = new OggPage(stream);
        if (!page.TryRead(start) || !page.BeginsStream)
            throw AudioException.Damaged("Ogg", "its first page is cut off or missing");
        string other = page.Body switch
        {
            var body when body.StartsWith("\u007FFLAC"u8) => "FLAC, not Vorbis or Opus",
            var body when body.StartsWith("Speex"u8) => "Speex, not Vorbis or Opus",
            _ => "no Vorbis or Opus sound",
        };
        while (!page.Body.StartsWith(VorbisMark) && !page.Body.StartsWith(OpusMark))
        {
            if (!page.TryRead(page.End) || !page.BeginsStream)
                throw AudioException.Unsupported($"The Ogg file holds {other}.");
        }
        return page;
    }

    private static ReadOnlySpan<byte> ReadHeader(OggPacketReader packets) =>
        packets.TryRead(out var packet)
            ? packet
            : throw AudioException.Damaged("Ogg", "it is cut off inside its headers");

    // A damaged comment is no reason to refuse the sound.
    private static void ReadComments(ReadOnlySpan<byte> bytes, LoopTags tags)
    {
        if (!TryTakeText(ref bytes, out _) || !BinaryPrimitives.TryReadUInt32LittleEndian(bytes, out uint count))
            return;
        bytes = bytes[sizeof(uint)..];
        for (; count > 0 && TryTakeText(ref bytes, out var text); count--)
        {
            if (text.Length <= LoopTags.LongestTag && Encoding.UTF8.GetString(text).Split('=') is [var name, var value])
                tags.Add(name, value);
        }
    }

    private static bool TryTakeText(scoped ref ReadOnlySpan<byte> bytes, out ReadOnlySpan<byte> text)
    {
        text = [];
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(bytes, out uint length) || length > bytes.Length - sizeof(uint))
            return false;
        text = bytes.Slice(sizeof(uint), (int)length);
        bytes = bytes[(sizeof(uint) + text.Length)..];
        return true;
    }

    private static CodedReader Scan(OggPacketReader packets, IPacketDecoder decoder, long leadFrames, LoopTags tags)
    {
        var index = new PacketIndex();
        // The granule of the first decoded frame. Below zero it trims the start; above, the file was cut from another.
        long? origin = null;
        long end = long.MaxValue;
        for (long position = packets.Position; packets.TryRead(out var packet); position = packets.Position)
        {
            index.Add(position, decoder.CountFrames(packet));
            if (packets.Granule is not { } granule)
                continue;
            // On the last page a short count trims the end instead.
            origin ??= packets.IsOnLastPage ? Math.Max(0, granule - index.Frames) : granule - index.Frames;
            end = packets.IsOnLastPage ? granule - origin.Value : long.MaxValue;
        }
        leadFrames += Math.Max(0, -origin ?? 0);
        long frames = Math.Max(0, Math.Clamp(end, 0, index.Frames) - leadFrames);
        var info = new SoundInfo(decoder.SampleRate, decoder.Channels, frames, tags.ToLoop(decoder.SampleRate, frames));
        return new CodedReader(packets, decoder, index, leadFrames, info);
    }
}
