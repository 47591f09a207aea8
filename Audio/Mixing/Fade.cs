namespace Footlight.Audio;

/// <summary>
/// One request to move a volume in a straight line. The render thread knows a new one by its identity.
/// </summary>
internal sealed class Fade
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(10);

    public Fade(float volume, TimeSpan duration, int sampleRate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(duration, Longest);
        Volume = Require.InRange(volume, 0, 1);
        Frames = Math.Max(GainRamp.ShortFrames(sampleRate), (int)Math.Round(duration.TotalSeconds * sampleRate));
    }

    public float Volume { get; }

    public int Frames { get; }

    /// <summary>Whether the sound ends with the fade.</summary>
    public bool EndsSound { get; init; }
}
