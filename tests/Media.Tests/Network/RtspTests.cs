namespace Footlight.Media.Tests;

public class RtspTests
{
    [Test]
    public void RTSP_plays_live_and_reconnects_after_a_drop()
    {
        var clip = Clips.Make("camera.ts", $"{Clips.Numbered(7)} {Clips.H264} -bf 0");
        using var server = new RtspServer(clip, clip);
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.BufferingTime = TimeSpan.FromSeconds(12);
        rig.Player.Source = new Uri(server.Url("s3%40cret"));
        rig.Await(() => rig.Player.CurrentState is MediaElementState.Playing or MediaElementState.Closed);
        Assert.That(
            (rig.Failure?.Message, rig.Player.CanSeek, rig.Player.CanPause, rig.Player.NaturalDuration),
            Is.EqualTo(((string?)null, false, false, TimeSpan.Zero))
        );
        rig.Run(2.02, stepMilliseconds: 20);
        // All 14 s have come at once, so it plays a little fast to get back to 12 s behind.
        Assert.That(rig.FrameNumber, Is.InRange(50, 53));
        rig.Run(7, stepMilliseconds: 40);
        Assert.That((rig.Player.CurrentState, rig.FrameNumber), Is.EqualTo((MediaElementState.Playing, 55)).Within(6));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void A_camera_that_was_stopped_or_out_of_sight_comes_back_live(bool isSuspended)
    {
        // Only the second connection is sent the wider picture.
        string Camera(int width) => Clips.Make("camera.ts", $"{Clips.Numbered(7)} {Clips.H264} -bf 0 -s {width}x32");
        using var server = new RtspServer(Camera(128), Camera(256)) { StaysConnected = true };
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.BufferingTime = TimeSpan.Zero;
        rig.Player.Source = new Uri(server.Url("s3%40cret"));
        rig.Await(() => rig.Player.CurrentState == MediaElementState.Playing);
        if (isSuspended)
            rig.Player.IsSuspended = true;
        else
            rig.Player.Stop();
        rig.Run(3, stepMilliseconds: 500);
        if (isSuspended)
            rig.Player.IsSuspended = false;
        else
            rig.Player.Play();
        rig.Await(() => rig.Player.CurrentState == MediaElementState.Playing);
        using var frame = rig.Player.GetCurrentFrame()!;
        Assert.That(frame.Pixels.Width, Is.EqualTo(256));
    }

    [Test]
    public void Play_tries_an_address_that_failed_again()
    {
        using var server = new HttpServer(Clips.Standard) { Answer = "404 Not Found" };
        using var rig = PlayerRig.Open(server.Url, player => player.AutoPlay = false);
        server.Answer = null;
        rig.Player.Play();
        rig.Settle();
        Assert.That(rig.Events.Except(["Buffering"]), Is.EqualTo(["Opening", "Closed", "Failed", "Opened", "Playing"]));
    }

    [Test]
    public void A_wrong_RTSP_password_is_told_without_being_repeated()
    {
        using var server = new RtspServer();
        using var rig = PlayerRig.Open(server.Url("wr0ng"));
        Assert.That(rig.Failure?.Reason, Is.EqualTo(MediaFailureReason.AccessDenied));
        Assert.That(rig.Failure!.Message, Does.Not.Contain("wr0ng"));
    }
}
