using System.Numerics;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The part of the world that a map shows at one moment, in the Web Mercator projection that map tiles use. Lengths are
/// in pixels, from the top left of the canvas.
/// </summary>
public sealed record MapFrame
{
    // Where the projected world is as high as it is wide.
    private const double FurthestLatitude = 85.0511287798;

    internal MapFrame() { }

    /// <summary>The size of the canvas.</summary>
    public SKSizeI Size { get; internal init; }

    /// <summary>Where longitude -180 is. The world repeats to either side.</summary>
    public double WorldLeft { get; internal init; }

    /// <summary>Where the world's northern edge is.</summary>
    public double WorldTop { get; internal init; }

    /// <summary>The world's width, and its height.</summary>
    public double WorldSize { get; internal init; }

    /// <summary>The pixels to a unit of the viewer.</summary>
    public float Scale { get; internal init; }

    /// <summary>Whether the viewer's background is dark.</summary>
    public bool IsDark => PivotPalette.InkOn(Palette.Background) == SKColors.White;

    internal PivotPalette Palette { get; init; } = PivotPalette.Light;

    /// <summary>
    /// A place's point on the canvas, in the copy of the world that is nearest to the canvas's middle.
    /// </summary>
    public SKPoint Project(double longitude, double latitude)
    {
        var x = WorldLeft + AcrossOf(longitude) * WorldSize;
        x -= Math.Round((x - Size.Width / 2.0) / WorldSize) * WorldSize;
        return new SKPoint((float)x, (float)(WorldTop + DownOf(latitude) * WorldSize));
    }

    /// <summary>As a share of the world's width.</summary>
    internal static double AcrossOf(double longitude) => longitude / 360 + 0.5;

    /// <summary>As a share of the world's height. The poles are put at its edges.</summary>
    internal static double DownOf(double latitude) => DownOf(new Vector<double>(latitude))[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Vector<double> DownOf(Vector<double> latitudes)
    {
        var furthest = new Vector<double>(FurthestLatitude);
        var sines = Vector.Sin(Vector.DegreesToRadians(Vector.Clamp(latitudes, -furthest, furthest)));
        return new Vector<double>(0.5)
            - Vector.Log((Vector<double>.One + sines) / (Vector<double>.One - sines)) / (4 * Math.PI);
    }
}
