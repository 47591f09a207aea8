using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A rectangle for each bucket of the sort property, parted among its items by their sizes.</summary>
internal sealed class TreemapLayout : PivotLayout
{
    private const float Gap = 2;

    public TreemapLayout()
        : base(ViewNames.Treemap)
    {
        Icon = "M2,2 H14 V14 H2 Z M8,2 V14 M8,8.5 H14 M11,8.5 V14";
        Settings = PivotLayoutSettings.Sort | PivotLayoutSettings.Bins | PivotLayoutSettings.Size;
    }

    public override void Arrange(PivotLayoutContext context)
    {
        var measure = context.Collection.Find(context.State.SizeBy) as ScalarColumn;
        var buckets = measure is null
            ? context.GetBuckets()
            : context.GetBuckets(null, measure.Property.Id, gathersColors: false);
        if (buckets is not { Count: > 0 })
        {
            Grid.Arrange(context);
            return;
        }

        var weights = measure is null
            ? [.. Enumerable.Repeat(1.0, buckets.Items.Length)]
            : context.GetNumbers(measure.Property.Id, buckets.Items);
        var groups = buckets
            .Select(bucket => (Bucket: bucket, Total: TotalOf(weights.AsSpan(bucket.Start, bucket.Count))))
            .OrderByDescending(group => group.Total)
            .ToArray();
        var margin = CardRows.MarginOf(context.Size) / 2;
        var room = SKRect.Inflate(SKRect.Create(context.Size), -margin, -margin);
        var tiling = new Tiling(context, buckets.Items);
        for (var parts = new Squarifier(room, Array.ConvertAll(groups, group => group.Total)); parts.MoveNext(); )
        {
            var (bucket, total) = groups[parts.Index];
            var bounds = parts.Current;
            if (context.IsRightToLeft)
                bounds.Offset(room.Left + room.Right - bounds.Left - bounds.Right, 0);
            bounds.Inflate(-Math.Min(Gap, bounds.Width / 8), -Math.Min(Gap, bounds.Height / 8));
            tiling.Fill(bounds, bucket.Start, weights.AsSpan(bucket.Start, bucket.Count));
            context.AddGroup(bounds, bucket, measure is null ? null : ShortNumber.OfFigure(measure, total));
        }
        context.UnplacedCount = tiling.CountUnplaced();
        context.Extent = room;
    }

    internal override bool CanShow(ViewerState state, PivotCollection collection) => Graph.CanShow(state, collection);

    private static double TotalOf(ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
            total += weight > 0 ? weight : 0;
        return Math.Min(total, double.MaxValue);
    }
}
