namespace Footlight.Media;

internal static class PlayerProperties
{
    /// <summary>Each property that can change. The duration comes before the position, which a slider clamps.</summary>
    public static readonly (string Name, Func<MediaPlayer, object?> Read)[] All =
    [
        (nameof(MediaPlayer.Source), player => player.Source),
        (nameof(MediaPlayer.MediaInfo), player => player.MediaInfo),
        (nameof(MediaPlayer.NaturalDuration), player => player.NaturalDuration),
        (nameof(MediaPlayer.NaturalVideoWidth), player => player.NaturalVideoWidth),
        (nameof(MediaPlayer.NaturalVideoHeight), player => player.NaturalVideoHeight),
        (nameof(MediaPlayer.HasVideo), player => player.HasVideo),
        (nameof(MediaPlayer.CanSeek), player => player.CanSeek),
        (nameof(MediaPlayer.CanPause), player => player.CanPause),
        (nameof(MediaPlayer.AudioStreamCount), player => player.AudioStreamCount),
        (nameof(MediaPlayer.AudioStreamIndex), player => player.AudioStreamIndex),
        (nameof(MediaPlayer.VideoStreamIndex), player => player.VideoStreamIndex),
        (nameof(MediaPlayer.SubtitleStreamIndex), player => player.SubtitleStreamIndex),
        (nameof(MediaPlayer.Position), player => player.Position),
        (nameof(MediaPlayer.CurrentState), player => player.CurrentState),
        (nameof(MediaPlayer.IsPlaying), player => player.IsPlaying),
        (nameof(MediaPlayer.AutoPlay), player => player.AutoPlay),
        (nameof(MediaPlayer.PlaybackRate), player => player.PlaybackRate),
        (nameof(MediaPlayer.Volume), player => player.Volume),
        (nameof(MediaPlayer.Balance), player => player.Balance),
        (nameof(MediaPlayer.IsMuted), player => player.IsMuted),
        (nameof(MediaPlayer.IsLooping), player => player.IsLooping),
        (nameof(MediaPlayer.AudioDelay), player => player.AudioDelay),
        (nameof(MediaPlayer.SubtitleDelay), player => player.SubtitleDelay),
        (nameof(MediaPlayer.AudioDevice), player => player.AudioDevice),
        (nameof(MediaPlayer.AudioEffect), player => player.AudioEffect),
        (nameof(MediaPlayer.TimeStretchEngine), player => player.TimeStretchEngine),
        (nameof(MediaPlayer.BufferingTime), player => player.BufferingTime),
        (nameof(MediaPlayer.TargetLiveDelay), player => player.TargetLiveDelay),
        (nameof(MediaPlayer.LiveDelay), player => player.LiveDelay),
        (nameof(MediaPlayer.HardwareDecoding), player => player.HardwareDecoding),
        (nameof(MediaPlayer.NetworkTimeout), player => player.NetworkTimeout),
        (nameof(MediaPlayer.BufferingProgress), player => player.BufferingProgress),
        (nameof(MediaPlayer.DownloadProgress), player => player.DownloadProgress),
        (nameof(MediaPlayer.SubtitleText), player => player.SubtitleText),
        (nameof(MediaPlayer.IsDecodingOnGPU), player => player.IsDecodingOnGPU),
        (nameof(MediaPlayer.DecoderName), player => player.DecoderName),
        (nameof(MediaPlayer.RenderedFramesPerSecond), player => player.RenderedFramesPerSecond),
        (nameof(MediaPlayer.DroppedFramesPerSecond), player => player.DroppedFramesPerSecond),
        (nameof(MediaPlayer.RenderedFrameCount), player => player.RenderedFrameCount),
        (nameof(MediaPlayer.DroppedFrameCount), player => player.DroppedFrameCount),
    ];
}
