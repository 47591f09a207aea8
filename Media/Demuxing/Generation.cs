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
    private TimeSpan? _startBy;
    private TimeSpan _keyFrame;

    /// <summary>Where output starts. For a key-frame seek the demuxer settles it before it queues a packet.</summary>
    public TimeSpan Target { get; set; } = target;

    public SeekKind Kind => kind;

    /// <summary>The latest position that reading may start from.</summary>
    public TimeSpan StartBy => _startBy ?? Target;

    /// <summary>The generation to try instead, once this one has turned out to start too late.</summary>
    public Generation? Retry { get; private set; }

    /// <summary>Notes the key frame that reading starts from.</summary>
    public void Land(TimeSpan keyFrame, bool isOfVideo)
    {
        _keyFrame = keyFrame;
        if (kind == SeekKind.KeyFrame && isOfVideo)
            Target = keyFrame;
    }

    /// <summary>
    /// Checks the first frame decoded, if there was one. Some files mark frames as key that decoding cannot start from,
    /// and then the frame at the target has been missed.
    /// </summary>
    public bool Missed(VideoFrame? first)
    {
        if (_keyFrame <= TimeSpan.Zero || first?.Position <= Target + VideoDecoder.Rounding)
            return false;
        Retry = new Generation(Target, kind) { _startBy = (_keyFrame - (Target - _keyFrame).AtLeast(TimeSpan.FromSeconds(0.5))).AtLeast(TimeSpan.Zero) };
        return true;
    }
}
