namespace Footlight.Media;

internal enum SeekKind
{
    /// <summary>The position becomes the target.</summary>
    Exact,

    /// <summary>The position becomes that of the key frame at or before the target.</summary>
    KeyFrame,

    /// <summary>The position becomes that of the frame at or before the target.</summary>
    Frame,
}

/// <summary>
/// A stretch of playback from one seek to the next. Queues and stages each know theirs, so that whatever was read
/// before a seek is told by one comparison, and dropped.
/// </summary>
internal sealed class Generation(TimeSpan target, SeekKind kind = SeekKind.Exact)
{
    /// <summary>Where output starts. For a key-frame seek the demuxer settles it before it queues a packet.</summary>
    public TimeSpan Target { get; set; } = target;

    public SeekKind Kind => kind;
}
