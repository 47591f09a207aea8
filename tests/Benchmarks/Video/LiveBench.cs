using System.Diagnostics;

namespace Footlight.Benchmarks;

/// <summary>
/// How far behind an RTSP camera a player's picture is on the screen, before and after the server hangs.
/// </summary>
internal static class LiveBench
{
    private const double HangAt = 14;
    private const double HangEnd = 16;
    private const double End = 27;

    public static void Run(string plainBuild, string nativeBuild)
    {
        foreach (var hasSound in (bool[])[false, true])
        {
            Console.WriteLine($"\nAn RTSP camera {(hasSound ? "with" : "without")} sound, whose server hangs for 2 s");
            Watch("Plain build", hasSound, plainBuild, "--fullscreen");
            Watch("Native AOT", hasSound, nativeBuild, "--fullscreen");
            Watch("mpv", hasSound, "mpv", "--no-config --really-quiet --vo=x11 --fs --profile=sw-fast,low-latency");
        }
    }

    private static void Watch(string name, bool hasSound, string program, string options)
    {
        using var screen = new Screen();
        using var camera = new LiveCamera(hasSound);
        Thread.Sleep(2000);
        using var player = Process.Start(program, $"{options} {camera.Address}");
        Dictionary<int, (double At, double Delay)> seen = [];
        var isHung = false;
        for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds is < End and var now; Thread.Sleep(3))
        {
            if (isHung != (now is >= HangAt and < HangEnd))
                camera.SetHung(isHung = !isHung);
            var (left, right) = screen.ReadEnds(760, 300, 400);
            if (
                LiveCamera.NumberOf(left, right) is >= LiveCamera.FrameRate and var number
                && camera.AgeOf(number) is { Ticks: > 0 } age
            )
                seen.TryAdd(number, (now, age.TotalMilliseconds));
        }
        player.Kill();

        string Describe(double from, double to)
        {
            var delays = seen
                .Values.Where(frame => frame.At >= from && frame.At < to)
                .Select(frame => frame.Delay)
                .ToList();
            return delays.Count == 0
                ? "no picture"
                : $"{new Figures(delays).Format("ms")} at {delays.Count / (to - from):0.0} frames a second";
        }
        Console.WriteLine(
            $"  {name, -14} first picture after {seen.Values.Min(frame => (double?)frame.At):0.00} s; {Describe(HangAt - 5, HangAt)}"
        );
        Console.WriteLine($"  {"", -14} from 6 s after the hang, {Describe(HangEnd + 6, End)}");
    }
}
