namespace Footlight.Media;

/// <summary>
/// Keeps the place in the source of an element's own player. It releases the file and the threads of a player that is
/// idle out of sight, and restores them when they are needed, so that the app sees no difference.
/// </summary>
internal sealed class SourceKeeper
{
    public static readonly TimeSpan ReleaseDelay = TimeSpan.FromSeconds(3);

    private readonly MediaPlayer _player;
    private readonly OneShotTimer _releaseTimer;
    private MediaSource? _source;
    private bool _isOutOfSight;
    private bool _wasRestoredAtEnd;

    public SourceKeeper(MediaPlayer player, SynchronizationContext context)
    {
        _player = player;
        _releaseTimer = new OneShotTimer(player.Time, context, ReleaseDelay, ReleaseUnnoticed);
        player.Updated += OnUpdated;
        player.MediaOpened += (_, _) => RemoveRepeatedChapters();
    }

    /// <summary>The element's Source that the source was made from, or null.</summary>
    public Uri? Address { get; private set; }

    /// <summary>Where to go on from, while the source is released.</summary>
    public PlayerSnapshot? Released { get; private set; }

    /// <summary>
    /// What to tell the app in place of the player's values, from an unnoticed release until it is undone.
    /// </summary>
    public PlayerSnapshot? StandIn { get; private set; }

    // What cannot seek has no way back to where it was, unless it is live.
    private bool CanReopen => _player.CanSeek || (_source is { CanReopen: true } && !_player.CanPause);

    // Closing a playlist's item would not go unnoticed.
    private bool MayRelease =>
        _isOutOfSight
        && _player.Entry is null
        && CanReopen
        && _player.CurrentState is MediaElementState.Paused or MediaElementState.Stopped;

    /// <summary>Takes note of the player's next source, and forgets the last.</summary>
    public void Keep(MediaSource? source, Uri? address)
    {
        _source = source;
        Address = address;
        Released = null;
        StandIn = null;
        _wasRestoredAtEnd = false;
        _releaseTimer.SetRunning(false);
    }

    public void SetVisibility(bool isOutOfSight, bool isHeld)
    {
        _isOutOfSight = isOutOfSight;
        _player.IsSuspended = isHeld;
        if (!isOutOfSight)
            Restore();
        _releaseTimer.SetRunning(MayRelease);
    }

    /// <summary>Closes the source for the app to see, but keeps the place if it can be found again.</summary>
    public void Close()
    {
        // An address is worth opening again even if it failed, or must start over.
        var isOpen = _player.CurrentState != MediaElementState.Closed;
        var isWorthKeeping = _player.Source is not null || (isOpen && CanReopen);
        if (Released is null && isWorthKeeping)
            Released = new PlayerSnapshot(_player);
        StandIn = null;
        _player.Close();
    }

    /// <summary>Opens a released source again, where it was.</summary>
    public void Restore()
    {
        if (Released is not { } place || _player.IsDisposed)
            return;
        Released = null;
        // The app may have started the playlist meanwhile, or taken this item out of it.
        if (_player.Entry is not null || (place.Entry is not null && _player.Order.IndexOf(place.Entry) < 0))
            return;
        _wasRestoredAtEnd =
            place is { CanSeek: true, NaturalDuration.Ticks: > 0 } && place.Position >= place.NaturalDuration;
        var source = place.Entry?.Source ?? _source;
        var address = place.Entry is null ? Address : null;
        KeepingMarkers(() => _player.Open(source, address ?? source?.Address, entry: place.Entry));
        place.ApplyTo(_player);
    }

    /// <summary>Play starts over after the end, but a restored player does not know that it had ended.</summary>
    public void RewindIfEnded()
    {
        var duration = StandIn?.NaturalDuration ?? _player.NaturalDuration;
        if (_wasRestoredAtEnd && _player.Position >= duration)
            _player.Position = TimeSpan.Zero;
        _wasRestoredAtEnd = false;
    }

    private void ReleaseUnnoticed()
    {
        if (!MayRelease)
            return;
        Released = new PlayerSnapshot(_player);
        StandIn = Released;
        KeepingMarkers(_player.Close);
    }

    private void KeepingMarkers(Action changeSource)
    {
        TimelineMarker[] markers = [.. _player.Markers];
        changeSource();
        foreach (var marker in markers)
            _player.Markers.Add(marker);
    }

    // Opening appends the chapters to the markers, which have them from the first time.
    private void RemoveRepeatedChapters()
    {
        if (StandIn is null || _player.MediaInfo is not { } info)
            return;
        for (var i = 0; i < info.Chapters.Count && _player.Markers.Count > 0; i++)
            _player.Markers.RemoveAt(_player.Markers.Count - 1);
    }

    // The playlist has taken over from it.
    private void ForgetOwnSource()
    {
        _source = null;
        Address = null;
        Released = null;
        StandIn = null;
    }

    private void OnUpdated()
    {
        if (_player.Entry is not null)
            ForgetOwnSource();
        if (Released is null && _player.CurrentState != MediaElementState.Opening)
            StandIn = null;
        _releaseTimer.SetRunning(MayRelease);
    }
}
