using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The graph of a sum or a mean: a bar for each bucket, as high as its figure, and filled with its cards. In a sum,
/// each card has its own share of the bar.
/// </summary>
internal static class AggregateBars
{
    private const float BarFill = 0.8f;

    public static void Arrange(PivotLayoutContext context, PivotBuckets buckets, string measure, SKRect room)
    {
        var column = (ScalarColumn)context.Collection.Require(measure);
        var isSum = context.State.Aggregate == PivotAggregate.Sum;
        using var tiling = new Tiling(context, buckets, measure);
        // The weights are each item's first number, and are nearer to hand than its others.
        NumberTotal TotalOf(PivotBucket bucket) =>
            column.Starts is null
                ? NumberTotal.Of(tiling.WeightsOf(bucket))
                : NumberTotal.Of(column, buckets.Items.AsSpan(bucket.Start, bucket.Count));
        double[] figures =
        [
            .. buckets.AsParallel().AsOrdered().Select(TotalOf).Select(total => isSum ? total.Sum : total.Mean),
        ];
        double[] extremes = [0, .. figures.Where(double.IsFinite)];
        var highest = extremes.Min() == extremes.Max() ? 1 : extremes.Max();
        var ruler = context.AddRuler(PivotAxis.Y, measure, extremes.Min(), highest, room.Bottom, room.Top);
        ruler.Title = context.NameOf(context.State.Aggregate, column.Property);
        var baseline = ruler.PlaceOf(0);
        var pitch = room.Width / buckets.Count;

        foreach (var (index, bucket) in buckets.Index())
        {
            var left = room.Left + pitch * (context.IsRightToLeft ? buckets.Count - 1 - index : index);
            // A share of a sum means nothing where some of its parts are negative.
            if (!isSum || Plot.RangeOf(tiling.WeightsOf(bucket)).Min < 0)
                Level(tiling.WeightsOf(bucket));
            var figure = figures[index];
            var end = double.IsFinite(figure) ? ruler.PlaceOf(figure) : baseline;
            var bar = SKRect.Create(
                left + pitch * (1 - BarFill) / 2,
                Math.Min(baseline, end),
                pitch * BarFill,
                Math.Max(Math.Abs(end - baseline), 0.5f)
            );
            tiling.Add(bucket, bar, fromBottom: end <= baseline);
            context.AddLabel(
                PivotAxis.X,
                left,
                pitch,
                bucket,
                double.IsNaN(figure) ? "–" : ShortNumber.OfFigure(column, figure)
            );
        }
        tiling.Finish();
        context.Extent = room;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Level(Span<double> weights)
    {
        foreach (ref var weight in weights)
            weight = double.IsNaN(weight) ? 0 : 1;
    }
}
