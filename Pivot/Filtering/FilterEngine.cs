using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// Keeps the set of items in scope, and every facet's counts, in step with a state's filters. For one thread at a time.
/// </summary>
internal sealed class FilterEngine
{
    private readonly PivotCollection _collection;
    private readonly ulong[] _everything;
    private readonly ulong[] _failedOnce;
    private readonly Dictionary<string, Active> _active = [];

    // Sets are too large to leave to the garbage collector at every step of a drag.
    private readonly List<ulong[]> _sets = [];
    private (string Text, ulong[] Passed)? _search;
    private (ItemSubset Asked, ulong[] Passed)? _subset;
    private Facet[]? _facets;

    public FilterEngine(PivotCollection collection)
    {
        _collection = collection;
        _everything = new ulong[Bits.WordsFor(collection.Count)];
        _failedOnce = new ulong[_everything.Length];
        Bits.Fill(_everything, collection.Count);
        Scope = _everything;
        ScopeCount = collection.Count;
        Search = new TextSearch(collection);
    }

    public TextSearch Search { get; }

    /// <summary>The items that pass every filter. Valid until the next <see cref="Apply"/>.</summary>
    public ulong[] Scope { get; private set; }

    public int ScopeCount { get; private set; }

    /// <summary>The filterable properties. Nothing is counted until they are first asked for.</summary>
    public IReadOnlyList<Facet> Facets
    {
        get
        {
            if (_facets is null)
            {
                var columns = _collection.Columns.Where(column => column.Property.CanFilter).ToArray();
                Parallel.ForEach(columns, column => Grouping.Of(column));
                _facets = [.. columns.Select(column => new Facet(column, _everything))];
                Recount();
            }
            return _facets;
        }
    }

    public ColumnFilter? FilterOf(Column column) => _active.GetValueOrDefault(column.Property.Id)?.Filter;

    /// <summary>
    /// Follows a state that <see cref="StateCheck"/> has fitted. Only the filters that differ from the last are run.
    /// </summary>
    public void Apply(ViewerState state)
    {
        foreach (var id in _active.Keys.Except(state.Filters.Select(filter => filter.PropertyId)).ToArray())
            _active.Remove(id);
        foreach (var asked in state.Filters.Where(asked => asked != _active.GetValueOrDefault(asked.PropertyId)?.Asked))
        {
            var active = new Active(
                asked,
                ColumnFilter.Of(_collection.Find(asked.PropertyId)!, asked.Conditions),
                SpareSet()
            );
            Array.Clear(active.Passed);
            active.Filter.Mark(active.Passed);
            _active[asked.PropertyId] = active;
        }
        if (state.Search.Length == 0)
            _search = null;
        else if (state.Search != _search?.Text)
        {
            _search = (state.Search, SpareSet());
            Search.Mark(state.Search, _search.Value.Passed);
        }

        if (state.Subset is null)
            _subset = null;
        else if (state.Subset != _subset?.Asked)
        {
            _subset = (state.Subset, SpareSet());
            state.Subset.Mark(_subset.Value.Passed, _collection.Count);
        }

        Scope = SpareSet();
        _everything.CopyTo(Scope, 0);
        Array.Clear(_failedOnce);
        foreach (var passed in PassedSets())
            Narrow(Scope, _failedOnce, passed);
        ScopeCount = Bits.Count(Scope);
        Recount();
    }

    private void Recount()
    {
        if (_facets is null)
            return;
        var unfiltered = _facets.Where(facet => !_active.ContainsKey(facet.Column.Property.Id));
        foreach (var alike in unfiltered.GroupBy(facet => facet.Counted).ToArray())
            Facet.Recount([.. alike], Scope, _everything, _collection.Count);
        foreach (var facet in _facets)
        {
            if (!_active.TryGetValue(facet.Column.Property.Id, out var own))
                continue;
            var items = SpareSet();
            Widen(items, Scope, _failedOnce, own.Passed);
            Facet.Recount([facet], items, _everything, _collection.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(ulong[] scope, ulong[] failedOnce, ulong[] passed)
    {
        for (var word = 0; word < scope.Length; word++)
        {
            failedOnce[word] = (failedOnce[word] & passed[word]) | (scope[word] & ~passed[word]);
            scope[word] &= passed[word];
        }
    }

    /// <summary>The scope, and the items that only one given filter keeps out of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ulong[] items, ulong[] scope, ulong[] failedOnce, ulong[] passed)
    {
        for (var word = 0; word < items.Length; word++)
            items[word] = scope[word] | (failedOnce[word] & ~passed[word]);
    }

    private IEnumerable<ulong[]> PassedSets() =>
        _active
            .Values.Select(active => active.Passed)
            .Concat(new[] { _search?.Passed, _subset?.Passed }.OfType<ulong[]>());

    /// <summary>A set that nothing refers to, holding whatever it last did.</summary>
    private ulong[] SpareSet()
    {
        var spare = _sets
            .Except(PassedSets().Concat((_facets ?? []).Select(facet => facet.Counted)).Append(Scope))
            .FirstOrDefault();
        if (spare is null)
            _sets.Add(spare = new ulong[_everything.Length]);
        return spare;
    }

    private sealed record Active(PropertyFilter Asked, ColumnFilter Filter, ulong[] Passed);
}
