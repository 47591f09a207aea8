using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A column for each bucket of the sort property, filled upwards.</summary>
internal sealed class GraphLayout : PivotLayout
{
    private const float ColumnFill = 0.88f;
    private const float Footing = 4;

    public GraphLayout()
        : base(ViewNames.Graph)
    {
        Icon = "M2,14 V8 H6 V14 M6,8 V2 H10 V14 M10,5.5 H14 V14 H2";
        Settings = PivotLayoutSettings.Sort | PivotLayoutSettings.Bins | PivotLayoutSettings.Aggregate;
    }

    public override void Arrange(PivotLayoutContext context)
    {
        var size = context.Size;
        var margin = CardRows.MarginOf(size);
        var foot = Math.Min(context.AxisSize.Height + Footing, size.Height / 2);
        var room = new SKRect(margin, margin, size.Width - margin, size.Height - foot);
        var measure = context.State.Aggregate == PivotAggregate.Count ? null : context.State.SizeBy;
        var isSum = measure is not null && context.State.Aggregate == PivotAggregate.Sum;
        if (
            (isSum ? context.GetBucketsBySize(null, measure!, gathersColors: true) : context.GetBuckets())
            is not { Count: > 0 } buckets
        )
        {
            Grid.Arrange(context);
            return;
        }
        if (measure is not null)
        {
            AggregateBars.Arrange(
                context,
                buckets,
                measure,
                room with
                {
                    Left = Math.Min(context.AxisSize.Width, size.Width / 2),
                }
            );
            return;
        }

        var pitch = room.Width / buckets.Count;
        var rows = new CardRows(
            context,
            buckets.Max(bucket => bucket.Count),
            new SKSize(pitch * ColumnFill, room.Height)
        );
        var gap = Math.Min(pitch * 0.02f, 3);

        context.SetCards(buckets.Items, rows.CellWidth);
        context.Extent = room;
        foreach (var (index, bucket) in buckets.Index())
        {
            var left = room.Left + pitch * (context.IsRightToLeft ? buckets.Count - 1 - index : index);
            rows.Place(
                bucket.Start,
                bucket.Count,
                left + pitch / 2,
                rows.Snap(room.Bottom) - rows.CellHeight,
                -rows.CellHeight
            );
            context.AddRegion(new SKRect(left + gap, margin / 2, left + pitch - gap, room.Bottom + Footing), bucket);
            context.AddLabel(PivotAxis.X, left, pitch, bucket);
        }
    }

    internal override bool CanShow(ViewerState state, PivotCollection collection) =>
        collection.SortColumnFor(state.SortBy) is not null;
}
