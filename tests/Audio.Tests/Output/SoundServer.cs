using System.Diagnostics;
using SDL;

namespace Footlight.Audio.Tests;

/// <summary>A PulseAudio server that this process alone plays to, so that a test can stop it and change its devices.</summary>
internal sealed class SoundServer : IDisposable
{
    public static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(1);
    private readonly TempFolder _folder = new();
    private Tool? _daemon;

    public SoundServer()
    {
        // Native libraries do not see a variable that .NET sets.
        SDL3.SDL_setenv_unsafe("PULSE_SERVER", Address, 1);
        SDL3.SDL_SetHintWithPriority(SDL3.SDL_HINT_AUDIO_DRIVER, "pulseaudio", SDL_HintPriority.SDL_HINT_OVERRIDE);
    }

    private string Address => $"unix:{_folder.File("socket")}";

    public static void Await(Func<bool> condition) => Assert.That(condition, Is.True.After((int)HangLimit.TotalMilliseconds, 10));

    /// <summary>Starts the server with one device, "speakers".</summary>
    public void Start()
    {
        _daemon = new Tool("pulseaudio",
            ["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "-L", $"module-null-sink {Device("speakers", Signal.Rate)}",
                "-L", $"module-native-protocol-unix auth-anonymous=1 socket={_folder.File("socket")}"],
            new Dictionary<string, string?> { ["XDG_RUNTIME_DIR"] = _folder.Path, ["HOME"] = _folder.Path, ["DBUS_SESSION_BUS_ADDRESS"] = "disabled:" });
        Await(() => File.Exists(_folder.File("socket")));
    }

    public void Stop()
    {
        _daemon?.Dispose();
        _daemon = null;
        File.Delete(_folder.File("socket"));
    }

    /// <summary>Adds a device, and returns what unplugs it.</summary>
    public Action Plug(string name, int rate = Signal.Rate)
    {
        string module = Control("load-module", "module-null-sink", Device(name, rate)).Trim();
        return () => Control("unload-module", module);
    }

    public string Control(params string[] arguments) => Tool.Run("pactl", ["-s", Address, .. arguments]).Output;

    /// <summary>Listens to a device until it plays a steady level.</summary>
    public void AwaitLevel(string device, float level)
    {
        string[] arguments = ["-s", Address, "-d", $"{device}.monitor", "--format=float32le", "--channels=1", "--latency-msec=10"];
        using var recorder = Process.Start(new ProcessStartInfo("parec", arguments) { RedirectStandardOutput = true })!;
        using var samples = new BinaryReader(recorder.StandardOutput.BaseStream);
        var clock = Stopwatch.StartNew();
        int steady = 0;
        while (steady < 100 && clock.Elapsed < HangLimit)
            steady = Math.Abs(samples.ReadSingle() - level) < 0.002 ? steady + 1 : 0;
        recorder.Kill();
        Assert.That(steady, Is.EqualTo(100), $"{device} never played {level}.");
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }

    private static string Device(string name, int rate) => $"sink_name={name} rate={rate} format=float32le norewinds=1 sink_properties=device.description={name}";
}
