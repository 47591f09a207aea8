namespace Footlight.Audio;

/// <summary>Turns the blocks of one encoding into interleaved samples.</summary>
internal interface IWavDecoder
{
    /// <summary>The size of the pieces that can be decoded on their own.</summary>
    int BlockBytes { get; }

    /// <summary>The frames in some bytes, of which the last block may be cut short.</summary>
    long CountFrames(long bytes);

    /// <summary>Decodes as many frames as the bytes hold.</summary>
    void Decode(ReadOnlySpan<byte> bytes, Span<float> samples);
}
