using System.Diagnostics;
using System.Net.Sockets;
using System.Text.Json;

namespace Footlight.Benchmarks;

/// <summary>
/// A running, paused mpv, driven over its JSON socket. Like the player that it is measured against, it has no window.
/// </summary>
internal sealed class Mpv : IDisposable
{
    private readonly string _socketPath = Path.Combine(Path.GetTempPath(), $"footlight-mpv-{Environment.ProcessId}");
    private readonly Process _process;
    private readonly StreamReader _events;
    private readonly StreamWriter _commands;

    public Mpv(params string[] options)
    {
        _process = Process.Start(
            "mpv",
            [
                "--no-config",
                "--really-quiet",
                "--idle",
                "--pause",
                "--vo=null",
                $"--input-ipc-server={_socketPath}",
                .. options,
            ]
        );
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        while (!File.Exists(_socketPath) && !_process.WaitForExit(50))
            continue;
        socket.Connect(new UnixDomainSocketEndPoint(_socketPath));
        var stream = new NetworkStream(socket, ownsSocket: true);
        _events = new StreamReader(stream);
        _commands = new StreamWriter(stream) { AutoFlush = true };
    }

    public void Open(string path) => Run("playback-restart", "loadfile", path);

    public void Close() => Run("idle", "stop");

    public void Seek(double seconds, string kind = "absolute+exact") =>
        Run("playback-restart", "seek", $"{seconds}", kind);

    public void StepBack() => Run("playback-restart", "frame-back-step");

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
        _events.Dispose();
        File.Delete(_socketPath);
    }

    private void Run(string awaitedEvent, params string[] command)
    {
        _commands.WriteLine(JsonSerializer.Serialize(new { command }));
        while (
            !(_events.ReadLine() ?? throw new IOException("mpv has exited.")).Contains(
                $"\"event\":\"{awaitedEvent}\"",
                StringComparison.Ordinal
            )
        )
            continue;
    }
}
