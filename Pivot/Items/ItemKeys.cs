namespace Footlight.Pivot;

/// <summary>
/// Finds items again in another collection, by the first property that has <see cref="PivotPropertyOptions.Key"/>.
/// </summary>
internal static class ItemKeys
{
    /// <summary>
    /// For each of some items of <paramref name="before"/>, the first item of <paramref name="after"/> with its key, or
    /// -1. Null unless both collections have the same key property.
    /// </summary>
    public static int[]? Locate(
        PivotCollection before,
        int[] items,
        PivotCollection after,
        Func<int, bool>? isTaken = null
    )
    {
        var oldKeys = KeyColumnOf(before);
        var newKeys = KeyColumnOf(after);
        if (
            oldKeys is null
            || oldKeys.Property.Id != newKeys?.Property.Id
            || oldKeys.Property.Type != newKeys.Property.Type
        )
            return null;

        var wanted = new Dictionary<long, int>();
        foreach (var (place, item) in items.Index())
        {
            var slot = oldKeys.FirstSlot(item);
            if (oldKeys.IsMissing(slot))
                continue;
            var key = oldKeys is TextColumn text
                ? ((TextColumn)newKeys).CodeOf(text.Pool[text.Codes[slot]].ToString())
                : KeyAt(oldKeys, slot);
            wanted.TryAdd(key, place);
        }

        var found = new int[items.Length];
        Array.Fill(found, -1);
        for (var item = 0; item < after.Count && wanted.Count > 0; item++)
        {
            if (isTaken?.Invoke(item) != true && wanted.Remove(KeyAt(newKeys, newKeys.FirstSlot(item)), out var place))
                found[place] = item;
        }
        return found;
    }

    public static Column? KeyColumnOf(PivotCollection collection) =>
        collection.Columns.FirstOrDefault(column => column.Property.Options.HasFlag(PivotPropertyOptions.Key));

    private static long KeyAt(Column column, int slot) =>
        column is TextColumn text ? text.Codes[slot] : ((ScalarColumn)column).Keys[slot];
}
