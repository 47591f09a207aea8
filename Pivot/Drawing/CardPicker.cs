using System.Numerics;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Finds the items whose cards are under a point, a rubber band or a lasso, given in the view's units.
/// </summary>
internal static class CardPicker
{
    // A speck cannot be pointed at exactly.
    private const float Reach = 3;

    /// <summary>
    /// The front card at a point; or else the one whose tile is there; or else a small one beside it.
    /// </summary>
    public static SeenCard? At(Scene scene, double time, SKPoint point)
    {
        if (!scene.Layout.InsideAxes.Contains(point))
            return null;
        var pixel = SKRect.Create(point.X * scene.Scale, point.Y * scene.Scale, 0, 0);
        if (scene.CardsIn(pixel, time, scene.Scale) is [.., { Item: >= 0 } front])
            return front;

        var camera = scene.Camera.At(time);
        foreach (var tile in time >= scene.TileFade.End ? scene.Layout.Tiles : [])
        {
            if (camera.ToView(tile.Bounds) is var seen && seen.Contains(point))
            {
                var pixels = SKRectI.Round(SKMatrix.CreateScale(scene.Scale, scene.Scale).MapRect(seen));
                return new SeenCard(tile.Item, pixels, pixels.Width);
            }
        }

        if (scene.Layout.Spread <= 1)
            return null;
        var around = SKRect.Inflate(pixel, Reach * scene.Scale, Reach * scene.Scale);
        return scene.CardsIn(around, time, scene.Scale) is [.., { Item: >= 0 } near] ? near : null;
    }

    /// <summary>Those whose cards touch a rectangle.</summary>
    public static ItemSet Touching(Scene scene, double time, SKRect box) =>
        box.IntersectsWith(scene.Layout.InsideAxes)
            ? Pick(scene, time, SKRect.Intersect(box, scene.Layout.InsideAxes), null, 0)
            : ItemSet.Empty;

    /// <summary>Those whose cards' middles are inside an outline.</summary>
    public static unsafe ItemSet Inside(Scene scene, double time, SKPoint[] outline)
    {
        using var path = new SKPath { FillType = SKPathFillType.Winding };
        path.AddPoly(outline);
        var box = SKRectI.Ceiling(SKRect.Intersect(path.Bounds, scene.Layout.InsideAxes), outwards: true);
        if (box.Width <= 0 || box.Height <= 0)
            return ItemSet.Empty;

        // One look at a mask for each card, however long the outline is.
        var mask = new byte[box.Width * box.Height];
        fixed (byte* pixels = mask)
        {
            using var surface = SKSurface.Create(
                new SKImageInfo(box.Width, box.Height, SKColorType.Alpha8),
                (nint)pixels,
                box.Width
            );
            using var paint = new SKPaint();
            surface.Canvas.Translate(-box.Left, -box.Top);
            surface.Canvas.DrawPath(path, paint);
        }
        return Pick(scene, time, box, mask, box.Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ItemSet Pick(Scene scene, double time, SKRect box, byte[]? mask, int maskWidth)
    {
        var picked = new ulong[Bits.WordsFor(scene.Coloring.ItemCount)];
        var cells = default(CellBatch);
        var projection = new Projection(scene.Camera.At(time), 1, scene.Layout);
        var maskHeight = (uint)box.Height;
        foreach (var flight in scene.Cards.FlightsAt(double.MaxValue))
        {
            for (var first = 0; first < flight.Count; first += Flight.Batch)
            {
                flight.Place(time, first, ref cells);
                for (var rest = cells.Project(projection, box) & flight.RealCards(first); rest != 0; rest &= rest - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(rest);
                    var isInside = 1UL;
                    if (mask is not null)
                    {
                        var half = cells.Width[lane] / 2;
                        var x = float.ConvertToIntegerNative<int>(cells.X[lane] + half - box.Left + 1) - 1;
                        var y =
                            float.ConvertToIntegerNative<int>(cells.Y[lane] + half * projection.CellRatio - box.Top + 1)
                            - 1;
                        if ((uint)x >= (uint)maskWidth || (uint)y >= maskHeight)
                            continue;
                        isInside = (ulong)mask[y * maskWidth + x] >> 7;
                    }
                    var item = flight.Items[first + lane];
                    picked[item >> 6] |= isInside << item;
                }
            }
        }
        return new ItemSet(picked);
    }
}
