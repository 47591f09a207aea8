using System.Numerics;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

[InlineArray(Flight.Batch)]
internal struct Lanes<T>
{
    private T _first;
}

/// <summary>The cells of a batch of cards: their top left corners and their widths.</summary>
internal struct CellBatch
{
    public Lanes<float> X;
    public Lanes<float> Y;
    public Lanes<float> Width;

    /// <summary>
    /// Turns the cells into pixels as a camera sees them, and returns a bit for each that may touch a window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Project(in Projection projection, SKRect window)
    {
        var visible = 0UL;
        for (nuint lane = 0; lane < Flight.Batch; lane += (nuint)Vector<float>.Count)
        {
            var x =
                (Vector.LoadUnsafe(ref X[0], lane) - new Vector<float>(projection.Origin.X)) * projection.Scale
                + new Vector<float>(projection.Remainder.X);
            var y =
                (Vector.LoadUnsafe(ref Y[0], lane) - new Vector<float>(projection.Origin.Y)) * projection.Scale
                + new Vector<float>(projection.Remainder.Y);
            var width = Vector.LoadUnsafe(ref Width[0], lane) * projection.Scale;
            var inset = width * projection.Inset;
            x += inset;
            y += inset * projection.CellRatio;
            width -= inset + inset;
            x.StoreUnsafe(ref X[0], lane);
            y.StoreUnsafe(ref Y[0], lane);
            width.StoreUnsafe(ref Width[0], lane);
            var touches =
                Vector.LessThanOrEqual(x, new Vector<float>(window.Right))
                & Vector.GreaterThan(x + width, new Vector<float>(window.Left))
                & Vector.LessThanOrEqual(y, new Vector<float>(window.Bottom))
                & Vector.GreaterThan(y + width * projection.CellRatio, new Vector<float>(window.Top));
            visible |= Bits.OfLanes(touches) << (int)lane;
        }
        return visible;
    }
}

/// <summary>
/// A camera in single precision. What the origin loses to rounding would show at a deep zoom, so it is added back in
/// pixels.
/// </summary>
internal readonly struct Projection
{
    public Projection(Camera camera, float pixelsPerUnit, CardShape shape)
    {
        Origin = new SKPoint((float)camera.X, (float)camera.Y);
        Scale = (float)(camera.Zoom * pixelsPerUnit);
        Remainder = new SKPoint((float)((Origin.X - camera.X) * Scale), (float)((Origin.Y - camera.Y) * Scale));
        CellRatio = shape.CellRatio;
    }

    /// <summary>For a layout whose cards may spread as the camera comes closer.</summary>
    public Projection(Camera camera, float pixelsPerUnit, CardLayout layout)
        : this(camera, pixelsPerUnit, layout.Shape) =>
        Inset = (float)(1 - layout.GrowthAt(camera.Zoom) / camera.Zoom) / 2;

    /// <summary>The share of a cell's width that it loses at each side.</summary>
    public float Inset { get; }

    public SKPoint Origin { get; }

    public SKPoint Remainder { get; }

    public float Scale { get; }

    public float CellRatio { get; }
}
