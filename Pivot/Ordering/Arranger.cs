using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// Puts the items in scope in order, and into buckets. Items without a value come last in either direction.
/// </summary>
internal sealed class Arranger
{
    private const int MostColumns = 12;

    // So that a month splits into its days.
    private const int MostDateColumns = 31;

    // Where the commonest texts have less than this share of the items, "Other" would dwarf them.
    private const double LeastCommonShare = 0.15;

    private readonly Column _column;
    private readonly SortIndex _index;
    private readonly ulong[] _scope;
    private readonly bool _descending;
    private readonly int[] _cards;

    // Where items have several values: the last bucket that each was put in.
    private readonly int[]? _lastBucket;
    private int _bucket;
    private int _count;

    private Arranger(Column column, FilterEngine filters, bool descending)
    {
        _column = column;
        _index = SortIndex.Of(column);
        _scope = filters.Scope;
        _descending = descending;
        _lastBucket = column.Starts is null ? null : new int[column.Count];
        _cards = GC.AllocateUninitializedArray<int>(column.Starts is null ? filters.ScopeCount : column.SlotCount);
    }

    /// <summary>
    /// Each item once, at the first of its values in the direction of the sort. Without a column, in the collection's
    /// order.
    /// </summary>
    public static int[] Order(FilterEngine filters, Column? column, bool descending)
    {
        var scope = filters.Scope;
        if (column is null)
        {
            var items = Enumerable.Range(0, scope.Length * 64).Where(item => Bits.Get(scope, item) != 0);
            return [.. descending ? items.Reverse() : items];
        }
        var arranger = new Arranger(column, filters, descending) { _bucket = 1 };
        arranger.AddRuns(1, arranger._index.Keys.Length - 1);
        arranger.AddRuns(0, 0);
        return arranger.TakeCards();
    }

    /// <summary>
    /// Where the column is itself filtered, only the values that pass get buckets, so that a click on one splits it.
    /// </summary>
    public static PivotBuckets Buckets(
        FilterEngine filters,
        Column column,
        bool descending,
        PivotScale scale = PivotScale.Automatic
    )
    {
        var arranger = new Arranger(column, filters, descending);
        var filter = filters.FilterOf(column);
        var plans = column is ScalarColumn scalars
            ? arranger.PlanBins(scalars, filter, scale)
            : arranger.PlanNames((TextColumn)column, filter);
        if (descending)
            plans.Reverse(0, plans.Count(plan => plan.RunsApart is null));
        if (arranger.IsShown(0, filter))
            plans.Add(new Plan(0, 0, [new MissingCondition()]));
        var buckets = plans.ConvertAll(plan => arranger.AddBucket(plan, filter));
        return new PivotBuckets(arranger.TakeCards(), buckets);
    }

