using Microsoft.Extensions.Time.Testing;
using NAudio.Wave;
using NAudio.Wave.SampleProviders;

namespace Footlight.Audio.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OutputPumpTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly SoundMixer _mixer = new(voiceCount: 8);
    private readonly AutoResetEvent _wake = new(false);
    private readonly RoutedSink _sink;
    private readonly FakeDevice _device;
    private OutputPump _pump = null!;
    private DateTimeOffset _nextStep;
    private int _steps;

    public OutputPumpTests()
    {
        _sink = new RoutedSink(Signal.Rate, TimeSpan.FromSeconds(2.5), new SinkOptions(), _time) { IsPaused = false };
        _device = new FakeDevice(_time);
        _sink.Attach(_device);
    }

    // The pump cannot mix ahead through an effect.
    private VolumeSampleProvider Wrapped => new(_mixer);

    public void Dispose()
    {
        _sink.Dispose();
        _wake.Dispose();
    }

    [Test]
    public void With_no_device_a_sound_finishes_on_time()
    {
        _sink.Fail();
        var sound = _mixer.Effect(new float[Signal.Rate]).Start();
        Start(_mixer);
        Run(990);
        Assert.That(sound.State, Is.EqualTo(SoundState.Playing));
        Run(10);
        Assert.That(
            (sound.State, _pump.PlayedFrames, _pump.UnderrunCount),
            Is.EqualTo((SoundState.Stopped, 48000L, 0))
        );
    }

    [Test]
    public void A_collection_of_most_of_a_second_is_not_heard_and_does_not_lengthen_the_queue()
    {
        var offline = new SoundMixer();
        foreach (var mixer in new[] { _mixer, offline })
        {
            // Loud enough for the limiter, and one of them ends during the pause.
            mixer.Effect(Signal.Noise(5000, peak: 0.9f), 44100).Start(pitch: 0.3f, isLooped: true);
            mixer.Effect(Signal.Noise(20_000, seed: 2, peak: 0.9f)).Play();
        }
        Start(_mixer);
        for (int i = 0; i < 4; i++)
        {
            Run(100);
            _device.Run(900);
        }
        Run(100);
        Assert.That(Measure.LargestDifference(_device.Sound, offline.Render(_device.Sound.Length).Left()), Is.Zero);
        Assert.That((_pump.UnderrunCount, _pump.TargetFrames), Is.EqualTo((0, 192)));
    }

    [Test]
    public void A_longer_collection_is_one_underrun_and_loses_no_sample()
    {
        float[] sound = [.. Enumerable.Range(1, 3 * Signal.Rate).Select(i => i / 1e6f)];
        _mixer.Effect(sound).Play();
        Start(_mixer);
        Run(100);
        _device.Run(1500);
        Run(2500);
        Assert.That(_device.Heard.Where(sample => sample != 0).SequenceEqual(sound));
        Assert.That(_pump.UnderrunCount, Is.EqualTo(1));
    }

    [Test]
    public void A_sound_that_is_played_as_a_collection_ends_starts_whole()
    {
        _mixer.Effect([0.125f]).Start(isLooped: true);
        Start(_mixer);
        Run(100);
        _device.Run(300);
        _mixer.Effect([0.5f, 0.25f]).Play();
        Run(100);
        Assert.That(_device.Sound.Where(sample => sample != 0.125f), Is.EqualTo(new[] { 0.625f, 0.375f }));
    }

    [Test]
    public void A_stopped_sound_does_not_come_back_from_the_reserve()
    {
        var sound = _mixer.Effect([0.5f]).Start(isLooped: true);
        Start(_mixer);
        Run(100);
        sound.Stop();
        Run(20);
        _device.Heard.Clear();
        _device.Run(1000);
        Assert.That(_device.Sound, Is.Empty);
    }

    [Test]
    public void A_sound_that_changes_on_every_frame_of_a_game_still_has_a_reserve()
    {
        var sounds = Enumerable
            .Range(0, 8)
            .Select(_ => _mixer.Effect(Signal.Constant(0.1f, 480)).Start(isLooped: true))
            .ToList();
        Start(_mixer);
        for (int frame = 0; frame < 60; frame++)
        {
            Run(14);
            sounds[0].Volume = frame / 60f;
            Run(2);
        }
        _device.Run(140);
        Run(10);
        Assert.That((_device.Sound.Min(), _pump.UnderrunCount), Is.EqualTo((0.7f, 0)).Within(1e-3));
    }

    [Test]
    public void More_voices_than_the_reserve_can_afford_still_fill_a_long_period()
    {
        var device = new FakeDevice(_time, periodFrames: 480);
        _sink.Attach(device);
        var mixer = new SoundMixer();
        var effect = mixer.Effect(Signal.Constant(1 / 1024f, 4800));
        var sounds = Enumerable.Range(0, 300).Select(_ => effect.Start(isLooped: true)).ToList();
        Start(mixer);
        int step = 0;
        device.Run(300, () =>
        {
            sounds[0].Pan = ++step % 2 / 100f;
            _pump.Step(wasWoken: true);
        });
        Assert.That((device.Sound.Min(), _pump.UnderrunCount), Is.EqualTo((300 / 1024f, 0)).Within(1e-3));
    }

    [Test]
    public void Behind_an_effect_the_queue_grows_to_cover_a_stall_and_shrinks_after_calm_spells()
    {
        _mixer.Effect([0.5f]).Start(isLooped: true);
        Start(Wrapped);
        for (int i = 0; i < 3; i++)
        {
            Run(500);
            _device.Run(100);
        }
        Run(10);
        Assert.That(_pump.UnderrunCount, Is.EqualTo(1));
        Run(12_000);
        Assert.That((_pump.UnderrunCount, _pump.TargetFrames), Is.EqualTo((1, 296)));
    }

    [Test]
    public void The_queue_stays_within_the_app_s_bounds()
    {
        _sink.Change(options =>
            options with
            {
                DesiredLatency = TimeSpan.FromMilliseconds(30),
                MaximumLatency = TimeSpan.FromMilliseconds(50),
            }
        );
        _mixer.Effect([0.5f]).Start(isLooped: true);
        Start(Wrapped);
        Run(100);
        _device.Run(500);
        Run(10);
        Assert.That(_pump.TargetFrames, Is.EqualTo(50 * 48));
        Run(20_000);
        Assert.That(_pump.TargetFrames, Is.EqualTo(30 * 48));
    }

    [Test]
    public void A_machine_that_needs_a_longer_queue_underruns_ever_more_rarely()
    {
        _mixer.Effect([0.5f]).Start(isLooped: true);
        Start(Wrapped);
        // Each stall outlasts the shortest queue, and not the next. The tries come after 2, 8, 32 and 120 seconds.
        for (int i = 0; i < 200_000; i += 8)
        {
            Run(1);
            _device.Run(7);
            _device.Heard.Clear();
        }
        Assert.That(_pump.UnderrunCount, Is.EqualTo(5));
    }

    [Test]
    public void An_idle_mixer_is_not_read_and_its_silence_is_no_underrun()
    {
        Start(_mixer);
        for (int i = 0; i < 3; i++)
        {
            _mixer.Effect(Signal.Constant(0.5f, 100)).Play();
            Run(50);
            _steps = 0;
            Run(1000);
            Assert.That(_steps, Is.Zero);
        }
        Assert.That((_device.Heard.Count(sample => sample != 0), _pump.UnderrunCount), Is.EqualTo((300, 0)));
    }

    [Test]
    public void Sounds_of_any_length_start_and_end_whole_with_no_underrun(
        [Values(256, 384, 480, 2048)] int period,
        [Values(0.5f, 3)] float level
    )
    {
        var device = new FakeDevice(_time, period);
        _sink.Attach(device);
        Start(_mixer);
        var random = new Random(1);
        for (int i = 0; i < 30; i++)
        {
            int frames = random.Next(1, 5000);
            _mixer.Effect(Signal.Constant(level, frames)).Play();
            Run(random.Next(400, 450), device);
            Assert.That(device.Sound.TakeWhile(sample => sample != 0).Count(), Is.EqualTo(frames));
            device.Heard.Clear();
        }
        Assert.That((_pump.UnderrunCount, _pump.TargetFrames), Is.EqualTo((0, 192)));
    }

    [Test]
    public void A_dynamic_sound_with_short_buffers_is_asked_for_as_much_as_the_device_takes()
    {
        var device = new FakeDevice(_time, periodFrames: 2048);
        _sink.Attach(device);
        Start(_mixer);
        Run(1, device);
        using var sound = new DynamicSoundEffectInstance(Signal.Rate, AudioChannels.Mono, _mixer);
        sound.BufferNeeded += (_, _) => sound.SubmitBuffer(new byte[960]);
        sound.Play();
        SoundServer.Await(() => sound.PendingBufferCount == 8);
    }

    [Test]
    public void A_silent_source_lets_the_device_go_is_read_eight_times_a_second_and_wakes_with_its_mixer()
    {
        Start(Wrapped);
        Run(5100);
        Assert.That(_sink.TryRelease());
        _steps = 0;
        Run(2400);
        Assert.That(_steps, Is.EqualTo(20));
        Assert.That(_pump.PlayedFrames, Is.EqualTo(7500 * 48).Within(120 * 48));

        _mixer.Effect([0.5f, 0.25f]).Play();
        Run(1);
        Assert.That(_sink.NeedsDevice);
        _sink.Attach(_device);
        Run(5);
        Assert.That(_device.Sound[..3], Is.EqualTo(new[] { 0.5f, 0.25f, 0 }));
    }

    [Test]
    public void A_sound_after_a_long_silence_in_a_file_is_played_whole()
    {
        float[] sound = Signal.Noise(4800);
        Start(new ArraySource([.. new float[8 * Signal.Rate], .. sound]).ToStereo());
        Run(7900);
        Assert.That((_sink.NeedsDevice, _device.Sound.Length), Is.EqualTo((false, 0)));
        Run(500);
        Assert.That(_device.Sound[..sound.Length], Is.EqualTo(sound));
    }

    [Test]
    public void Effects_on_a_bus_trade_the_reserve_for_a_longer_queue_without_a_gap()
    {
        float[] sound = Signal.Noise(Signal.Rate);
        var effect = _mixer.Effect(sound);
        var bus = effect.Bus = _mixer.CreateBus("music");
        effect.Play();
        Start(_mixer);
        for (int i = 0; i < 20; i++)
        {
            bus.Effects = i % 2 == 0 ? [] : [new NAudio.Effects.GainEffect()];
            Run(37);
        }
        Assert.That(Measure.LargestDifference(_device.Sound, sound[.._device.Sound.Length]), Is.LessThan(1e-6));
        Assert.That(_pump.UnderrunCount, Is.Zero);
    }

    [Test]
    public void Beats_that_are_scheduled_one_by_one_reach_the_device_evenly_through_silence_and_collections()
    {
        const int Beat = 20011;
        var click = _mixer.Effect([0.5f]);
        Start(_mixer);
        Run(50);
        long next = _mixer.Clock + Beat;
        for (int frame = 0; frame < 150; frame++)
        {
            if (next - _mixer.Clock < Beat / 2 && click.PlayAt(next))
                next += Beat;
            Run(16);
            _device.Run(frame % 20 == 10 ? 60 : 0);
        }
        int[] heard = [.. _device.Sound.Index().Where(sample => sample.Item != 0).Select(sample => sample.Index)];
        Assert.That(heard.Zip(heard.Skip(1), (a, b) => b - a).ToArray(), Has.Length.AtLeast(4).And.All.EqualTo(Beat));
    }

    private void Start(ISampleProvider source) => _pump = new OutputPump(source, _sink, _time, _wake);

    private void Run(int milliseconds, FakeDevice? device = null) => (device ?? _device).Run(milliseconds, () =>
        {
            // The router looks at the sink too.
            _ = _sink.Status;
            bool wasWoken = _wake.WaitOne(0);
            if (!wasWoken && _time.GetUtcNow() < _nextStep)
                return;
            var wait = _pump.Step(wasWoken);
            _nextStep = wait == Timeout.InfiniteTimeSpan ? DateTimeOffset.MaxValue : _time.GetUtcNow() + wait;
            _steps++;
        });
}
