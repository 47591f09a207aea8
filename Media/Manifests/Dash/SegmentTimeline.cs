namespace Footlight.Media;

/// <summary>One segment's place in its list, and its start and length in the list's own units.</summary>
internal readonly record struct TimelineEntry(long Index, long Time, long Duration);

/// <summary>The times of a representation's segments, as runs of equal ones. So a run may be endless.</summary>
internal sealed class SegmentTimeline
{
    private const long Never = long.MaxValue / 2;

    private readonly List<Run> _runs = [];

    public bool IsEmpty => _runs.Count == 0;

    /// <summary>The last segment repeats until the period ends.</summary>
    public bool IsEndless => End == Never;

    public long Start => IsEmpty ? 0 : _runs[0].Time;

    public long End => IsEmpty ? 0 : _runs[^1].End;

    public long LongestDuration { get; private set; }

    /// <param name="time">When the first starts, or null for when the last ended. It ends an endless run.</param>
    /// <param name="duration">Of each.</param>
    /// <param name="count">Null for no end.</param>
    public void Add(long? time, long duration, long? count)
    {
        if (duration <= 0 || count <= 0 || (time is null && IsEndless))
            return;
        var start = time ?? End;
        var index = 0L;
        if (!IsEmpty)
        {
            // Runs may overlap by their rounding, but have to go forward.
            var last = _runs[^1];
            if (start <= last.Time)
                return;
            var fitting = (start - last.Time + last.Duration - 1) / last.Duration;
            var kept = IsEndless ? fitting : (last.End - last.Time + last.Duration - 1) / last.Duration;
            _runs[^1] = last with { End = Math.Min(last.End, start) };
            index = Math.Min(last.Index + kept, Never);
        }
        var end = (long)Int128.Min(start + (Int128)duration * (count ?? Never), Never);
        _runs.Add(new Run(index, start, duration, end));
        LongestDuration = Math.Max(LongestDuration, duration);
    }

    /// <summary>The first segment that ends after the time.</summary>
    public TimelineEntry? Find(long time)
    {
        var place = Sorted.FirstWhere(_runs, run => run.End > time);
        if (place == _runs.Count)
            return null;
        var run = _runs[place];
        var repeats = Math.Max(0, time - run.Time) / run.Duration;
        var start = run.Time + repeats * run.Duration;
        return new TimelineEntry(run.Index + repeats, start, Math.Min(run.Duration, run.End - start));
    }

    private readonly record struct Run(long Index, long Time, long Duration, long End);
}
