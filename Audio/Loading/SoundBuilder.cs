namespace Footlight.Audio;

/// <summary>Collects a decoder's interleaved samples into a clip, within the limits.</summary>
internal sealed class SoundBuilder
{
    private readonly int _sampleRate;
    private readonly float[][] _channels;
    private int _frames;

    /// <param name="sampleRate">In hertz.</param>
    /// <param name="channels">1 or 2.</param>
    /// <param name="expectedFrames">Frames that are known to be there, never what a header claims.</param>
    /// <exception cref="AudioException">The rate or the size is past its limit.</exception>
    public SoundBuilder(int sampleRate, int channels, long expectedFrames = 0)
    {
        SoundLimits.CheckFormat(sampleRate, Require.InRange(channels, 1, 2));
        SoundLimits.CheckSize(expectedFrames, channels);
        _sampleRate = sampleRate;
        _channels =
            channels == 1
                ?
                [
                    [],
                ]
                :
                [
                    [],
                    [],
                ];
        Resize(expectedFrames);
    }

    /// <summary>Appends whole frames.</summary>
    /// <exception cref="AudioException">The sound has grown past the limit.</exception>
    public void Append(ReadOnlySpan<float> samples)
    {
        int stride = _channels.Length;
        int frames = samples.Length / stride;
        SoundLimits.CheckSize((long)_frames + frames, stride);
        if (_frames + frames > _channels[0].Length)
            Resize(Math.Min(2L * _frames + frames, SoundLimits.MaxDecodedBytes / sizeof(float) / stride));
        for (int channel = 0; channel < stride; channel++)
        {
            var target = _channels[channel].AsSpan(_frames, frames);
            for (int i = 0; i < target.Length; i++)
                target[i] = SoundLimits.Tame(samples[i * stride + channel]);
        }
        _frames += frames;
    }

    /// <summary>The loop is in frames; by default it is the whole sound.</summary>
    public SoundClip Build((long Start, long Length) loop = default)
    {
        Resize(_frames);
        return new SoundClip(_channels, _sampleRate, loop);
    }

    private void Resize(long frames)
    {
        try
        {
            foreach (ref float[] channel in _channels.AsSpan())
                Array.Resize(ref channel, (int)frames);
        }
        catch (OutOfMemoryException error)
        {
            throw new AudioException(
                AudioFailureReason.LimitExceeded,
                "There is not enough memory to hold the sound. Shorten it, or use SoundEffect.StreamFromFile.",
                error
            );
        }
    }
}
