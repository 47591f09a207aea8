using System.Collections.Immutable;
using System.Globalization;

namespace Footlight.Pivot;

/// <summary>
/// The text form of a <see cref="ViewerState"/>. People keep it in links, so what it means never changes; docs/pivot.md
/// defines it.
/// </summary>
internal static class StateText
{
    private const string SearchKey = "$search$";
    private const string ViewKey = "$view$";
    private const string SortKey = "$facet0$";
    private const string DescendingKey = "$desc$";
    private const string ColorKey = "$color$";
    private const string SelectionKey = "$selection$";
    private const string OnlyKey = "$only$";
    private const string ExceptKey = "$except$";
    private const string XKey = "$x$";
    private const string YKey = "$y$";
    private const string SizeKey = "$size$";
    private const string AggregateKey = "$aggregate$";
    private const string XScaleKey = "$xscale$";
    private const string YScaleKey = "$yscale$";
    private const string BinScaleKey = "$bins$";
    private const string ColorScaleKey = "$colorscale$";
    private const string FacetsKey = "$facets$";
    private const string ItemKeysKey = "$key$";
    private const string NoValue = "NULL";

    // In the order of their enums.
    private static readonly string[] Scales = ["auto", "linear", "log", "quantile"];
    private static readonly string[] Aggregates = ["count", "sum", "mean"];

    public static string Write(ViewerState state) => string.Join('&', Pairs(state));

