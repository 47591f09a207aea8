namespace Footlight.Audio;

/// <summary>
/// Counts the frames that a mixer has given out. An output stops reading a silent mixer, so whoever needs the count to
/// go on says until when.
/// </summary>
internal sealed class MixClock(int sampleRate)
{
    // Longer than a game's slowest frame, and than the silence between a delay effect's echoes.
    private const int HoldSeconds = 5;

    private long _frame;
    private long _heldUntil;

    public long Frame => Volatile.Read(ref _frame);

    /// <summary>The frames for which it must still run, even in silence.</summary>
    public long HeldFrames => Math.Max(0, Volatile.Read(ref _heldUntil) - Frame);

    /// <summary>For the render thread.</summary>
    public void Advance(int frames) => Volatile.Write(ref _frame, _frame + frames);

    public void Hold() => Hold(HoldSeconds * sampleRate);

    public void Hold(int frames)
    {
        long until = Frame + frames;
        long held = Volatile.Read(ref _heldUntil);
        while (held < until && Interlocked.CompareExchange(ref _heldUntil, until, held) != held)
            held = Volatile.Read(ref _heldUntil);
    }
}
