namespace Footlight.Audio;

/// <summary>How loud each channel is, as linear amplitudes: 1 is full scale.</summary>
/// <param name="LeftPeak">The left channel's largest sample.</param>
/// <param name="RightPeak">The right channel's largest sample.</param>
/// <param name="LeftRms">The left channel's root mean square.</param>
/// <param name="RightRms">The right channel's root mean square.</param>
public readonly record struct SoundLevels(float LeftPeak, float RightPeak, float LeftRms, float RightRms);
