namespace Footlight.Audio.Tests;

internal sealed class PulseAudioServer : SoundServer
{
    public override string[] Streams =>
        [
            .. Control("list", "short", "sink-inputs")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split('\t')[0]),
        ];

    /// <summary>How many streams of apps are recording.</summary>
    public int Recordings => Control("list", "short", "source-outputs").AsSpan().Count("protocol-native");

    public override void Start()
    {
        StartDaemon(
            "pulseaudio",
            "-n",
            "--daemonize=no",
            "--exit-idle-time=-1",
            "--use-pid-file=no",
            "-L",
            $"module-null-sink {Device("speakers", Signal.Rate)}",
            "-L",
            $"module-native-protocol-unix auth-anonymous=1 socket={Folder.File("pulse-socket")}"
        );
        Await(() => Run("pactl", "info").ExitCode == 0);
    }

    public override Recorder Record(string device = "speakers") =>
        new(
            "parec",
            ["-d", $"{device}.monitor", "--format=float32le", "--channels=2", "--rate=48000", "--latency-msec=10"]
        );

    /// <summary>Adds a device, and returns what unplugs it.</summary>
    public Action Plug(string name, int rate = Signal.Rate)
    {
        string module = Control("load-module", "module-null-sink", Device(name, rate)).Trim();
        return () => Control("unload-module", module);
    }

    /// <summary>Adds a recording device that is a sink's monitor, and returns what unplugs it.</summary>
    public Action PlugMicrophone(string name, string hears)
    {
        string options = $"master={hears}.monitor source_name={name} source_properties=device.description={name}";
        string module = Control("load-module", "module-remap-source", options).Trim();
        return () => Control("unload-module", module);
    }

    public string Control(params string[] arguments) => Run("pactl", arguments).Output;

    private static string Device(string name, int rate) =>
        $"sink_name={name} rate={rate} format=float32le norewinds=1 sink_properties=device.description={name}";
}