    private int[] TakeCards() => _count == _cards.Length ? _cards : _cards[.._count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsShown(int run, ColumnFilter? filter)
    {
        foreach (var item in _index.ItemsOf(run, run))
        {
            if (Bits.Get(_scope, item) != 0)
                return filter?.Accepts(_index.Keys[run]) ?? true;
        }
        return false;
    }

    private List<Plan> PlanBins(ScalarColumn column, ColumnFilter? filter, PivotScale scale)
    {
        var keys = _index.Keys;
        var first = 1;
        var last = keys.Length - 1;
        while (first <= last && !IsShown(first, filter))
            first++;
        while (first <= last && !IsShown(last, filter))
            last--;
        if (first > last)
            return [];
        var bins = column.IsDate
            ? Bins.Over(column, keys[first], keys[last], MostColumns, MostDateColumns)
            : Bins.Over(column, SampleOf(column, first, last), scale, MostColumns);
        int RunFrom(long key) => Array.BinarySearch(keys, key) is var found && found >= 0 ? found : ~found;
        return
        [
            .. Enumerable
                .Range(0, bins.Count)
                .Select(bin => new Plan(
                    RunFrom(bins[bin].First),
                    RunFrom(bins[bin].Last + 1) - 1,
                    [bins.ConditionOf(bin)]
                )),
        ];
    }

    /// <summary>The numbers in scope, of some runs.</summary>
    private NumberSample SampleOf(ScalarColumn column, int firstRun, int lastRun)
    {
        var range = new KeyRange(_index.Keys[firstRun], _index.Keys[lastRun]);
        var scope = new ItemSet(_scope);
        // Among few items in scope, a sample of the whole collection would find hardly any.
        var items = scope.Count < column.Count / 4 ? scope.ToArray() : null;
        long KeyAt(int place)
        {
            var item = items?[place] ?? place;
            var key = column.Keys[column.FirstSlot(item)];
            return scope.Contains(item) && range.Contains(key) ? key : ScalarColumn.Missing;
        }
        return new NumberSample(items?.Length ?? column.Count, KeyAt, range.First, range.Last);
    }

    /// <summary>The commonest values and then all the others. Null if no values stand out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Plan>? PlanCommonest(TextColumn column, int[] runs, ColumnFilter? filter)
    {
        // Of equally common ones, the first by name.
        var commonest = new PriorityQueue<int, long>();
        var total = 0L;
        foreach (var run in runs)
        {
            var count = 0L;
            foreach (var item in _index.ItemsOf(run, run))
                count += Bits.Get(_scope, item);
            total += count;
            if (commonest.Count < MostColumns - 1)
                commonest.Enqueue(run, (count << 32) - run);
            else
                commonest.EnqueueDequeue(run, (count << 32) - run);
        }

        var own = commonest
            .UnorderedItems.OrderByDescending(run => run.Priority)
            .Select(run => (Run: run.Element, Count: (run.Priority + run.Element) >> 32))
            .ToArray();
        if (own[0].Count < 2 || own.Sum(run => run.Count) < total * LeastCommonShare)
            return null;

        var ownCodes = own.Select(run => (int)_index.Keys[run.Run]).ToHashSet();
        var others = TextOrder.Of(column).AllBut(code => ownCodes.Contains(code) || filter?.Accepts(code) == false);
        return
        [
            .. own.Select(run => new Plan(
                run.Run,
                run.Run,
                [new ValueCondition(column.Label((int)_index.Keys[run.Run]).ToString())]
            )),
            new Plan(runs[0], runs[^1], others) { RunsApart = [.. own.Select(run => run.Run).Order()] },
        ];
    }

    private List<Plan> PlanNames(TextColumn column, ColumnFilter? filter)
    {
        int[] runs = [.. Enumerable.Range(1, _index.Keys.Length - 1).Where(run => IsShown(run, filter))];
        string Name(int run) => column.Label((int)_index.Keys[run]).ToString();
        var mayBeRanked = runs.Length > MostColumns && !NaturalOrder.IsOrdinal(column);
        if (mayBeRanked && PlanCommonest(column, runs, filter) is { } ranked)
            return ranked;

        var count = Math.Min(runs.Length, MostColumns);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(bucket =>
                {
                    var own = runs[
                        (int)((long)runs.Length * bucket / count)..(int)((long)runs.Length * (bucket + 1) / count)
                    ];
                    return new Plan(
                        own[0],
                        own[^1],
                        own.Length <= MostColumns
                            ? [.. own.Select(run => new ValueCondition(Name(run)))]
                            : [new RangeCondition(new RangeBound(Name(own[0])), new RangeBound(Name(own[^1])))]
                    );
                }),
        ];
    }

    private PivotBucket AddBucket(Plan plan, ColumnFilter? filter)
    {
        var start = _count;
        _bucket++;
        // An item with one value is in scope only if that value passes.
        var ownFilter = _column.Starts is null ? null : filter;
        var first = plan.FirstRun;
        foreach (var apart in plan.RunsApart ?? [])
        {
            AddRuns(first, apart - 1, ownFilter);
            first = apart + 1;
        }
        AddRuns(first, plan.LastRun, ownFilter);
        return new PivotBucket(_column, start, _count - start, [.. plan.Conditions])
        {
            IsOthers = plan.RunsApart is not null,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRuns(int first, int last, ColumnFilter? filter = null)
    {
        if (!_descending && filter is null)
        {
            Add(_index.ItemsOf(first, last));
            return;
        }
        for (var step = 0; step <= last - first; step++)
        {
            var run = _descending ? last - step : first + step;
            if (filter?.Accepts(_index.Keys[run]) ?? true)
                Add(_index.ItemsOf(run, run));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<int> items)
    {
        var cards = _cards;
        var scope = _scope;
        var lastBucket = _lastBucket;
        var count = _count;
        foreach (var item in items)
        {
            if (count == cards.Length)
                break;
            // Written whether in scope or not, and kept only if so: a branch here would be mispredicted half the time.
            cards[count] = item;
            var kept = Bits.Get(scope, item);
            if (lastBucket is not null)
            {
                kept = lastBucket[item] == _bucket ? 0 : kept;
                lastBucket[item] = _bucket;
            }
            count += kept;
        }
        _count = count;
    }

    private sealed record Plan(int FirstRun, int LastRun, IReadOnlyList<FilterCondition> Conditions)
    {
        /// <summary>For the bucket of all other values: the runs, in order, that have buckets of their own.</summary>
        public int[]? RunsApart { get; init; }
    }
}
