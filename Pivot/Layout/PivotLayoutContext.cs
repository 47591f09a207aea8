using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>An edge of the view that can have labels.</summary>
public enum PivotAxis
{
    /// <summary>The foot. Its labels follow the cards sideways.</summary>
    X,

    /// <summary>The left edge. Its labels follow the cards up and down.</summary>
    Y,
}

/// <summary>
/// What a <see cref="PivotLayout"/> reads and writes, for the length of one call. Each card stands in a cell, which is
/// the card and its share of the gaps. Lengths are in the viewer's units, from the top left of the room.
/// </summary>
public sealed class PivotLayoutContext
{
    private readonly LayoutSettings _settings;
    private readonly LayoutInput _input;
    private readonly List<PivotRuler> _rulers = [];
    private readonly List<CardTile> _tiles = [];
    private readonly List<LayoutRegion> _regions = [];
    private readonly List<AxisLabel> _labels = [];
    private readonly SKPictureRecorder _recorder;
    private CardCells _cells = CardCells.None;
    private SKCanvas? _backdrop;
    private MapPlacement? _map;
    private bool _isFinished;

    private PivotLayoutContext(
        LayoutInput input,
        LayoutSettings settings,
        SKPictureRecorder recorder,
        CancellationToken cancellation
    )
    {
        Collection = input.Collection;
        State = input.State;
        Items = ImmutableCollectionsMarshal.AsImmutableArray(input.Order);
        _input = input;
        _settings = settings;
        _recorder = recorder;
        CancellationToken = cancellation;
        Extent = SKRect.Create(settings.Size);
    }

    /// <summary>The whole collection.</summary>
    public PivotCollection Collection { get; }

    /// <summary>The filters, sort and colour in force.</summary>
    public ViewerState State { get; }

    /// <summary>The indexes in <see cref="Collection"/> of the items in scope, in the order of the sort.</summary>
    public ImmutableArray<int> Items { get; }

    /// <summary>The room, which is never empty.</summary>
    public SKSize Size => _settings.Size;

    /// <summary>A cell's height over its width, which the cards' templates or pictures decide.</summary>
    public float CellRatio => _settings.Shape.CellRatio;

    /// <summary>The pixels to a unit. Cells that are a whole number of pixels apart have even gaps.</summary>
    public float Scale => _settings.Scale;

    /// <summary>Whether people read the viewer from right to left. Nothing is mirrored for the layout.</summary>
    public bool IsRightToLeft => _settings.IsRightToLeft;

    /// <summary>
    /// The width that labels take at the left edge, and the height that they take at the foot, if there are any.
    /// </summary>
    public SKSize AxisSize => _settings.AxisSize;

    /// <summary>Cancelled when a newer request has made this layout useless.</summary>
    public CancellationToken CancellationToken { get; }

    /// <summary>The left edge of each card's cell, after <see cref="SetCards"/>. A card at NaN is not shown.</summary>
    public Span<float> X => Cells.X;

    /// <summary>The top edge of each card's cell.</summary>
    public Span<float> Y => Cells.Y;

    /// <summary>
    /// The width of each card's cell, for cards of different sizes. Its height follows by <see cref="CellRatio"/>.
    /// </summary>
    public Span<float> Widths => Cells.OwnWidths();

    /// <summary>The part of the room that the camera stays over. By default, all of it.</summary>
    public SKRect Extent { get; set; }

    /// <summary>
    /// Whether Left and Right step through the cards in order, as through text. Otherwise they go to the nearest card.
    /// </summary>
    public bool IsInReadingOrder { get; set; }

