namespace Footlight.Media.Tests;

/// <summary>A real player, and a camera on fake time. Times are in seconds.</summary>
public class LiveDelayTests
{
    private static TimeSpan S(double seconds) => TimeSpan.FromSeconds(seconds);

    private static Func<double, double> Hang(double from, double until) => t => t >= from && t < until ? until : t;

    /// <summary>Everything comes in bursts.</summary>
    private static Func<double, double> Bursts(double interval) => t => Math.Ceiling(t / interval) * interval;

    private static void AssertPlaysSmoothly(CameraRig camera, double seconds)
    {
        var gaps = camera.Rig.Sink.GapFrames;
        camera.Rig.Sink.Forget();
        var frames = camera.Run(seconds);
        Assert.That(frames, Is.EqualTo(Enumerable.Range(frames[0], frames.Count)));
        Assert.That((double)frames.Count, Is.EqualTo(25 * seconds).Within(1 + 2.5 * seconds));
        Assert.That(camera.Rig.Sink.GapFrames, Is.EqualTo(gaps));
        if (camera.Rig.Sink.Left is [_, ..] sound)
        {
            Assert.That(Measures.LargestStep(sound), Is.LessThan(0.04));
            Assert.That(Measures.Hertz(sound), Is.EqualTo(500).Within(0.6).Percent);
        }
    }

    [Test]
    public void A_camera_plays_every_frame_soon_and_skips_what_a_hang_held_up([Values] bool hasSound)
    {
        using var camera = new CameraRig(hasSound) { Link = Hang(4, 6) };
        camera.Run(2);
        AssertPlaysSmoothly(camera, 2);
        Assert.That(camera.Delay, Is.LessThan(0.06));
        Assert.That(camera.Rig.Player.LiveDelay!.Value.TotalSeconds, Is.EqualTo(camera.Delay).Within(0.01));
        camera.Run(1.8);
        Assert.That(camera.Rig.Player.CurrentState, Is.EqualTo(MediaElementState.Buffering));
        camera.Run(1.2);
        Assert.That(camera.Delay, Is.LessThan(0.06));
        AssertPlaysSmoothly(camera, 1);
    }

    [Test]
    public void A_small_backlog_is_made_up_by_speed_with_the_pitch_kept()
    {
        using var camera = new CameraRig(hasSound: true) { Link = Hang(4, 4.28) };
        camera.Run(4.4);
        var behind = camera.Delay;
        AssertPlaysSmoothly(camera, 3);
        Assert.That((behind > 0.25, camera.Delay < 0.15), Is.EqualTo((true, true)), $"{behind} {camera.Delay}");
    }

    [Test]
    public void A_jittery_link_grows_the_buffer_and_a_calm_one_shrinks_it([Values] bool hasSound)
    {
        using var camera = new CameraRig(hasSound);
        camera.Run(2, 40);
        camera.Link = Bursts(0.4);
        camera.Run(8, 40);
        AssertPlaysSmoothly(camera, 2);
        Assert.That(camera.Delay, Is.InRange(0.36, 0.5));
        camera.Link = taken => taken;
        camera.Run(20, 40);
        Assert.That(camera.Delay, Is.LessThan(0.15));
    }

    [Test]
    public void A_target_is_held_and_can_change_while_playing([Values] bool hasSound)
    {
        using var camera = new CameraRig(hasSound, player => player.TargetLiveDelay = S(0.5));
        foreach (var target in (double[])[0.5, 2, 0.2])
        {
            camera.Rig.Player.TargetLiveDelay = S(target);
            camera.Run(2.5);
            Assert.That(camera.Delay, Is.EqualTo(target).Within(0.03));
        }
    }

    [Test]
    public void BufferingTime_is_waited_for_at_the_start_and_after_a_stall()
    {
        using var camera = new CameraRig(hasSound: true, player => player.BufferingTime = S(1)) { Link = Hang(2, 5) };
        camera.Run(0.8);
        Assert.That((camera.Rig.Player.CurrentState, camera.Rig.Seconds), Is.EqualTo((MediaElementState.Buffering, 0)));
        camera.Run(1);
        Assert.That(camera.Delay, Is.EqualTo(1).Within(0.06));
        camera.Run(5);
        Assert.That(camera.Delay, Is.EqualTo(1).Within(0.06));
    }

    [Test]
    public void A_microphone_that_falls_silent_holds_up_the_picture_only_for_a_while()
    {
        using var camera = new CameraRig(hasSound: true);
        camera.Run(1);
        camera.IsMicrophoneOn = false;
        camera.Run(6);
        Assert.That(camera.Delay, Is.LessThan(0.15));
        camera.IsMicrophoneOn = true;
        camera.Run(2);
        AssertPlaysSmoothly(camera, 1);
        Assert.That(camera.Delay, Is.LessThan(0.2));
    }

    [Test]
    public void Sound_whose_times_are_moved_on_has_no_gap()
    {
        using var camera = new CameraRig(hasSound: true, player => player.TargetLiveDelay = S(0.3));
        camera.Run(4);
        camera.Rig.Sink.Forget();
        camera.SoundShift = S(0.1);
        camera.Run(2);
        Assert.That(camera.Rig.Sink.Left.Chunk(240).SkipLast(1).Min(Measures.Peak), Is.GreaterThan(0.4));
    }

    [Test]
    public void A_source_that_only_says_that_it_is_live_is_not_raced_through()
    {
        var pictures = ScriptedSource.Numbered(3600).Where(sample => sample.Format == ScriptedSource.Pictures);
        using var rig = PlayerRig.Open(
            new MediaSource(new ScriptedSource(new(ScriptedSource.Pictures) { IsLive = true }, pictures))
        );
        rig.Run(5.02, stepMilliseconds: 20);
        Assert.That(rig.FrameNumber, Is.EqualTo(125));
    }

    [Test]
    public void A_clock_that_is_off_does_not_drift([Values(0.997, 1.003)] double clockRate) =>
        AssertNoDrift(hasSound: true, clockRate, seconds: 30);

    [Test]
    [Explicit("It takes minutes.")]
    public void Nor_does_it_in_an_hour([Values] bool hasSound, [Values(0.999, 1.001)] double clockRate) =>
        AssertNoDrift(hasSound, clockRate, seconds: 3600);

    private static void AssertNoDrift(bool hasSound, double clockRate, int seconds)
    {
        using var camera = new CameraRig(hasSound) { ClockRate = clockRate };
        // The rig delivers only at its steps, so the wait for one comes and goes as the clocks slip.
        camera.Rig.Player.TargetLiveDelay = S(0.1);
        camera.Run(2, 40);
        var gaps = camera.Rig.Sink.GapFrames;
        for (var i = 0; i < seconds; i += 10)
        {
            camera.Rig.Sink.Forget();
            camera.Run(10, 40);
            Assert.That(camera.Delay, Is.InRange(0.08, 0.15), $"after {i} s");
        }
        Assert.That(camera.Rig.Sink.GapFrames, Is.EqualTo(gaps));
    }
}
