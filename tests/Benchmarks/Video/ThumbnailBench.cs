using System.Diagnostics;
using Footlight.Media;

namespace Footlight.Benchmarks;

/// <summary>How soon the seek bar has a thumbnail, and what making them costs the video that plays.</summary>
internal static class ThumbnailBench
{
    private const int Side = 176;
    private static readonly double[] Targets = [7.3, 1.1, 5.9, 3.4, 9.2];

    public static void Run(string clip)
    {
        using var player = new MediaPlayer
        {
            AutoPlay = false,
            IsLooping = true,
            IsMuted = true,
        };
        player.OpenAsync(new MediaSource(clip)).Wait();

        // The settings of thumbfast, the script that gives mpv thumbnails from a second mpv. It too seeks to a key
        // frame first, and then exactly.
        using var mpv = new Mpv(
            "--no-audio",
            "--no-sub",
            "--demuxer-readahead-secs=0",
            "--vd-lavc-skiploopfilter=all",
            "--vd-lavc-fast",
            "--vd-lavc-threads=2",
            "--demuxer-max-bytes=128KiB",
            "--sws-allow-zimg=no",
            "--sws-scaler=fast-bilinear",
            $"--vf=scale=w={Side}:h=-2,format=bgra"
        );
        mpv.Open(clip);
        foreach (var isNear in (bool[])[false, true])
        {
            Bench.Compare(
                $"Hover, to {(isNear ? "a thumbnail within 0.2 s of the place" : "the key frame's thumbnail")}: the mean of five",
                "ms",
                () => Targets.Average(target => TimeHover(player, target, isNear)),
                "mpv",
                () => Targets.Average(target => TimeMpv(mpv, target, isNear)),
                rounds: 3
            );
        }

        player.FrameChanged += (_, _) => player.GetCurrentFrame()?.Dispose();
        player.Play();
        Thread.Sleep(500);
        Bench.CompareCounts(
            "Frames dropped in 3 s of playing, while the pointer jumps about the seek bar",
            () => CountDrops(player, isHovering: true),
            "not hovering",
            () => CountDrops(player, isHovering: false),
            mostAbovePeer: 0,
            rounds: 3
        );
    }

    // Each has a new thumbnailer, so that nothing is cached. Like mpv's, its source is open already.
    private static double TimeHover(MediaPlayer player, double target, bool isNear)
    {
        using var shown = new SemaphoreSlim(0);
        var latest = TimeSpan.Zero;
        using var thumbnailer = new Thumbnailer(player, Side, thumbnail =>
        {
            latest = thumbnail!.Position;
            shown.Release();
        });
        thumbnailer.Request(TimeSpan.FromSeconds(target < 5 ? 8.4 : 0));
        shown.Wait();
        Thread.Sleep(200);
        while (shown.Wait(0))
            continue;
        return Bench.Milliseconds(() =>
        {
            thumbnailer.Request(TimeSpan.FromSeconds(target));
            do shown.Wait();
            while (isNear && Math.Abs(latest.TotalSeconds - target) > 0.2);
        });
    }

    private static double TimeMpv(Mpv mpv, double target, bool isNear)
    {
        Thread.Sleep(200);
        return Bench.Milliseconds(() => mpv.Seek(target, isNear ? "absolute+exact" : "absolute+keyframes"));
    }

    private static double CountDrops(MediaPlayer player, bool isHovering)
    {
        var random = new Random(1);
        var before = player.DroppedFrameCount;
        using var thumbnailer = isHovering ? new Thumbnailer(player, Side, _ => { }) : null;
        for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < 3; Thread.Sleep(100))
            thumbnailer?.Request(player.NaturalDuration * random.NextDouble());
        return player.DroppedFrameCount - before;
    }
}
