using System.Buffers.Binary;

namespace Footlight.Audio;

/// <summary>
/// Decodes 4-bit IMA ADPCM. A block has four bytes of header for each channel, then the channels take turns, four bytes
/// each.
/// </summary>
internal sealed class ImaAdpcmDecoder : IWavDecoder
{
    private readonly int _channels;

    public ImaAdpcmDecoder(WavFormat format)
    {
        _channels = format.Channels;
        BlockBytes = format.BlockBytes;
        if (format.Bits != 4)
            throw AudioException.Unsupported(
                $"The WAV file holds {format.Bits}-bit IMA ADPCM, and only 4-bit is supported."
            );
        if (BlockBytes <= RoundBytes)
            throw format.Contradiction();
    }

    public int BlockBytes { get; }

    private static ReadOnlySpan<sbyte> IndexChanges => [-1, -1, -1, -1, 2, 4, 6, 8];

    private static ReadOnlySpan<short> Steps =>
        [
            7,
            8,
            9,
            10,
            11,
            12,
            13,
            14,
            16,
            17,
            19,
            21,
            23,
            25,
            28,
            31,
            34,
            37,
            41,
            45,
            50,
            55,
            60,
            66,
            73,
            80,
            88,
            97,
            107,
            118,
            130,
            143,
            157,
            173,
            190,
            209,
            230,
            253,
            279,
            307,
            337,
            371,
            408,
            449,
            494,
            544,
            598,
            658,
            724,
            796,
            876,
            963,
            1060,
            1166,
            1282,
            1411,
            1552,
            1707,
            1878,
            2066,
            2272,
            2499,
            2749,
            3024,
            3327,
            3660,
            4026,
            4428,
            4871,
            5358,
            5894,
            6484,
            7132,
            7845,
            8630,
            9493,
            10442,
            11487,
            12635,
            13899,
            15289,
            16818,
            18500,
            20350,
            22385,
            24623,
            27086,
            29794,
            32767,
        ];

    private int RoundBytes => 4 * _channels;

    public long CountFrames(long bytes) =>
        bytes / BlockBytes * FramesInBlock(BlockBytes) + FramesInBlock((int)(bytes % BlockBytes));

    public void Decode(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        for (int start = 0; start + RoundBytes <= bytes.Length; start += BlockBytes)
        {
            var block = bytes[start..Math.Min(bytes.Length, start + BlockBytes)];
            int frames = FramesInBlock(block.Length);
            for (int channel = 0; channel < _channels; channel++)
                DecodeChannel(block[(4 * channel)..], frames, samples[channel..]);
            samples = samples[(frames * _channels)..];
        }
    }

    private int FramesInBlock(int bytes) => bytes < RoundBytes ? 0 : 1 + (bytes / RoundBytes - 1) * 8;

    private void DecodeChannel(ReadOnlySpan<byte> block, int frames, Span<float> samples)
    {
        int sample = BinaryPrimitives.ReadInt16LittleEndian(block);
        int index = Math.Min(block[2], Steps.Length - 1);
        samples[0] = sample / 32768f;
        for (int i = 0; i < frames - 1; i++)
        {
            int code = block[(1 + i / 8) * RoundBytes + i % 8 / 2] >> 4 * (i % 2) & 15;
            int step = Steps[index];
            // Each term is rounded down on its own, as in the encoder.
            int change =
                (step >> 3) + (code & 1) * (step >> 2) + (code >> 1 & 1) * (step >> 1) + (code >> 2 & 1) * step;
            sample = Math.Clamp(code < 8 ? sample + change : sample - change, short.MinValue, short.MaxValue);
            index = Math.Clamp(index + IndexChanges[code & 7], 0, Steps.Length - 1);
            samples[(i + 1) * _channels] = sample / 32768f;
        }
    }
}
