using System.Buffers;
using System.Numerics;

namespace Footlight.Pivot;

/// <summary>
/// Lends arrays for work on many items. The shared pool keeps one of each size for every thread that has returned one,
/// and our work moves among the pool's threads, so large arrays have one list, which is emptied when it lies idle.
/// </summary>
internal static class SpareArrays<T>
    where T : unmanaged
{
    private const int LongestShared = 1 << 16;
    private const int MostKept = 24;
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(30);

    private static readonly List<T[]> Kept = [];
    private static readonly Timer Trimmer = new(_ => Trim());

    /// <summary>An array of at least a length, holding whatever it last did.</summary>
    public static T[] Rent(int length)
    {
        if (length <= LongestShared)
            return ArrayPool<T>.Shared.Rent(length);
        var rounded = (int)BitOperations.RoundUpToPowerOf2((uint)length);
        lock (Kept)
        {
            // A somewhat longer one is better than fresh memory.
            var spare = Kept.Where(array => array.Length >= length && array.Length / 4 <= rounded)
                .MinBy(array => array.Length);
            if (spare is not null && Kept.Remove(spare))
                return spare;
        }
        return GC.AllocateUninitializedArray<T>(rounded);
    }

    public static void Return(T[] array)
    {
        if (array.Length <= LongestShared)
        {
            ArrayPool<T>.Shared.Return(array);
            return;
        }
        lock (Kept)
        {
            Kept.Add(array);
            if (Kept.Count > MostKept)
                Kept.RemoveAt(0);
        }
        Trimmer.Change(IdleTime, Timeout.InfiniteTimeSpan);
    }

    private static void Trim()
    {
        lock (Kept)
            Kept.Clear();
    }
}

/// <summary>A stretch of one of the <see cref="SpareArrays{T}"/>, for the length of a using block.</summary>
internal readonly struct Borrowed<T>(int length) : IDisposable
    where T : unmanaged
{
    private readonly T[] _array = SpareArrays<T>.Rent(length);

    public Memory<T> Memory => _array.AsMemory(0, length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => SpareArrays<T>.Return(_array);
}
