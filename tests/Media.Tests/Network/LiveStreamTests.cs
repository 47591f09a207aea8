namespace Footlight.Media.Tests;

/// <summary>A live HLS stream on fake time, whose window is eight segments of 1 s.</summary>
public class LiveStreamTests
{
    private const int Window = 8;

    private static string Broadcast => Streams.Hls(70);

    private static Reply ListFrom(int first, int sequence) =>
        Reply.Text(
            Streams.List([
                $"#EXT-X-MEDIA-SEQUENCE:{sequence}",
                .. Enumerable.Range(first, Window).Select(i => $"list{i}.ts"),
            ])
        );

    /// <param name="list">The playlist, given the whole seconds since the player opened it.</param>
    private static StreamServer Serve(Func<int, Reply>? list = null)
    {
        var server = StreamServer.Beside(Broadcast);
        DateTimeOffset? began = null;
        server.Intercept = (name, _) =>
        {
            var now = server.Time.GetUtcNow();
            var seconds = (int)(now - (began ??= now)).TotalSeconds;
            return name == "live.m3u8" ? list?.Invoke(seconds) ?? ListFrom(seconds, 100 + seconds) : null;
        };
        return server;
    }

    private static PlayerRig Play(StreamServer server)
    {
        var rig = server.Open("live.m3u8");
        rig.RunUntil(() => rig.Player.CurrentState == MediaElementState.Playing);
        return rig;
    }

    private static void AssertPlaysOn(PlayerRig rig, int seconds)
    {
        SortedSet<int> seen = [rig.FrameNumber];
        rig.Run(seconds, () => seen.Add(rig.FrameNumber), stepMilliseconds: 40);
        Assert.That(seen, Is.EqualTo(Enumerable.Range(seen.Min, 25 * seconds + 1)), string.Join(' ', rig.Events));
    }

    [Test]
    public void It_starts_three_segments_from_the_end_and_can_be_paused_and_sought_in()
    {
        using var server = Serve();
        using var rig = Play(server);
        var player = rig.Player;
        Assert.That(
            (rig.FrameNumber, player.CanSeek, player.CanPause, player.NaturalDuration),
            Is.EqualTo((125, true, true, TimeSpan.Zero))
        );
        AssertPlaysOn(rig, 3);
        player.Pause();
        var paused = rig.FrameNumber;
        rig.Run(2, stepMilliseconds: 100);
        player.Play();
        rig.Settle();
        Assert.That(rig.FrameNumber, Is.EqualTo(paused));

        var (start, end) = player.LiveWindow!.Value;
        var now = (rig.Time.GetUtcNow() - rig.Time.Start).TotalSeconds;
        Assert.That((start.TotalSeconds, end.TotalSeconds), Is.EqualTo((now, now + 5)).Within(1));
        rig.Seek(Math.Ceiling(start.TotalSeconds) + 1.001);
        Assert.That(rig.FrameNumber, Is.EqualTo(25 * Math.Ceiling(start.TotalSeconds) + 25));
        rig.Seek(0);
        Assert.That(rig.Seconds, Is.EqualTo(start.TotalSeconds).Within(1));
        player.GoLive();
        rig.Settle();
        Assert.That(rig.FrameNumber, Is.EqualTo(25 * end.TotalSeconds).Within(1));
        rig.RunUntil(() => player.CurrentState == MediaElementState.Playing);
        AssertPlaysOn(rig, 3);
    }

    [Test]
    public void After_a_pause_longer_than_the_window_it_plays_what_it_has_and_jumps_to_what_is_left()
    {
        using var server = Serve();
        using var rig = Play(server);
        rig.Player.Pause();
        rig.Run(48, stepMilliseconds: 500);
        rig.Player.Play();
        AssertPlaysOn(rig, 10);
        var took = rig.RunUntil(() => rig.Seconds > 48, stepMilliseconds: 100);
        Assert.That(took, Is.LessThan(23));
        Assert.That(rig.FrameNumber / 25.0, Is.EqualTo(rig.Seconds).Within(0.15));
    }

    [Test]
    public void Play_after_Stop_is_live_again()
    {
        using var server = Serve();
        using var rig = Play(server);
        rig.Player.Stop();
        rig.Run(20, stepMilliseconds: 500);
        var end = rig.Player.LiveWindow!.Value.End;
        rig.Player.Play();
        rig.Settle();
        Assert.That(rig.FrameNumber, Is.EqualTo(25 * end.TotalSeconds).Within(1));
    }

    [TestCase("its numbers start over")]
    [TestCase("it is missing for a moment")]
    [TestCase("a cache serves an old copy")]
    [TestCase("it is caught half written")]
    public void It_plays_on_when(string mishap)
    {
        using var server = Serve(seconds =>
            (mishap, seconds) switch
            {
                ("its numbers start over", >= 5) => ListFrom(seconds, seconds - 5),
                ("it is missing for a moment", 5) => new Reply("404 Not Found"),
                ("a cache serves an old copy", 5) => ListFrom(2, 102),
                ("it is caught half written", 5) => Reply.Text(""),
                _ => ListFrom(seconds, 100 + seconds),
            }
        );
        using var rig = Play(server);
        AssertPlaysOn(rig, 12);
    }

    [Test]
    public void An_encoder_that_starts_over_is_followed()
    {
        using var server = Serve(seconds =>
            seconds < 4 ? ListFrom(40 + seconds, 100 + seconds) : ListFrom(seconds - 4, seconds - 4)
        );
        using var rig = Play(server);
        rig.RunUntil(() => rig.FrameNumber < 1000, stepMilliseconds: 40);
        AssertPlaysOn(rig, 4);
        Assert.That(rig.Events.SkipWhile(name => name != "Playing"), Is.EqualTo(["Playing"]));
    }

    [Test]
    public void A_frozen_playlist_fails_by_NetworkTimeout()
    {
        using var server = Serve(seconds => ListFrom(Math.Min(seconds, 3), 100 + Math.Min(seconds, 3)));
        using var rig = Play(server);
        rig.RunUntil(() => rig.Failure is not null, stepMilliseconds: 100);
        Assert.That(rig.Failure!.Reason, Is.EqualTo(MediaFailureReason.Timeout));
        Assert.That((rig.Time.GetUtcNow() - rig.Time.Start).TotalSeconds, Is.EqualTo(3 + 15).Within(1.5));
    }

    [Test]
    public void A_broadcast_that_ends_is_played_to_its_end()
    {
        using var server = Serve(seconds =>
        {
            var list = ListFrom(Math.Min(seconds, 2), 100 + Math.Min(seconds, 2));
            return seconds < 3 ? list : list with { Body = [.. list.Body!, .. "#EXT-X-ENDLIST\n"u8] };
        });
        using var rig = Play(server);
        Assert.That(rig.WatchToEnd(stepMilliseconds: 20), Is.EqualTo(Enumerable.Range(125, 125)));
    }
}
