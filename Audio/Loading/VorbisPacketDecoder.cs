using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using NVorbis;
using NVorbis.Contracts;

namespace Footlight.Audio;

/// <summary>
/// Vorbis through NVorbis, which is handed one packet at a time, so that trimming and seeking are ours.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The decoder holds only memory.")]
internal sealed class VorbisPacketDecoder : IPacketDecoder
{
    private readonly Feed _feed = new();
    private readonly StreamDecoder _decoder;
    private readonly int _shortBlock;
    private readonly int _longBlock;
    private int _lastBlock;
    private bool _isRunning;

    public VorbisPacketDecoder(byte[] identification, byte[] setup)
    {
        Channels = identification[11];
        uint sampleRate = BinaryPrimitives.ReadUInt32LittleEndian(identification.AsSpan(12));
        SoundLimits.CheckFormat(sampleRate, Channels);
        // NVorbis makes noise of coupled surround, which is how 5.1 is encoded.
        if (Channels > 2)
            throw AudioException.Unsupported(
                $"The Ogg Vorbis file has {Channels} channels, and only two are supported."
            );
        SampleRate = (int)sampleRate;
        _shortBlock = 1 << (identification[28] & 15);
        _longBlock = 1 << (identification[28] >> 4);
        if (_shortBlock < 64 || _shortBlock > _longBlock || _longBlock > 8192)
            throw AudioException.Damaged(Name, "its block sizes are impossible");
        VorbisCodebooks.Check(new Packet(setup));

        _feed.Packets.Enqueue(new Packet(identification));
        // No comments: they have been read, and NVorbis would believe their sizes too.
        _feed.Packets.Enqueue(new Packet([.. "\u0003vorbis"u8, .. new byte[8], 1]));
        _feed.Packets.Enqueue(new Packet(setup));
        _decoder = new StreamDecoder(_feed) { ClipSamples = false };
        // A seek is how it hands over its way of measuring packets.
        _decoder.SeekTo(0);
    }

    public string Name => "Ogg Vorbis";

    public int SampleRate { get; }

    public int Channels { get; }

    public int MostFrames => _longBlock / 2;

    // A packet adds the frames from the middle of the last block to the middle of its own.
    public int CountFrames(ReadOnlySpan<byte> packet)
    {
        int size = packet.IsEmpty ? 0 : _feed.Measure!(new Packet(packet[..Math.Min(2, packet.Length)].ToArray()));
        if (size == 0)
            return 0;
        int before = _lastBlock;
        _lastBlock = size > _shortBlock / 2 ? _longBlock : _shortBlock;
        return before == 0 ? 0 : (before + _lastBlock) / 4;
    }

    public int Decode(ReadOnlySpan<byte> packet, Span<float> samples)
    {
        int before = _lastBlock;
        int frames = CountFrames(packet);
        bool isFirst = before == 0 && _lastBlock != 0;
        if (frames > 0 || isFirst)
            _feed.Packets.Enqueue(new Packet(packet.ToArray()));
        if (frames == 0)
            return 0;

        samples = samples[..(frames * Channels)];
        if (!_isRunning)
        {
            _decoder.SeekTo(0);
            _isRunning = true;
            // It starts where the first two blocks overlap, which is past the middle of a long one before a short one.
            int missing = Math.Max(0, before - _lastBlock) / 4 * Channels;
            samples[..missing].Clear();
            samples = samples[missing..];
        }
        if (_decoder.Read(samples, 0, samples.Length) != samples.Length)
            throw new InvalidDataException("A block does not fit its neighbours.");
        return frames;
    }

    public void Reset()
    {
        _feed.Packets.Clear();
        _lastBlock = 0;
        _isRunning = false;
    }

    private sealed class Packet(byte[] bytes) : DataPacket
    {
        private int _next;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            _next = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => _next < bytes.Length ? bytes[_next++] : -1;
    }

    private sealed class Feed : NVorbis.Contracts.IPacketProvider
    {
        public Queue<Packet> Packets { get; } = [];

        public GetPacketGranuleCount? Measure { get; private set; }

        public bool CanSeek => true;

        public int StreamSerial => 0;

        public IPacket? GetNextPacket() => Packets.TryDequeue(out var packet) ? packet : null;

        public IPacket? PeekNextPacket() => Packets.TryPeek(out var packet) ? packet : null;

        public long GetGranuleCount() => 0;

        public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount)
        {
            Measure = getPacketGranuleCount;
            return 0;
        }
    }
}
