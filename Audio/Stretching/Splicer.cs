namespace Footlight.Audio;

/// <summary>
/// Finds where two pieces of sound are most alike. It searches a decimated copy, then the full rate around the
/// best match, then between samples. All channels share one splice, so they stay in phase.
/// </summary>
internal sealed class Splicer
{
    private const double HopSeconds = 0.021;
    private const double ReachSeconds = 0.0075;
    private const int CoarseRate = 6000;

    // Taken off the correlation at either end of the search, so that of equal matches the most punctual wins.
    private const float LatenessCost = 0.4f;
    private const float Silence = 1e-12f;

    private readonly int _channels;
    private readonly int _factor;
    private readonly float[] _coarsePiece;
    private readonly float[] _coarseRegion;
    private readonly float[] _scores;

    public Splicer(int sampleRate, int channels)
    {
        _channels = channels;
        _factor = Math.Max(1, sampleRate / (2 * CoarseRate) * 2);
        LongestHop = Math.Max(1, (int)Math.Round(HopSeconds * sampleRate / (16 * _factor))) * 16 * _factor;
        Reach = (int)(ReachSeconds * sampleRate);
        _coarsePiece = new float[LongestHop / _factor * channels];
        _coarseRegion = new float[(LongestHop + 2 * Reach) / _factor * channels];
        _scores = new float[2 * Reach / _factor + 2 * _factor + 3];
    }

    /// <summary>The most frames that a join takes.</summary>
    public int LongestHop { get; }

    /// <summary>Half the widest search, in frames. The whole covers a period of a deep voice.</summary>
    public int Reach { get; }

    /// <summary>
    /// The frames that a join takes. Past twice the speed it shrinks, or whole consonants would fall between grains.
    /// </summary>
    public int HopAt(double tempo)
    {
        int unit = 4 * _factor;
        return Math.Max(1, (int)Math.Round(LongestHop * Math.Min(1, 4 / (tempo * tempo)) / unit)) * unit;
    }

    /// <summary>Where a piece of sound fits best, in frames from the start of a region.</summary>
    /// <param name="piece">Sound, up to the longest hop.</param>
    /// <param name="region">As much, and up to twice the reach more.</param>
    /// <param name="preferred">The offset that would keep time best.</param>
    public double Find(ReadOnlySpan<float> piece, ReadOnlySpan<float> region, int preferred)
    {
        int hop = piece.Length / _channels;
        int last = region.Length / _channels - hop;
        float energy = StretchKernels.Dot(piece, piece);
        if (!(energy > Silence && float.IsFinite(energy)))
            return Math.Clamp(preferred, 0, last);

        var coarsePiece = _coarsePiece.AsSpan(0, hop / _factor * _channels);
        var coarseRegion = _coarseRegion.AsSpan(0, (hop + last) / _factor * _channels);
        StretchKernels.Decimate(piece, _channels, _factor, coarsePiece);
        StretchKernels.Decimate(region, _channels, _factor, coarseRegion);
        double coarse = Peak(
            Correlate(coarsePiece, coarseRegion),
            (float)preferred / _factor,
            LatenessCost * _factor * _factor / Reach / Reach
        );

        int centre = (int)Math.Round(coarse * _factor);
        int spread = _factor / 2 + 1;
        int from = Math.Max(0, centre - spread);
        int to = Math.Min(last, centre + spread);
        return from + Peak(Correlate(piece, region[(from * _channels)..((to + hop) * _channels)]), 0, 0);
    }

    /// <summary>The normalised correlation of a piece with a region, at each offset.</summary>
    private Span<float> Correlate(ReadOnlySpan<float> piece, ReadOnlySpan<float> region)
    {
        var scores = _scores.AsSpan(0, (region.Length - piece.Length) / _channels + 1);
        double pieceEnergy = StretchKernels.Dot(piece, piece);
        double energy = StretchKernels.Dot(region[..piece.Length], region);
        // The running energy keeps the rounding error of its first value, which must not pass for sound.
        double floor = energy * 1e-5 + Silence;
        for (int offset = 0, at = 0; offset < scores.Length; offset++)
        {
            double score = StretchKernels.Dot(piece, region[at..]) / Math.Sqrt(pieceEnergy * Math.Max(energy, floor));
            scores[offset] = double.IsFinite(score) ? (float)score : 0;
            for (int end = at + _channels; at < end && at + piece.Length < region.Length; at++)
                energy +=
                    (double)region[at + piece.Length] * region[at + piece.Length] - (double)region[at] * region[at];
        }
        return scores;
    }

    /// <summary>
    /// Where the best score is, with each local maximum refined by a parabola through its neighbours.
    /// </summary>
    private static double Peak(ReadOnlySpan<float> scores, float preferred, float costPerSquare)
    {
        double best = 0;
        float bestMerit = float.NegativeInfinity;
        for (int i = 0; i < scores.Length; i++)
        {
            float height = scores[i];
            float shift = 0;
            if (i > 0 && i < scores.Length - 1)
            {
                float before = scores[i - 1];
                float after = scores[i + 1];
                float bend = 2 * height - before - after;
                if (height < before || height < after)
                    continue;
                shift = bend > 0 ? (after - before) / (2 * bend) : 0;
                height += (after - before) * shift / 4;
            }
            float merit = height - costPerSquare * (i - preferred) * (i - preferred);
            if (merit > bestMerit)
            {
                best = i + shift;
                bestMerit = merit;
            }
        }
        return best;
    }
}
