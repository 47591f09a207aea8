namespace Footlight.Audio;

/// <summary>Finds where sound starts or stops abruptly: a drum hit, a consonant, either end of a beep.</summary>
internal sealed class TransientFinder
{
    private const double BlockSeconds = 0.002;

    // The blocks on each side that a block is compared with: more than a period of a deep voice.
    private const int Neighbours = 10;

    // A start has this many times the energy of any block just before it; a stop, of any block just after it.
    private const float Rise = 10;
    private const float Fall = 30;

    // A step is only a codec's echo, or a breath, when this many times its energy lies close by.
    private const float Overshadowed = 100;
    private const float QuietestPower = 1e-6f;

    private readonly int _block;
    private readonly float _floor;
    private readonly float[] _energies;

    public TransientFinder(int sampleRate, int channels, int longestSearch)
    {
        _block = Math.Max(1, (int)(BlockSeconds * sampleRate / 16)) * 16;
        _floor = QuietestPower * _block * channels;
        _energies = new float[longestSearch / _block + 2 * Neighbours + 2];
    }

    /// <summary>The frames that are read on each side of a search.</summary>
    public int Margin => (Neighbours + 1) * _block;

    /// <summary>The first transient at or after one position, and before another.</summary>
    public long? Find(FrameWindow input, long from, long to, bool includeStops) =>
        Find(input, from, to, includeStops, inTreble: false);

    /// <summary>The first start that shows in the treble, as a drum's does over a loud chord.</summary>
    public long? FindInTreble(FrameWindow input, long from, long to) =>
        Find(input, from, to, includeStops: false, inTreble: true);

    private long? Find(FrameWindow input, long from, long to, bool includeStops, bool inTreble)
    {
        long first = (from + _block - 1) / _block;
        int count = (int)((to + _block - 1) / _block - first);
        for (int i = 0; count > 0 && i < count + 2 * Neighbours; i++)
        {
            long start = (first + i - Neighbours) * _block;
            var block = input.Slice(start, _block);
            _energies[i] = inTreble
                ? StretchKernels.SquaredDistance(block, input.Slice(start - 1, _block))
                : StretchKernels.Dot(block, block);
        }
        for (int i = 0; i < count; i++)
        {
            if (IsStep(i + Neighbours, +1, Rise) || (includeStops && IsStep(i + Neighbours - 1, -1, Fall)))
                return (first + i) * _block;
        }
        return null;
    }

    /// <summary>Whether a block is the edge of a loud stretch that lies in the given direction.</summary>
    private bool IsStep(int block, int direction, float ratio)
    {
        // An edge that takes up little of its block shows its strength only in the neighbour.
        float energy = _energies[block];
        float strength = Math.Max(energy, _energies[block + direction]);
        if (energy <= _floor || strength <= ratio * _energies[block - direction])
            return false;
        float quiet = Loudest(block - direction, -direction);
        return energy > 2 * quiet && strength > ratio * quiet && strength * Overshadowed > Loudest(block, direction);
    }

    private float Loudest(int start, int direction)
    {
        float loudest = 0;
        for (int i = 0; i < Neighbours; i++)
            loudest = Math.Max(loudest, _energies[start + i * direction]);
        return loudest;
    }
}
