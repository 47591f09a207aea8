namespace Footlight.Audio;

/// <summary>What a file holds.</summary>
/// <param name="SampleRate">In hertz.</param>
/// <param name="Channels">Before they are mixed down.</param>
/// <param name="Frames">Those that are there, whatever a header claims.</param>
/// <param name="Loop">In frames, unchecked.</param>
internal sealed record SoundInfo(int SampleRate, int Channels, long Frames, (long Start, long Length) Loop)
{
    public int KeptChannels => Math.Min(Channels, 2);
}

/// <summary>Decodes any part of a file. For one thread at a time; reading on from the last piece is quickest.</summary>
internal interface ISoundReader
{
    SoundInfo Info { get; }

    /// <summary>One or more interleaved frames of the kept channels, which last until the next call.</summary>
    /// <param name="frame">The first, which is within the sound. The last may lie beyond it.</param>
    ReadOnlySpan<float> Read(long frame);
}
