namespace Footlight.Audio;

/// <summary>The working space that all the voices of a mixer share.</summary>
internal sealed class VoiceScratch
{
    /// <summary>The most frames that a voice mixes at a time.</summary>
    public const int BlockFrames = 256;

    /// <summary>Holds the longest filter, and leaves room for several steps.</summary>
    public const int GatheredLength = (int)PolyphaseFilter.MaxStep * 24;

    public float[] Resampled { get; } = new float[BlockFrames];

    public float[] Faded { get; } = new float[BlockFrames];

    public float[] Gathered { get; } = new float[GatheredLength];
}
