using System.Buffers.Binary;
using NLayer;

namespace Footlight.Audio;

/// <summary>The four bytes that begin a frame of MPEG audio, layer III.</summary>
internal readonly record struct Mp3Header(uint Bits)
{
    public const int Size = 4;
    public const int LongestFrame = 1441;

    private static readonly int[] SampleRates = [44100, 48000, 32000];
    private static readonly int[] Kilobits = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
    private static readonly int[] LowRateKilobits = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

    public MpegVersion Version =>
        Field(19, 2) switch
        {
            3 => MpegVersion.Version1,
            2 => MpegVersion.Version2,
            0 => MpegVersion.Version25,
            _ => MpegVersion.Unknown,
        };

    public bool HasCrc => Field(16, 1) == 0;

    public int BitRateIndex => Field(12, 4);

    public int SampleRateIndex => Field(10, 2);

    public MpegChannelMode ChannelMode => (MpegChannelMode)Field(6, 2);

    public int ChannelModeExtension => Field(4, 2);

    public int Channels => ChannelMode == MpegChannelMode.Mono ? 1 : 2;

    public int BitRate => 1000 * (IsLowRate ? LowRateKilobits : Kilobits)[BitRateIndex];

    public int SampleRate =>
        SampleRates[SampleRateIndex]
        / Version switch
        {
            MpegVersion.Version1 => 1,
            MpegVersion.Version2 => 2,
            _ => 4,
        };

    /// <summary>The frames of sound that it holds.</summary>
    public int Frames => IsLowRate ? 576 : 1152;

    /// <summary>In bytes, with the header.</summary>
    public int Length => Frames / 8 * BitRate / SampleRate + Field(9, 1);

    public int SideInfoBytes =>
        (IsLowRate, Channels) switch
        {
            (false, 2) => 32,
            (true, 1) => 9,
            _ => 17,
        };

    private bool IsLowRate => Version != MpegVersion.Version1;

    public static Mp3Header? TryRead(ReadOnlySpan<byte> bytes)
    {
        if (!BinaryPrimitives.TryReadUInt32BigEndian(bytes, out uint bits) || (bits & 0xFFE60000) != 0xFFE20000)
            return null;
        var header = new Mp3Header(bits);
        return header is { Version: not MpegVersion.Unknown, BitRateIndex: > 0 and < 15, SampleRateIndex: < 3 }
            ? header
            : null;
    }

    public bool HasFormatOf(Mp3Header other) => SampleRate == other.SampleRate && Channels == other.Channels;

    private int Field(int shift, int bits) => (int)(Bits >> shift) & ((1 << bits) - 1);
}
