using System.Buffers.Binary;
using NAudio.Codecs;
using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>Decodes the encodings that give each sample its own bytes: integer, float, A-law and mu-law.</summary>
internal sealed class PcmDecoder : IWavDecoder
{
    private const float Scale16 = 1f / (1 << 15);
    private const float Scale64 = 1f / (1UL << 63);
    private readonly WavFormat _format;
    private readonly int _width;

    public PcmDecoder(WavFormat format)
    {
        _format = format;
        int needed = (format.Bits + 7) / 8;
        BlockBytes = format.BlockBytes == 0 ? needed * format.Channels : format.BlockBytes;
        _width = BlockBytes / format.Channels;
        // The only wider slot in real use is four bytes for 17 to 24 bits; any other is more likely a wrong header.
        if (BlockBytes % format.Channels != 0 || needed == 0 || (_width != needed && (_width, needed) != (4, 3)))
            throw format.Contradiction();

        bool isKnownWidth = format.Encoding switch
        {
            WaveFormatEncoding.Pcm => _width <= 8,
            WaveFormatEncoding.IeeeFloat => format.Bits is 32 or 64,
            _ => _width == 1,
        };
        if (!isKnownWidth)
            throw AudioException.Unsupported(
                $"The WAV file holds {format.Bits}-bit {format.Encoding} samples, which are not supported."
            );
    }

    public int BlockBytes { get; }

    /// <summary>Whether 24 bits stand in slots of 32, where writers disagree about which end is padding.</summary>
    public bool HasPaddedSlots =>
        _width == 4 && _format is { Encoding: WaveFormatEncoding.Pcm, ValidBits: 24, Fields.IsBigEndian: false };

    /// <summary>Whether the padding is the top byte, as ALSA writes it, and not the bottom one.</summary>
    public bool IsPaddedAtTop { get; set; }

    /// <summary>Whether every slot's top byte is zero or only repeats the sign.</summary>
    public static bool CouldBePaddedAtTop(ReadOnlySpan<byte> bytes)
    {
        for (int i = 3; i < bytes.Length; i += 4)
        {
            if (bytes[i] != 0 && (bytes[i] != 0xFF || bytes[i - 1] < 0x80))
                return false;
        }
        return true;
    }

    /// <summary>Whether every slot's bottom byte is zero.</summary>
    public static bool CouldBePaddedAtBottom(ReadOnlySpan<byte> bytes)
    {
        for (int i = 0; i < bytes.Length; i += 4)
        {
            if (bytes[i] != 0)
                return false;
        }
        return true;
    }

    public static void Decode16Bit(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        for (int i = 0; i < samples.Length; i++)
            samples[i] = BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * i)..]) * Scale16;
    }

    public long CountFrames(long bytes) => bytes / BlockBytes;

    public void Decode(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        if (_width == 2 && !_format.Fields.IsBigEndian)
        {
            Decode16Bit(bytes, samples);
            return;
        }
        for (int i = 0; i < samples.Length; i++)
            samples[i] = DecodeSample(bytes.Slice(i * _width, _width));
    }

    private float DecodeSample(ReadOnlySpan<byte> slot)
    {
        long bits = 0;
        for (int i = 0; i < slot.Length; i++)
            bits = bits << 8 | slot[_format.Fields.IsBigEndian ? i : slot.Length - 1 - i];
        return (_format.Encoding, _width) switch
        {
            (WaveFormatEncoding.ALaw, _) => ALawDecoder.ALawToLinearSample(slot[0]) * Scale16,
            (WaveFormatEncoding.MuLaw, _) => MuLawDecoder.MuLawToLinearSample(slot[0]) * Scale16,
            (WaveFormatEncoding.IeeeFloat, 4) => BitConverter.Int32BitsToSingle((int)bits),
            (WaveFormatEncoding.IeeeFloat, _) => (float)BitConverter.Int64BitsToDouble(bits),
            (_, 1) => (slot[0] - 128) / 128f,
            _ => (bits << 8 * (8 - _width + (IsPaddedAtTop ? 1 : 0))) * Scale64,
        };
    }
}
