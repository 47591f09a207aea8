namespace Footlight.Media;

/// <summary>One AVPacket, with one owner. Its times are on the media's timeline, which the demuxer may have shifted.</summary>
internal sealed class Packet(nint handle, StreamInfo stream) : IDisposable
{
    private nint _handle = handle;

    public nint Handle => _handle;

    public StreamInfo Stream => stream;

    public int Size => Field.PacketSize.In<int>(_handle);

    /// <summary>Valid until this is disposed.</summary>
    public unsafe ReadOnlySpan<byte> Bytes => new((void*)Field.PacketData.In<nint>(_handle), Size);

    public bool IsKey => (Field.PacketFlags.In<int>(_handle) & AvConstant.PacketIsKey) != 0;

    /// <summary>An edit list leaves it out: it is decoded for the sake of others, and never shown.</summary>
    public bool IsEditedOut => (Field.PacketFlags.In<int>(_handle) & AvConstant.PacketIsDiscarded) != 0;

    public TimeSpan? ShownAt => stream.TimeBase.ToTime(Field.PacketPts.In<long>(_handle));

    public TimeSpan? DecodedAt => stream.TimeBase.ToTime(Field.PacketDts.In<long>(_handle));

    public TimeSpan? Time => ShownAt ?? DecodedAt;

    public TimeSpan Duration => stream.TimeBase.ToTime(Math.Max(0, Field.PacketDuration.In<long>(_handle))) ?? TimeSpan.Zero;

    public void Shift(TimeSpan offset)
    {
        var steps = stream.TimeBase.ToTimestamp(offset);
        foreach (var field in (ReadOnlySpan<Field>)[Field.PacketPts, Field.PacketDts])
        {
            if (field.In<long>(_handle) != AvConstant.NoTimestamp)
                field.In<long>(_handle) += steps;
        }
    }

    public Packet Clone() => new(LibAv.av_packet_clone(_handle), stream);

    public void Dispose() => LibAv.av_packet_free(ref _handle);
}
