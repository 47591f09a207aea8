using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Audio;

/// <summary>A gain that moves to each new value in a straight line.</summary>
internal struct GainRamp(float initial)
{
    // The gain is measured back from the target, so that it arrives exactly and does not depend on block sizes.
    private float _target = initial;
    private float _slope;
    private int _framesLeft;

    public readonly int FramesLeft => _framesLeft;

    public readonly float Target => _target;

    public readonly float Value => _target + _slope * _framesLeft;

    /// <summary>The length of the ramp that hides a sudden change: 5 ms.</summary>
    public static int ShortFrames(int sampleRate) => sampleRate / 200;

    /// <summary>Carries on as it was if the target is the same.</summary>
    public void MoveTo(float target, int frames)
    {
        if (target != _target)
            Restart(target, frames);
    }

    public void Restart(float target, int frames)
    {
        _slope = frames == 0 ? 0 : (Value - target) / frames;
        _target = target;
        _framesLeft = frames;
    }

    public void Advance(int frames) => _framesLeft = Math.Max(0, _framesLeft - frames);

    /// <summary>Adds the source, times the gain and a scale, to the bus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Mix(ReadOnlySpan<float> source, Span<float> bus, float scale = 1)
    {
        float last = _target * scale;
        float slope = _slope * scale;
        if (last == 0 && _framesLeft == 0)
            return;
        ref float from = ref MemoryMarshal.GetReference(source);
        ref float to = ref MemoryMarshal.GetReference(bus[..source.Length]);
        var target = new Vector<float>(last);
        int i = 0;
        int width = Vector<float>.Count;
        for (; i < _framesLeft && i + width <= source.Length; i += width)
        {
            var gain =
                target
                + slope
                    * Vector.MaxNative(new Vector<float>(_framesLeft - i) - Vector<float>.Indices, Vector<float>.Zero);
            (Vector.LoadUnsafe(ref to, (nuint)i) + Vector.LoadUnsafe(ref from, (nuint)i) * gain).StoreUnsafe(
                ref to,
                (nuint)i
            );
        }
        for (; i + width <= source.Length; i += width)
            (Vector.LoadUnsafe(ref to, (nuint)i) + Vector.LoadUnsafe(ref from, (nuint)i) * target).StoreUnsafe(
                ref to,
                (nuint)i
            );
        for (; i < source.Length; i++)
            bus[i] += source[i] * (last + slope * Math.Max(0, _framesLeft - i));
    }
}
