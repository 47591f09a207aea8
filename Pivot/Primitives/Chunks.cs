namespace Footlight.Pivot;

/// <summary>Shares a loop over many items among the cores.</summary>
internal static class Chunks
{
    public const int Length = 1 << 15;

    public static int CountFor(int count) => (count + Length - 1) / Length;

    /// <summary>Calls <paramref name="work"/> with the start and the end of each chunk.</summary>
    public static void ForEach(int count, Action<int, int> work)
    {
        if (count <= Length)
            work(0, count);
        else
            Parallel.For(0, CountFor(count), chunk => work(chunk * Length, Math.Min((chunk + 1) * Length, count)));
    }
}