    /// <summary>
    /// Above 1, zooming pulls the cards apart: they grow more slowly than the distances between them, until those have
    /// gained this factor. For layouts in which cards may lie on each other.
    /// </summary>
    public float Spread
    {
        get;
        set => field = value is >= 1 and <= 1000 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 1;

    /// <summary>The number of items in scope that have no card, for want of a value. The viewer shows it.</summary>
    public int UnplacedCount { get; set; }

    /// <summary>
    /// Records what is drawn under the cards, and zooms with them. A translucent grey suits both themes.
    /// </summary>
    public SKCanvas Backdrop
    {
        get
        {
            RequireUnfinished();
            return _backdrop ??= _recorder.BeginRecording(SKRect.Create(Size));
        }
    }

    private CardCells Cells
    {
        get
        {
            RequireUnfinished();
            return _cells;
        }
    }

    /// <summary>
    /// Says which cards there are, and makes room for their places in <see cref="X"/> and <see cref="Y"/>.
    /// </summary>
    /// <param name="items">
    /// Each card's item, usually <see cref="Items"/>. An item may have several cards, or none.
    /// </param>
    /// <param name="cellWidth">The width of every cell that is not given its own in <see cref="Widths"/>.</param>
    public void SetCards(ImmutableArray<int> items, float cellWidth)
    {
        RequireUnfinished();
        var count = Collection.Count;
        var hasStranger = count == 0 ? !items.IsDefaultOrEmpty : items.AsSpan().ContainsAnyExceptInRange(0, count - 1);
        if (items.IsDefault || hasStranger)
            throw new ArgumentException("Each card needs the index of an item of the collection.", nameof(items));
        if (!(cellWidth >= 0 && float.IsFinite(cellWidth)))
            throw new ArgumentOutOfRangeException(nameof(cellWidth), cellWidth, "A width is finite, and not negative.");
        _cells = new CardCells(ImmutableCollectionsMarshal.AsArray(items)!, cellWidth);
    }

    /// <summary>
    /// Parts the items in scope by a property, or by the sort property. Null if there is no such property.
    /// </summary>
    public PivotBuckets? GetBuckets(string? propertyId = null)
    {
        RequireUnfinished();
        var column = Collection.Find(propertyId);
        return propertyId is not null && column is null ? null : _input.BucketsOf(column);
    }

    /// <summary>As <see cref="GetBuckets"/>, with each bucket's items in falling order of a number.</summary>
    /// <param name="propertyId">The property to part them by. Null means the sort property.</param>
    /// <param name="largestFirstBy">The id of the number.</param>
    /// <param name="gathersColors">Whether the items of one colour come together, each colour's in that order.</param>
    public PivotBuckets? GetBucketsBySize(string? propertyId, string largestFirstBy, bool gathersColors)
    {
        RequireUnfinished();
        var measure = Collection.Require(largestFirstBy);
        if (
            (propertyId is null ? Collection.SortColumnFor(State.SortBy) : Collection.Find(propertyId))
            is not { } column
        )
            return null;
        int[] order = [];
        PivotBuckets? parted = null;
        Parallel.Invoke(() => order = _input.LargestFirst(measure), () => parted = _input.UnstackedBucketsOf(column));
        var buckets = parted!.InOrder(order, Collection.Count);
        return gathersColors ? _input.Coloring.Stack(buckets, column) : buckets;
    }

    /// <summary>
    /// The first value of a property for each of <see cref="Items"/>: a number, or a date as days since the year 1.
    /// It is NaN for an item without one, and for all if the collection has no such numbers or dates.
    /// </summary>
    public double[] GetNumbers(string propertyId)
    {
        var numbers = GC.AllocateUninitializedArray<double>(Items.Length);
        GetNumbers(propertyId, Items, numbers);
        return numbers;
    }

    /// <summary>
    /// As <see cref="GetNumbers(string)"/>, for any items, such as those of the buckets, and into the caller's memory.
    /// </summary>
    public void GetNumbers(string propertyId, ImmutableArray<int> items, Memory<double> numbers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Length, items.Length, nameof(numbers));
        if (Collection.Find(propertyId) is ScalarColumn column)
            Chunks.ForEach(items.Length, (first, end) =>
                ReadNumbers(column, items.AsSpan()[first..end], numbers.Span[first..end])
            );
        else
            numbers.Span.Fill(double.NaN);
    }

