using Avalonia.Interactivity;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Says why media, or one of its tracks, failed.</summary>
public sealed class ExceptionRoutedEventArgs : RoutedEventArgs
{
    internal ExceptionRoutedEventArgs(RoutedEvent routedEvent, MediaException error)
        : base(routedEvent) => ErrorException = error;

    /// <summary>The reason, and a message that says what to do.</summary>
    public MediaException ErrorException { get; }
}

/// <summary>Names the marker that playback has reached.</summary>
public sealed class TimelineMarkerRoutedEventArgs : RoutedEventArgs
{
    internal TimelineMarkerRoutedEventArgs(RoutedEvent routedEvent, TimelineMarker marker)
        : base(routedEvent) => Marker = marker;

    /// <summary>The marker.</summary>
    public TimelineMarker Marker { get; }
}
