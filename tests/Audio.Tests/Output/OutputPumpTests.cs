using Microsoft.Extensions.Time.Testing;

namespace Footlight.Audio.Tests;

public class OutputPumpTests
{
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    [Test]
    public void With_no_device_a_sound_finishes_on_time()
    {
        var (time, mixer, pump) = Make();
        var sound = mixer.Effect(new float[Signal.Rate]).Start();
        Run(time, pump, 985);
        Assert.That(sound.State, Is.EqualTo(SoundState.Playing));
        Run(time, pump, 15);
        Assert.That((sound.State, pump.GetTakenFrames(), pump.UnderrunCount), Is.EqualTo((SoundState.Stopped, 48000L, 0)));
    }

    [Test]
    public void The_queue_grows_after_an_underrun_and_shrinks_after_a_calm_spell()
    {
        var (time, _, pump) = Make();
        Run(time, pump, 10);
        time.Advance(50 * Millisecond);
        Run(time, pump, 1000);
        Assert.That((pump.UnderrunCount, pump.TargetFrames), Is.EqualTo((1, 768)));
        Run(time, pump, 1100);
        Assert.That((pump.UnderrunCount, pump.TargetFrames), Is.EqualTo((1, 512)));
    }

    [Test]
    public void A_machine_that_needs_a_longer_queue_underruns_ever_more_rarely_and_gets_the_short_one_back()
    {
        var (time, _, pump) = Make();
        // Each stall outlasts the shortest queue, and not the next. The tries come after 2, 8, 32 and 120 seconds.
        Run(time, pump, 200_000, step: 12);
        Assert.That((pump.UnderrunCount, pump.TargetFrames), Is.EqualTo((5, 768)));

        Run(time, pump, 210_000, step: 10);
        time.Advance(50 * Millisecond);
        Run(time, pump, 2100);
        Assert.That((pump.UnderrunCount, pump.TargetFrames), Is.EqualTo((6, 512)));
    }

    [Test]
    public void A_queue_left_to_run_dry_is_no_underrun()
    {
        var (time, _, pump) = Make();
        Run(time, pump, 10);
        pump.Rest();
        time.Advance(50 * Millisecond);
        Run(time, pump, 10);
        Assert.That(pump.UnderrunCount, Is.Zero);
    }

    [Test]
    public void A_sink_keeps_its_queue_gain_and_pause_when_its_device_is_swapped()
    {
        var time = new FakeTimeProvider();
        using var sink = new RoutedSink(new SilentSink(Signal.Rate, time)) { Gain = 0.5f };
        sink.Write(new float[2000]);
        sink.SwitchTo(new SilentSink(Signal.Rate, time));
        time.Advance(10 * Millisecond);
        Assert.That((sink.QueuedFrames, sink.Gain, sink.IsPaused), Is.EqualTo((1000, 0.5f, true)));
        sink.IsPaused = false;
        time.Advance(10 * Millisecond);
        Assert.That(sink.QueuedFrames, Is.EqualTo(520));
    }

    private static (FakeTimeProvider, SoundMixer, OutputPump) Make()
    {
        var time = new FakeTimeProvider();
        var mixer = new SoundMixer(voiceCount: 1);
        return (time, mixer, new OutputPump(mixer, new SilentSink(Signal.Rate, time) { IsPaused = false }, time));
    }

    private static void Run(FakeTimeProvider time, OutputPump pump, int milliseconds, int step = 1)
    {
        for (int i = 0; i < milliseconds; i += step)
        {
            pump.Fill();
            time.Advance(step * Millisecond);
        }
    }
}
