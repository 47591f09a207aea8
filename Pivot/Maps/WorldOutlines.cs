using System.Globalization;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A piece of land with its coast, or with no land a border, on a world of one unit square.</summary>
internal sealed record Outline(SKPath? Land, SKPath Edge, SKRect Bounds);

/// <summary>Reads world-outlines.txt, and keeps it at a few levels of detail. Each is made when first needed.</summary>
internal static class WorldOutlines
{
    private const double StepsInDegree = 50;
    private const int SmallestWorld = 1024;
    private const int Levels = 7;

    // Points that would be fewer pixels apart than this are left out.
    private const float Coarseness = 3;

    private static readonly Lazy<List<Line>> Lines = new(Read);
    private static readonly Lazy<Outline[]>[] ByLevel =
    [
        .. Enumerable
            .Range(0, Levels)
            .Select(level => new Lazy<Outline[]>(() => Simplify(Coarseness / (SmallestWorld << level)))),
    ];

    /// <summary>For a world that is some pixels wide.</summary>
    public static Outline[] For(double worldSize) =>
        ByLevel[(int)Math.Clamp(Math.Ceiling(Math.Log2(worldSize / SmallestWorld)), 0, Levels - 1)].Value;

    private static List<Line> Read()
    {
        using var reader = new StreamReader(
            typeof(WorldOutlines).Assembly.GetManifestResourceStream("world-outlines.txt")!
        );
        var lines = new List<Line>();
        while (reader.ReadLine() is { } text)
        {
            if (text[0] == '#')
                continue;
            var numbers = Array.ConvertAll(text[2..].Split(' '), number =>
                int.Parse(number, CultureInfo.InvariantCulture)
            );
            var points = new SKPoint[numbers.Length / 2];
            var longitude = 0;
            var latitude = 0;
            for (var point = 0; point < points.Length; point++)
            {
                longitude += numbers[2 * point];
                latitude += numbers[2 * point + 1];
                points[point] = new SKPoint(
                    (float)MapFrame.AcrossOf(longitude / StepsInDegree),
                    (float)MapFrame.DownOf(latitude / StepsInDegree)
                );
            }
            lines.Add(new Line(text[0], points));
        }
        return lines;
    }

    private static Outline[] Simplify(float tolerance)
    {
        var outlines = new List<Outline>();
        foreach (var (kind, all) in Lines.Value)
        {
            var points = Thin(all, tolerance);
            if (kind != 'B' && points.Length < 4)
                continue;
            if (kind == 'H')
            {
                // The Caspian lies in land too large to have been left out. Antarctica's "hole" is the pole.
                if (points[0] == points[^1])
                    AddRing(outlines[^1], points);
                continue;
            }

            var outline = new Outline(
                kind == 'L' ? new SKPath { FillType = SKPathFillType.EvenOdd } : null,
                new SKPath(),
                default
            );
            AddRing(outline, points);
            outlines.Add(outline with { Bounds = (outline.Land ?? outline.Edge).Bounds });
        }

        // Paths work their bounds out when first asked, which threads must not do at once.
        foreach (var outline in outlines)
            _ = (outline.Land?.Bounds, outline.Edge.Bounds);
        return [.. outlines];
    }

    private static void AddRing(Outline outline, SKPoint[] points)
    {
        outline.Edge.AddPoly(points, close: false);
        var circlesThePole = points[0] != points[^1];
        outline.Land?.AddPoly(
            circlesThePole ? [.. points, points[^1] with { Y = 1 }, points[0] with { Y = 1 }] : points
        );
    }

    private static SKPoint[] Thin(SKPoint[] points, float tolerance)
    {
        List<SKPoint> kept = [points[0]];
        foreach (var point in points.AsSpan(1..^1))
        {
            if (SKPoint.DistanceSquared(point, kept[^1]) >= tolerance * tolerance)
                kept.Add(point);
        }
        return [.. kept, points[^1]];
    }

    private sealed record Line(char Kind, SKPoint[] Points);
}