    /// <summary>
    /// Puts an axis of a property's numbers or dates along an edge, with ticks and grid lines that follow the zoom.
    /// Leave <see cref="AxisSize"/> free for it.
    /// </summary>
    /// <param name="axis">The edge, which can have one ruler.</param>
    /// <param name="propertyId">The property, which names it and formats its ticks.</param>
    /// <param name="minimum">The value at <paramref name="start"/>.</param>
    /// <param name="maximum">The value at <paramref name="end"/>.</param>
    /// <param name="start">A place along the axis. For the Y axis it is usually the lower one.</param>
    /// <param name="end">Another place.</param>
    /// <param name="scale">The scale. Automatic goes by all the property's numbers, in scope or not.</param>
    public PivotRuler AddRuler(
        PivotAxis axis,
        string propertyId,
        double minimum,
        double maximum,
        float start,
        float end,
        PivotScale scale = PivotScale.Linear
    )
    {
        RequireUnfinished();
        if (Collection.Find(propertyId) is not ScalarColumn column)
            throw new ArgumentException($"The collection has no numbers or dates '{propertyId}'.", nameof(propertyId));
        if (
            !(minimum <= maximum && double.IsFinite(minimum) && double.IsFinite(maximum) && float.IsFinite(end - start))
        )
            throw new ArgumentException("A ruler's ends are finite, and its minimum is not above its maximum.");
        var isLogarithmic =
            scale == PivotScale.Automatic
                ? !column.IsDate && NumberSample.Of(column).SuitsLogarithm
                : scale != PivotScale.Linear;
        _rulers.RemoveAll(ruler => ruler.Axis == axis);
        _rulers.Add(new PivotRuler(axis, column, minimum, maximum, start, end, isLogarithmic));
        return _rulers[^1];
    }

    /// <summary>
    /// Fills a rectangle of any proportions under a card with its item's colour. A click on it counts for the card.
    /// </summary>
    public void AddTile(int card, SKRect bounds) => _tiles.Add(new CardTile(Cells.Items[card], bounds));

    /// <summary>
    /// Puts a map under the cards, given the square that the world takes in the Web Mercator projection.
    /// </summary>
    public void SetMap(MapBackdrop backdrop, double worldLeft, double worldTop, double worldSize)
    {
        ArgumentNullException.ThrowIfNull(backdrop);
        if (!(worldSize > 0 && double.IsFinite(worldLeft + worldTop + worldSize)))
            throw new ArgumentException("The world's place is finite, and its size is above zero.");
        _map = new MapPlacement(backdrop, worldLeft, worldTop, worldSize);
    }

    /// <summary>
    /// As <see cref="AddRegion"/>, with the bucket's values written in its corner while there is room.
    /// </summary>
    public void AddGroup(SKRect bounds, PivotBucket bucket, string? figure = null)
    {
        ArgumentNullException.ThrowIfNull(bucket);
        var caption = $"{bucket.Label(_settings.Words, _settings.OtherValues)} · {FigureOf(bucket, figure)}";
        _regions.Add(new LayoutRegion(bounds, bucket, caption));
    }

    /// <summary>
    /// Shades a rectangle under the cards, in the theme's colour. If it stands for a bucket, a click on it filters to
    /// that.
    /// </summary>
    public void AddRegion(SKRect bounds, PivotBucket? bucket = null) => _regions.Add(new LayoutRegion(bounds, bucket));

    /// <summary>Labels a stretch of an axis. Leave <see cref="AxisSize"/> free for it.</summary>
    public void AddLabel(PivotAxis axis, float start, float length, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        AddLabel(new AxisLabel(axis, start, length, Excerpt.Line(text, AxisLabel.Longest), null));
    }

    /// <summary>
    /// Labels a stretch of an axis with a bucket's values, and its count or some other figure. A click on the label
    /// filters to the bucket.
    /// </summary>
    public void AddLabel(PivotAxis axis, float start, float length, PivotBucket bucket, string? figure = null)
    {
        ArgumentNullException.ThrowIfNull(bucket);
        var text = bucket.Label(_settings.Words, _settings.OtherValues);
        AddLabel(new AxisLabel(axis, start, length, text, bucket) { Figure = FigureOf(bucket, figure) });
    }

