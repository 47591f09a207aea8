using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Pivot;

/// <summary>
/// Cards at points, as in a scatter plot or on a map. The caller writes each item's point; this sizes the cards, and
/// sets those on one point side by side, so that a close zoom shows them all.
/// </summary>
internal sealed class Plot : IDisposable
{
    private const float WidestCell = 36;
    private const float Coverage = 0.09f;
    private const int MostThreePixelsWide = 100_000;
    private const int MostTwoPixelsWide = 300_000;
    private const int SizeSteps = 256;

    // Cards are dealt in turn from stretches of the items, or the last values of the sort would hide the others.
    private const int Stretches = 16;

    // Of each stretch, for the cores.
    private const int Shares = 4;

    private readonly PivotLayoutContext _context;
    private readonly ImmutableArray<int> _items;
    private readonly float[] _x;
    private readonly float[] _y;
    private readonly float _narrowest;
    private readonly float _cell;

    public Plot(PivotLayoutContext context, ImmutableArray<int> items)
    {
        _context = context;
        _items = items;
        _x = SpareArrays<float>.Rent(items.Length);
        _y = SpareArrays<float>.Rent(items.Length);

        var leastPixels = items.Length switch
        {
            <= MostThreePixelsWide => 3.01f,
            <= MostTwoPixelsWide => 2,
            _ => 1,
        };
        _narrowest = leastPixels / context.Scale;
        var share = Coverage * context.Size.Width * context.Size.Height / Math.Max(items.Length, 1) / context.CellRatio;
        _cell = Math.Max(
            MathF.Floor(Math.Min(MathF.Sqrt(share), WidestCell) * context.Scale) / context.Scale,
            _narrowest
        );
        Widest = context.State.SizeBy is null ? _cell : Math.Min(_cell * 7, 2 * WidestCell);
    }

    /// <summary>The points, which are NaN for an item without one.</summary>
    public Memory<float> X => _x.AsMemory(0, _items.Length);

    public Memory<float> Y => _y.AsMemory(0, _items.Length);

    public float Widest { get; }

    private int ShareLength => _items.Length / (Stretches * Shares) + 1;

