namespace Footlight.Audio;

/// <summary>Fades one piece of sound into another, and keeps the level however alike they are.</summary>
internal sealed class Crossfader(int channels, int longestFrames)
{
    private readonly float[] _fade = new float[longestFrames * channels];
    private int _length;

    /// <summary>Fades <paramref name="output"/> into <paramref name="incoming"/>, in place.</summary>
    public void Join(Span<float> output, ReadOnlySpan<float> incoming)
    {
        for (int i = 0; i < output.Length && output.Length != _length; i++)
            _fade[i] = 0.5f - 0.5f * float.CosPi((i / channels + 0.5f) * channels / output.Length);
        _length = output.Length;
        StretchKernels.Crossfade(output, incoming, _fade, Correlation(output, incoming));
    }

    private static float Correlation(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        double energies = (double)StretchKernels.Dot(first, first) * StretchKernels.Dot(second, second);
        double correlation = StretchKernels.Dot(first, second) / Math.Sqrt(energies);
        return double.IsFinite(correlation) ? (float)Math.Clamp(correlation, 0, 1) : 1;
    }
}
