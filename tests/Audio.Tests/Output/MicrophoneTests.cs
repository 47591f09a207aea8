using System.Runtime.InteropServices;
using static Footlight.Audio.Tests.SoundServer;

namespace Footlight.Audio.Tests;

/// <summary>Each microphone here is the monitor of a null sink, under a name of its own.</summary>
[Platform("Linux")]
public class MicrophoneTests
{
    private PulseAudioServer _server = null!;
    private Action _unplugDesk = null!;

    [SetUp]
    public void StartServer()
    {
        _server = new PulseAudioServer();
        _server.Start();
        _server.Plug("booth", rate: 44100);
        _unplugDesk = _server.PlugMicrophone("desk", hears: "speakers");
        _server.PlugMicrophone("headset", hears: "booth");
        _server.Control("set-default-source", "desk");
        Await(() => Microphone.All.Count == 3);
    }

    [TearDown]
    public void StopServer()
    {
        foreach (var microphone in Microphone.All)
            microphone.Stop();
        Await(() => _server.Recordings == 0);
        _server.Dispose();
    }

    [Test]
    public void The_default_one_records_a_tone_a_buffer_at_a_time_and_closes_when_stopped()
    {
        var mixer = new SoundMixer();
        using var output = new SoundOutput(mixer);
        using var tone = mixer.Effect(Signal.Tone(440, 1)).Start(isLooped: true);
        var microphone = Microphone.Default!;
        byte[] buffer = new byte[microphone.GetSampleSizeInBytes(microphone.BufferDuration)];
        using var heard = new ManualResetEventSlim();
        int shortBuffers = 0;
        void Listen(object? sender, EventArgs e)
        {
            shortBuffers += microphone.GetData(buffer) < buffer.Length ? 1 : 0;
            float[] samples = ToFloats(buffer);
            if (Math.Abs(Measure.Level(samples)) < 0.1 && Math.Abs(Measure.Frequency(samples) - 440) < 1)
                heard.Set();
        }
        microphone.BufferReady += Listen;
        microphone.Start();
        Assert.That(heard.Wait(HangLimit));
        microphone.Stop();
        microphone.BufferReady -= Listen;
        Await(() => _server.Recordings == 0);
        Assert.That((microphone.State, shortBuffers), Is.EqualTo((MicrophoneState.Stopped, 0)));
    }

    [Test]
    public void Two_record_at_once_and_each_hears_its_own_device()
    {
        using var hum = new Hum(0.25f);
        using var other = new Hum(0.5f);
        other.Output.Device = AudioDevice.GetDevices().Single(device => device.Name == "booth");
        Named("desk").Start();
        Named("headset").Start();
        AwaitLevel(Named("desk"), 0.25f);
        AwaitLevel(Named("headset"), 0.5f);
    }

    [Test]
    public void One_that_is_unplugged_stops_and_never_falls_back_to_another()
    {
        var microphone = Named("desk");
        using var gone = new ManualResetEventSlim();
        void Note(object? sender, EventArgs e) => gone.Set();
        microphone.Disconnected += Note;
        microphone.Start();
        _unplugDesk();
        Assert.That(gone.Wait(HangLimit));
        microphone.Disconnected -= Note;
        Assert.That((microphone.State, _server.Recordings), Is.EqualTo((MicrophoneState.Stopped, 0)));
        Assert.That(microphone.Start, Throws.TypeOf<NoMicrophoneConnectedException>().With.Message.Contains("desk"));
    }

    [Test]
    public void A_crash_of_the_server_stops_it_and_it_can_start_again_afterwards()
    {
        var microphone = Named("desk");
        microphone.Start();
        _server.Stop();
        Await(() => microphone.State == MicrophoneState.Stopped && Microphone.Default is null);
        _server.Start();
        _server.PlugMicrophone("desk", hears: "speakers");
        using var hum = new Hum(0.25f);
        microphone.Start();
        AwaitLevel(microphone, 0.25f);
    }

    internal static Microphone Named(string name) => Microphone.All.Single(microphone => microphone.Name == name);

    private static float[] ToFloats(byte[] bytes) =>
        [.. MemoryMarshal.Cast<byte, short>(bytes.AsSpan()).ToArray().Select(sample => sample / 32768f)];

    internal static void AwaitLevel(Microphone microphone, float level)
    {
        byte[] buffer = new byte[1 << 16];
        Await(() =>
            microphone.GetData(buffer) is > 200 and var count
            && ToFloats(buffer[..count]).All(sample => Math.Abs(sample - level) < 0.01)
        );
    }
}
