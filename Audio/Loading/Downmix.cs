using System.Numerics;

namespace Footlight.Audio;

/// <summary>
/// Folds more than two channels into stereo. Centre and surround go in 3 dB down, and the whole is scaled so that it
/// cannot clip.
/// </summary>
internal sealed class Downmix
{
    private const float Half = 0.5f;
    private const float HalfPower = 0.70710678f;

    // In the order of a WAV's speaker bits: front pair, centre, low-frequency, back pair, inner front pair, back
    // centre, side pair, then the top centre and two top rows of three. The low-frequency channel is dropped, as is
    // usual.
    private static readonly Vector2[] SpeakerGains =
    [
        new(1, 0),
        new(0, 1),
        new(HalfPower),
        new(0),
        new(HalfPower, 0),
        new(0, HalfPower),
        new(1, 0),
        new(0, 1),
        new(Half),
        new(HalfPower, 0),
        new(0, HalfPower),
        new(Half),
        new(HalfPower, 0),
        new(Half),
        new(0, HalfPower),
        new(Half, 0),
        new(Half),
        new(0, Half),
    ];

    private readonly Vector2[] _gains;

    public Downmix(int channels, uint speakers)
    {
        if (speakers == 0)
            speakers = channels switch
            {
                3 => 0x7,
                4 => 0x33,
                5 => 0x37,
                6 => 0x3F,
                7 => 0x70F,
                8 => 0x63F,
                _ => 0,
            };
        _gains = new Vector2[channels];
        var total = Vector2.Zero;
        for (int channel = 0; channel < channels; channel++, speakers &= speakers - 1)
        {
            // Channels that belong to no speaker go left and right in turn.
            int speaker = BitOperations.TrailingZeroCount(speakers);
            total += _gains[channel] = SpeakerGains[speaker < SpeakerGains.Length ? speaker : channel % 2];
        }
        foreach (ref var gain in _gains.AsSpan())
            gain /= Math.Max(1, Math.Max(total.X, total.Y));
    }

    /// <summary>For Opus, which puts the centre second and the low-frequency channel last.</summary>
    public static Downmix InVorbisOrder(int channels)
    {
        var downmix = new Downmix(channels, speakers: 0);
        int[] order = channels switch
        {
            3 => [0, 2, 1],
            5 => [0, 2, 1, 3, 4],
            6 => [0, 2, 1, 4, 5, 3],
            7 => [0, 2, 1, 5, 6, 4, 3],
            8 => [0, 2, 1, 6, 7, 4, 5, 3],
            _ => [],
        };
        Array.ConvertAll(order, channel => downmix._gains[channel]).CopyTo(downmix._gains, 0);
        return downmix;
    }

    /// <summary>Mixes in place, and returns the part that now holds stereo.</summary>
    public Span<float> Apply(Span<float> samples)
    {
        int frames = samples.Length / _gains.Length;
        for (int frame = 0; frame < frames; frame++)
        {
            var sum = Vector2.Zero;
            for (int channel = 0; channel < _gains.Length; channel++)
                sum += _gains[channel] * samples[frame * _gains.Length + channel];
            sum.CopyTo(samples[(2 * frame)..]);
        }
        return samples[..(2 * frames)];
    }
}
