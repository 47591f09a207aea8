using System.Diagnostics;
using System.Text.Json;
using Footlight.Media.Tests;
using SkiaSharp;

namespace Footlight.Elements.Tests;

[Platform("Linux")]
public class VideoPlayerTests
{
    private static string Long =>
        Clips.Make(
            "long.mp4",
            $"-stream_loop 59 -i {Clips.Quarters} {Clips.Tone(120)} -c:v copy "
                + "-c:a libmp3lame -b:a 32k -compression_level 9"
        );

    private static Tool Start(string arguments, params (string Name, string? Value)[] environment) =>
        new(
            Repository.Sample("VideoPlayer"),
            arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            environment.ToDictionary(e => e.Name, e => e.Value)
        );

    private static ToolResult RunWithoutDisplay(string arguments, params (string, string?)[] environment)
    {
        using var player = Start(arguments, [("DISPLAY", null), ("SDL_AUDIO_DRIVER", "none"), .. environment]);
        return player.Finish();
    }

    private static JsonElement Stats(ToolResult result)
    {
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return JsonDocument.Parse(result.Output).RootElement;
    }

    private static Func<double, double, int[]> Screen()
    {
        var rgb = Tool.Run(
            "ffmpeg",
            "-v",
            "error",
            "-f",
            "x11grab",
            "-draw_mouse",
            "0",
            "-i",
            Environment.GetEnvironmentVariable("DISPLAY")!,
            "-frames:v",
            "1",
            "-vf",
            "scale=64:36:flags=neighbor",
            "-pix_fmt",
            "rgb24",
            "-f",
            "rawvideo",
            "-"
        ).Bytes;
        return (x, y) => [.. rgb.Skip(((int)(y * 36) * 64 + (int)(x * 64)) * 3).Take(3).Select(b => (int)b)];
    }

