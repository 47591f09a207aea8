using System.Collections.Immutable;
using System.Globalization;

namespace Footlight.Pivot;

/// <summary>
/// The keys by which a state's text finds its selected items again: the value of the key property or, in a collection
/// without one, a fingerprint of all the item's values. People keep them, so the fingerprint never changes.
/// </summary>
internal static class SavedKeys
{
    /// <summary>Of a larger selection only one item is saved, so that the text stays fit for a link.</summary>
    public const int Most = 100;

    private const int LongestKey = 200;
    private const int MostHashed = 1000;
    private const ulong HashStart = 14695981039346656037;

    public static string Of(PivotCollection collection, int item)
    {
        if (collection.Columns.Count == 0)
            return "";
        if (ItemKeys.KeyColumnOf(collection) is { } key)
        {
            var slot = key.FirstSlot(item);
            var value =
                key is ScalarColumn scalars && !key.IsMissing(slot) ? ScalarText.Of(scalars, scalars.Keys[slot]) : "";
            value = key is TextColumn ? key.TextAt(slot) : value;
            if (value.Length is > 0 and <= LongestKey)
                return value;
        }

        var whole = HashStart;
        foreach (var column in collection.Columns)
            whole = Hash(column, item, whole);
        return string.Create(CultureInfo.InvariantCulture, $"~{HeadOf(collection, item):x4}{(uint)(whole >> 24):x8}");
    }

    /// <summary>
    /// The item of each key, or -1. A fingerprint changes when its item is edited, so a first one that no item has
    /// stands for the item at <paramref name="index"/>, where its item was, if that has the same head.
    /// </summary>
    public static int[] Find(PivotCollection collection, ImmutableArray<string> keys, int index)
    {
        var found = new int[keys.Length];
        Array.Fill(found, -1);
        var wanted = keys.Index()
            .GroupBy(key => key.Item, key => key.Index)
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        void Try(int item)
        {
            var key = Of(collection, item);
            if (!wanted.TryGetValue(key, out var places))
                return;
            found[places.Dequeue()] = item;
            if (places.Count == 0)
                wanted.Remove(key);
        }

        if (index < collection.Count)
            Try(index);
        var mayMatch = CandidatesFor(collection, keys);
        for (var item = 0; item < collection.Count && wanted.Count > 0; item++)
        {
            if (item != index && mayMatch(item))
                Try(item);
        }

        if (found[0] < 0 && index < collection.Count && HeadOf(keys[0]) == HeadOf(collection, index))
            found[0] = index;
        return found;
    }

    /// <summary>
    /// A quick test that nearly all other items fail, since making a key for each of millions is slow.
    /// </summary>
    private static Func<int, bool> CandidatesFor(PivotCollection collection, ImmutableArray<string> keys)
    {
        if (collection.Columns.Count == 0)
            return _ => false;
        var heads = keys.Select(HeadOf).OfType<ushort>().ToHashSet();
        bool HasHead(int item) => heads.Count > 0 && heads.Contains(HeadOf(collection, item));
        switch (ItemKeys.KeyColumnOf(collection))
        {
            case ScalarColumn scalars:
                var values = keys.Select(key => ScalarText.ToKey(scalars, key)).OfType<long>().ToHashSet();
                return item => values.Contains(scalars.Keys[scalars.FirstSlot(item)]) || HasHead(item);
            case TextColumn { Property.Type: PivotPropertyType.Text } text:
                var codes = keys.Select(text.CodeOf).ToHashSet();
                return item => codes.Contains(text.Codes[text.FirstSlot(item)]) || HasHead(item);
            case null:
                return HasHead;
            default:
                return _ => true;
        }
    }

    /// <summary>A fingerprint starts with a hash of the first two properties alone.</summary>
    private static ushort HeadOf(PivotCollection collection, int item)
    {
        var hash = HashStart;
        for (var column = 0; column < Math.Min(collection.Columns.Count, 2); column++)
            hash = Hash(collection.Columns[column], item, hash);
        return (ushort)(hash >> 24);
    }

    private static ushort? HeadOf(string key) =>
        key is ['~', ..] and { Length: 13 }
        && ushort.TryParse(key.AsSpan(1, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var head)
            ? head
            : null;

    private static ulong Hash(Column column, int item, ulong hash)
    {
        for (var slot = column.FirstSlot(item); slot < column.EndSlot(item); slot++)
        {
            if (column is not TextColumn text)
            {
                hash = Mix(hash, (ulong)((ScalarColumn)column).Keys[slot]);
                continue;
            }
            var label = text.Label(text.Codes[slot]);
            foreach (var letter in label[..Math.Min(label.Length, MostHashed)])
                hash = Mix(hash, letter);
            hash = Mix(hash, (ulong)label.Length);
        }
        return hash;
    }

    private static ulong Mix(ulong hash, ulong value)
    {
        var product = (hash ^ value ^ (value >> 32)) * 0x9E3779B97F4A7C15;
        return product ^ (product >> 29);
    }
}
