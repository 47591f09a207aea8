using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// One property across and another up. Numbers and dates make rulers, text makes bands, and text on both axes a
/// <see cref="CrossTable"/>.
/// </summary>
internal sealed class ScatterLayout : PivotLayout
{
    private const float BandFill = 0.7f;

    public ScatterLayout()
        : base(ViewNames.Scatter)
    {
        Icon = "M2,2 V14 H14 M5,10 H6 V11 H5 Z M7.5,6 H8.5 V7 H7.5 Z M10.5,8.5 H11.5 V9.5 H10.5 Z M12,3 H13 V4 H12 Z";
        Settings = PivotLayoutSettings.Axes | PivotLayoutSettings.AxisScales | PivotLayoutSettings.Size;
    }

    public override void Arrange(PivotLayoutContext context)
    {
        if (
            Complete(context.State, context.Collection) is not { XBy: { } across, YBy: { } up }
            || context.Items.IsEmpty
        )
        {
            Grid.Arrange(context);
            return;
        }

        var size = context.Size;
        var margin = CardRows.MarginOf(size);
        var room = new SKRect(
            Math.Min(context.AxisSize.Width, size.Width / 2),
            margin,
            size.Width - margin,
            size.Height - Math.Min(context.AxisSize.Height, size.Height / 2)
        );
        context.Extent = room;
        var columns = BandsOf(context, across);
        var rows = BandsOf(context, up);
        if (columns is not null && rows is not null)
        {
            CrossTable.Arrange(context, room, columns, rows);
            return;
        }

        var items = (columns ?? rows)?.Items ?? context.Items;
        using var plot = new Plot(context, items);
        var inset = Math.Min(
            plot.Widest * Math.Max(context.CellRatio, 1) / 2 + 8,
            Math.Min(room.Width, room.Height) / 4
        );
        var inside = SKRect.Inflate(room, -inset, -inset);
        if (columns is not null)
            PlaceInBands(context, PivotAxis.X, columns, room, plot.X.Span);
        else
            PlaceOnRuler(context, PivotAxis.X, across, items, inside, plot.X);
        if (rows is not null)
            PlaceInBands(context, PivotAxis.Y, rows, room, plot.Y.Span);
        else
            PlaceOnRuler(context, PivotAxis.Y, up, items, inside, plot.Y);
        plot.Finish();
    }

    /// <summary>
    /// The two numbers or dates that vary most, the first declared across; with too few, the best texts.
    /// </summary>
    internal override ViewerState Complete(ViewerState state, PivotCollection collection)
    {
        if (state is { XBy: not null, YBy: not null })
            return state;
        var ranking = PropertyRanking.Of(collection);
        var ranked = ranking
            .Measures.Concat(ranking.Categories)
            .Concat(collection.Columns.Where(column => column.Property.CanFilter));
        string[] ids = [.. ranked.Select(column => column.Property.Id).Distinct()];
        var across = state.XBy ?? ids.FirstOrDefault(id => id != state.YBy) ?? state.YBy;
        return state with { XBy = across, YBy = state.YBy ?? ids.FirstOrDefault(id => id != across) ?? across };
    }

    internal override bool CanShow(ViewerState state, PivotCollection collection) =>
        state.XBy is not null || state.YBy is not null || collection.SortColumnFor(null) is not null;

    private static PivotBuckets? BandsOf(PivotLayoutContext context, string propertyId) =>
        context.Collection.Find(propertyId) is TextColumn ? context.GetBuckets(propertyId) : null;

    private static void PlaceOnRuler(
        PivotLayoutContext context,
        PivotAxis axis,
        string propertyId,
        ImmutableArray<int> items,
        SKRect room,
        Memory<float> places
    )
    {
        using var values = new Borrowed<double>(items.Length);
        context.GetNumbers(propertyId, items, values.Memory);
        var (min, max) = Plot.RangeOf(values.Span);
        var ruler =
            axis == PivotAxis.X
                ? context.AddRuler(axis, propertyId, min, max, room.Left, room.Right, context.State.XScale)
                : context.AddRuler(axis, propertyId, min, max, room.Bottom, room.Top, context.State.YScale);
        Chunks.ForEach(items.Length, (first, end) => ruler.Place(values.Span[first..end], places.Span[first..end]));
    }

    /// <summary>Each item keeps its own place across its band, whatever is filtered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PlaceInBands(
        PivotLayoutContext context,
        PivotAxis axis,
        PivotBuckets bands,
        SKRect room,
        Span<float> places
    )
    {
        for (var index = 0; index < bands.Count; index++)
        {
            var band = bands[index];
            var bounds = CrossTable.AddBand(context, axis, bands, index, room);
            var (middle, width) = axis == PivotAxis.X ? (bounds.MidX, bounds.Width) : (bounds.MidY, bounds.Height);
            context.AddRegion(SKRect.Inflate(bounds, -1.5f, -1.5f), band);
            for (var card = band.Start; card < band.Start + band.Count; card++)
            {
                var hash = (uint)bands.Items[card] * 2654435761u;
                var share = (int)((hash ^ (hash >> 15)) * 2246822519u >> 8) / (float)(1 << 24);
                places[card] = middle + (share - 0.5f) * width * BandFill;
            }
        }
    }
}
