using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// Each card's item and cell, as flat arrays. Fresh memory for a million cards costs more than placing them, so it is
/// borrowed.
/// </summary>
internal sealed class CardCells(int[] items, float width)
{
    private float[] _x = Rent(items.Length, 0);
    private float[] _y = Rent(items.Length, 0);
    private float[]? _widths;

    public static CardCells None { get; } = new([], 0);

    public int[] Items => items;

    public Span<float> X => _x.AsSpan(0, items.Length);

    public Span<float> Y => _y.AsSpan(0, items.Length);

    /// <summary>Empty when every cell is <see cref="Widest"/>.</summary>
    public ReadOnlySpan<float> Widths => _widths is null ? [] : _widths.AsSpan(0, items.Length);

    public float Widest { get; private set; } = width;

    /// <summary>Of the cells that have any width.</summary>
    public float Narrowest { get; private set; } = width;

    public Span<float> OwnWidths() =>
        items.Length == 0 ? [] : (_widths ??= Rent(items.Length, Widest)).AsSpan(0, items.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MeasureWidths()
    {
        if (_widths is null)
            return;
        var widest = 0f;
        var narrowest = float.MaxValue;
        foreach (var own in Widths)
        {
            if (!(own >= 0 && float.IsFinite(own)))
                throw new InvalidOperationException(
                    $"A card has the width {own}. A width is finite, and not negative."
                );
            widest = float.MaxNative(widest, own);
            if (own > 0)
                narrowest = float.MinNative(narrowest, own);
        }
        Widest = widest;
        Narrowest = Math.Min(narrowest, widest);
    }

    public bool HasPlacesOf(CardCells other) =>
        Widest == other.Widest
        && items.AsSpan().SequenceEqual(other.Items)
        && X.SequenceEqual(other.X)
        && Y.SequenceEqual(other.Y)
        && Widths.SequenceEqual(other.Widths);

    /// <summary>
    /// Gives the arrays back. Only <see cref="Items"/> and the extremes of width can be read afterwards.
    /// </summary>
    public void Recycle()
    {
        foreach (var values in new[] { _x, _y, _widths ?? [] })
            SpareArrays<float>.Return(values);
        _x = _y = [];
        _widths = null;
    }

    private static float[] Rent(int count, float value)
    {
        var values = SpareArrays<float>.Rent(count);
        values.AsSpan(0, count).Fill(value);
        return values;
    }
}
