using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Parts a rectangle among weights, in strips whose tiles are as nearly square as their order allows (Bruls, Huizing
/// and van Wijk's squarified treemap). It does best with the largest first. It yields a tile for each weight above 0.
/// </summary>
internal ref struct Squarifier
{
    private readonly ReadOnlySpan<double> _weights;
    private readonly double _largest;
    private readonly double _areaOfLargest;
    private readonly double _right;
    private readonly double _bottom;
    private double _left;
    private double _top;
    private int _stripEnd;
    private bool _isAcross;
    private double _along;
    private double _edge;
    private double _thickness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Squarifier(SKRect bounds, ReadOnlySpan<double> weights)
    {
        _weights = weights;
        _left = bounds.Left;
        _top = bounds.Top;
        _right = bounds.Right;
        _bottom = bounds.Bottom;

        // As shares of the largest, whose sum cannot overflow.
        foreach (var weight in weights)
            _largest = weight > _largest ? weight : _largest;
        var total = 0.0;
        foreach (var weight in weights)
            total += weight > 0 ? weight / _largest : 0;
        _areaOfLargest = (double)bounds.Width * bounds.Height / total;
    }

    /// <summary>The place among the weights of the current tile.</summary>
    public int Index { get; private set; } = -1;

    public SKRect Current { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        do Index++;
        while (Index < _weights.Length && !(_weights[Index] > 0));
        if (Index >= _weights.Length)
            return false;
        if (Index >= _stripEnd)
            StartStrip();

        var length = _thickness > 0 ? AreaOf(Index) / _thickness : 0;
        Current = _isAcross
            ? SKRect.Create((float)_along, (float)_edge, (float)length, (float)_thickness)
            : SKRect.Create((float)_edge, (float)_along, (float)_thickness, (float)length);
        _along += length;
        return true;
    }

    private readonly double AreaOf(int index) => _weights[index] / _largest * _areaOfLargest;

    /// <summary>Along the shorter side of what is left, with tiles added for as long as that helps the worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartStrip()
    {
        _isAcross = _right - _left < _bottom - _top;
        var side = Math.Max(_isAcross ? _right - _left : _bottom - _top, 1e-9);
        var sum = 0.0;
        var least = double.MaxValue;
        var most = 0.0;
        var worst = double.PositiveInfinity;
        for (_stripEnd = Index; _stripEnd < _weights.Length; _stripEnd++)
        {
            if (!(_weights[_stripEnd] > 0))
                continue;
            var area = AreaOf(_stripEnd);
            least = double.MinNative(least, area);
            most = double.MaxNative(most, area);
            var square = (sum + area) * (sum + area) / (side * side);
            var ratio = double.MaxNative(most / square, square / least);
            if (ratio > worst)
                break;
            worst = ratio;
            sum += area;
        }

        _thickness = Math.Min(sum / side, Math.Max(_isAcross ? _bottom - _top : _right - _left, 0));
        _along = _isAcross ? _left : _top;
        _edge = _isAcross ? _top : _left;
        if (_isAcross)
            _top += _thickness;
        else
            _left += _thickness;
    }
}
