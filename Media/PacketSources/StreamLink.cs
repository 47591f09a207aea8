namespace Footlight.Media;

/// <summary>What a stream needs to know of its player, to choose what to download. It is replaced whole.</summary>
internal sealed record StreamRequest
{
    /// <summary>Where playing is. What has been read beyond it is the buffer.</summary>
    public TimeSpan Position { get; init; }

    public double Rate { get; init; } = 1;

    /// <summary>A place in <see cref="SourceInfo.Variants"/>, or null to follow the bandwidth.</summary>
    public int? PinnedVariant { get; init; }

    /// <summary>The largest size that the picture is drawn at, in device pixels. Zero sets no limit.</summary>
    public (int Width, int Height) DisplaySize { get; init; }

    /// <summary>A place in <see cref="SourceInfo.SubtitleTracks"/>. Any other number, or null, is none.</summary>
    public int? SubtitleTrack { get; init; }
}

/// <summary>
/// What passes between a stream and its player beside the packets. Every member is for any thread, and takes no
/// other lock. Its positions are those of the uncut media.
/// </summary>
internal sealed class StreamLink
{
    private volatile StreamRequest _request = new();
    private volatile Func<LiveWindow?>? _window;

    public StreamRequest Request
    {
        get => _request;
        set => _request = value;
    }

    /// <summary>As of now. Null unless the stream is live and can be sought in.</summary>
    public LiveWindow? Window => _window?.Invoke();

    /// <summary>Which of <see cref="SourceInfo.Variants"/> was read for each position.</summary>
    public TimedValues<MediaVariant> Variants { get; } = new();

    /// <summary>The song that a radio station names for each position.</summary>
    public TimedValues<string> Titles { get; } = new();

    public void FollowWindow(Func<LiveWindow?> window) => _window = window;
}