    /// <summary>The least and greatest of some numbers, NaN aside. Both are 0 if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Min, double Max) RangeOf(ReadOnlySpan<double> numbers)
    {
        var min = double.PositiveInfinity;
        var max = double.NegativeInfinity;
        var mins = new Vector<double>(min);
        var maxes = new Vector<double>(max);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        foreach (var vector in vectors)
        {
            mins = Vector.ConditionalSelect(Vector.LessThan(vector, mins), vector, mins);
            maxes = Vector.ConditionalSelect(Vector.GreaterThan(vector, maxes), vector, maxes);
        }
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            min = Math.Min(min, mins[lane]);
            max = Math.Max(max, maxes[lane]);
        }
        foreach (var number in numbers[(vectors.Length * Vector<double>.Count)..])
        {
            if (number < min)
                min = number;
            if (number > max)
                max = number;
        }
        return min <= max ? (min, max) : (0, 0);
    }

    /// <summary>Gives the context its cards.</summary>
    public void Finish()
    {
        var context = _context;
        context.Spread = Math.Clamp(MathF.Sqrt(_items.Length) / 2, 12, 60);
        var pitch = Math.Max(_cell, Widest / 2) / context.Spread;
        byte[]? steps = null;
        if (context.State.SizeBy is { } size)
            Parallel.Invoke(() => PartTies(pitch), () => steps = StepsOf(size));
        else
            PartTies(pitch);
        Place(steps);
    }

    public void Dispose()
    {
        SpareArrays<float>.Return(_x);
        SpareArrays<float>.Return(_y);
    }

    private void Place(byte[]? steps)
    {
        var context = _context;
        var next = FirstCards(steps, out var count);
        var items = new int[count];
        context.SetCards(ImmutableCollectionsMarshal.AsImmutableArray(items), _cell);
        if (steps is not null)
            context.Widths.Clear();
        Parallel.For(0, Shares, share => Place(share, next[share], steps, items));
        var hasRepeats = _items.Length != context.Items.Length;
        context.UnplacedCount = context.Items.Length - (hasRepeats ? ItemSet.Of(items).Count : count);
    }

    /// <summary>Places a share of each stretch of the items, given the share's next card of each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int share, int[] next, byte[]? steps, int[] items)
    {
        var x = _context.X;
        var y = _context.Y;
        var widths = steps is null ? [] : _context.Widths;
        var ratio = _context.CellRatio;
        var widthOfStep = Widest / (SizeSteps - 1);
        var stretch = ShareLength * Shares;
        for (var turn = 0; turn < ShareLength * Stretches; turn++)
        {
            var point = turn % Stretches * stretch + share * ShareLength + turn / Stretches;
            if (point >= _items.Length || float.IsNaN(_x[point] + _y[point]))
                continue;
            var step = steps?[point] ?? 0;
            var card = next[step]++;
            var width = _cell;
            if (steps is not null)
                widths[card] = width = float.MaxNative(widthOfStep * step, _narrowest);
            items[card] = _items[point];
            x[card] = _x[point] - width / 2;
            y[card] = _y[point] - width * ratio / 2;
        }
    }

    /// <summary>Each card's width in steps, such that its area follows its number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] StepsOf(string propertyId)
    {
        using var numbers = new Borrowed<double>(_items.Length);
        _context.GetNumbers(propertyId, _items, numbers.Memory);
        var sizes = numbers.Span;
        var largest = RangeOf(sizes).Max;
        var steps = new byte[sizes.Length];
        for (var point = 0; point < steps.Length; point++)
        {
            if (sizes[point] > 0)
                steps[point] = (byte)
                    float.ConvertToIntegerNative<int>(
                        MathF.Sqrt((float)(sizes[point] / largest)) * (SizeSteps - 1) + 0.5f
                    );
        }
        return steps;
    }

    /// <summary>A place of a square spiral around the first.</summary>
    private static (int X, int Y) SpiralAt(int place)
    {
        var ring = (int)((MathF.Sqrt(place) + 1) / 2);
        var (side, step) = Math.DivRem(place - (2 * ring - 1) * (2 * ring - 1), 2 * ring);
        return side switch
        {
            0 => (ring, 1 - ring + step),
            1 => (ring - 1 - step, ring),
            2 => (-ring, ring - 1 - step),
            _ => (1 - ring + step, -ring),
        };
    }

    /// <summary>For each share, its first card of each step. The largest come first, to lie under the others.</summary>
    private int[][] FirstCards(byte[]? steps, out int count)
    {
        var firsts = new int[Shares][];
        Parallel.For(0, Shares, share => firsts[share] = CountSteps(share, steps));
        count = 0;
        for (var step = SizeSteps - 1; step >= 0; step--)
        {
            foreach (var own in firsts)
            {
                var cards = own[step];
                own[step] = count;
                count += cards;
            }
        }
        return firsts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountSteps(int share, byte[]? steps)
    {
        var counts = new int[SizeSteps];
        for (var stretch = 0; stretch < Stretches; stretch++)
        {
            var first = (stretch * Shares + share) * ShareLength;
            var end = Math.Min(first + ShareLength, _items.Length);
            for (var point = first; point < end; point++)
                counts[steps?[point] ?? 0] += float.IsNaN(_x[point] + _y[point]) ? 0 : 1;
        }
        return counts;
    }

    /// <summary>
    /// Moves each point that is all but on an earlier one to the next free place of a spiral around it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PartTies(float pitch)
    {
        // An entry is a few bits of a point's hash above the number of cards there. A point that finds its few
        // entries taken by others stays where it is, which keeps the table small enough for the processor's cache.
        const int CountBits = 22;
        const uint CountMask = (1 << CountBits) - 1;
        const int MostTries = 4;
        var length = (int)Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)_items.Length) * 4L, 64, 1 << 19);
        var table = SpareArrays<uint>.Rent(length + MostTries);
        Array.Clear(table, 0, length + MostTries);
        // More tries are of no use in a table that may fill up.
        var tries = _items.Length < length ? MostTries : 1;
        var fineness = 4 / pitch;
        var rowPitch = pitch * _context.CellRatio;
        for (var point = 0; point < _items.Length; point++)
        {
            if (float.IsNaN(_x[point] + _y[point]))
                continue;
            var across = (uint)float.ConvertToIntegerNative<int>(_x[point] * fineness);
            var down = (uint)float.ConvertToIntegerNative<int>(_y[point] * fineness);
            var hash = (((ulong)across << 24) ^ down) * 0x9E3779B97F4A7C15;
            var tag = (uint)(hash >> 32) & ~CountMask;
            var first = (int)(hash >> 35) & (length - 1);
            for (var index = first; index < first + tries; index++)
            {
                var entry = table[index];
                if (entry != 0 && (entry & ~CountMask) != tag)
                    continue;
                var earlier = entry & CountMask;
                table[index] = tag | Math.Min(earlier + 1, CountMask);
                if (earlier > 0)
                {
                    var (right, below) = SpiralAt((int)earlier);
                    _x[point] += right * pitch;
                    _y[point] += below * rowPitch;
                }
                break;
            }
        }
        SpareArrays<uint>.Return(table);
    }
}
