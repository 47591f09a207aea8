namespace Footlight.Media;

/// <summary>
/// What a player said of its source at one moment: enough to answer for it, and to open it there again.
/// </summary>
internal sealed class PlayerSnapshot(MediaPlayer player)
{
    public MediaElementState CurrentState { get; } = player.CurrentState;

    /// <summary>What the app asked for. A suspended player says Paused even if that is Playing.</summary>
    public MediaElementState? RequestedState { get; } = player.Playback?.Request.State;

    public PlaylistEntry? Entry { get; } = player.Entry;

    public TimeSpan Position { get; } = player.Position;

    public MediaInfo? MediaInfo { get; } = player.MediaInfo;

    public TimeSpan NaturalDuration { get; } = player.NaturalDuration;

    public int NaturalVideoWidth { get; } = player.NaturalVideoWidth;

    public int NaturalVideoHeight { get; } = player.NaturalVideoHeight;

    public bool HasVideo { get; } = player.HasVideo;

    public bool CanSeek { get; } = player.CanSeek;

    public bool CanPause { get; } = player.CanPause;

    public int AudioStreamCount { get; } = player.AudioStreamCount;

    public double BufferingProgress { get; } = player.BufferingProgress;

    public double DownloadProgress { get; } = player.DownloadProgress;

    public int? AudioStreamIndex { get; } = player.AudioStreamIndex;

    public int? VideoStreamIndex { get; } = player.VideoStreamIndex;

    public int? SubtitleStreamIndex { get; } = player.SubtitleStreamIndex;

    public int? VariantIndex { get; } = player.VariantIndex;

    private bool IsLive { get; } = player.LiveWindow is not null;

    /// <summary>Puts a player that has begun to open the same source where this one was.</summary>
    public void ApplyTo(MediaPlayer reopened)
    {
        if (MediaInfo is not null)
        {
            reopened.AudioStreamIndex = AudioStreamIndex;
            reopened.VideoStreamIndex = VideoStreamIndex;
            reopened.SubtitleStreamIndex = SubtitleStreamIndex;
            reopened.VariantIndex = VariantIndex;
        }
        // A live stream's positions count from when it was opened.
        if (Position > TimeSpan.Zero && !IsLive)
            reopened.Position = Position;
        switch (RequestedState)
        {
            case MediaElementState.Playing:
                reopened.Play();
                break;
            case MediaElementState.Paused:
                reopened.Pause();
                break;
            case MediaElementState.Stopped:
                reopened.Stop();
                break;
        }
    }
}
