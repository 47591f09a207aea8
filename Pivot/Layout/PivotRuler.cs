using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>A tick of a ruler, at a place in the layout's units.</summary>
internal readonly record struct Tick(double Place, string Text);

/// <summary>
/// An axis of numbers or dates. It turns values into places for a layout, and the viewer gives it ticks and grid lines
/// that follow the zoom.
/// </summary>
public sealed class PivotRuler
{
    private readonly ScalarColumn _column;

    // A logarithmic ruler is linear from minus this to this, which gives zero a place. It is 0 for a linear one.
    private readonly double _unit;
    private readonly double _from;
    private readonly double _start;
    private readonly double _stretch;

    internal PivotRuler(
        PivotAxis axis,
        ScalarColumn column,
        double minimum,
        double maximum,
        float start,
        float end,
        bool isLogarithmic
    )
    {
        Axis = axis;
        Title = column.Property.DisplayName;
        _column = column;
        _unit = isLogarithmic && !column.IsDate ? UnitFor(column, minimum, maximum) : 0;
        var from = Transform(minimum);
        var to = Transform(maximum);
        // Any less, and the stretch would be infinite.
        var room = to - from < 1e-290 ? Math.Max(Math.Abs(from) * 1e-6, 0.5) : 0;
        _from = from - room;
        _start = start;
        _stretch = (end - start) / (to + room - _from);
    }

    internal PivotAxis Axis { get; }

    /// <summary>What is written along it. At first, its property's name.</summary>
    public string Title
    {
        get;
        set => field = value ?? "";
    }

    /// <summary>
    /// The place of a number, or of a date as <see cref="PivotLayoutContext.GetNumbers(string)"/> gives it.
    /// </summary>
    public float PlaceOf(double value) => (float)ExactPlaceOf(value);

    /// <summary>As <see cref="PlaceOf"/> for many values, and quicker. NaN stays NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ReadOnlySpan<double> values, Span<float> places)
    {
        var index = 0;
        for (; index <= values.Length - Vector<float>.Count; index += Vector<float>.Count)
        {
            var low = PlacesOf(new Vector<double>(values[index..]));
            var high = PlacesOf(new Vector<double>(values[(index + Vector<double>.Count)..]));
            Vector.Narrow(low, high).CopyTo(places[index..]);
        }
        for (; index < values.Length; index++)
            places[index] = PlaceOf(values[index]);
    }

    /// <summary>The round values between two places, at least some distance apart.</summary>
    internal List<Tick> TicksBetween(double first, double last, double spacing)
    {
        var low = Math.Min(ValueAt(first), ValueAt(last));
        var high = Math.Max(ValueAt(first), ValueAt(last));
        var most = (int)Math.Clamp((last - first) / spacing, 1, 100);
        if (!double.IsFinite(high / 2 - low / 2) || low == high)
            return [];

        var marks = _column.IsDate ? TickValues.OfDates(low, high, most) : null;
        if (_unit > 0 && Transform(high) - Transform(low) >= 1)
            marks = TickValues.OfDecades(_column, low, high, _unit, Math.Abs(_stretch) / spacing);
        var ticks = new List<Tick>();
        foreach (var (value, text) in marks ?? TickValues.OfNumbers(_column, low, high, most))
        {
            var place = ExactPlaceOf(value);
            if (ticks.Count == 0 || Math.Abs(place - ticks[^1].Place) >= 0.6 * spacing)
                ticks.Add(new Tick(place, text));
        }
        return ticks;
    }

    /// <summary>The power of ten below nearly all the numbers that are not zero.</summary>
    private static double UnitFor(ScalarColumn column, double minimum, double maximum)
    {
        double[] sizes = [.. NumberSample.Of(column).Sorted.ToArray().Select(Math.Abs).Where(size => size > 0).Order()];
        var least = sizes.Length > 0 ? sizes[sizes.Length / 200] : 1;
        least = minimum > 0 ? minimum : Math.Max(least, Math.Max(-minimum, maximum) * 1e-15);
        return Math.Pow(10, Math.Max(Math.Floor(Math.Log10(least)), -300));
    }

    private double ExactPlaceOf(double value) => _start + (Transform(value) - _from) * _stretch;

    // A quarter, so that the difference of any two is finite.
    private double Transform(double value)
    {
        if (_unit == 0)
            return value / 4;
        var size = Math.Abs(value);
        return size < _unit ? value / _unit : Math.CopySign(1 + Math.Log10(size) - Math.Log10(_unit), value);
    }

    private double ValueAt(double place)
    {
        var along = _from + (place - _start) / _stretch;
        if (_unit == 0)
            return along * 4;
        return Math.Abs(along) < 1 ? along * _unit : Math.CopySign(_unit * Math.Pow(10, Math.Abs(along) - 1), along);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> PlacesOf(Vector<double> values)
    {
        var along = values * 0.25;
        if (_unit > 0)
        {
            var units = values / _unit;
            var sizes = Vector.Abs(units);

            // The logarithm of what is not a number, or not above zero, is on a slow path.
            var isLarge = Vector.GreaterThan(sizes, Vector<double>.One);
            var decades = Vector.Log(Vector.ConditionalSelect(isLarge, sizes, Vector<double>.One)) / Math.Log(10);
            along = Vector.ConditionalSelect(isLarge, Vector.CopySign(decades + Vector<double>.One, values), units);
        }
        return new Vector<double>(_start) + (along - new Vector<double>(_from)) * _stretch;
    }
}
