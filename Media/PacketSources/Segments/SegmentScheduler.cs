using System.Runtime.ExceptionServices;

namespace Footlight.Media;

/// <summary>
/// Downloads the segments of the picture, or of a separate sound. It waits for a live one, and gets round failures by
/// trying again, trying another variant, or going on to the next segment.
/// </summary>
/// <param name="stream">What it shares with the other.</param>
/// <param name="renditionOf">The part of each variant to load.</param>
/// <param name="isLeader">The leader chooses the variant, and the other follows.</param>
internal sealed class SegmentScheduler(SegmentStream stream, Func<Variant, Rendition> renditionOf, bool isLeader)
{
    private const int MaxSkippedInARow = 8;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private volatile SegmentWindow? _window;
    private bool _hasLoaded;

    /// <summary>That of the rendition that was last read. For any thread.</summary>
    public SegmentWindow? Window => _window;

    private VariantSelector Variants => stream.Variants;

    /// <summary>The segment that has the position, or the nearest. Null only if there is none at all.</summary>
    /// <param name="position">Null for the start, or for the live position.</param>
    public LoadedSegment? LoadAt(TimeSpan? position) => Load(null, (_, window) =>
        {
            var start = window.IsLive ? window.LivePosition : window.Start;
            return (position ?? start).AtMost(window.End - 2 * Segment.Margin);
        });

    /// <summary>Null after the last.</summary>
    public LoadedSegment? LoadAfter(LoadedSegment last) =>
        Load(last.Segment, (rendition, _) =>
            last.Segment.End + (rendition == last.Rendition ? Segment.Margin : LoadedSegment.Slack)
        );

    private LoadedSegment? Load(Segment? last, Func<Rendition, SegmentWindow, TimeSpan> locate)
    {
        var search = new Search(stream.Time.GetTimestamp(), last);
        if (isLeader)
            Variants.Choose(last);
        while (true)
        {
            var rendition = renditionOf(Variants.Present);
            Segment? segment = null;
            try
            {
                rendition.Refresh();
                var window = _window = rendition.Window!;
                segment = rendition.Find(locate(rendition, window).AtLeast(search.SkippedUntil));
                if (segment is { IsGap: true })
                    search.SkippedUntil = segment.End + Segment.Margin;
                else if (segment is not null)
                    return Download(rendition, segment, last);
                else if (!window.IsLive)
                    break;
                else
                    AwaitSegment(rendition, window, search);
            }
            catch (AbandonedException)
            {
                continue;
            }
            catch (MediaException e) when (!search.HasGivenUp)
            {
                Recover(e, rendition, segment, search);
            }
        }
        if (!_hasLoaded && search.FirstFailure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
        return null;
    }

    private LoadedSegment Download(Rendition rendition, Segment segment, Segment? last)
    {
        if (stream.Cache.Find(rendition, segment) is { } kept)
            return kept;
        var variant = Variants.Present.Description;
        var header = segment.Initialization is { } initialization ? stream.Loader.LoadHeader(initialization) : [];
        var meter = new DownloadMeter(stream.Time);
        var fallback = isLeader ? Variants.Fallback : null;

        void Watch(long received, long? total)
        {
            var lately = meter.Note(received);
            var expected = total ?? (long)(variant.BitRate / 8.0 * segment.Duration.TotalSeconds);
            if (!Variants.PolicyAt(last?.End, segment.Duration).ShouldAbandon(received, expected, lately, fallback))
                return;
            Variants.Bandwidth.Add(lately);
            Variants.Choose(null);
            // A variant that is larger than its manifest says is chosen again, and so has to be waited for.
            if (Variants.Present.Description.BitRate < variant.BitRate)
                throw new AbandonedException();
        }

        var bytes = stream.Loader.LoadSegment(segment.Media, fallback is null ? null : Watch);
        if (isLeader)
            Variants.Bandwidth.Add(meter.Whole(bytes.Length));
        var loaded = new LoadedSegment(variant, rendition, segment, header, bytes);
        stream.Cache.Add(loaded);
        _hasLoaded = true;
        return loaded;
    }

    private void AwaitSegment(Rendition rendition, SegmentWindow window, Search search)
    {
        var waited = stream.Time.GetElapsedTime(search.BeganAt);
        var patience = PatienceWith(window);
        if (waited >= patience)
        {
            var cause = FormattableString.Invariant($"It has had no new segment for {patience.TotalSeconds:0.#} s.");
            GiveUp(
                search,
                search.FirstFailure
                    ?? stream.Input.Error(MediaFailureReason.Timeout, $"{cause} The broadcast has stopped.")
            );
        }

        // One variant's encoder can stop while the others go on.
        var overdue = 3 * window.TargetDuration;
        var isStuck = waited >= overdue && stream.Time.GetElapsedTime(window.SeenAt) >= overdue;
        if (!isStuck || !Variants.TryExclude(variant => renditionOf(variant) == rendition))
            stream.Loader.Wait(PollInterval);
    }

    private void Recover(MediaException failure, Rendition rendition, Segment? segment, Search search)
    {
        search.FirstFailure ??= failure;
        var attempts = search.CountAttempt(rendition);
        var isOnDisk = segment is not null && References.IsFile(segment.Media.Base, segment.Media.Reference);
        var policy = new RetryPolicy(failure.Reason, attempts, isOnDisk && rendition.Window is { IsLive: false });
        if (policy.ShouldSwitch && Variants.TryExclude(variant => renditionOf(variant) == rendition))
        {
            FFmpegLog.Warn($"Another variant takes over. {failure.Message}");
            return;
        }

        var recovery = policy.Decide(segment is not null, _hasLoaded);
        var isTimeUp = stream.Time.GetElapsedTime(search.BeganAt) >= PatienceWith(rendition.Window);
        if (recovery == Recovery.Fail || isTimeUp || search.Skipped == MaxSkippedInARow)
            GiveUp(search, failure);
        if (recovery == Recovery.Retry)
        {
            stream.Loader.Wait(NetworkOptions.RetryInterval);
            return;
        }
        FFmpegLog.Warn($"A segment is left out. {failure.Message}");
        search.Skip(segment!);
        Variants.Pardon(search.BeganAt);
        if (isLeader)
            Variants.Choose(search.Last);
    }

    // A healthy live stream is silent for as long as a segment lasts, whatever the timeout.
    private TimeSpan PatienceWith(SegmentWindow? window) =>
        stream.Input.Network.Timeout.AtLeast(window is { IsLive: true } ? 2 * window.TargetDuration : null);

    private static void GiveUp(Search search, MediaException failure)
    {
        search.HasGivenUp = true;
        ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>How the search for one segment has gone.</summary>
    private sealed record Search(long BeganAt, Segment? Last)
    {
        private readonly Dictionary<Rendition, int> _attempts = [];

        public MediaException? FirstFailure { get; set; }

        public bool HasGivenUp { get; set; }

        public TimeSpan? SkippedUntil { get; set; }

        public int Skipped { get; private set; }

        public int CountAttempt(Rendition rendition) =>
            _attempts[rendition] = _attempts.GetValueOrDefault(rendition) + 1;

        public void Skip(Segment segment)
        {
            SkippedUntil = segment.End + LoadedSegment.Slack.AtMost(segment.Duration);
            Skipped++;
            _attempts.Clear();
        }
    }

    private sealed class AbandonedException : Exception;
}
