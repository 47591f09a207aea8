namespace Footlight.Media;

/// <summary>What the renditions of one DASH stream share: its newest manifest, and the server's clock.</summary>
internal sealed class DashStream
{
    private static readonly TimeSpan LeastInterval = TimeSpan.FromMilliseconds(500);

    private long _askedAt;
    private TimeSpan? _clockError;

    public DashStream(Mpd manifest, ResourceLoader loader)
    {
        Manifest = manifest;
        Loader = loader;
        _askedAt = loader.Time.GetTimestamp();
        LoadedAt = _askedAt;
    }

    public Mpd Manifest { get; private set; }

    public ResourceLoader Loader { get; }

    /// <summary>The timestamp at which the manifest was read.</summary>
    public long LoadedAt { get; private set; }

    /// <summary>What to add to one of the manifest's times to get a position. Null until the first is known.</summary>
    public TimeSpan? Shift { get; set; }

    /// <summary>The present, as one of a live manifest's times.</summary>
    public TimeSpan Now =>
        Loader.Time.GetUtcNow() - (Manifest.AvailableFrom ?? DateTimeOffset.UnixEpoch) + (_clockError ?? TimeSpan.Zero);

    /// <param name="longestInterval">Less than the manifest's own, where it lists each segment as it comes.</param>
    public void Refresh(TimeSpan? longestInterval)
    {
        if (!Manifest.IsLive)
            return;
        _clockError ??= MeasureClockError();
        var interval = Manifest.UpdateInterval?.AtMost(longestInterval).AtLeast(LeastInterval);
        if (!(Loader.Time.GetElapsedTime(_askedAt) >= interval))
            return;

        _askedAt = Loader.Time.GetTimestamp();
        var reference = Manifest.Location ?? Manifest.Address?.AbsoluteUri ?? "";
        var (bytes, address) = Loader.LoadManifest(new Resource(Manifest.Address, reference));
        var next = new Mpd(bytes, address, Loader.Name);
        // An encoder that starts over counts from a later moment. Others restate theirs with a wobble.
        var restart = next.AvailableFrom - Manifest.AvailableFrom;
        if (restart?.Duration() > TimeSpan.FromSeconds(1))
        {
            Shift += restart;
            Loader.ForgetHeaders();
        }
        Manifest = next;
        LoadedAt = _askedAt;
    }

    private TimeSpan MeasureClockError()
    {
        foreach (var (scheme, value) in Manifest.Clocks.Take(3))
        {
            var text = scheme.Split(':').ElementAtOrDefault(4) switch
            {
                "direct" => value,
                "http-iso" or "http-xsdate" => AskForTime(value.Split(' ')[0]),
                _ => null,
            };
            if (MpdXml.Date(text) is { } now)
                return now - Loader.Time.GetUtcNow();
        }
        return TimeSpan.Zero;
    }

    private string? AskForTime(string reference)
    {
        try
        {
            return WholeFile.ToText(Loader.LoadManifest(new Resource(Manifest.Address, reference)).Bytes);
        }
        catch (MediaException)
        {
            // This computer's clock is mostly right.
            return null;
        }
    }
}
