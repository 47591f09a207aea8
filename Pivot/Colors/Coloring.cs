using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// A line of the legend: a colour, and the values that have it. The line for "all other values" has no condition.
/// </summary>
internal sealed record LegendEntry(int Color, FilterCondition? Condition);

/// <summary>
/// Gives each item one of 16 colours by its first value of a property: a hue each for the commonest texts, a ramp for
/// numbers and dates. A shade is a colour and, in its low four bits, a slight variation, which lets cards too small for
/// gaps be told apart.
/// </summary>
internal sealed class Coloring
{
    private const int Plain = 0;
    private const int NoValue = 1;
    private const int Other = 2;
    private const int FirstOwn = 3;
    private const int MostSteps = 10;

    private const int MostHues = 12;

    private readonly byte[]? _colorOfItem;
    private readonly SKColor[] _own = [];

    public Coloring(
        int itemCount,
        Column? column = null,
        PivotScale scale = PivotScale.Automatic,
        PivotColorScheme? scheme = null
    )
    {
        ItemCount = itemCount;
        Column = column;
        if (column is null)
            return;

        scheme ??= PivotColorScheme.Default;
        var groups = column is ScalarColumn scalars
            ? new Grouping(scalars, Bins.Over(scalars, scale, MostSteps, 16 - FirstOwn))
            : Grouping.Of(column);
        var own = groups.Bins is { } bins
            ? [.. Enumerable.Range(1, bins.Count)]
            : Commonest((TextColumn)column, groups.Totals, scheme);
        FilterCondition[] conditions =
        [
            .. own.Select(group =>
                groups.Bins?.ConditionOf(group - 1) ?? new ValueCondition(((TextColumn)column).Label(group).ToString())
            ),
        ];
        _own =
            groups.Bins is null || Bins.IsFlag(column)
                ? HuesOf(column.Property, conditions, Array.ConvertAll(own, group => groups.Totals[group]), scheme)
                : [.. own.Select((_, step) => scheme.OnRamp(step / Math.Max(own.Length - 1.0, 1)))];

        var colorOfGroup = new byte[groups.Totals.Length];
        Array.Fill(colorOfGroup, (byte)Other);
        colorOfGroup[Grouping.Missing] = NoValue;
        for (var index = 0; index < own.Length; index++)
            colorOfGroup[own[index]] = (byte)(FirstOwn + index);
        _colorOfItem = new byte[itemCount];
        for (var item = 0; item < itemCount; item++)
            _colorOfItem[item] = colorOfGroup[groups.GroupOf(column.FirstSlot(item))];

        LegendEntry[] entries =
        [
            .. conditions.Select((condition, index) => new LegendEntry(FirstOwn + index, condition)),
            new(Other, null),
            new(NoValue, new MissingCondition()),
        ];
        Legend = [.. entries.Where(entry => _colorOfItem.AsSpan().Contains((byte)entry.Color))];
    }

    public int ItemCount { get; }

    public Column? Column { get; }

