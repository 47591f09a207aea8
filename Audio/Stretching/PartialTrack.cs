using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>The past of one partial, by which a held note is told from a speaking voice.</summary>
internal struct PartialTrack
{
    public const double SteadySeconds = 0.14;

    // It is steady while it stays within so many bins, and this share of its frequency, of its recent past.
    private const float SteadyBins = 0.3f;
    private const float SteadyShare = 0.001f;
    private const float SteadyFollowing = 0.3f;

    // Two notes too close to tell apart beat, and are never steady. But they stay near for longer than any vowel.
    private const double NearSeconds = 0.6;
    private const float NearBins = 2.5f;
    private const float NearFollowing = 0.05f;

    // A rise past the recent peak is a voice that has come over the notes.
    private const float Takeover = 1.5f;
    private const float PeakDecay = 0.97f;

    private float _frequency;
    private float _centre;
    private float _peakPower;
    private long _steadySince;
    private long _nearSince;

    public readonly bool IsHeld(long position, int sampleRate) =>
        position - _steadySince >= SteadySeconds * sampleRate || position - _nearSince >= NearSeconds * sampleRate;

    /// <param name="frequency">In bins.</param>
    /// <param name="power">Of its strongest bin.</param>
    /// <param name="position">The input frame where it was seen.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Continue(float frequency, float power, long position)
    {
        bool isSteady = Math.Abs(frequency - _frequency) < SteadyBins + SteadyShare * frequency;
        _frequency = isSteady ? float.Lerp(_frequency, frequency, SteadyFollowing) : frequency;
        _steadySince = isSteady ? _steadySince : position;

        bool isNear = Math.Abs(frequency - _centre) < NearBins && power < Takeover * _peakPower;
        _centre = isNear ? float.Lerp(_centre, frequency, NearFollowing) : frequency;
        _peakPower = isNear ? float.MaxNative(power, PeakDecay * _peakPower) : power;
        _nearSince = isNear ? _nearSince : position;
    }
}
