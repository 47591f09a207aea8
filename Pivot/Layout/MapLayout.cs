using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The map: cards at their longitude and latitude, fitted to the room. To change its backdrop, put one of these in
/// the place of <see cref="PivotLayout.Map"/>.
/// </summary>
public sealed class MapLayout : PivotLayout
{
    // Of the world's width: one place alone is shown with its country around it, and a few with their streets.
    private const double SpanOfOnePlace = 0.02;
    private const double LeastSpan = 1e-5;

    private readonly MapBackdrop _backdrop;

    /// <summary>Creates a map named <c>map</c>.</summary>
    public MapLayout(MapBackdrop backdrop)
        : base(ViewNames.Map)
    {
        _backdrop = backdrop ?? throw new ArgumentNullException(nameof(backdrop));
        Icon =
            "M8,14.5 C5,11 3.3,8.6 3.3,6.4 A4.7,4.7 0 0 1 12.7,6.4 C12.7,8.6 11,11 8,14.5 Z "
            + "M8,5 A1.4,1.4 0 1 0 8.01,5 Z";
        Settings = PivotLayoutSettings.Axes | PivotLayoutSettings.Size;
    }

    /// <inheritdoc/>
    public override void Arrange(PivotLayoutContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var state = Complete(context.State, context.Collection);
        using var across = NumbersOf(context, state.XBy);
        using var down = NumbersOf(context, state.YBy);
        var hasPlaces = Project(across.Memory, down.Memory);

        using var plot = new Plot(context, context.Items);
        var margin = Math.Min(
            2 * CardRows.MarginOf(context.Size) + plot.Widest,
            Math.Min(context.Size.Width, context.Size.Height) / 4
        );
        var room = SKRect.Inflate(SKRect.Create(context.Size), -margin, -margin);
        var (west, east) = Plot.RangeOf(across.Span);
        var (north, south) = Plot.RangeOf(down.Span);
        if (!hasPlaces)
        {
            east = 1;
            north = 0.2;
            south = 0.7;
        }

        var least = west == east && north == south ? SpanOfOnePlace : LeastSpan;
        var world = Math.Min(room.Width / Math.Max(east - west, least), room.Height / Math.Max(south - north, least));
        var left = room.MidX - (west + east) / 2 * world;
        var top = room.MidY - (north + south) / 2 * world;
        Scale(across.Span, left, world, plot.X.Span);
        Scale(down.Span, top, world, plot.Y.Span);
        plot.Finish();
        context.SetMap(_backdrop, left, top, world);

        // Here, since this is off the UI thread when there is much else to do, and the first frame should not wait.
        if (_backdrop == MapBackdrop.Outlines)
            WorldOutlines.For(world * context.Scale);
    }

    internal override ViewerState Complete(ViewerState state, PivotCollection collection) =>
        state with
        {
            XBy = state.XBy ?? PropertyRanking.Of(collection).Longitude?.Property.Id,
            YBy = state.YBy ?? PropertyRanking.Of(collection).Latitude?.Property.Id,
        };

    /// <summary>With any two numbers, people can say which are the coordinates.</summary>
    internal override bool CanShow(ViewerState state, PivotCollection collection) =>
        collection.Properties.Count(property => property.Type == PivotPropertyType.Number) >= 2;

    private static Borrowed<double> NumbersOf(PivotLayoutContext context, string? propertyId)
    {
        var numbers = new Borrowed<double>(context.Items.Length);
        if (propertyId is null)
            numbers.Span.Fill(double.NaN);
        else
            context.GetNumbers(propertyId, context.Items, numbers.Memory);
        return numbers;
    }

    /// <summary>
    /// Turns degrees into shares of the world, and returns whether any are a place. The world is cut at the widest gap
    /// between the items, so that Fiji, or Alaska with its islands, stays in one piece.
    /// </summary>
    private static bool Project(Memory<double> longitudes, Memory<double> latitudes)
    {
        var isTaken = new bool[361];
        Chunks.ForEach(longitudes.Length, (first, end) =>
            KeepPlaces(longitudes.Span[first..end], latitudes.Span[first..end], isTaken)
        );
        var cut = WesternEnd(isTaken) - 180;
        Chunks.ForEach(longitudes.Length, (first, end) =>
            Project(longitudes.Span[first..end], latitudes.Span[first..end], cut)
        );
        return isTaken.Contains(true);
    }

    /// <summary>Makes NaN of what is no place, and notes each degree of longitude that has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepPlaces(Span<double> longitudes, Span<double> latitudes, bool[] isTaken)
    {
        for (var item = 0; item < longitudes.Length; item++)
        {
            if (longitudes[item] is not (>= -180 and <= 360) || latitudes[item] is not (>= -90 and <= 90))
            {
                longitudes[item] = double.NaN;
                latitudes[item] = double.NaN;
                continue;
            }
            if (longitudes[item] > 180)
                longitudes[item] -= 360;
            // Other cores read the same line of the cache, which a needless write would take from them.
            ref var degree = ref isTaken[(int)(longitudes[item] + 180)];
            if (!degree)
                degree = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project(Span<double> longitudes, Span<double> latitudes, int cut)
    {
        foreach (ref var longitude in longitudes)
            longitude = MapFrame.AcrossOf(longitude + 360 * (longitude < cut ? 1 : 0));
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(latitudes);
        foreach (ref var vector in vectors)
            vector = MapFrame.DownOf(vector);
        foreach (ref var latitude in latitudes[(vectors.Length * Vector<double>.Count)..])
            latitude = MapFrame.DownOf(latitude);
    }

    /// <summary>The degree after the widest gap. The familiar cut stays unless another saves much room.</summary>
    private static int WesternEnd(bool[] isTaken)
    {
        const int WorthAnotherCut = 60;
        int[] taken = [.. Enumerable.Range(0, isTaken.Length).Where(degree => isTaken[degree])];
        if (taken.Length < 2)
            return 0;
        var (before, after) = taken.Zip(taken.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        return after - before > taken[0] + 360 - taken[^1] + WorthAnotherCut ? after : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(ReadOnlySpan<double> shares, double start, double world, Span<float> places)
    {
        for (var item = 0; item < shares.Length; item++)
            places[item] = (float)(start + shares[item] * world);
    }
}
