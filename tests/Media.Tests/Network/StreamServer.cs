using System.Text;
using System.Text.RegularExpressions;

namespace Footlight.Media.Tests;

/// <summary>An answer: its status and any further header lines, and its body.</summary>
internal sealed record Reply(string Head, byte[]? Body = null)
{
    public static Reply Text(string text) => new("200 OK", Encoding.UTF8.GetBytes(text));
}

/// <summary>Serves a folder over kept connections, as a CDN does.</summary>
internal sealed class StreamServer(string folder) : LoopbackServer
{
    private int _connections;

    /// <summary>Given a file's name and the whole request, it may answer in place of the folder.</summary>
    public Func<string, string, Reply?>? Intercept { get; set; }

    /// <summary>The speed of the link that <see cref="Open"/> uses, on fake time. Null for no limit.</summary>
    public double? BitsPerSecond { get; set; }

    public TimeProvider Time { get; set; } = TimeProvider.System;

    public bool IgnoresRanges { get; init; }

    public int Connections => _connections;

    public List<string> Names => [.. Requests.Select(NameIn)];

    public static StreamServer Beside(string file) => new(Path.GetDirectoryName(file)!);

    public string UrlOf(string file) => $"http://127.0.0.1:{Port}/{Path.GetFileName(file)}";

    public PlayerRig Open(string file, Action<MediaPlayer>? configure = null)
    {
        var client = BitsPerSecond is null ? null : new HttpClient(new SlowLink(() => BitsPerSecond.Value, () => Time));
        return PlayerRig.OpenStream(new MediaSource(UrlOf(file)) { HttpClient = client }, rig =>
        {
            Time = rig.Time;
            configure?.Invoke(rig.Player);
        });
    }

    protected override async Task ServeAsync(Stream connection, CancellationToken stop)
    {
        Interlocked.Increment(ref _connections);
        while (true)
        {
            var request = await ReadRequestAsync(connection, stop);
            var reply = Intercept?.Invoke(NameIn(request), request) ?? ReadFile(request);
            var body = reply.Body ?? [];
            await connection.WriteAsync(
                Encoding.UTF8.GetBytes($"HTTP/1.1 {reply.Head}\r\nContent-Length: {body.Length}\r\n\r\n"),
                stop
            );
            await connection.WriteAsync(body, stop);
        }
    }

    private static string NameIn(string request) => Path.GetFileName(request.Split(' ', '?')[1]);

    private Reply ReadFile(string request)
    {
        var path = Path.Combine(folder, NameIn(request));
        if (!File.Exists(path))
            return new Reply("404 Not Found");
        var bytes = File.ReadAllBytes(path);
        if (
            IgnoresRanges
            || Regex.Match(request, @"Range: bytes=(\d+)-(\d*)") is not { Success: true, Groups: var range }
        )
            return new Reply("200 OK", bytes);
        var first = int.Parse(range[1].Value, null);
        var last = int.TryParse(range[2].Value, out var stated) ? Math.Min(stated, bytes.Length - 1) : bytes.Length - 1;
        return new Reply(
            $"206 Partial Content\r\nContent-Range: bytes {first}-{last}/{bytes.Length}",
            bytes[first..(last + 1)]
        );
    }
}
