using System.ComponentModel;
using Avalonia.Interactivity;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Passes a player's events to an element, on the UI thread. The player reaches the element only weakly, so neither
/// its threads nor a view model keep a dropped element alive.
/// </summary>
internal sealed class PlayerLink : IDisposable
{
    private readonly WeakReference<MediaElement> _element;
    private readonly Dispatcher _dispatcher;
    private Action? _unsubscribe;

    /// <param name="element">Gets the events.</param>
    /// <param name="player">Raises them.</param>
    /// <param name="isShared">Whether others may change the player's settings.</param>
    public PlayerLink(MediaElement element, MediaPlayer player, bool isShared)
    {
        _element = new WeakReference<MediaElement>(element);
        _dispatcher = element.Dispatcher;
        Player = player;

        Action updated = () => Deliver(target => target.OnPlayerUpdated());
        Subscribe(updated, h => player.Updated += h, h => player.Updated -= h);
        EventHandler stateChanged = (_, _) => Deliver(target => target.RaiseStateChange());
        Subscribe(stateChanged, h => player.CurrentStateChanged += h, h => player.CurrentStateChanged -= h);
        EventHandler<MediaFailedEventArgs> failed = (_, e) =>
            Deliver(target => target.OnPlayerFailed(e.ErrorException));
        Subscribe(failed, h => player.MediaFailed += h, h => player.MediaFailed -= h);
        EventHandler<MediaFailedEventArgs> trackFailed = (_, e) =>
            Raise(new ExceptionRoutedEventArgs(MediaElement.TrackFailedEvent, e.ErrorException));
        Subscribe(trackFailed, h => player.TrackFailed += h, h => player.TrackFailed -= h);
        EventHandler<TimelineMarkerEventArgs> reached = (_, e) =>
            Raise(new TimelineMarkerRoutedEventArgs(MediaElement.MarkerReachedEvent, e.Marker));
        Subscribe(reached, h => player.MarkerReached += h, h => player.MarkerReached -= h);

        Forward(MediaElement.MediaOpenedEvent, h => player.MediaOpened += h, h => player.MediaOpened -= h);
        Forward(MediaElement.MediaEndedEvent, h => player.MediaEnded += h, h => player.MediaEnded -= h);
        Forward(MediaElement.PositionChangedEvent, h => player.PositionChanged += h, h => player.PositionChanged -= h);
        Forward(MediaElement.RateChangedEvent, h => player.RateChanged += h, h => player.RateChanged -= h);
        Forward(
            MediaElement.BufferingProgressChangedEvent,
            h => player.BufferingProgressChanged += h,
            h => player.BufferingProgressChanged -= h
        );
        Forward(
            MediaElement.DownloadProgressChangedEvent,
            h => player.DownloadProgressChanged += h,
            h => player.DownloadProgressChanged -= h
        );

        INotifyPropertyChanged playlist = player.Playlist;
        PropertyChangedEventHandler edited = (_, _) => updated();
        Subscribe(edited, h => playlist.PropertyChanged += h, h => playlist.PropertyChanged -= h);

        PropertyChangedEventHandler changed = (_, e) =>
        {
            if (IsChosenByApp(e.PropertyName))
                updated();
        };
        if (isShared)
            Subscribe(changed, h => player.PropertyChanged += h, h => player.PropertyChanged -= h);
    }

    public MediaPlayer Player { get; }

    public void Dispose() => Interlocked.Exchange(ref _unsubscribe, null)?.Invoke();

    // Updated covers what playing changes.
    private static bool IsChosenByApp(string? name) =>
        name
            is nameof(MediaPlayer.AudioStreamIndex)
                or nameof(MediaPlayer.VideoStreamIndex)
                or nameof(MediaPlayer.SubtitleStreamIndex)
                or nameof(MediaPlayer.VariantIndex)
        || PlayerSetting.All.Any(setting => setting.Property.Name == name);

    private void Subscribe<T>(T handler, Action<T> add, Action<T> remove)
    {
        add(handler);
        _unsubscribe += () => remove(handler);
    }

    private void Forward(RoutedEvent routedEvent, Action<EventHandler> add, Action<EventHandler> remove) =>
        Subscribe((_, _) => Raise(new RoutedEventArgs(routedEvent)), add, remove);

    private void Raise(RoutedEventArgs e) => Deliver(target => target.RaisePlayerEvent(e));

    // A player that was made off the UI thread raises its events on the thread pool.
    private void Deliver(Action<MediaElement> action)
    {
        if (!_element.TryGetTarget(out var element))
            Dispose();
        else if (!_dispatcher.CheckAccess())
            _dispatcher.Post(() => Deliver(action));
        else if (_unsubscribe is not null)
            action(element);
    }
}
