using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The graph of a sum or a mean: a bar for each bucket, as high as its figure, and filled with its cards. In a sum,
/// each card has its own share of the bar.
/// </summary>
internal static class AggregateBars
{
    private const float BarFill = 0.8f;

    public static void Arrange(PivotLayoutContext context, string measure, SKRect room)
    {
        var column = (ScalarColumn)context.Collection.Require(measure);
        var isSum = context.State.Aggregate == PivotAggregate.Sum;
        var buckets = isSum ? context.GetBuckets(null, measure, gathersColors: true)! : context.GetBuckets()!;
        double[] figures =
        [
            .. buckets
                .Select(bucket => NumberTotal.Of(column, buckets.Items.AsSpan(bucket.Start, bucket.Count)))
                .Select(total => isSum ? total.Sum : total.Mean),
        ];
        double[] extremes = [0, .. figures.Where(double.IsFinite)];
        var highest = extremes.Min() == extremes.Max() ? 1 : extremes.Max();
        var ruler = context.AddRuler(PivotAxis.Y, measure, extremes.Min(), highest, room.Bottom, room.Top);
        ruler.Title = context.NameOf(context.State.Aggregate, column.Property);
        var baseline = ruler.PlaceOf(0);
        var pitch = room.Width / buckets.Count;

        var tiling = new Tiling(context, buckets.Items);
        var weights = context.GetNumbers(measure, buckets.Items);
        foreach (var (index, bucket) in buckets.Index())
        {
            var left = room.Left + pitch * (context.IsRightToLeft ? buckets.Count - 1 - index : index);
            var own = weights.AsSpan(bucket.Start, bucket.Count);

            // A share of a sum means nothing where some of its parts are negative.
            var hasShares = isSum && !HasNegative(own);
            for (var card = 0; card < own.Length && !hasShares; card++)
                own[card] = double.IsNaN(own[card]) ? 0 : 1;

            var figure = figures[index];
            var end = double.IsFinite(figure) ? ruler.PlaceOf(figure) : baseline;
            var bar = SKRect.Create(
                left + pitch * (1 - BarFill) / 2,
                Math.Min(baseline, end),
                pitch * BarFill,
                Math.Max(Math.Abs(end - baseline), 0.5f)
            );
            tiling.Fill(bar, bucket.Start, own, fromBottom: end <= baseline);
            context.AddLabel(
                PivotAxis.X,
                left,
                pitch,
                bucket,
                double.IsNaN(figure) ? "–" : ShortNumber.OfFigure(column, figure)
            );
        }
        context.UnplacedCount = tiling.CountUnplaced();
        context.Extent = room;
    }

    private static bool HasNegative(ReadOnlySpan<double> numbers)
    {
        foreach (var number in numbers)
        {
            if (number < 0)
                return true;
        }
        return false;
    }
}
