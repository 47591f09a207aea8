namespace Footlight.Audio;

/// <summary>The frames of a sound that repeat. It fits in 64 bits, so that it can pass between threads whole.</summary>
internal readonly record struct LoopRegion(int Start, int Length)
{
    public int End => Start + Length;

    /// <summary>A loop that is empty, or not wholly inside the sound, gives way to the whole sound.</summary>
    public static LoopRegion Within((long Start, long Length) loop, int frames) =>
        loop.Length > 0 && loop.Start + loop.Length <= frames ? new((int)loop.Start, (int)loop.Length) : new(0, frames);
}
