namespace Footlight.Media;

/// <summary>One AVPacket, with one owner. Whatever its container counts in, its times are in ticks.</summary>
internal sealed unsafe class Packet : NativeHandle
{
    private Packet(nint allocated, TrackFormat track)
        : base(allocated) => Track = track;

    public TrackFormat Track { get; set; }

    public int Size => Field.PacketSize.In<int>(Handle);

    /// <summary>Valid until this is disposed.</summary>
    public Span<byte> Bytes => new((void*)Field.PacketData.In<nint>(Handle), Size);

    /// <summary>Where it lay in the file, or -1.</summary>
    public long ByteOffset => Field.PacketByteOffset.In<long>(Handle);

    public bool IsKey => (Field.PacketFlags.In<int>(Handle) & AvConstant.PacketIsKey) != 0;

    /// <summary>An edit list leaves it out: it is decoded for the sake of others, and never shown.</summary>
    public bool IsEditedOut => (Field.PacketFlags.In<int>(Handle) & AvConstant.PacketIsDiscarded) != 0;

    public TimeSpan? ShownAt
    {
        get => Rational.Tick.ToTime(Field.PacketPts.In<long>(Handle));
        set => Field.PacketPts.In<long>(Handle) = value?.Ticks ?? AvConstant.NoTimestamp;
    }

    public TimeSpan? DecodedAt
    {
        get => Rational.Tick.ToTime(Field.PacketDts.In<long>(Handle));
        set => Field.PacketDts.In<long>(Handle) = value?.Ticks ?? AvConstant.NoTimestamp;
    }

    public TimeSpan? Time => ShownAt ?? DecodedAt;

    /// <summary>Zero where it is not known.</summary>
    public TimeSpan Duration
    {
        get => new(Field.PacketDuration.In<long>(Handle));
        set => Field.PacketDuration.In<long>(Handle) = value.Ticks;
    }

    /// <summary>What it decodes to is not played from this time on, being padding, or past the source's end.</summary>
    public TimeSpan? CutAt { get; set; }

    /// <summary>A packet whose <see cref="Bytes"/> the caller fills.</summary>
    public static Packet Create(TrackFormat track, int size, bool isKey)
    {
        var packet = new Packet(LibAv.av_packet_alloc(), track);
        LibAv.Check(LibAv.av_new_packet(packet.Handle, size));
        Field.PacketFlags.In<int>(packet.Handle) = isKey ? AvConstant.PacketIsKey : 0;
        return packet;
    }

    /// <summary>Takes ownership of a packet that a container has read.</summary>
    public static Packet Adopt(nint allocated, TrackFormat track, Rational timeBase) =>
        new(allocated, track)
        {
            ShownAt = timeBase.ToTime(Field.PacketPts.In<long>(allocated)),
            DecodedAt = timeBase.ToTime(Field.PacketDts.In<long>(allocated)),
            Duration = timeBase.ToTime(Math.Max(0, Field.PacketDuration.In<long>(allocated))) ?? TimeSpan.Zero,
        };

    public void Shift(TimeSpan offset)
    {
        ShownAt += offset;
        DecodedAt += offset;
        CutAt += offset;
    }

    public void EditOut() => Field.PacketFlags.In<int>(Handle) |= AvConstant.PacketIsDiscarded;

    public void DropSideData() => LibAv.av_packet_free_side_data(Handle);

    public Packet Clone() => new(LibAv.av_packet_clone(Handle), Track) { CutAt = CutAt };

    protected override void Free(nint allocated) => LibAv.av_packet_free(ref allocated);
}
