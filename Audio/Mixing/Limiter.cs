using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>Keeps the mix within full scale. It has no delay, and changes nothing until a sample goes over.</summary>
internal sealed class Limiter(int sampleRate)
{
    // Longer than half a period of the deepest note, so that a steady overload is turned down rather than reshaped.
    private readonly int _holdFrames = sampleRate * 30 / 1000;
    private readonly float _release = MathF.Exp(-1 / (0.15f * sampleRate));
    private float _envelope = 1;
    private int _held;

    public bool IsAtRest => _envelope == 1;

    /// <summary>Limits both channels alike, and interleaves them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> output)
    {
        float envelope = _envelope;
        int held = _held;
        for (int i = 0; i < left.Length; i++)
        {
            float peak = float.MaxNative(Math.Abs(left[i]), Math.Abs(right[i]));
            if (peak > 1 && peak > 0.99f * envelope)
                (envelope, held) = (float.MaxNative(envelope, peak), _holdFrames);
            else if (held > 0)
                held--;
            else if (envelope > 1)
                envelope = float.MaxNative(1, envelope * _release);
            output[2 * i] = left[i] / envelope;
            output[2 * i + 1] = right[i] / envelope;
        }
        (_envelope, _held) = (envelope, held);
    }
}
