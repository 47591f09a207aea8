namespace Footlight.Media;

internal static class Sorted
{
    /// <summary>By bisection, for a condition that holds from some item on. The count if it holds for none.</summary>
    public static int FirstWhere<T>(IReadOnlyList<T> items, Func<T, bool> condition)
    {
        var low = 0;
        for (var high = items.Count; low < high; )
        {
            var middle = (low + high) / 2;
            if (condition(items[middle]))
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    }
}