    /// <summary>Names the sum or the mean of a property in the host's words.</summary>
    internal string NameOf(PivotAggregate aggregate, PivotProperty property) =>
        string.Format(
            CultureInfo.CurrentCulture,
            aggregate == PivotAggregate.Sum ? _settings.SumOf : _settings.MeanOf,
            property.DisplayName
        );

    /// <summary>Runs a layout. One that fails gives way to the grid.</summary>
    internal static CardLayout Run(
        PivotLayout layout,
        LayoutInput input,
        LayoutSettings settings,
        CancellationToken cancellation
    )
    {
        if (!settings.HasRoom)
            return CardLayout.Empty(settings);
        using var recorder = new SKPictureRecorder();
        var context = new PivotLayoutContext(input, settings, recorder, cancellation);
        try
        {
            layout.Arrange(context);
            return context.Finish();
        }
        catch (Exception error) when (layout != PivotLayout.Grid && error is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            var message = $"The layout '{layout.Name}' failed, so the grid is shown: {error.Message}";
            var grid = Run(PivotLayout.Grid, input, settings, cancellation);
            grid.Problem = new PivotException(PivotFailureReason.BindingFailed, message, error);
            return grid;
        }
        finally
        {
            context._isFinished = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadNumbers(ScalarColumn column, ReadOnlySpan<int> items, Span<double> numbers)
    {
        // The scattered reads have a loop of their own, so that the processor waits for many at once.
        var keys = MemoryMarshal.Cast<double, long>(numbers);
        var all = column.Keys;
        var starts = column.Starts;
        for (var place = 0; place < keys.Length; place++)
            keys[place] = all[starts is null ? items[place] : starts[items[place]]];
        var isDate = column.IsDate;
        for (var place = 0; place < keys.Length; place++)
        {
            var key = keys[place];
            var number = isDate ? (double)key / TimeSpan.TicksPerDay : ScalarColumn.ToNumber(key);
            numbers[place] = key == ScalarColumn.Missing ? double.NaN : number;
        }
    }

    private static string FigureOf(PivotBucket bucket, string? figure) =>
        Excerpt.Line(figure ?? bucket.Count.ToString("N0", CultureInfo.CurrentCulture));

    private void AddLabel(AxisLabel label)
    {
        if (!(label.Length >= 0 && float.IsFinite(label.Start + label.Length)))
            throw new ArgumentException("A label's start and length are finite, and its length is not negative.");
        if (_labels.Count == AxisLabel.Most)
            throw new InvalidOperationException($"It has more than the limit of {AxisLabel.Most} labels.");
        _labels.Add(label);
    }

    private void RequireUnfinished()
    {
        if (_isFinished)
            throw new InvalidOperationException("A layout's context can be used only during Arrange.");
    }

    private CardLayout Finish()
    {
        if (!float.IsFinite(Extent.Width + Extent.Height))
            throw new InvalidOperationException("Its Extent is not finite.");
        _cells.MeasureWidths();
        return new CardLayout(_settings, _cells)
        {
            Extent = Extent,
            IsInReadingOrder = IsInReadingOrder,
            Regions = [.. _regions],
            Labels = [.. _labels],
            Rulers = [.. _rulers],
            Tiles = [.. _tiles],
            Map = _map,
            Spread = Spread,
            UnplacedCount = UnplacedCount,
            Backdrop = _backdrop is null ? null : _recorder.EndRecording(),
        };
    }
}

/// <summary>The items for a layout. Given null, <paramref name="BucketsOf"/> parts them by the sort property.</summary>
internal sealed record LayoutInput(
    PivotCollection Collection,
    ViewerState State,
    int[] Order,
    Func<Column?, PivotBuckets?> BucketsOf,
    Func<Column, PivotBuckets> UnstackedBucketsOf,
    Func<Column, int[]> LargestFirst,
    Coloring Coloring
);
