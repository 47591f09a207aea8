using System.Buffers.Binary;
using Concentus.Structs;

namespace Footlight.Audio;

/// <summary>Opus through Concentus, set up from an Ogg file's first header (RFC 7845).</summary>
internal sealed class OpusPacketDecoder : IPacketDecoder
{
    private readonly OpusMSDecoder _decoder;
    private readonly float _gain;

    public OpusPacketDecoder(ReadOnlySpan<byte> header)
    {
        Channels = header[9];
        SoundLimits.CheckFormat(SampleRate, Channels);
        LeadFrames = BinaryPrimitives.ReadUInt16LittleEndian(header[10..]);
        // In 256ths of a decibel.
        _gain = MathF.Pow(10, BinaryPrimitives.ReadInt16LittleEndian(header[16..]) / (20f * 256));
        int family = header[18];
        if (header[8] > 15 || family is not (0 or 1 or 255))
            throw AudioException.Unsupported("The Opus file is ambisonic, or of a later version.");
        // The factory that replaces this constructor looks for a native library, by a switch that is the app's.
#pragma warning disable CS0618
        _decoder =
            family == 0
                ? new OpusMSDecoder(SampleRate, Channels, 1, Channels - 1, [0, 1])
                : new OpusMSDecoder(SampleRate, Channels, header[19], header[20], header.Slice(21, Channels).ToArray());
#pragma warning restore CS0618
    }

    public string Name => "Opus";

    public int SampleRate => 48000;

    public int Channels { get; }

    public int MostFrames => 5760;

    public int LeadFrames { get; }

    public int CountFrames(ReadOnlySpan<byte> packet) =>
        packet.IsEmpty ? 0 : Math.Max(0, OpusPacketInfo.GetNumSamples(packet, SampleRate));

    public int Decode(ReadOnlySpan<byte> packet, Span<float> samples)
    {
        if (packet.IsEmpty)
            return 0;
        int frames = _decoder.DecodeMultistream(packet, samples, MostFrames, decode_fec: false);
        if (frames != CountFrames(packet))
            throw new InvalidDataException("A packet is not as long as it says.");
        foreach (ref float sample in samples[..(frames * Channels)])
            sample *= _gain;
        return frames;
    }

    public void Reset() => _decoder.ResetState();
}