    public static ViewerState Parse(string text)
    {
        var state = ViewerState.Empty;
        var filters = new OrderedDictionary<string, List<FilterCondition>>();
        ImmutableArray<string> itemKeys = [];
        foreach (var pair in text.Trim().Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var key, var value])
                throw Malformed(pair, "it has no '='");
            if (key.StartsWith('$'))
            {
                if (key == ItemKeysKey)
                    itemKeys = ParseList(value, pair);
                else if (key == FacetsKey)
                    state = state with { FacetOrder = ParseList(value, pair) };
                else
                    state = WithSetting(state, key, Decode(value, pair), pair);
                continue;
            }
            var id = Decode(key, pair);
            filters.TryAdd(id, []);
            filters[id].Add(ParseCondition(value, pair));
        }
        return state with
        {
            Filters = [.. filters.Select(filter => new PropertyFilter(filter.Key, [.. filter.Value.Distinct()]))],
            SelectionKeys = state.Selection is null ? [] : itemKeys,
        };
    }

    private static IEnumerable<string> Pairs(ViewerState state)
    {
        foreach (var filter in state.Filters)
        {
            foreach (var condition in filter.Conditions)
                yield return $"{PercentEncoding.Encode(filter.PropertyId)}={Write(condition)}";
        }
        if (state.Search.Length > 0)
            yield return $"{SearchKey}={PercentEncoding.Encode(state.Search)}";
        if (state.Subset is { } subset)
            yield return $"{(subset.IsExcluded ? ExceptKey : OnlyKey)}={subset.WriteItems()}";
        if (state.View != PivotViewKind.Grid)
            yield return $"{ViewKey}={(state.View == PivotViewKind.Graph ? "2" : state.ViewName)}";
        if (state.SortBy is { } sort)
            yield return $"{SortKey}={PercentEncoding.Encode(sort)}";
        if (state.IsDescending)
            yield return $"{DescendingKey}=1";
        if (state.ColorBy is { } color)
            yield return $"{ColorKey}={PercentEncoding.Encode(color)}";
        foreach (var (key, id) in new[] { (XKey, state.XBy), (YKey, state.YBy), (SizeKey, state.SizeBy) })
        {
            if (id is not null)
                yield return $"{key}={PercentEncoding.Encode(id)}";
        }
        if (state.Aggregate != PivotAggregate.Count)
            yield return $"{AggregateKey}={Aggregates[(int)state.Aggregate]}";
        (string Key, PivotScale Scale)[] scales =
        [
            (XScaleKey, state.XScale),
            (YScaleKey, state.YScale),
            (BinScaleKey, state.BinScale),
            (ColorScaleKey, state.ColorScale),
        ];
        foreach (var (key, scale) in scales.Where(setting => setting.Scale != PivotScale.Automatic))
            yield return $"{key}={Scales[(int)scale]}";
        if (!state.FacetOrder.IsEmpty)
            yield return $"{FacetsKey}={WriteList(state.FacetOrder)}";
        if (state.Selection is { } selection)
            yield return string.Create(CultureInfo.InvariantCulture, $"{SelectionKey}={selection}");
        if (!state.SelectionKeys.IsEmpty)
            yield return $"{ItemKeysKey}={WriteList(state.SelectionKeys)}";
    }

    private static string WriteList(ImmutableArray<string> values) =>
        string.Join('_', values.Select(PercentEncoding.Encode));

    private static ImmutableArray<string> ParseList(string text, string pair) =>
        [.. text.Split('_').Select(value => Decode(value, pair))];

    private static int ParseChoice(string[] names, string value, string pair) =>
        names.Contains(value)
            ? Array.IndexOf(names, value)
            : throw Malformed(pair, $"it is one of {string.Join(", ", names)}");

    private static string Write(FilterCondition condition) =>
        condition switch
        {
            ValueCondition { Value: var value } => $"EQ.{PercentEncoding.Encode(value)}",
            RangeCondition range => $"{Write(range.Lower, "GE", "GT")}_{Write(range.Upper, "LE", "LT")}".Trim('_'),
            _ => NoValue,
        };

    private static string Write(RangeBound? bound, string inclusive, string exclusive)
    {
        if (bound is not { } end)
            return "";
        return $"{(end.IsInclusive ? inclusive : exclusive)}.{PercentEncoding.Encode(end.Value)}";
    }

    private static ViewerState WithSetting(ViewerState state, string key, string value, string pair) =>
        (key, value) switch
        {
            (SearchKey, _) => state with { Search = value },
            (SortKey, _) => state with { SortBy = value },
            (ColorKey, _) => state with { ColorBy = value },
            (XKey, _) => state with { XBy = value },
            (YKey, _) => state with { YBy = value },
            (SizeKey, _) => state with { SizeBy = value },
            (AggregateKey, _) => state with { Aggregate = (PivotAggregate)ParseChoice(Aggregates, value, pair) },
            (XScaleKey, _) => state with { XScale = (PivotScale)ParseChoice(Scales, value, pair) },
            (YScaleKey, _) => state with { YScale = (PivotScale)ParseChoice(Scales, value, pair) },
            (BinScaleKey, _) => state with { BinScale = (PivotScale)ParseChoice(Scales, value, pair) },
            (ColorScaleKey, _) => state with { ColorScale = (PivotScale)ParseChoice(Scales, value, pair) },
            (OnlyKey or ExceptKey, _) when ItemSubset.ParseItems(value) is { } items => state with
            {
                Subset = new ItemSubset(items, key == ExceptKey),
            },
            (OnlyKey or ExceptKey, _) => throw Malformed(pair, "the items are rising indexes and runs, such as 3.7-12"),
            (ViewKey, "1" or "2") => state with { View = value == "2" ? PivotViewKind.Graph : PivotViewKind.Grid },
            (ViewKey, _) when ViewNames.IsValid(value) => state with { ViewName = value },
            (ViewKey, _) => throw Malformed(pair, $"the view is 1 for the grid, 2 for the graph, or {ViewNames.Rule}"),
            (DescendingKey, "0" or "1") => state with { IsDescending = value == "1" },
            (DescendingKey, _) => throw Malformed(pair, "the direction is 0 or 1"),
            (SelectionKey, _) => int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                ? state with
                {
                    Selection = index,
                }
                : throw Malformed(pair, "the selection is an item's index"),
            _ => throw Malformed(pair, "there is no such setting, and a $ in a property's name is written %24"),
        };

    private static FilterCondition ParseCondition(string text, string pair)
    {
        if (text == NoValue)
            return new MissingCondition();
        var range = new RangeCondition(null, null);
        var terms = text.Split('_');
        foreach (var term in terms)
        {
            switch (term.Split('.', 2))
            {
                case ["EQ", var value] when terms.Length == 1:
                    return new ValueCondition(Decode(value, pair));
                case [("GE" or "GT") and var comparison, var value] when range.Lower is null:
                    range = range with { Lower = new RangeBound(Decode(value, pair), comparison == "GE") };
                    break;
                case [("LE" or "LT") and var comparison, var value] when range.Upper is null:
                    range = range with { Upper = new RangeBound(Decode(value, pair), comparison == "LE") };
                    break;
                default:
                    throw Malformed(
                        pair,
                        "a filter is EQ.value, NULL or a range such as GE.5_LT.10, and a _ in a value is written %5F"
                    );
            }
        }
        return range;
    }

    private static string Decode(string text, string pair) =>
        PercentEncoding.Decode(text)
        ?? throw Malformed(pair, "its % escapes are not UTF-8, and a % itself is written %25");

    private static PivotException Malformed(string pair, string why) =>
        new(PivotFailureReason.InvalidState, $"The viewer state cannot be read at '{Excerpt.Line(pair)}': {why}.");
}
