namespace Footlight.Media.Tests;

public class HttpTests
{
    // Twelve seconds, and large enough that its bytes are spread evenly over its time.
    private static string Long =>
        Clips.Make(
            "long.mov",
            $"{Clips.Numbered(12)} {Clips.Tone(12)} {Clips.H264} -c:a pcm_s16le -movflags +faststart"
        );

    private static PlayerRig OpenStalling(HttpServer server, double bufferingSeconds)
    {
        var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.BufferingTime = TimeSpan.FromSeconds(bufferingSeconds);
        rig.Player.Source = new Uri(server.Url);
        rig.Await(() =>
        {
            // Once it plays, the loop looks at the download only as time passes, and here none does.
            rig.Player.Playback?.Workers.First().Wake();
            return rig.Events.Count > 2 && rig.Player.DownloadProgress > server.StallsAt - 0.03;
        });
        return rig;
    }

    [Test]
    public void A_download_plays_and_seeks_with_the_apps_headers()
    {
        using var server = new HttpServer(Clips.Standard);
        using var rig = PlayerRig.Open(server.Url, p => p.RequestHeaders["X-Token"] = "abc");
        Assert.That(
            (rig.Player.CanSeek, rig.Player.DownloadProgress, rig.Player.BufferingProgress),
            Is.EqualTo((true, 1.0, 1.0))
        );
        rig.Seek(3);
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(75, 25)));
        Assert.That(server.Requests, Is.All.Contains("X-Token: abc\r\n"));
    }

    [Test]
    public void A_header_that_would_add_lines_is_refused()
    {
        using var player = new MediaPlayer { RequestHeaders = { ["X-Token"] = "abc\r\nHost: other" } };
        Assert.That(
            () => player.Source = new Uri("http://127.0.0.1:1/a.mp4"),
            Throws.ArgumentException.With.Message.Contains("X-Token")
        );
    }

    [Test]
    public void A_stall_buffers_and_playing_goes_on_when_enough_has_come()
    {
        using var server = new HttpServer(Long) { StallsAt = 0.25 };
        using var rig = OpenStalling(server, 2);
        rig.Await(() => rig.Player.CurrentState == MediaElementState.Playing);
        rig.Run(5, stepMilliseconds: 25);
        Assert.That(
            (rig.Player.CurrentState, rig.Player.BufferingProgress),
            Is.EqualTo((MediaElementState.Buffering, 0.0)).Within(0.06)
        );
        Assert.That(rig.Seconds, Is.InRange(2.5, 3));

        server.Resume();
        rig.ReadsMayHang = false;
        rig.Run(1);
        Assert.That(rig.Events.TakeLast(3), Is.EqualTo(["Playing", "Buffering", "Playing"]));
        Assert.That((rig.Player.DownloadProgress, rig.Sink.GapFrames), Is.EqualTo((1.0, 0)));
    }

    [Test]
    public void Playing_waits_for_BufferingTime_with_the_first_frame_showing()
    {
        using var server = new HttpServer(Long) { StallsAt = 0.25 };
        using var rig = OpenStalling(server, 6);
        rig.Run(1);
        Assert.That(
            (rig.Player.CurrentState, rig.Seconds, rig.FrameNumber),
            Is.EqualTo((MediaElementState.Buffering, 0.0, 0))
        );
        Assert.That(rig.Player.BufferingProgress, Is.EqualTo(0.5).Within(0.07));
    }

    [Test]
    public void A_seek_gives_up_a_read_that_hangs_and_asks_for_a_range()
    {
        using var server = new HttpServer(Long) { StallsAt = 0.25 };
        using var rig = OpenStalling(server, 1);
        rig.ReadsMayHang = false;
        rig.Seek(10);
        Assert.That((rig.FrameNumber, rig.Player.CurrentState), Is.EqualTo((250, MediaElementState.Playing)));
        Assert.That(server.Requests.Last(), Does.Match(@"Range: bytes=\d{7}-"));
    }

    [TestCase(0)]
    [TestCase(0.25)]
    public void Closing_interrupts_a_read_that_hangs(double stallsAt)
    {
        using var server = new HttpServer(Long) { StallsAt = stallsAt };
        using var rig = new PlayerRig();
        rig.Player.Source = new Uri(server.Url);
        rig.Await(() => server.IsStalled);
        // The time never moves, so no timeout can be what ends the read.
        rig.Dispose();
        Assert.That(
            (rig.Player.CurrentState, rig.Failure),
            Is.EqualTo((MediaElementState.Closed, (MediaException?)null))
        );
    }

    [Test]
    public void A_silent_server_times_out()
    {
        using var server = new HttpServer(Long) { StallsAt = 0 };
        using var rig = new PlayerRig();
        rig.Player.Source = new Uri(server.Url);
        rig.Await(() => server.IsStalled);
        rig.Await(() =>
        {
            rig.Time.Advance(TimeSpan.FromSeconds(1));
            return rig.Failure is not null;
        });
        Assert.That(rig.Failure!.Reason, Is.EqualTo(MediaFailureReason.Timeout));
        Assert.That(rig.Failure.Message, Does.Contain("15 s"));
    }

    [TestCase(false, false)]
    [TestCase(true, false)]
    [TestCase(true, true)]
    public void A_dropped_connection_is_picked_up_without_losing_a_frame(bool ignoresRanges, bool hidesLength)
    {
        using var server = new HttpServer(Clips.Make("a.mkv", $"-i {Clips.Standard} -c copy"))
        {
            IgnoresRanges = ignoresRanges,
            HidesLength = hidesLength,
            DropsAt = new([0.3, 0.6]),
        };
        using var rig = PlayerRig.Open(server.Url);
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 100)));
        Assert.That((rig.Failure, server.DropsAt.Count), Is.EqualTo(((MediaException?)null, 0)));
    }

    [Test]
    public void When_the_server_goes_for_good_what_came_is_played_before_the_failure()
    {
        using var server = new HttpServer(Long) { StallsAt = 0.25 };
        using var rig = OpenStalling(server, 1);
        rig.Player.Pause();
        rig.Settle();
        server.Answer = "503 Service Unavailable";
        rig.Await(() =>
        {
            rig.Time.Advance(TimeSpan.FromMilliseconds(100));
            return rig.Player.Playback!.Workers.ElementAt(1).RestCount is not null;
        });
        rig.Player.Play();
        Assert.That(rig.RunToEnd(stepMilliseconds: 25), Is.EqualTo(3).Within(0.3));
        Assert.That(rig.Failure!.Reason, Is.AnyOf(MediaFailureReason.Network, MediaFailureReason.Timeout));
    }

    [Test]
    public void A_server_that_ignores_ranges_still_plays_and_seeks_an_MP4_with_its_index_last()
    {
        using var server = new HttpServer(Clips.Standard) { IgnoresRanges = true };
        using var rig = PlayerRig.Open(server.Url);
        rig.Seek(3);
        rig.Seek(1);
        Assert.That((rig.FrameNumber, server.Requests.Count), Is.EqualTo((25, 1)));
    }

    [TestCase("404 Not Found", MediaFailureReason.NotFound, "404")]
    [TestCase("403 Forbidden", MediaFailureReason.AccessDenied, "403")]
    [TestCase("500 Oops", MediaFailureReason.Network, "500")]
    [TestCase("302 Found\r\nLocation: /again", MediaFailureReason.Network, "without end")]
    [TestCase("302 Found\r\nLocation: file:///no/such.mp4", MediaFailureReason.Network, "to file:")]
    public void An_error_answer_is_named_without_the_password(string answer, MediaFailureReason reason, string words)
    {
        using var server = new HttpServer(Clips.Standard) { Answer = answer };
        using var rig = PlayerRig.Open(server.Url.Replace("://", "://me:s3%40cret@") + "?token=s3cret");
        Assert.That(rig.Failure!.Reason, Is.EqualTo(reason));
        Assert.That(rig.Failure.ToString(), Does.Contain(words).And.Not.Contain("s3"));
        Assert.That(server.Requests, Has.None.Contains("Authorization"));
    }

    [Test]
    public void A_redirect_to_another_origin_gets_the_headers_but_not_the_credentials()
    {
        using var target = new HttpServer(Clips.Standard);
        using var home = new HttpServer(Clips.Standard) { Answer = $"307 Moved\r\nLocation: {target.Url}" };
        using var rig = PlayerRig.Open(home.Url.Replace("://", "://me:pw@"), p =>
        {
            p.RequestHeaders["Cookie"] = "id=1";
            p.RequestHeaders["Referer"] = "here";
        });
        Assert.That(rig.Player.CurrentState, Is.EqualTo(MediaElementState.Playing));
        Assert.That(target.Requests, Is.All.Contains("Referer: here").And.All.Not.Match("Cookie|Authorization"));
    }

    [Test]
    public void A_certificate_that_is_not_trusted_is_refused_before_anything_is_sent()
    {
        using var server = new HttpServer(Clips.Standard) { HasUntrustedCertificate = true };
        using var rig = PlayerRig.Open(server.Url);
        Assert.That((rig.Failure?.Reason, server.Requests.Count), Is.EqualTo((MediaFailureReason.Certificate, 0)));
    }

    [Test]
    public void Nothing_listening_fails_at_once()
    {
        var server = new HttpServer(Clips.Standard);
        server.Dispose();
        using var rig = PlayerRig.Open(server.Url);
        Assert.That(rig.Failure?.Reason, Is.EqualTo(MediaFailureReason.Network));
    }

    [TestCase("Opening 'rtsp://me:p@ss@host/a?key=1' for reading", "Opening 'rtsp://host/a' for reading")]
    [TestCase("a@b and http://host/a@b", "a@b and http://host/a@b")]
    public void Log_lines_lose_their_credentials(string line, string expected) =>
        Assert.That(Credentials.RemoveFrom(line), Is.EqualTo(expected));
}