    private static void AwaitScreen(Tool player, Func<Func<double, double, int[]>, bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); !condition(Screen()); )
            Assert.That(!player.HasExited && watch.Elapsed.TotalSeconds < 60, () =>
                $"The screen stayed {Measures.Quarters(Screen())}. {(player.HasExited ? player.Finish().Error : "")}"
            );
    }

    private static (string, string?)[] StandInGpu(TempFolder folder)
    {
        Desktop.Require();
        Tool.Run(
            "gcc",
            "-std=gnu17",
            "-shared",
            "-fPIC",
            "-o",
            folder.File("fake_drv_video.so"),
            Repository.File("tests/Elements.Tests/Samples/stand-in-gpu.c")
        );
        return [("LIBVA_DRIVERS_PATH", folder.Path), ("LIBVA_DRIVER_NAME", "fake")];
    }

    [TestCase("0")]
    [TestCase("1")]
    public void A_real_window_shows_the_picture_full_screen_with_and_without_OpenGL_and_the_sound_keeps_its_pitch(
        string usesGl
    )
    {
        Desktop.Require();
        using var player = Start($"{Long} --fullscreen --rate 1.5", ("FOOTLIGHT_SOFTWARE_GL", usesGl));
        AwaitScreen(player, pixel => Measures.Quarters(pixel) == "RGBW" && pixel(0.02, 0.3)[0] > 200);

        // On a loaded machine the sound server may miss a beat, so the tone is judged by its typical cycle.
        float[] heard;
        var watch = Stopwatch.StartNew();
        do
        {
            var bytes = Tool.Run(
                "bash",
                "-c",
                "parec -d out.monitor --format=float32le --channels=1 --rate=48000 --latency-msec=20 | head -c 96000"
            ).Bytes;
            heard = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(bytes.AsSpan()).ToArray();
        } while (heard.Chunk(1200).Any(part => Measures.Peak(part) < 0.3) && watch.Elapsed.TotalSeconds < 30);
        Assert.That(Measures.TypicalHertz(heard), Is.EqualTo(440).Within(1).Percent);
    }

    [Test]
    public void With_a_GPU_the_picture_comes_from_its_driver()
    {
        using var folder = new TempFolder();
        var gpu = StandInGpu(folder);
        using (var player = Start($"{Long} --fullscreen", [.. gpu, ("FOOTLIGHT_SOFTWARE_GL", "1")]))
            AwaitScreen(player, pixel => pixel(0.75, 0.25) is [> 200, < 60, > 200]);
        using var brief = Start($"{Clips.Quarters} --start 1.8 --exit-at-end --stats", gpu);
        Assert.That(Stats(brief.Finish()).GetProperty("gpuDecode").GetBoolean());
    }

    [Test]
    public void When_the_GPU_fails_or_refuses_a_file_software_goes_on_with_every_frame()
    {
        using var folder = new TempFolder();
        var gpu = StandInGpu(folder);
        using (var player = Start($"{Long} --fullscreen", [.. gpu, ("FAKE_GPU_FAIL_AFTER", "40")]))
            AwaitScreen(player, pixel => Measures.Quarters(pixel) == "RGBW");

        var deep = Clips.Make("deep.mp4", $"{Clips.QuartersInput(2)} {Clips.H264} -pix_fmt yuv420p10le");
        foreach (var clip in (string[])[Clips.Quarters, deep])
        {
            using var player = Start($"{clip} --rate 2 --exit-at-end --stats", [.. gpu, ("FAKE_GPU_FAIL_AFTER", "37")]);
            var stats = Stats(player.Finish());
            Assert.That(
                (
                    stats.GetProperty("gpuDecode").GetBoolean(),
                    stats.GetProperty("framesShown").GetInt32() + stats.GetProperty("framesDropped").GetInt32()
                ),
                Is.EqualTo((false, 50)).Within(1)
            );
        }
    }

    [Test]
    public void Without_a_display_or_a_sound_device_the_demo_plays_off_screen()
    {
        using var folder = new TempFolder();
        var result = RunWithoutDisplay("--start 12 --rate 2", ("TMPDIR", folder.Path));
        var stats = Stats(result);
        Assert.That(
            stats.EnumerateObject().Select(p => p.Name),
            Is.EqualTo([
                "duration",
                "width",
                "height",
                "framesShown",
                "framesDropped",
                "decoder",
                "gpuDecode",
                "ffmpeg",
            ])
        );
        Assert.That(
            (stats.GetProperty("duration").GetDouble(), stats.GetProperty("decoder").GetString()),
            Is.EqualTo((13.0, "h264"))
        );
        Assert.That(stats.GetProperty("framesShown").GetInt32(), Is.InRange(1, 30));
        using var snapshot = SKBitmap.Decode(result.Error.Split("Snapshot: ")[1].Trim());
        Assert.That(snapshot.Width, Is.EqualTo(1280));
        Assert.That(new FileInfo(Repository.File("samples/VideoPlayer/Assets/Demo.mp4")).Length, Is.LessThan(400_000));
    }

    [Test]
    public void Several_sources_play_in_turn_and_one_that_fails_is_reported_and_skipped([Values] bool hasDisplay)
    {
        using var folder = new TempFolder();
        var arguments = $"{Clips.Standard} /no/such.mp4 {Clips.Quarters} --start 3.8 --rate 8 --exit-at-end --stats";
        if (hasDisplay)
            Desktop.Require();
        using var player = hasDisplay ? Start(arguments) : null;
        var result = player?.Finish() ?? RunWithoutDisplay(arguments, ("TMPDIR", folder.Path));
        Assert.That((result.ExitCode, result.Error.Split("/no/such.mp4: No such file").Length), Is.EqualTo((1, 2)));
        Assert.That(JsonDocument.Parse(result.Output).RootElement.GetProperty("height").GetInt32(), Is.EqualTo(64));
    }

    [Test]
    public void With_loop_the_first_source_comes_round_again_with_its_subtitles()
    {
        Desktop.Require();
        using var folder = new TempFolder();
        var bar = $"<font color=\"#FF00FF\">{new string('█', 12)}</font>";
        File.WriteAllText(folder.File("any.txt"), $"00:00:00,000 --> 00:00:03,000\n{{\\an5}}{bar}\n{bar}\n{bar}\n");
        var sources = $"{Clips.Standard} {Clips.Quarters} --subtitles {folder.File("any.txt")}";
        using var player = Start($"{sources} --start 3.5 --rate 3 --loop --exit-at-end --fullscreen");
        AwaitScreen(player, pixel => pixel(0.5, 0.5) is [> 200, < 60, > 200]);
    }

    [Test]
    public void Snapshot_writes_the_frame_at_start()
    {
        using var folder = new TempFolder();
        var result = RunWithoutDisplay($"{Clips.Standard} --start 2.5 --snapshot {folder.File("out.png")}");
        Assert.That((result.ExitCode, result.Output, result.Error), Is.EqualTo((0, "", "")));
        using var png = SKBitmap.Decode(folder.File("out.png"));
        Assert.That(
            (png.Width, png.Height, Clips.ReadNumber(x => png.GetPixel((int)(x * 128), 16).Green)),
            Is.EqualTo((128, 32, 62))
        );
    }

    [TestCase("/no/such.mp4", null, "/no/such.mp4: No such file")]
    [TestCase("a.mp4 b.mp4 --snapshot out.png", null, "one source")]
    [TestCase("--rate fast", null, "fast")]
    [TestCase("--colour", null, "--colour")]
    [TestCase("--snapshot /no/such/out.png", null, "/no/such/out.png")]
    [TestCase("", "/no/ffmpeg", "sudo apt install ffmpeg")]
    public void A_failure_is_one_line_and_exit_code_1(string arguments, string? ffmpegFolder, string words)
    {
        var result = RunWithoutDisplay(arguments, ("FOOTLIGHT_FFMPEG", ffmpegFolder));
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((1, "")));
        Assert.That(result.Error.TrimEnd(), Does.Contain(words).And.Not.Contain("\n"));
    }
}
