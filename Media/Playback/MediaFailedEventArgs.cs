namespace Footlight.Media;

/// <summary>Says why media, or one of its tracks, failed.</summary>
public sealed class MediaFailedEventArgs : EventArgs
{
    internal MediaFailedEventArgs(MediaException error, MediaSource? source = null)
    {
        ErrorException = error;
        Source = source;
    }

    /// <summary>The source that failed, or whose track did.</summary>
    public MediaSource? Source { get; }

    /// <summary>The reason, and a message that says what to do.</summary>
    public MediaException ErrorException { get; }
}
