using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Pivot;

/// <summary>
/// Cards that move together, each from its own cell to its own cell, as flat arrays. It does not change once filled, so
/// any thread may draw it. The arrays are borrowed, and longer than the count: whole batches at least.
/// </summary>
internal sealed class Flight
{
    /// <summary>The number of cards that are placed at once.</summary>
    public const int Batch = 64;

    /// <summary>
    /// The share of the time by which a card may set off late, so that a crowd streams rather than slides.
    /// </summary>
    public const float Stagger = 0.25f;

    // Without a pattern, which a crowd in rows would show as stripes.
    private static readonly float[] Delays =
    [
        .. Enumerable.Repeat(new Random(0), 61 * Batch).Select(random => random.NextSingle() * Stagger),
    ];

    private readonly float _fromWidth;
    private Marks? _marks;

    /// <summary>
    /// Cards that stand still need no room for where they came from, nor equal ones for their widths.
    /// </summary>
    public Flight(
        int count,
        float toWidth,
        Easing easing,
        bool isStaggered,
        bool hasOwnWidths = false,
        float? fromWidth = null
    )
    {
        _fromWidth = fromWidth ?? 0;
        ToWidths = hasOwnWidths ? Padded<float>(count) : null;
        Count = count;
        ToWidth = toWidth;
        Easing = easing;
        IsStaggered = isStaggered;
        Items = Padded<int>(count);
        Shades = Padded<byte>(count);
        ToX = Padded<float>(count);
        ToY = Padded<float>(count);
        var moving = easing == Easing.None ? 0 : count;
        FromX = Padded<float>(moving);
        FromY = Padded<float>(moving);
        FromWidths = fromWidth is null ? Padded<float>(moving) : null;
    }

    public int Count { get; }

    /// <summary>It may be put off until the flight is first shown.</summary>
    public Easing Easing { get; set; }

    public bool IsStaggered { get; }

    /// <summary>Each card's item. It is negative for one that has left the collection.</summary>
    public int[] Items { get; }

    /// <summary>Each card's index in the table of <see cref="Coloring"/>.</summary>
    public byte[] Shades { get; }

    public float[] FromX { get; }

    public float[] FromY { get; }

    /// <summary>Null when every card starts at one width.</summary>
    public float[]? FromWidths { get; }

    public float[] ToX { get; }

    public float[] ToY { get; }

    public float ToWidth { get; }

    /// <summary>Null when every card ends at <see cref="ToWidth"/>.</summary>
    public float[]? ToWidths { get; }

    public static float DelayOf(int card) => Delays[card % Delays.Length];

    /// <summary>For each batch, a bit for each card whose item is in a set. The last answer is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong[] CardsOf(ItemSet items)
    {
        if (_marks is { } kept && ReferenceEquals(kept.Items, items))
            return kept.Cards;
        var cards = new ulong[Bits.WordsFor(Count)];
        for (var card = 0; card < Count; card++)
            cards[card >> 6] |= (items.Contains(Items[card]) ? 1UL : 0) << card;
        _marks = new Marks(items, cards);
        return cards;
    }

    /// <summary>A bit for each card of the batch at <paramref name="first"/> that is not padding.</summary>
    public ulong RealCards(int first) => Count - first >= Batch ? ulong.MaxValue : (1UL << (Count - first)) - 1;

    /// <summary>The cells of the batch of cards that starts at <paramref name="first"/>, at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(double time, int first, ref CellBatch cells)
    {
        if (time >= Easing.End)
        {
            ToX.AsSpan(first, Batch).CopyTo(cells.X);
            ToY.AsSpan(first, Batch).CopyTo(cells.Y);
            if (ToWidths is null)
                ((Span<float>)cells.Width).Fill(ToWidth);
            else
                ToWidths.AsSpan(first, Batch).CopyTo(cells.Width);
            return;
        }

        var elapsed = new Vector<float>((float)((time - Easing.Start) / Easing.Duration));
        var ownWidths = ToWidths;
        var ownStarts = FromWidths;
        var firstDelay = first % Delays.Length;
        var (lateness, pace) = IsStaggered ? (1f, 1 / (1 - Stagger)) : (0f, 1f);
        Vector<float> linear = new(Easing.Linear);
        Vector<float> square = new(Easing.Square);
        Vector<float> cube = new(Easing.Cube);
        Vector<float> toWidth = new(ToWidth);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)first, (uint)(FromX.Length - Batch));
        for (var lane = 0; lane < Batch; lane += Vector<float>.Count)
        {
            var t = Vector.ClampNative(
                (elapsed - Load(Delays, firstDelay + lane) * lateness) * pace,
                Vector<float>.Zero,
                Vector<float>.One
            );
            var progress = t * (linear + t * (square + t * cube));
            Between(Load(FromX, first + lane), Load(ToX, first + lane), progress)
                .StoreUnsafe(ref cells.X[0], (nuint)lane);
            Between(Load(FromY, first + lane), Load(ToY, first + lane), progress)
                .StoreUnsafe(ref cells.Y[0], (nuint)lane);
            var width = ownWidths is null ? toWidth : Load(ownWidths, first + lane);
            var start = ownStarts is null ? new Vector<float>(_fromWidth) : Load(ownStarts, first + lane);
            Between(start, width, progress).StoreUnsafe(ref cells.Width[0], (nuint)lane);
        }
    }

    /// <summary>
    /// Gives the arrays back. Fresh memory for a million cards costs more in page faults than planning their flight
    /// does.
    /// </summary>
    public void Recycle()
    {
        SpareArrays<int>.Return(Items);
        SpareArrays<byte>.Return(Shades);
        foreach (var values in new[] { FromX, FromY, FromWidths ?? [], ToX, ToY, ToWidths ?? [] })
            SpareArrays<float>.Return(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Between(Vector<float> from, Vector<float> to, Vector<float> progress) =>
        from + (to - from) * progress;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(float[] values, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);

    private static T[] Padded<T>(int count)
        where T : unmanaged
    {
        var length = (count + Batch - 1) / Batch * Batch;
        var values = SpareArrays<T>.Rent(length);
        values.AsSpan(count..length).Clear();
        return values;
    }

    private sealed record Marks(ItemSet Items, ulong[] Cards);
}
