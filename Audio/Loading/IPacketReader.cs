namespace Footlight.Audio;

/// <summary>The coded packets of a file, in order.</summary>
internal interface IPacketReader
{
    /// <summary>A bookmark for the next packet.</summary>
    long Position { get; set; }

    /// <summary>Returns false at the end. The packet lasts until the next call.</summary>
    bool TryRead(out ReadOnlySpan<byte> packet);
}
