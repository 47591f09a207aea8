namespace Footlight.Media;

/// <summary>Says why media, or one of its tracks, failed.</summary>
public sealed class MediaFailedEventArgs : EventArgs
{
    internal MediaFailedEventArgs(MediaException error) => ErrorException = error;

    /// <summary>The reason, and a message that says what to do.</summary>
    public MediaException ErrorException { get; }
}
