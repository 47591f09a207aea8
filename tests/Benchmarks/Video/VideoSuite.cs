using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Footlight.Media;

namespace Footlight.Benchmarks;

internal static class VideoSuite
{
    private static readonly (string Name, string Folder) Aot = ("Native AOT", "artifacts/bench/Aot");
    private static readonly (string Name, string Folder) ReadyToRun = ("ReadyToRun", "artifacts/bench/ReadyToRun");
    private static readonly (string Name, string Folder) Plain = (
        "plain build",
        "samples/VideoPlayer/bin/Release/net10.0"
    );

    /// <summary>Runs the named parts, or all.</summary>
    public static void Run(string[] parts)
    {
        Bench.Heading("Video");
        var clip = MakeClip("1920x1080", 60, "12M");
        (string Name, Action Run)[] all =
        [
            ("play", () => Play(clip, Aot)),
            ("r2r", () => Play(clip, ReadyToRun)),
            ("jit", () => Play(clip, Plain)),
            ("seek", () => OpenAndSeek(clip)),
            ("hover", () => ThumbnailBench.Run(clip)),
            ("scrub", () => ScrubBench.Run(clip)),
            ("live", () => LiveBench.Run($"{Plain.Folder}/VideoPlayer", $"{Aot.Folder}/VideoPlayer")),
            ("close", () => Close(clip)),
            ("4k", () => Play(MakeClip("3840x2160", 30, "40M"), Aot, hasTargets: false)),
        ];
        foreach (var part in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
            part.Run();
    }

    /// <summary>
    /// Ten seconds of a moving pattern under film grain, with x264's usual key frame every 250 frames.
    /// </summary>
    public static string MakeClip(string size, int frameRate, string bitRate)
    {
        var path = Path.GetFullPath($"artifacts/bench/{size}p{frameRate}.mp4");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (!File.Exists(path))
        {
            TimedRun.Of(
                "ffmpeg",
                "-v",
                "error",
                "-y",
                "-f",
                "lavfi",
                "-i",
                $"testsrc2=s={size}:r={frameRate}:d=10,noise=c0s=6:c0f=t",
                "-f",
                "lavfi",
                "-i",
                "sine=440:r=48000:d=10",
                "-c:v",
                "libx264",
                "-preset",
                "veryfast",
                "-b:v",
                bitRate,
                "-pix_fmt",
                "yuv420p",
                "-c:a",
                "aac",
                "-ac",
                "2",
                "-f",
                "mp4",
                $"{path}.part"
            );
            File.Move($"{path}.part", path);
        }
        return path;
    }

    private static TimedRun Decode(string clip) => TimedRun.Of("ffmpeg", "-v", "error", "-i", clip, "-f", "null", "-");

    private static TimedRun PlayMpv(string clip) =>
        TimedRun.Of("mpv", "--no-config", "--really-quiet", "--vo=x11", "--fs", clip);

    private static double DroppedPercent(TimedRun run)
    {
        var stats = JsonDocument.Parse(run.Output).RootElement;
        var dropped = stats.GetProperty("framesDropped").GetDouble();
        return 100 * dropped / (dropped + stats.GetProperty("framesShown").GetDouble());
    }

    private static void Play(string clip, (string Name, string Folder) build, bool hasTargets = true)
    {
        var name = Path.GetFileNameWithoutExtension(clip);
        var decoding = Bench
            .Measure(
                $"CPU to decode 10 s of {name} H.264 (ffmpeg -f null)",
                "s",
                () => Decode(clip).CpuSeconds,
                rounds: 3,
                warmUps: 0
            )
            .Median;
        List<TimedRun> runs = [];
        double Ours()
        {
            runs.Add(TimedRun.Of($"{build.Folder}/VideoPlayer", clip, "--fullscreen", "--exit-at-end", "--stats"));
            return runs[^1].CpuSeconds - decoding;
        }
        Bench.Compare(
            $"CPU beyond decoding to play {name} full screen, start-up included ({build.Name})",
            "s",
            Ours,
            "mpv --vo=x11",
            () => PlayMpv(clip).CpuSeconds - decoding,
            hasTargets ? 0.9 : null,
            rounds: 3,
            warmUps: 0
        );
        Bench.Report("Frames dropped", "%", new Figures(runs.Select(DroppedPercent)), atMost: hasTargets ? 1 : null);
        Bench.Report(
            "Peak memory",
            "MB",
            new Figures(runs.Select(run => run.PeakMegabytes)),
            atMost: hasTargets ? 250 : null
        );
    }

    private static void OpenAndSeek(string clip)
    {
        using var mpv = new Mpv();
        using var player = new MediaPlayer { AutoPlay = false };
        using var frameReady = new SemaphoreSlim(0);
        player.FrameChanged += (_, _) => frameReady.Release();

        // The pause lets each finish decoding ahead before the other is timed.
        static double Time(Action before, Action work)
        {
            before();
            Thread.Sleep(200);
            var milliseconds = Bench.Milliseconds(work);
            Thread.Sleep(200);
            return milliseconds;
        }
        void Await(Action request)
        {
            request();
            frameReady.Wait();
        }

        mpv.Open(clip);
        Bench.Compare(
            "Open, to the first frame ready",
            "ms",
            () => Time(() => player.Source = null, () => Await(() => player.Source = new Uri(clip))),
            "mpv",
            () => Time(mpv.Close, () => mpv.Open(clip)),
            targetRatio: 0.5
        );

        double[] targets = [7.3, 1.1, 5.9, 3.4, 9.2];
        Bench.Compare(
            "Exact seek, to the frame ready: the mean of five targets",
            "ms",
            () =>
                targets.Average(target =>
                    Time(() => { }, () => Await(() => player.Position = TimeSpan.FromSeconds(target)))
                ),
            "mpv",
            () => targets.Average(target => Time(() => { }, () => mpv.Seek(target))),
            targetRatio: 0.7,
            rounds: 3
        );
    }

    private static void Close(string clip)
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        foreach (var scheme in (string[])["http", "rtsp"])
        {
            Bench.Measure(
                $"Close while an {scheme} server hangs, to every thread and socket released",
                "ms",
                () =>
                {
                    var player = new MediaPlayer { Source = new Uri($"{scheme}://{silent.LocalEndpoint}/clip") };
                    using var connection = silent.AcceptTcpClient();
                    connection.GetStream().ReadByte();
                    return Bench.Milliseconds(() => player.DisposeAsync().AsTask().Wait());
                },
                atMost: 200
            );
        }

        Console.WriteLine("\nFiles opened, played briefly and closed");
        for (var count = 1; count <= 500; count++)
        {
            var playing = new TaskCompletionSource();
            var player = new MediaPlayer();
            player.PositionChanged += (_, _) => playing.TrySetResult();
            player.Source = new Uri(clip);
            playing.Task.Wait();
            player.GetCurrentFrame()?.Dispose();
            player.DisposeAsync().AsTask().Wait();
            if (count % 100 == 0)
                Console.WriteLine($"  {count, -14} {Footprint.Measure()}");
        }
    }
}
