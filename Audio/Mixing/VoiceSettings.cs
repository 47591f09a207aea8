namespace Footlight.Audio;

/// <summary>What game code asks of a voice.</summary>
/// <param name="Volume">A linear gain.</param>
/// <param name="Pan">From -1, left, to 1, right.</param>
/// <param name="Speed">Source frames a second.</param>
/// <param name="IsLooped">Whether to jump back at the loop's end.</param>
internal readonly record struct VoiceSettings(float Volume, float Pan, double Speed, bool IsLooped);
