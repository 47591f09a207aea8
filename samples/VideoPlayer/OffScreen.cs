using Footlight.Media;
using SkiaSharp;

namespace VideoPlayer;

/// <summary>What the program does without a window.</summary>
internal static class OffScreen
{
    public static int Snapshot(Options options, string path)
    {
        using var frame = options.Sources is [var source]
            ? MediaFile.GetFrame(source.OriginalString, options.Start)
            : MediaFile.GetFrame(Options.OpenDemo(), options.Start);
        Save(frame, path);
        if (options.PrintsStats)
        {
            var info = options.Sources is [var file]
                ? MediaFile.Probe(file.OriginalString)
                : MediaFile.Probe(Options.OpenDemo());
            new Stats(
                info.Duration.TotalSeconds,
                frame.Width,
                frame.Height,
                1,
                0,
                info.VideoTrack?.Codec,
                GpuDecode: false
            ).Print();
        }
        return 0;
    }

    /// <summary>
    /// Plays to the end as a window would, converting each frame, and keeps one from the middle to show for it.
    /// </summary>
    public static int Play(Options options)
    {
        var ended = new TaskCompletionSource();
        using var player = new MediaPlayer { PlaybackRate = options.Rate };
        VideoFrame? kept = null;
        byte[] pixels = [];
        player.MediaEnded += (_, _) => ended.SetResult();
        var failures = new Failures();
        player.Playlist.ItemFailed += (_, e) => failures.Add(e.ErrorException);
        player.MediaFailed += (_, _) => ended.SetResult();
        player.TrackFailed += (_, e) => Console.Error.WriteLine(e.ErrorException.Message);
        player.FrameChanged += (_, _) =>
        {
            if (player.GetCurrentFrame() is not { } frame)
                return;
            if (pixels.Length != frame.Width * frame.Height * 4)
                pixels = new byte[frame.Width * frame.Height * 4];
            frame.CopyTo(pixels, frame.Width, frame.Height, frame.Width * 4);
            (
                kept is null || frame.Position <= player.NaturalDuration / 2
                    ? Interlocked.Exchange(ref kept, frame)
                    : frame
            )?.Dispose();
        };
        Start(player, options);
        ended.Task.Wait();
        if (player.CurrentState == MediaElementState.Closed)
        {
            kept?.Dispose();
            return failures.Report();
        }

        new Stats(
            player.NaturalDuration.TotalSeconds,
            player.NaturalVideoWidth,
            player.NaturalVideoHeight,
            player.RenderedFrameCount,
            player.DroppedFrameCount,
            player.DecoderName,
            player.IsDecodingOnGPU
        ).Print();
        var path = Path.Combine(Path.GetTempPath(), $"VideoPlayer-{Guid.NewGuid():N}.png");
        using (kept)
        {
            if (kept is not null)
                Save(kept, path);
            Console.Error.WriteLine(
                $"There is no display, so it played off screen.{(kept is null ? "" : $" Snapshot: {path}")}"
            );
        }
        return failures.Report();
    }

    private static void Start(MediaPlayer player, Options options)
    {
        foreach (var source in options.Sources)
            player.Playlist.Add(new MediaSource(source));
        if (options.Sources.Count == 0)
            player.Playlist.Add(new MediaSource(Options.OpenDemo()));
        player.Playlist.IsRepeating = options.Loops;
        player.IsLooping = options.Loops && player.Playlist.Count == 1;
        player.Playlist.CurrentIndex = 0;
        player.Position = options.Start;
        if (options.Subtitles is { } subtitles)
            player.AddSubtitles(new SubtitleSource(subtitles));
    }

    private static void Save(VideoFrame frame, string path)
    {
        using var image = SKImage.FromPixelCopy(
            new SKImageInfo(frame.Width, frame.Height, SKColorType.Bgra8888, SKAlphaType.Unpremul),
            frame.ToBgra()
        );
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        File.WriteAllBytes(path, png.AsSpan());
    }
}
