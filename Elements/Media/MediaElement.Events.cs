using Avalonia.Interactivity;
using Footlight.Media;

namespace Footlight.Elements;

// Declares the routed events. PlayerLink raises them.
public sealed partial class MediaElement
{
    /// <summary>Defines the <see cref="MediaOpened"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> MediaOpenedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(MediaOpened), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MediaEnded"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> MediaEndedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(MediaEnded), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MediaFailed"/> event.</summary>
    public static readonly RoutedEvent<ExceptionRoutedEventArgs> MediaFailedEvent = RoutedEvent.Register<
        MediaElement,
        ExceptionRoutedEventArgs
    >(nameof(MediaFailed), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="TrackFailed"/> event.</summary>
    public static readonly RoutedEvent<ExceptionRoutedEventArgs> TrackFailedEvent = RoutedEvent.Register<
        MediaElement,
        ExceptionRoutedEventArgs
    >(nameof(TrackFailed), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="CurrentStateChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> CurrentStateChangedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(CurrentStateChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="PositionChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> PositionChangedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(PositionChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="RateChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> RateChangedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(RateChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="BufferingProgressChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> BufferingProgressChangedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(BufferingProgressChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="DownloadProgressChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> DownloadProgressChangedEvent = RoutedEvent.Register<
        MediaElement,
        RoutedEventArgs
    >(nameof(DownloadProgressChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MarkerReached"/> event.</summary>
    public static readonly RoutedEvent<TimelineMarkerRoutedEventArgs> MarkerReachedEvent = RoutedEvent.Register<
        MediaElement,
        TimelineMarkerRoutedEventArgs
    >(nameof(MarkerReached), RoutingStrategies.Direct);

    /// <inheritdoc cref="MediaPlayer.MediaOpened"/>
    public event EventHandler<RoutedEventArgs>? MediaOpened
    {
        add => AddHandler(MediaOpenedEvent, value);
        remove => RemoveHandler(MediaOpenedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.MediaEnded"/>
    public event EventHandler<RoutedEventArgs>? MediaEnded
    {
        add => AddHandler(MediaEndedEvent, value);
        remove => RemoveHandler(MediaEndedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.MediaFailed"/>
    public event EventHandler<ExceptionRoutedEventArgs>? MediaFailed
    {
        add => AddHandler(MediaFailedEvent, value);
        remove => RemoveHandler(MediaFailedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.TrackFailed"/>
    public event EventHandler<ExceptionRoutedEventArgs>? TrackFailed
    {
        add => AddHandler(TrackFailedEvent, value);
        remove => RemoveHandler(TrackFailedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.CurrentStateChanged"/>
    public event EventHandler<RoutedEventArgs>? CurrentStateChanged
    {
        add => AddHandler(CurrentStateChangedEvent, value);
        remove => RemoveHandler(CurrentStateChangedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.PositionChanged"/>
    public event EventHandler<RoutedEventArgs>? PositionChanged
    {
        add => AddHandler(PositionChangedEvent, value);
        remove => RemoveHandler(PositionChangedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.RateChanged"/>
    public event EventHandler<RoutedEventArgs>? RateChanged
    {
        add => AddHandler(RateChangedEvent, value);
        remove => RemoveHandler(RateChangedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.BufferingProgressChanged"/>
    public event EventHandler<RoutedEventArgs>? BufferingProgressChanged
    {
        add => AddHandler(BufferingProgressChangedEvent, value);
        remove => RemoveHandler(BufferingProgressChangedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.DownloadProgressChanged"/>
    public event EventHandler<RoutedEventArgs>? DownloadProgressChanged
    {
        add => AddHandler(DownloadProgressChangedEvent, value);
        remove => RemoveHandler(DownloadProgressChangedEvent, value);
    }

    /// <inheritdoc cref="MediaPlayer.MarkerReached"/>
    public event EventHandler<TimelineMarkerRoutedEventArgs>? MarkerReached
    {
        add => AddHandler(MarkerReachedEvent, value);
        remove => RemoveHandler(MarkerReachedEvent, value);
    }
}
