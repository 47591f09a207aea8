namespace Footlight.Media;

/// <summary>How one track of a live source has been arriving.</summary>
/// <param name="Transit">
/// The time of arrival less the packet's own time, for the quickest of the latest packets.
/// </param>
/// <param name="Jitter">How much later than that packets come, time and again. One hang does not count.</param>
/// <param name="LastAt">When the last packet came.</param>
/// <param name="Interval">The longest of the latest waits for a packet.</param>
internal readonly record struct Arrivals(TimeSpan Transit, TimeSpan Jitter, TimeSpan LastAt, TimeSpan Interval);

/// <summary>Measures a track's arrivals over the last 15 s, half a second at a time. For any thread.</summary>
internal sealed class ArrivalMeter
{
    private const int MaxBuckets = 30;
    private const int TransitBuckets = 3;

    // What a hang has held up arrives within two buckets.
    private const int MostOutliers = 2;
    private static readonly TimeSpan BucketLength = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MostJitter = TimeSpan.FromSeconds(4);

    private readonly Lock _gate = new();
    private readonly List<Bucket> _buckets = [];
    private TimeSpan? _firstAt;
    private TimeSpan _lastAt;

    /// <param name="now">On any steady clock.</param>
    /// <param name="time">The packet's, of decoding.</param>
    public void Add(TimeSpan now, TimeSpan time)
    {
        var transit = now - time;
        lock (_gate)
        {
            var wait = _firstAt is null ? TimeSpan.Zero : now - _lastAt;
            _firstAt ??= now;
            _lastAt = now;
            if (_buckets is [.., var last] && now - last.Start < BucketLength)
                _buckets[^1] = new(
                    last.Start,
                    last.Least.AtMost(transit),
                    last.Most.AtLeast(transit),
                    last.Wait.AtLeast(wait)
                );
            else
                _buckets.Add(new Bucket(now, transit, transit, wait));
            if (_buckets.Count > MaxBuckets)
                _buckets.RemoveAt(0);
        }
    }

    /// <summary>Null before the first packet.</summary>
    public Arrivals? Read()
    {
        lock (_gate)
        {
            if (_buckets.Count == 0)
                return null;
            // The first bucket holds what gathered while the source was opened.
            var later = _buckets.Where(bucket => bucket.Start != _firstAt);
            var spreads = later.Select(bucket => bucket.Most - bucket.Least).OrderDescending().ToList();
            var jitter = spreads.ElementAtOrDefault(Math.Min(MostOutliers, spreads.Count / 3));
            var latest = _buckets[Math.Max(0, _buckets.Count - TransitBuckets)..];
            var transit = latest.Min(bucket => bucket.Least);
            return new Arrivals(transit, jitter.AtMost(MostJitter), _lastAt, latest.Max(bucket => bucket.Wait));
        }
    }

    private readonly record struct Bucket(TimeSpan Start, TimeSpan Least, TimeSpan Most, TimeSpan Wait);
}
