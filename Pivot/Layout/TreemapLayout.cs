using System.Runtime.CompilerServices;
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
            : context.GetBucketsBySize(null, measure.Property.Id, gathersColors: false);
        if (buckets is not { Count: > 0 })
        {
            Grid.Arrange(context);
            return;
        }

        using var tiling = new Tiling(context, buckets, measure?.Property.Id);
        var groups = buckets
            .Select(bucket => (Bucket: bucket, Total: TotalOf(tiling.WeightsOf(bucket))))
            .OrderByDescending(group => group.Total)
            .ToArray();
        var margin = CardRows.MarginOf(context.Size) / 2;
        var room = SKRect.Inflate(SKRect.Create(context.Size), -margin, -margin);

        for (var parts = new Squarifier(room, Array.ConvertAll(groups, group => group.Total)); parts.MoveNext(); )
        {
            var (bucket, total) = groups[parts.Index];
            var bounds = parts.Current;
            if (context.IsRightToLeft)
                bounds.Offset(room.Left + room.Right - bounds.Left - bounds.Right, 0);
            bounds.Inflate(-Math.Min(Gap, bounds.Width / 8), -Math.Min(Gap, bounds.Height / 8));
            tiling.Add(bucket, bounds);
            context.AddGroup(bounds, bucket, measure is null ? null : ShortNumber.OfFigure(measure, total));
        }
        tiling.Finish();
        context.Extent = room;
    }

    internal override bool CanShow(ViewerState state, PivotCollection collection) => Graph.CanShow(state, collection);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TotalOf(ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
            total += weight > 0 ? weight : 0;
        return Math.Min(total, double.MaxValue);
    }
}
