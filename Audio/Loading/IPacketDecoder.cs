namespace Footlight.Audio;

/// <summary>A codec from a library, which may throw anything at a damaged packet.</summary>
internal interface IPacketDecoder
{
    /// <summary>The format's name, for messages.</summary>
    string Name { get; }

    int SampleRate { get; }

    int Channels { get; }

    /// <summary>The most frames that a packet gives.</summary>
    int MostFrames { get; }

    /// <summary>
    /// The frames that the next packet adds, without the work. It is called for each in turn, before any decoding.
    /// </summary>
    int CountFrames(ReadOnlySpan<byte> packet);

    /// <summary>
    /// Writes a packet's interleaved frames, and returns the count that <see cref="CountFrames"/> gave. The first after
    /// a reset may give none.
    /// </summary>
    int Decode(ReadOnlySpan<byte> packet, Span<float> samples);

    void Reset();
}
