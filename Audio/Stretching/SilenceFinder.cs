namespace Footlight.Audio;

/// <summary>Finds a silence beside a sound: before a beep, after a word, between the clicks of a rattle.</summary>
internal sealed class SilenceFinder(int sampleRate, int channels)
{
    private const double BlockSeconds = 0.004;

    // Longer than the trough between two pulses of a deep voice.
    private const int SilentBlocks = 4;

    // 30 dB below the loudest block.
    private const float Quiet = 1e-3f;

    private readonly int _blockSamples = Math.Max(1, (int)(BlockSeconds * sampleRate)) * channels;

    public bool HasSilence(ReadOnlySpan<float> samples)
    {
        Span<float> energies = stackalloc float[samples.Length / _blockSamples];
        float loudest = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            var block = samples.Slice(i * _blockSamples, _blockSamples);
            energies[i] = StretchKernels.Dot(block, block);
            loudest = Math.Max(loudest, energies[i]);
        }
        int run = 0;
        foreach (float energy in energies)
        {
            run = energy <= Quiet * loudest ? run + 1 : 0;
            if (run == SilentBlocks)
                return true;
        }
        return false;
    }
}
