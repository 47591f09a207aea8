using Avalonia.Interactivity;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Owns an element's player, and passes its events on. The player's threads reach the element only weakly,
/// so an element that is dropped without Dispose is collected, and its source is closed then.
/// </summary>
internal sealed class PlayerLink
{
    public PlayerLink(MediaElement element, MediaPlayer player)
    {
        Player = player;
        Connect(new WeakReference<MediaElement>(element), player);
    }

    ~PlayerLink() => Player.Dispose();

    public MediaPlayer Player { get; }

    private static void Connect(WeakReference<MediaElement> reference, MediaPlayer player)
    {
        MediaElement? Element() => reference.TryGetTarget(out var element) ? element : null;
        EventHandler Raise(RoutedEvent routedEvent) => (_, _) => Element()?.RaiseEvent(new RoutedEventArgs(routedEvent));
        EventHandler<MediaFailedEventArgs> RaiseError(RoutedEvent routedEvent) => (_, e) => Element()?.RaiseEvent(new ExceptionRoutedEventArgs(routedEvent, e.ErrorException));

        player.Updated += () => Element()?.Refresh();
        player.MediaOpened += Raise(MediaElement.MediaOpenedEvent);
        player.MediaEnded += Raise(MediaElement.MediaEndedEvent);
        player.MediaFailed += RaiseError(MediaElement.MediaFailedEvent);
        player.TrackFailed += RaiseError(MediaElement.TrackFailedEvent);
        player.CurrentStateChanged += Raise(MediaElement.CurrentStateChangedEvent);
        player.RateChanged += Raise(MediaElement.RateChangedEvent);
        player.BufferingProgressChanged += Raise(MediaElement.BufferingProgressChangedEvent);
        player.DownloadProgressChanged += Raise(MediaElement.DownloadProgressChangedEvent);
        player.MarkerReached += (_, e) => Element()?.RaiseEvent(new TimelineMarkerRoutedEventArgs(MediaElement.MarkerReachedEvent, e.Marker));
    }
}
