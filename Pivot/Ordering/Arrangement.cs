namespace Footlight.Pivot;

/// <summary>A column of the graph: a stretch of an arrangement's cards, and the filter that a click on it sets.</summary>
internal sealed record Bucket(int Start, int Count, IReadOnlyList<FilterCondition> Conditions)
{
    /// <summary>A few words for the axis.</summary>
    public string Label(Column column, string noValue) =>
        Conditions is [ValueCondition first, .., ValueCondition last] ? $"{FilterWording.Describe(column, first, noValue)} – {FilterWording.Describe(column, last, noValue)}"
        : column is ScalarColumn { IsDate: true } dates && DatePeriods.NameOf(KeyRange.Of(dates, Conditions[0])!.Value, brief: true) is { } period ? period
        : FilterWording.Describe(column, Conditions[0], noValue);
}

/// <summary>The cards in order, each given by its item's index. In the graph an item has a card in each of its buckets; the grid has no buckets.</summary>
internal sealed record Arrangement(int[] Cards, IReadOnlyList<Bucket>? Buckets = null)
{
    public static Arrangement Empty { get; } = new([]);

    /// <summary>Whether another arrangement has the same cards in the same buckets.</summary>
    public bool HasPlacesOf(Arrangement other) =>
        Cards.AsSpan().SequenceEqual(other.Cards) && Buckets?.Count == other.Buckets?.Count
        && (Buckets ?? []).Zip(other.Buckets ?? []).All(pair => pair.First.Count == pair.Second.Count && pair.First.Conditions.SequenceEqual(pair.Second.Conditions));
}
