namespace Footlight.Media;

/// <summary>Names the marker that playback has reached.</summary>
public sealed class TimelineMarkerEventArgs : EventArgs
{
    internal TimelineMarkerEventArgs(TimelineMarker marker) => Marker = marker;

    /// <summary>The marker.</summary>
    public TimelineMarker Marker { get; }
}
