namespace Footlight.Media.Tests;

public class AdaptiveTests
{
    private static readonly MediaVariant[] Variants =
    [
        new(200_000, 426, 240),
        new(800_000, 854, 480),
        new(2_000_000, 1280, 720),
        new(3_000_000, 1280, 720),
        new(5_000_000, 1920, 1080),
    ];

    /// <summary>
    /// Plays the ladder, which must go with no stall, gap or lost frame. Returns the heights in turn.
    /// </summary>
    private static List<int> WatchWhole(PlayerRig rig, Action? eachStep = null)
    {
        List<int> heights = [];
        var frames = rig.WatchToEnd(
            () =>
            {
                if (heights.LastOrDefault() != rig.Player.NaturalVideoHeight)
                    heights.Add(rig.Player.NaturalVideoHeight);
                eachStep?.Invoke();
            },
            stepMilliseconds: 20
        );
        Assert.That(frames, Is.EqualTo(Enumerable.Range(0, 600)), rig.Failure?.Message);
        Assert.That(rig.Events.SkipWhile(name => name != "Playing"), Does.Not.Contain("Buffering"));
        Streams.AssertToneIsWhole(rig, 24);
        return heights;
    }

    [Test]
    public void A_slow_link_starts_soon_on_the_rung_that_fits_and_never_stalls()
    {
        using var server = StreamServer.Beside(Streams.Ladder);
        server.BitsPerSecond = 700_000;
        using var rig = server.Open(Streams.Ladder);
        rig.RunUntil(() => rig.Player.CurrentState == MediaElementState.Playing);
        Assert.That((rig.Time.GetUtcNow() - rig.Time.Start).TotalSeconds, Is.LessThan(3));
        Assert.That(rig.Player.MediaInfo!.Variants.Select(v => (v.Height, (int)v.BitRate)), Is.EqualTo(Streams.Rungs));
        Assert.That(rig.Player.CurrentVariant, Is.SameAs(rig.Player.MediaInfo.Variants[0]));
        Assert.That(WatchWhole(rig), Is.EqualTo([32]));
    }

    [TestCase(300_000, 20_000_000, 32, 128)]
    [TestCase(3_000_000, 300_000, 128, 32)]
    public void The_variant_follows_the_link_without_a_gap(int before, int after, int firstHeight, int lastHeight)
    {
        using var server = StreamServer.Beside(Streams.Ladder);
        server.BitsPerSecond = before;
        using var rig = server.Open(Streams.Ladder);
        var heights = WatchWhole(rig, () => server.BitsPerSecond = rig.Seconds < 2 ? before : after);
        Assert.That((heights[0], heights[^1]), Is.EqualTo((firstHeight, lastHeight)));
        Assert.That(rig.Player.CurrentVariant!.Height, Is.EqualTo(lastHeight));
    }

    [Test]
    public void A_small_display_gets_a_small_variant_until_it_grows()
    {
        using var server = StreamServer.Beside(Streams.Ladder);
        server.BitsPerSecond = 3_000_000;
        using var rig = server.Open(Streams.Ladder, player => player.Displays.Set(this, 200, 50));
        rig.Player.Displays.Set(this, 1920, 480);
        Assert.That(WatchWhole(rig), Is.EqualTo([64, 128]));
    }

    [Test]
    public void Variants_that_are_cut_at_other_places_join_frame_by_frame()
    {
        using var folder = new TempFolder();
        var source = Streams.Ladder.Replace("master.m3u8", "source.mp4");
        foreach (
            var (name, cut) in new[]
            {
                ("a", "-g 50 -hls_time 2"),
                ("b", "-s 256x64 -g 75 -hls_time 1.3 -hls_flags split_by_time"),
            }
        )
            Tool.Run(
                "ffmpeg",
                [
                    "-v",
                    "error",
                    "-i",
                    source,
                    .. $"{Clips.H264} {cut} -c:a copy -hls_list_size 0".Split(' '),
                    folder.File($"{name}.m3u8"),
                ]
            );
        const string Master = "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=2\na.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=1\nb.m3u8\n";
        File.WriteAllText(folder.File("master.m3u8"), Master);
        File.Delete(folder.File("a4.ts"));
        using var server = StreamServer.Beside(folder.File("master.m3u8"));
        using var rig = server.Open("master.m3u8");
        Assert.That(WatchWhole(rig), Is.EqualTo([32, 64]));
    }