    public IReadOnlyList<LegendEntry> Legend { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte ShadeOf(int item) =>
        (byte)(((uint)(_colorOfItem?[item] ?? Plain) << 4) | ((uint)item * 2654435761u >> 28));

    public SKColor ColorOfItem(int item, PivotPalette palette) => ColorOf(ShadeOf(item) >> 4, palette);

    public SKColor ColorOf(int color, PivotPalette palette) =>
        color switch
        {
            NoValue => palette.NoValue,
            Other => 0xFF666666,
            _ => color >= FirstOwn && color - FirstOwn < _own.Length ? _own[color - FirstOwn] : palette.Card,
        };

    /// <summary>
    /// Gathers each of some new buckets by colour, in place and in the legend's order. Mixed, small cards would blur
    /// into one mud.
    /// </summary>
    public PivotBuckets Stack(PivotBuckets buckets, Column sortedBy)
    {
        if (_colorOfItem is null || Column == sortedBy)
            return buckets;
        var items = ImmutableCollectionsMarshal.AsArray(buckets.Items)!;
        using var spare = new Borrowed<int>(items.Length);
        Parallel.ForEach(buckets, bucket =>
            Stack(items.AsSpan(bucket.Start, bucket.Count), spare.Span.Slice(bucket.Start, bucket.Count))
        );
        return buckets;
    }

    /// <summary>The state after a click on a line of the legend, which ticks its values or unticks them.</summary>
    public ViewerState Toggle(ViewerState state, LegendEntry entry)
    {
        var id = Column!.Property.Id;
        var inForce = state.ConditionsOf(id);
        var own = ConditionsOf(entry);
        return state.WithFilter(id, own.TrueForAll(inForce.Contains) ? inForce.Except(own) : inForce.Concat(own));
    }

    /// <summary>The conditions that pass the values of a line of the legend.</summary>
    private List<FilterCondition> ConditionsOf(LegendEntry entry)
    {
        if (entry.Condition is not null)
            return [entry.Condition];
        var text = (TextColumn)Column!;
        var own = Legend
            .Select(line => line.Condition)
            .OfType<ValueCondition>()
            .Select(condition => text.CodeOf(condition.Value))
            .ToHashSet();
        return TextOrder.Of(text).AllBut(own.Contains);
    }

    /// <summary>Whether another colouring gives the same values the same colours.</summary>
    public bool HasLegendOf(Coloring other) =>
        Column?.Property == other.Column?.Property
        && _own.SequenceEqual(other._own)
        && Legend.SequenceEqual(other.Legend);

    /// <summary>Whether another colouring gives each item the same colour.</summary>
    public bool HasColorsOf(Coloring other) =>
        ItemCount == other.ItemCount && _colorOfItem.AsSpan().SequenceEqual(other._colorOfItem);

    /// <summary>The pixel for each shade. The first of each colour's shades is the colour itself.</summary>
    public uint[] PixelsOfShades(PivotPalette palette) =>
        [
            .. Enumerable
                .Range(0, 256)
                .Select(shade =>
                    (uint)
                        PivotPalette
                            .Mix(
                                ColorOf(shade >> 4, palette),
                                shade % 2 == 0 ? SKColors.White : SKColors.Black,
                                shade % 16 / 130.0
                            )
                            .WithAlpha(255)
                ),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stack(Span<int> items, Span<int> spare)
    {
        var colors = _colorOfItem!;
        Span<int> next = stackalloc int[16];
        foreach (var item in items)
            next[colors[item]]++;
        var start = 0;
        foreach (var entry in Legend)
        {
            var count = next[entry.Color];
            next[entry.Color] = start;
            start += count;
        }
        foreach (var item in items)
            spare[next[colors[item]]++] = item;
        spare.CopyTo(items);
    }

    /// <summary>Values that have been given a colour are among them, however rare.</summary>
    private static int[] Commonest(TextColumn column, int[] totals, PivotColorScheme scheme)
    {
        var given = scheme
            .Values.Keys.Where(key => key.PropertyId == column.Property.Id)
            .Select(key => column.CodeOf(key.Value))
            .Where(code => code > 0 && totals[code] > 0)
            .ToHashSet();
        var commonest = Enumerable
            .Range(1, totals.Length - 1)
            .Where(code => totals[code] > 0)
            .OrderByDescending(code => totals[code] + (given.Contains(code) ? PivotLimits.Items : 0))
            .Take(Math.Min(given.Count + scheme.Categories.Length, MostHues))
            .ToHashSet();
        return [.. NaturalOrder.CodesOf(column).Where(commonest.Contains)];
    }

    /// <summary>
    /// A scheme's first hues are its most distinct, and go to the commonest values. Among those they go in order, so
    /// that a change of counts seldom changes a colour.
    /// </summary>
    private static SKColor[] HuesOf(
        PivotProperty property,
        FilterCondition[] values,
        int[] counts,
        PivotColorScheme scheme
    )
    {
        var hues = new SKColor[values.Length];
        var open = new List<int>();
        foreach (var (index, value) in values.Cast<ValueCondition>().Index())
        {
            if (!scheme.Values.TryGetValue((property.Id, value.Value), out hues[index]))
                open.Add(index);
        }
        var commonest = open.OrderByDescending(index => counts[index]).Take(PivotColorScheme.MostDistinct).ToHashSet();
        foreach (var (place, index) in open.OrderByDescending(commonest.Contains).Index())
            hues[index] = scheme.Categories[place % scheme.Categories.Length];
        return hues;
    }
}
