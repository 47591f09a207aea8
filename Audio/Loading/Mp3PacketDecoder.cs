using System.Buffers.Binary;
using NLayer;

namespace Footlight.Audio;

/// <summary>MP3 through NLayer, which is handed one frame at a time, so that trimming and seeking are ours.</summary>
internal sealed class Mp3PacketDecoder(Mp3Header format) : IPacketDecoder
{
    private readonly Frame _frame = new();
    private readonly float[] _decoded = new float[2 * 1152];
    private MpegFrameDecoder _decoder = NLayerRepair.CreateDecoder(format.SampleRate);

    public string Name => "MP3";

    public int SampleRate => format.SampleRate;

    public int Channels => format.Channels;

    public int MostFrames => format.Frames;

    public int CountFrames(ReadOnlySpan<byte> packet) => format.Frames;

    public int Decode(ReadOnlySpan<byte> packet, Span<float> samples)
    {
        _frame.Load(packet);
        int count = 0;
        try
        {
            count = _decoder.DecodeFrame(_frame, _decoded, 0);
        }
        catch (Exception error) when (CodedReader.IsCodecFault(error))
        {
            // Files that were cut or joined have bad frames, which players pass in silence.
            Reset();
        }
        _decoded.AsSpan(0, count).CopyTo(samples);
        // So is one whose data began in a frame that was not read.
        samples[count..(format.Frames * Channels)].Clear();
        return format.Frames;
    }

    public void Reset() => _decoder = NLayerRepair.CreateDecoder(format.SampleRate);

    private sealed class Frame : IMpegFrame
    {
        private readonly byte[] _bytes = new byte[Mp3Header.LongestFrame + sizeof(ulong)];
        private Mp3Header _header;
        private int _bit;

        public int SampleRate => _header.SampleRate;

        public int SampleRateIndex => _header.SampleRateIndex;

        public int FrameLength => _header.Length;

        public int BitRate => _header.BitRate;

        public MpegVersion Version => _header.Version;

        public MpegLayer Layer => MpegLayer.LayerIII;

        public MpegChannelMode ChannelMode => _header.ChannelMode;

        public int ChannelModeExtension => _header.ChannelModeExtension;

        public int SampleCount => _header.Frames;

        public int BitRateIndex => _header.BitRateIndex;

        public bool IsCopyrighted => false;

        public bool HasCrc => _header.HasCrc;

        public bool IsCorrupted => false;

        public void Load(ReadOnlySpan<byte> packet)
        {
            packet.CopyTo(_bytes);
            _header = Mp3Header.TryRead(packet)!.Value;
        }

        public void Reset() => _bit = 8 * (Mp3Header.Size + (HasCrc ? 2 : 0));

        public int ReadBits(int bitCount)
        {
            ulong bits = BinaryPrimitives.ReadUInt64BigEndian(_bytes.AsSpan(_bit / 8)) << (_bit % 8);
            _bit += bitCount;
            return (int)(bits >> (64 - bitCount));
        }
    }
}
