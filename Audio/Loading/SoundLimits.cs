namespace Footlight.Audio;

internal static class SoundLimits
{
    public const int MinSampleRate = 1000;
    public const int MaxSampleRate = 768000;
    public const int MaxChannels = 32;
    public const long MaxDecodedBytes = 1L << 30;

    // 90 dB over full scale: no real sound is louder, and a sum of such samples cannot overflow.
    private const float Loudest = 32768;

    /// <summary>A sample that is not a finite number becomes silence, or it would spoil the whole mix.</summary>
    public static float Tame(float sample)
    {
        if (Math.Abs(sample) <= Loudest)
            return sample;
        return float.IsFinite(sample) ? MathF.CopySign(Loudest, sample) : 0;
    }

    public static void CheckFormat(long sampleRate, int channels)
    {
        if (sampleRate is < MinSampleRate or > MaxSampleRate)
            throw Exceeded(
                $"The sample rate of {sampleRate} Hz is outside the limit of 1 to 768 kHz. Resample the sound."
            );
        if (channels is < 1 or > MaxChannels)
            throw Exceeded($"The sound has {channels} channels, outside the limit of 1 to {MaxChannels}. Mix it down.");
    }

    public static void CheckSize(long frames, int channels)
    {
        if (frames > MaxDecodedBytes / sizeof(float) / channels)
            throw TooLarge();
    }

    public static void CheckStreamedLength(long frames)
    {
        if (frames > int.MaxValue)
            throw Exceeded("The sound is past the limit of 2,147,483,647 frames. Play it with a MediaPlayer.");
    }

    public static AudioException TooLarge() =>
        Exceeded("The sound is past the limit of 1 GiB decoded. Shorten it, or use SoundEffect.StreamFromFile.");

    private static AudioException Exceeded(string message) => new(AudioFailureReason.LimitExceeded, message);
}
