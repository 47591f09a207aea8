using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Footlight.Pivot;

/// <summary>A filter by the items themselves: it passes only some, or with <c>IsExcluded</c> all but those.</summary>
internal sealed record ItemSubset(ItemSet Items, bool IsExcluded)
{
    // A viewer writes its filters after every change, and a lasso can keep a million items.
    private static readonly ConditionalWeakTable<ItemSet, string> Written = [];

    /// <summary>What is left of a subset, or of everything, when some of its items are taken out.</summary>
    public static ItemSubset Without(ItemSubset? subset, ItemSet items) =>
        subset switch
        {
            null => new ItemSubset(items, IsExcluded: true),
            { IsExcluded: true } => subset with { Items = subset.Items.Union(items) },
            _ => subset with { Items = subset.Items.Except(items) },
        };

    /// <summary>
    /// Reads indexes and runs of them in rising order, such as <c>3.7-12</c>. Null if it is not that.
    /// </summary>
    public static ItemSet? ParseItems(string text)
    {
        var runs = new List<(int First, int Last)>();
        var end = 0;
        foreach (var run in text.Split('.', StringSplitOptions.RemoveEmptyEntries))
        {
            var ends = run.Split('-', 2);
            if (IndexOf(ends[0]) is not { } first || IndexOf(ends[^1]) is not { } last || first < end || last < first)
                return null;
            runs.Add((first, last));
            end = last + 1;
        }

        var bits = new ulong[Bits.WordsFor(end)];
        foreach (var (first, last) in runs)
        {
            for (var item = first; item <= last; item++)
                bits[item >> 6] |= 1UL << item;
        }
        return new ItemSet(bits);
    }

    public bool Passes(int item) => Items.Contains(item) != IsExcluded;

    /// <summary>Leaves set the bits of those of a collection's items that pass.</summary>
    public void Mark(ulong[] passed, int itemCount)
    {
        Bits.Fill(passed, itemCount);
        var words = Items.Words;
        for (var word = 0; word < passed.Length; word++)
        {
            var own = word < words.Length ? words[word] : 0;
            passed[word] &= IsExcluded ? ~own : own;
        }
    }

    /// <summary>What <see cref="ParseItems"/> reads.</summary>
    public string WriteItems() => Written.GetValue(Items, Write);

    private static string Write(ItemSet set)
    {
        var text = new StringBuilder();
        var items = set.ToArray();
        for (var start = 0; start < items.Length; )
        {
            var end = start + 1;
            while (end < items.Length && items[end] == items[end - 1] + 1)
                end++;
            text.Append(start > 0 ? "." : "").Append(items[start]);
            if (end - start > 1)
                text.Append('-').Append(items[end - 1]);
            start = end;
        }
        return text.ToString();
    }

    private static int? IndexOf(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < PivotLimits.Items
            ? index
            : null;
}
