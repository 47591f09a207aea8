using Footlight.Media;

namespace Footlight.Benchmarks;

/// <summary>Short seeks and steps back in a paused player, each up to its frame being ready.</summary>
internal static class ScrubBench
{
    private const int Steps = 120;
    private const double StepsFrom = 9.5;
    private static readonly double[] Hops = [5.0, 5.3, 5.6, 5.9, 6.2, 6.5, 6.8, 7.1];

    public static void Run(string clip)
    {
        using var mpv = new Mpv();
        using var player = new MediaPlayer { AutoPlay = false };
        using var frameReady = new SemaphoreSlim(0);
        player.FrameChanged += (_, _) => frameReady.Release();
        void Await(Action request)
        {
            request();
            frameReady.Wait();
        }
        void Seek(double seconds) => Await(() => player.Position = TimeSpan.FromSeconds(seconds));

        Await(() => player.Source = new Uri(clip));
        mpv.Open(clip);
        Bench.Compare(
            "Exact seek 0.3 s on, within a group of pictures",
            "ms",
            () => TimeHops(Seek),
            "mpv",
            () => TimeHops(seconds => mpv.Seek(seconds)),
            rounds: 3,
            warmUps: 0
        );
        var (ours, _) = Bench.Compare(
            $"Step back: the mean of {Steps} in a row, across a key frame",
            "ms",
            () => TimeSteps(Seek, () => Await(player.StepBackward)),
            "mpv",
            () => TimeSteps(seconds => mpv.Seek(seconds), mpv.StepBack),
            rounds: 1,
            warmUps: 0
        );
        Bench.Report("The same", "ms", ours, atMost: 30);
    }

    private static double TimeHops(Action<double> seek)
    {
        seek(Hops[0] - 0.3);
        return Hops.Average(target =>
        {
            Thread.Sleep(100);
            return Bench.Milliseconds(() => seek(target));
        });
    }

    private static double TimeSteps(Action<double> seek, Action step)
    {
        seek(StepsFrom);
        Thread.Sleep(200);
        return Enumerable.Range(0, Steps).Average(_ => Bench.Milliseconds(step));
    }
}
