namespace Footlight.Audio;

/// <summary>The block being mixed, and the working space that all voices share.</summary>
internal sealed class MixBus(int sampleRate)
{
    public const int BlockFrames = 256;

    /// <summary>How long a change of gain or pitch takes: 5 ms.</summary>
    public int RampFrames { get; } = sampleRate / 200;

    public float Volume { get; set; }

    public float[] Left { get; } = new float[BlockFrames];

    public float[] Right { get; } = new float[BlockFrames];

    public float[] Resampled { get; } = new float[BlockFrames];

    /// <summary>Holds the longest filter, and leaves room for several steps.</summary>
    public float[] Gathered { get; } = new float[(int)PolyphaseFilter.MaxStep * 24];
}
