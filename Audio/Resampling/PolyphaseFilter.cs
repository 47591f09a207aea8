using System.Numerics;
using System.Runtime.InteropServices;

namespace Footlight.Audio;

/// <summary>A windowed sinc for one range of speeds, tabulated at evenly spaced points between two samples.</summary>
internal sealed class PolyphaseFilter
{
    /// <summary>The most source frames to an output frame.</summary>
    public const double MaxStep = 2048;

    private const int WidestVector = 16;
    private const int FiltersPerOctave = 8;

    // About 78 dB of rejection, over a transition this many cycles per sample wide when divided by the taps.
    private const double Beta = 7.8;
    private const double TransitionTimesTaps = 5.0;

    // Rejection is full from here, in cycles per output frame: at 48 kHz anything lower folds back above 20 kHz.
    private const double AliasEdge = 28.0 / 48;

    // Just above 44.1 kHz played at 48 kHz, so that the commonest case gets the most out of one vector of taps.
    private const double BaseStep = 0.92;

    // Below this step the images of the source's top octave are audible, and get a steeper filter.
    private const double SlowStep = 0.6;
    private const double SlowEdge = 0.56;

    private static readonly PolyphaseFilter?[] Cache = new PolyphaseFilter[IndexOf(MaxStep) + 1];
    private readonly float[] _table;
    private readonly int _alignedStart;

    private PolyphaseFilter(int index)
    {
        double step = BaseStep * Math.Pow(2, (index - 1.0) / FiltersPerOctave);
        Rank = index;
        Taps = WidestVector * (index == 0 ? 2 : (int)Math.Ceiling(step * 0.99));
        double cutoff = 2 * ((index == 0 ? SlowEdge : AliasEdge / step) - TransitionTimesTaps / Taps / 2);

        // A lower cut-off makes a smoother curve, which needs fewer points.
        int phases = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, 56 * cutoff));
        PhaseShift = Sweep.FractionBits - BitOperations.Log2((uint)phases);
        _table = GC.AllocateArray<float>(2 * Taps * phases + WidestVector, pinned: true);
        _alignedStart =
            (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_table, 0) & (WidestVector * sizeof(float) - 1))
            / sizeof(float);

        float[] here = new float[Taps];
        float[] next = new float[Taps];
        WindowedSinc.Design(next, 0, cutoff, Beta);
        for (int phase = 0; phase < phases; phase++)
        {
            next.CopyTo(here, 0);
            WindowedSinc.Design(next, (phase + 1.0) / phases, cutoff, Beta);
            var row = _table.AsSpan(_alignedStart + 2 * Taps * phase);
            for (int tap = 0; tap < Taps; tap++)
            {
                double rise = next[tap] - here[tap];
                row[2 * tap - tap % WidestVector] = (float)(here[tap] - rise * phase);
                row[2 * tap - tap % WidestVector + WidestVector] = (float)(rise * phases / Sweep.One);
            }
        }
    }

    /// <summary>Rises with the speed that the filter is safe for.</summary>
    public int Rank { get; }

    /// <summary>A multiple of 16.</summary>
    public int Taps { get; }

    /// <summary>The taps that lie before the sample at or below the position.</summary>
    public int Lead => Taps / 2 - 1;

    /// <summary>Turns a position's fraction into its row of the table.</summary>
    public int PhaseShift { get; }

    /// <summary>
    /// Rows of 16 intercepts, then their 16 slopes, and so on. A tap is intercept + slope * fraction.
    /// </summary>
    public ReadOnlySpan<float> Table => _table.AsSpan(_alignedStart);

    /// <summary>May have to design the filter, so it is not for the render path.</summary>
    public static PolyphaseFilter For(double step) => Cache[IndexOf(step)] ??= new PolyphaseFilter(IndexOf(step));

    private static int IndexOf(double step) =>
        step < SlowStep ? 0 : 1 + Math.Max(0, (int)Math.Ceiling(Math.Log2(step / BaseStep) * FiltersPerOctave));
}
