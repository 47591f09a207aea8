using System.Text.Json;

namespace Footlight.Audio.Tests;

/// <summary>PipeWire and WirePlumber, without the PulseAudio protocol.</summary>
internal sealed class PipeWireServer : SoundServer
{
    public PipeWireServer()
    {
        Write(
            "pipewire/pipewire.conf.d/speakers.conf",
            """
            # As on a real machine: in a virtual one PipeWire would allow no short period.
            context.properties = { vm.overrides = { default.clock.min-quantum = 32 } }
            context.objects = [{
                factory = adapter
                args = {
                    factory.name = support.null-audio-sink
                    node.name = speakers
                    node.description = speakers
                    media.class = Audio/Sink
                    audio.position = [ FL FR ]
                }
            }]
            """
        );
        // The machine's own cards and cameras are left alone, by WirePlumber 0.4 and by 0.5.
        Write(
            "wireplumber/main.lua.d/51-alone.lua",
            "alsa_monitor.enabled = false\nv4l2_monitor.enabled = false\nlibcamera_monitor.enabled = false"
        );
        Write(
            "wireplumber/bluetooth.lua.d/51-alone.lua",
            "bluez_monitor.enabled = false\nbluez_monitor.properties['with-logind'] = false"
        );
        Write("wireplumber/main.lua.d/51-no-bus.lua", "default_access.properties['enable-flatpak-portal'] = false");
        Write(
            "wireplumber/wireplumber.conf.d/alone.conf",
            """
            wireplumber.profiles = {
                main = { hardware.audio = disabled, hardware.bluetooth = disabled, hardware.video-capture = disabled }
            }
            """
        );
    }

    public override string[] Streams
    {
        get
        {
            // What changes while it dumps follows as further arrays.
            var reader = new Utf8JsonReader(Run("pw-dump").Bytes, new JsonReaderOptions { AllowMultipleValues = true });
            return
            [
                .. from item in JsonElement.ParseValue(ref reader).EnumerateArray()
                where item.GetProperty("type").GetString() == "PipeWire:Interface:Node"
                let properties = item.GetProperty("info").GetProperty("props")
                where
                    properties.TryGetProperty("media.class", out var kind) && kind.GetString() == "Stream/Output/Audio"
                select properties.GetProperty("object.serial").ToString(),
            ];
        }
    }

    public override void Start()
    {
        StartDaemon("pipewire");
        Await(() => Run("pw-cli", "info", "0").ExitCode == 0);
        StartDaemon("wireplumber");
        Await(() =>
            Run("pw-metadata", "0", "default.audio.sink").Output.Contains("speakers", StringComparison.Ordinal)
        );
    }

    /// <summary>Adds a recording device that is the speakers' monitor.</summary>
    public void PlugMicrophone(string name) =>
        StartDaemon(
            "pw-loopback",
            "--capture-props=stream.capture.sink=true node.target=speakers",
            $"--playback-props=media.class=Audio/Source node.name={name} node.description={name}"
        );

    public override Recorder Record(string device = "speakers") =>
        new(
            "pw-record",
            [
                "--target",
                device,
                "-P",
                "{ stream.capture.sink = true }",
                "--format",
                "f32",
                "--channels",
                "2",
                "--rate",
                "48000",
                "-",
            ]
        );

    private void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder.File(name))!);
        File.WriteAllText(Folder.File(name), text);
    }
}
