using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>A running sum that keeps what each addition rounds off (Neumaier's), so that cents add up.</summary>
internal struct NumberTotal
{
    private double _sum;
    private double _lost;

    public int Count { get; private set; }

    public readonly double Sum => double.IsFinite(_sum) ? _sum + _lost : _sum;

    /// <summary>NaN for no numbers.</summary>
    public readonly double Mean => Sum / Count;

    /// <summary>NaN is no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumberTotal Of(ReadOnlySpan<double> numbers)
    {
        var total = default(NumberTotal);
        foreach (var number in numbers)
        {
            if (!double.IsNaN(number))
                total.Add(number);
        }
        return total;
    }

    /// <summary>Of all the values of some items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumberTotal Of(ScalarColumn column, ReadOnlySpan<int> items)
    {
        var total = default(NumberTotal);
        var keys = column.Keys;
        foreach (var item in items)
        {
            for (var slot = column.FirstSlot(item); slot < column.EndSlot(item); slot++)
            {
                if (keys[slot] != ScalarColumn.Missing)
                    total.Add(ScalarColumn.ToNumber(keys[slot]));
            }
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double number)
    {
        var sum = _sum + number;
        _lost += Math.Abs(_sum) >= Math.Abs(number) ? _sum - sum + number : number - sum + _sum;
        _sum = sum;
        Count++;
    }
}
