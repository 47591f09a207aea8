using System.Collections;
using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Pivot;

/// <summary>
/// The items in scope that have one value, or a range of values, of a property: a column of the graph.
/// </summary>
public sealed class PivotBucket
{
    internal PivotBucket(Column column, int start, int count, ImmutableArray<FilterCondition> conditions)
    {
        Column = column;
        Start = start;
        Count = count;
        Filter = new PropertyFilter(column.Property.Id, conditions);
    }

    /// <summary>The place of its first item in <see cref="PivotBuckets.Items"/>.</summary>
    public int Start { get; }

    /// <summary>The number of its items, which may be none.</summary>
    public int Count { get; }

    /// <summary>The filter that passes its values.</summary>
    public PropertyFilter Filter { get; }

    internal Column Column { get; }

    /// <summary>Whether it holds all the texts that are too rare for a bucket of their own.</summary>
    internal bool IsOthers { get; init; }

    /// <summary>A few words for an axis.</summary>
    internal string Label(Vocabulary words, string others = "Other")
    {
        if (IsOthers)
            return others;
        string Describe(FilterCondition condition) => FilterWording.DescribeBriefly(Column, condition, words);
        if (Filter.Conditions is [ValueCondition first, .., ValueCondition last])
            return $"{Describe(first)} – {Describe(last)}";
        var only = Filter.Conditions[0];
        var period = Column is ScalarColumn { IsDate: true } dates
            ? DatePeriods.NameOf(KeyRange.Of(dates, only)!.Value, brief: true)
            : null;
        return period ?? Describe(only);
    }

    /// <summary>
    /// The state after a click on the bucket. Its round ends may reach past the filter in force, and must not widen it.
    /// </summary>
    internal ViewerState Narrow(ViewerState state)
    {
        var inForce = state.ConditionsOf(Filter.PropertyId);
        if (inForce.IsEmpty || IsOthers || Filter.Conditions is not [RangeCondition range])
            return state.WithFilter(Filter.PropertyId, Filter.Conditions);
        var narrowed = Column is TextColumn text
            ? TextWithin(text, range, inForce)
            : KeysWithin((ScalarColumn)Column, range, inForce);
        return state.WithFilter(Filter.PropertyId, narrowed);
    }

    private static IEnumerable<FilterCondition> TextWithin(
        TextColumn column,
        RangeCondition range,
        ImmutableArray<FilterCondition> inForce
    )
    {
        if (inForce.All(condition => condition is RangeCondition))
            return [range];
        var filter = ColumnFilter.Of(column, inForce);
        var passed = TextOrder.Of(column).Between(range).Where(code => filter.Accepts(code));
        return passed.Select(code => new ValueCondition(column.Label(code).ToString()));
    }

    private static IEnumerable<FilterCondition> KeysWithin(
        ScalarColumn column,
        RangeCondition range,
        ImmutableArray<FilterCondition> inForce
    )
    {
        var own = KeyRange.Of(column, range)!.Value;
        foreach (var condition in inForce)
        {
            if (KeyRange.Of(column, condition) is not { } keys || keys.First > own.Last || keys.Last < own.First)
                continue;
            if (condition is not RangeCondition wide)
            {
                yield return condition;
                continue;
            }
            var lower = keys.First > own.First ? wide.Lower : range.Lower;
            var upper = keys.Last < own.Last ? wide.Upper : range.Upper;
            yield return new RangeCondition(lower, upper);
        }
    }
}

/// <summary>
/// The items in scope, parted by a property into about a dozen buckets, in the direction of the sort.
/// </summary>
public sealed class PivotBuckets : IReadOnlyList<PivotBucket>
{
    private readonly IReadOnlyList<PivotBucket> _buckets;

    internal PivotBuckets(int[] items, IReadOnlyList<PivotBucket> buckets)
    {
        Items = ImmutableCollectionsMarshal.AsImmutableArray(items);
        _buckets = buckets;
    }

    /// <summary>
    /// The items' indexes, bucket after bucket. An item with several values may be in several buckets.
    /// </summary>
    public ImmutableArray<int> Items { get; }

    /// <summary>The number of buckets.</summary>
    public int Count => _buckets.Count;

    /// <inheritdoc/>
    public PivotBucket this[int index] => _buckets[index];

    /// <inheritdoc/>
    public IEnumerator<PivotBucket> GetEnumerator() => _buckets.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>For each item of the collection, a bit for each bucket that it is in. There are at most 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Borrowed<uint> Memberships(int itemCount)
    {
        var borrowed = new Borrowed<uint>(itemCount);
        var memberships = borrowed.Span;
        memberships.Clear();
        for (var bucket = 0; bucket < Count; bucket++)
        {
            foreach (var item in Items.AsSpan(this[bucket].Start, this[bucket].Count))
                memberships[item] |= 1u << bucket;
        }
        return borrowed;
    }

    /// <summary>The same buckets, each with its items in some order of all those in scope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal PivotBuckets InOrder(int[] order, int itemCount)
    {
        using var borrowed = Memberships(itemCount);
        var memberships = borrowed.Span;
        var items = GC.AllocateUninitializedArray<int>(Items.Length);
        int[] next = [.. _buckets.Select(bucket => bucket.Start)];
        foreach (var item in order)
        {
            for (var rest = memberships[item]; rest != 0; rest &= rest - 1)
                items[next[BitOperations.TrailingZeroCount(rest)]++] = item;
        }
        return new PivotBuckets(items, _buckets);
    }
}
