namespace Footlight.Media;

/// <summary>One HLS media playlist, loaded when it is first needed, and again and again while it is live.</summary>
/// <param name="playlist">Where it is.</param>
/// <param name="stream">What it shares with the other renditions.</param>
internal sealed class HlsRendition(Resource playlist, HlsStream stream) : Rendition
{
    private static readonly TimeSpan LeastInterval = TimeSpan.FromMilliseconds(250);

    private PlacedPlaylist? _placed;
    private long _askedAt;
    private TimeSpan _interval;

    public override SegmentWindow? Window =>
        _placed is { Playlist: var list } placed
            ? new SegmentWindow(placed.Start, placed.End, list.TargetDuration)
            {
                IsLive = list.IsLive,
                Slides = !list.IsEvent,
                HoldBack = list.HoldBack,
                SeenAt = placed.SeenAt,
            }
            : null;

    private TimeProvider Time => stream.Loader.Time;

    public override Segment? Find(TimeSpan position) => _placed?.Find(position);

    public override void Refresh()
    {
        if (_placed is { } placed && (!placed.Playlist.IsLive || Time.GetElapsedTime(_askedAt) < _interval))
            return;
        _askedAt = Time.GetTimestamp();
        _interval = NetworkOptions.RetryInterval;
        var (bytes, address) = stream.Loader.LoadManifest(playlist);
        Accept(new HlsReader(WholeFile.ToText(bytes), address, stream.Loader.Name, stream.Variables));
    }

    public void Accept(HlsReader reader)
    {
        if (reader.IsMultivariant)
            throw reader.Errors.Malformed("a variant is itself a list of variants");
        var earlier = _placed;
        _placed = Place(new HlsMediaPlaylist(reader));
        if (_placed != earlier && _placed.HasRestarted)
            stream.Loader.ForgetHeaders();
        if (_placed != earlier && _placed.Playlist.Segments.Count > 0)
            stream.Newest = _placed;

        // RFC 8216, section 6.3.4.
        var target = _placed.Playlist.TargetDuration;
        var last = _placed.Playlist.Segments is [.., var segment] ? segment.Duration : target;
        _interval = (_placed == earlier ? target / 2 : last.AtMost(target)).AtLeast(LeastInterval);
        if (earlier is null)
            _askedAt = Time.GetTimestamp();
    }

    private PlacedPlaylist Place(HlsMediaPlaylist next)
    {
        var now = Time.GetTimestamp();
        stream.HasBeenLive |= next.IsLive;
        if (_placed is not null && next.Segments.Count == 0)
            return next.IsLive ? _placed : new PlacedPlaylist(next, _placed.End, 0, now);

        // While another variant played, this one may have moved on by any amount, or have started over.
        var newest = stream.HasBeenLive ? stream.Newest : null;
        var isStale = _placed is null || newest?.Start > _placed.End;
        if (newest is not null && isStale)
            return newest.Align(next, Time.GetElapsedTime(newest.SeenAt), now);
        return _placed is { Playlist.Segments.Count: > 0 }
            ? _placed.Continue(next, now)
            : new PlacedPlaylist(next, _placed?.End ?? TimeSpan.Zero, 0, now);
    }
}

/// <summary>What the renditions of one HLS stream share.</summary>
internal sealed class HlsStream(ResourceLoader loader, IReadOnlyDictionary<string, string> variables)
{
    public ResourceLoader Loader => loader;

    public IReadOnlyDictionary<string, string> Variables => variables;

    public bool HasBeenLive { get; set; }

    /// <summary>The playlist that grew last, which the next to be loaded is placed by.</summary>
    public PlacedPlaylist? Newest { get; set; }
}
