using System.Runtime.CompilerServices;

namespace Footlight.Media;

/// <summary>One representation, carried on in every other period by the one that is most like it.</summary>
/// <param name="stream">What it shares with the other renditions.</param>
/// <param name="set">Its adaptation set.</param>
/// <param name="representation">The one to look for.</param>
internal sealed class DashRendition(DashStream stream, AdaptationSet set, Representation representation) : Rendition
{
    // A static stream whose segments begin later than this is a recording of a live one.
    private static readonly TimeSpan LateStart = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan UsualDuration = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestTarget = TimeSpan.FromSeconds(30);

    private readonly ConditionalWeakTable<Representation, SegmentIndex> _fileIndexes = [];
    private SegmentWindow? _window;

    public override SegmentWindow? Window => _window;

    private Mpd Manifest => stream.Manifest;

    private TimeSpan Shift => stream.Shift ?? TimeSpan.Zero;

    public override void Refresh()
    {
        if (_window is { IsLive: false })
            return;
        var listsEach = Manifest.IsLive && Choose(Manifest.Periods[^1])?.Level.ListSegments().End is not null;
        stream.Refresh(listsEach ? _window?.TargetDuration : null);
        var window = Measure();
        stream.Shift ??= Manifest.IsLive || window.Start > LateStart ? -window.Start : -Manifest.Periods[0].Start;
        var end = window.End + Shift;
        _window = window with
        {
            Start = (window.Start + Shift).AtLeast(TimeSpan.Zero),
            End = end,
            SeenAt = end == _window?.End ? _window.SeenAt : window.SeenAt,
        };
    }

    public override Segment? Find(TimeSpan position)
    {
        if (_window is not { } window)
            return null;
        var time = position.AtLeast(window.Start) - Shift;
        foreach (var period in Manifest.Periods.Where(period => !(period.End <= time + Segment.Margin)))
        {
            if (Choose(period) is not { } chosen)
                continue;
            if (chosen.Level.Protection.Count > 0)
                throw Manifest.Errors.Protected(chosen.Level.Protection);
            var index = IndexOf(chosen);
            var found = index.Find((time - period.Start).AtLeast(TimeSpan.Zero));
            if (found is null || period.Start + found.Start + Segment.Margin >= period.End)
                continue;

            var origin = period.Start + Shift;
            var start = origin + found.Start.AtLeast(TimeSpan.Zero);
            var end = (origin + found.End).AtMost(period.End + Shift);
            if (Manifest.IsLive && index.End is null && end - Shift > stream.Now)
                return null;
            return new Segment(found.Media, start, end - start)
            {
                Initialization = chosen.Level.Initialization,
                Discontinuity = origin.Ticks,
                TimestampOffset = origin - index.Origin,
                PeriodEnd = period.End + Shift,
            };
        }
        return null;
    }

    /// <summary>In the manifest's own times.</summary>
    private SegmentWindow Measure()
    {
        var periods = Manifest.Periods;
        var first = Choose(periods[0])?.Level.ListSegments();
        var start = periods[0].Start + (first?.Start ?? TimeSpan.Zero).AtLeast(TimeSpan.Zero);
        // A period that is announced early has no segments yet.
        var period = periods.FindLast(p => Choose(p)?.Level.ListSegments().Timeline.IsEmpty == false) ?? periods[^1];
        var last = Choose(period)?.Level.ListSegments();
        var listedEnd = (period.Start + last?.End)?.AtMost(period.End);
        var target = last?.LongestDuration is { Ticks: > 0 } longest ? longest.AtMost(LongestTarget) : UsualDuration;
        if (!Manifest.IsLive)
        {
            var isListed = last is { Timeline.LongestDuration: < long.MaxValue / 4 };
            var total = periods[^1].End ?? (isListed ? listedEnd : null);
            return new SegmentWindow(start, total ?? throw Manifest.Errors.Malformed("it states no duration"), target);
        }

        var end = (listedEnd ?? stream.Now.AtMost(period.End)).AtLeast(start);
        return new SegmentWindow(start.AtLeast(end - Manifest.TimeShiftDepth), end, target)
        {
            IsLive = Manifest.UpdateInterval is not null || !(end + Segment.Margin >= periods[^1].End),
            Slides = Manifest.TimeShiftDepth is not null,
            HoldBack = Manifest.SuggestedDelay,
            SeenAt = listedEnd is null ? stream.Loader.Time.GetTimestamp() : stream.LoadedAt,
        };
    }

    private Representation? Choose(MpdPeriod period)
    {
        var label = set.Label;
        bool HasIt(AdaptationSet other) => other.Representations.Exists(IsSame);
        bool IsSame(Representation other) => other.Id == representation.Id && other.BitRate == representation.BitRate;
        var best = period
            .Sets.Where(other => other.Kind == set.Kind)
            .Where(other => set.Kind != ContentKind.Text || other.Label.Language == label.Language)
            .MaxBy(other =>
                (
                    other.Label.Language == label.Language,
                    HasIt(other),
                    other.Label == label,
                    other.Id == set.Id,
                    other.Label.IsDefault
                )
            );
        var candidates = best?.Representations;
        return candidates?.Find(IsSame)
            ?? candidates?.FindLast(other => other.BitRate <= representation.BitRate)
            ?? candidates?[0];
    }

    private SegmentIndex IndexOf(Representation chosen)
    {
        var level = chosen.Level;
        if (level.IndexRange is not { } range)
            return level.ListSegments();
        return _fileIndexes.GetValue(chosen, _ =>
        {
            var header = level.Initialization is { } start ? stream.Loader.LoadHeader(start) : [];
            return FileIndex.Read(range, stream.Loader.LoadHeader(range), header, level.Origin, Manifest.Errors);
        });
    }
}
