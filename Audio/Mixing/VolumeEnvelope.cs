using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>
/// The volume of a voice or a bus at one frame of the mix. It is apart from the other gains, so that a sound can be
/// panned during a fade. A copy can run ahead of it.
/// </summary>
internal struct VolumeEnvelope(float volume)
{
    private GainRamp _ramp = new(volume);
    private Fade? _fade;

    // It starts from a volume that was set just before, and so waits for that short ramp.
    private Fade? _nextFade;

    public readonly bool IsMoving => _ramp.FramesLeft > 0;

    public readonly bool IsEnding => (_nextFade ?? _fade) is { EndsSound: true };

    public readonly bool HasEnded => IsEnding && !IsMoving;

    /// <summary>Cancels any fade. Returns false if that changes nothing.</summary>
    public bool Set(float volume, int rampFrames)
    {
        if (_fade is null && _nextFade is null && _ramp.Target == volume)
            return false;
        _fade = null;
        _nextFade = null;
        _ramp.Restart(volume, _ramp.Value == volume ? 0 : rampFrames);
        return true;
    }

    public void Start(Fade fade)
    {
        if (_fade is null && IsMoving)
        {
            _nextFade = fade;
            return;
        }
        _fade = fade;
        _nextFade = null;
        _ramp.Restart(fade.Volume, fade.Frames);
    }

    /// <summary>How many of the wanted frames lie within one ramp.</summary>
    public readonly int NextRun(int wanted) => IsMoving ? Math.Min(wanted, _ramp.FramesLeft) : wanted;

    /// <summary>Returns a run of samples, and the scale that brings them to this volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ReadOnlySpan<float> Apply(ReadOnlySpan<float> samples, Span<float> scratch, out float scale)
    {
        scale = IsMoving ? 1 : _ramp.Target;
        if (!IsMoving)
            return samples;
        scratch = scratch[..samples.Length];
        scratch.Clear();
        _ramp.Mix(samples, scratch);
        return scratch;
    }

    /// <summary>Passes one run.</summary>
    public void Advance(int frames)
    {
        _ramp.Advance(frames);
        if (_nextFade is not null && !IsMoving)
            Start(_nextFade);
    }
}
