using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Footlight.Media.Tests;

/// <summary>Accepts connections on loopback, for a protocol whose requests are lines ending in a blank one.</summary>
internal abstract class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();

    protected LoopbackServer()
    {
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    protected abstract Task ServeAsync(Stream connection, CancellationToken stop);

    protected async Task<string> ReadRequestAsync(Stream connection, CancellationToken stop)
    {
        List<byte> bytes = [];
        for (var next = new byte[1]; bytes is not [.., 13, 10, 13, 10]; bytes.Add(next[0]))
            await connection.ReadExactlyAsync(next, stop);
        var request = Encoding.UTF8.GetString([.. bytes]);
        Requests.Enqueue(request);
        return request;
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync(_stop.Token);
            client.NoDelay = true;
            _ = Task.Run(() => ServeAsync(client.GetStream(), _stop.Token))
                .ContinueWith(_ => client.Dispose(), TaskScheduler.Default);
        }
    }
}
