using NAudio.Wave;
using static Footlight.Audio.Tests.SoundServer;

namespace Footlight.Audio.Tests;

[Platform("Linux")]
public class DeviceTests
{
    private SoundServer _server = null!;

    [OneTimeSetUp]
    public void StartServer()
    {
        _server = new SoundServer();
        _server.Start();
    }

    [OneTimeTearDown]
    public void StopServer() => _server.Dispose();

    [Test]
    public void A_player_has_a_long_period_until_an_effect_needs_a_short_one_and_keeps_its_queue()
    {
        using var player = AudioOutput.OpenPlayerSink(null);
        player.Write(new float[9600]);
        int alone = player.PeriodFrames;

        using var effects = AudioOutput.OpenEffectSink(null, sampleRate: null);
        // The server negotiates periods of its own, near those asked for.
        Assert.That(alone, Is.GreaterThan(2 * effects.PeriodFrames));
        Assert.That((player.PeriodFrames, player.HasDevice, player.QueuedFrames), Is.EqualTo((effects.PeriodFrames, true, 4800)));
    }

    // The default output stays open for good, and so does its short period.
    [Test, DependsOnTest(nameof(A_player_has_a_long_period_until_an_effect_needs_a_short_one_and_keeps_its_queue))]
    public void An_effect_plays_with_no_set_up_at_the_master_volume()
    {
        using var effect = new SoundEffect(Wav.Shorts(16384), Signal.Rate, AudioChannels.Mono);
        effect.Start(isLooped: true);
        _server.AwaitLevel("speakers", 0.5f);
        SoundEffect.MasterVolume = 0.5f;
        _server.AwaitLevel("speakers", 0.25f);
    }

    [Test]
    public void A_sink_holds_its_queue_while_paused_and_applies_its_gain_to_it()
    {
        using var sink = AudioOutput.OpenPlayerSink(null);
        sink.Write(Signal.Constant(0.5f, 2 * 60 * sink.SampleRate));
        _server.AwaitLevel("speakers", 0);
        Assert.That((sink.SampleRate, sink.QueuedFrames), Is.EqualTo((Signal.Rate, 60 * Signal.Rate)));
        (sink.Gain, sink.IsPaused) = (0.2f, false);
        _server.AwaitLevel("speakers", 0.1f);
        sink.Flush();
        Assert.That(sink.QueuedFrames, Is.Zero);
    }

    [Test]
    public void Sound_follows_the_default_device()
    {
        using var output = Hum(0.3f);
        _server.AwaitLevel("speakers", 0.3f);
        var unplug = _server.Plug("headphones", rate: 44100);
        _server.Control("set-default-sink", "headphones");
        _server.AwaitLevel("headphones", 0.3f);
        unplug();
        _server.AwaitLevel("speakers", 0.3f);
    }

    [Test]
    public void A_sink_that_is_moved_with_the_default_device_reports_the_new_one_s_period()
    {
        using var sink = AudioOutput.OpenEffectSink(null, Signal.Rate);
        int before = sink.PeriodFrames;
        var unplug = _server.Plug("studio", rate: 96000);
        Await(() => AudioDevice.GetDevices().Count == 2);
        // Held open, so that it keeps its own rate, at which a period is half as long.
        using var other = AudioOutput.OpenEffectSink(AudioDevice.GetDevices()[1], sampleRate: null);
        _server.Control("set-default-sink", "studio");
        Await(() => sink.PeriodFrames != before);
        unplug();
        Await(() => sink.PeriodFrames == before);
    }

    [Test]
    public void The_volume_mixer_shows_the_app_s_name()
    {
        using var sink = AudioOutput.OpenPlayerSink(null);
        Assert.That(_server.Control("list", "sink-inputs"), Does.Contain($"application.name = \"{AppDomain.CurrentDomain.FriendlyName}\""));
    }

    [Test]
    public void A_chosen_device_is_used_whenever_it_is_there()
    {
        using var output = Hum(0.4f);
        var unplug = _server.Plug("usb");
        Await(() => AudioDevice.GetDevices().Select(device => device.Name).SequenceEqual(["speakers", "usb"]));
        output.Device = AudioDevice.GetDevices()[1];
        _server.AwaitLevel("usb", 0.4f);
        unplug();
        _server.AwaitLevel("speakers", 0.4f);
        unplug = _server.Plug("usb");
        _server.AwaitLevel("usb", 0.4f);
        unplug();
    }

    [Test]
    public async Task Sound_runs_on_silently_without_a_server_and_comes_back_with_it()
    {
        using var output = Hum(0.6f);
        _server.AwaitLevel("speakers", 0.6f);
        _server.Stop();
        Await(() => !output.HasDevice);
        Assert.That(AudioDevice.GetDevices(), Is.Empty);
        using var silent = new SoundOutput(new ArraySource(new float[4800]));
        await silent.Completion.WaitAsync(HangLimit);
        Assert.That(silent.Position, Is.EqualTo(TimeSpan.FromMilliseconds(100)));

        _server.Start();
        _server.AwaitLevel("speakers", 0.6f);
    }

    [Test]
    public async Task A_source_at_another_rate_is_played_to_its_very_end()
    {
        using var output = new SoundOutput(new ArraySource(new float[2205], rate: 22050));
        await output.Completion.WaitAsync(HangLimit);
        Assert.That(output.Position, Is.EqualTo(TimeSpan.FromMilliseconds(100)));
    }

    [Test]
    public void A_source_that_throws_fails_the_output_and_not_the_process()
    {
        using var output = new SoundOutput(new BrokenSource());
        Assert.That(() => output.Completion.Wait(HangLimit), Throws.InnerException.TypeOf<InvalidDataException>());
    }

    private static SoundOutput Hum(float level)
    {
        var mixer = new SoundMixer();
        var output = new SoundOutput(mixer);
        mixer.Effect([level]).Start(isLooped: true);
        return output;
    }

    private sealed class BrokenSource : ISampleProvider
    {
        public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(Signal.Rate, 2);

        public int Read(Span<float> buffer) => throw new InvalidDataException();
    }
}

[Platform(Exclude = "Linux")]
public class SystemDeviceTests
{
    [Test]
    public void A_silent_effect_plays_to_its_end_on_whatever_device_there_is()
    {
        using var effect = new SoundEffect(new byte[9600], Signal.Rate, AudioChannels.Mono);
        var sound = effect.Start();
        Await(() => sound.State == SoundState.Stopped);
        Assert.That(SoundOutput.Default.HasDevice, Is.EqualTo(AudioDevice.GetDevices().Count > 0));
    }
}