    [Test]
    public void A_pinned_variant_takes_over_at_the_same_frame_whatever_the_link()
    {
        using var server = StreamServer.Beside(Streams.Ladder);
        server.BitsPerSecond = 700_000;
        using var rig = server.Open(Streams.Ladder, player => player.AutoPlay = false);
        rig.Player.Position = TimeSpan.FromSeconds(3);
        rig.Player.VariantIndex = 2;
        rig.RunUntil(() => rig.Player.NaturalVideoHeight == 128);
        Assert.That((rig.FrameNumber, rig.Player.CurrentVariant!.Height), Is.EqualTo((75, 128)));
        rig.Player.VariantIndex = 3;
        Assert.That(rig.Player.VariantIndex, Is.Null);
    }

    [TestCase("128p.m3u8", "404 Not Found")]
    [TestCase("128p.m3u8", "200 OK")]
    [TestCase("128p0.ts", "403 Forbidden")]
    [TestCase("128p5.ts", "500 Internal Server Error")]
    public void A_dead_variant_gives_way_to_the_next(string dead, string answer)
    {
        using var server = StreamServer.Beside(Streams.Ladder);
        server.Intercept = (name, _) => name == dead ? new Reply(answer) : null;
        using var rig = server.Open(Streams.Ladder);
        Assert.That(WatchWhole(rig)[^1], Is.EqualTo(64));
    }

    [Test]
    public void A_frame_that_is_not_played_comes_from_the_best_variant()
    {
        using var frame = MediaFile.GetFrame(Streams.Ladder, TimeSpan.FromSeconds(9));
        Assert.That((PlayerRig.NumberOn(frame), frame.Height), Is.EqualTo((225, 128)));
    }

    [TestCase(0, 0, ExpectedResult = 5)]
    [TestCase(320, 180, ExpectedResult = 1)]
    [TestCase(880, 495, ExpectedResult = 2)]
    [TestCase(1000, 563, ExpectedResult = 4)]
    [TestCase(3840, 2160, ExpectedResult = 5)]
    public int No_more_is_downloaded_than_fills_the_display(int width, int height) =>
        VariantPolicy.FitTo(Variants, (width, height)).Count;

    [TestCase(null, null, 0, ExpectedResult = 4)]
    [TestCase(100_000, null, 0, ExpectedResult = 0)]
    [TestCase(2_600_000, null, 0, ExpectedResult = 1)]
    [TestCase(2_700_000, null, 0, ExpectedResult = 2)]
    [TestCase(9_000_000, 1, 3, ExpectedResult = 1)]
    [TestCase(9_000_000, 1, 5, ExpectedResult = 4)]
    [TestCase(500_000, 4, 24, ExpectedResult = 0)]
    [TestCase(500_000, 4, 26, ExpectedResult = 4)]
    public int Stepping_up_needs_a_buffer_and_a_long_one_rides_out_a_dip(int? link, int? present, int buffered)
    {
        var policy = new VariantPolicy(link, TimeSpan.FromSeconds(buffered), TimeSpan.FromSeconds(4));
        return Array.IndexOf(Variants, policy.Choose([.. Variants], Variants.ElementAtOrDefault(present ?? -1)));
    }

    [TestCase(0.3, 1, 0, ExpectedResult = false)]
    [TestCase(0.5, 5, 0, ExpectedResult = true)]
    [TestCase(0.5, 20, 0, ExpectedResult = false)]
    [TestCase(0.5, 5, 11, ExpectedResult = false)]
    [TestCase(9, 98, 0, ExpectedResult = false)]
    public bool A_download_is_given_up_only_if_that_saves_a_stall(double elapsed, int percent, int buffered) =>
        new VariantPolicy(null, TimeSpan.FromSeconds(buffered), TimeSpan.FromSeconds(4)).ShouldAbandon(
            25_000 * percent,
            2_500_000,
            new Transfer(25_000 * percent, TimeSpan.FromSeconds(elapsed)),
            Variants[0]
        );
}
