using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace Footlight.Media;

/// <summary>
/// A verified TLS connection to an rtsps: or rtmps: server, offered as one plain connection on loopback.
/// </summary>
internal sealed class TlsTunnel : IDisposable
{
    private const int RtspsPort = 322;
    private const int RtmpsPort = 443;

    private readonly Uri _address;
    private readonly TcpClient _server = new() { NoDelay = true };
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly SslStream? _secure;
    private volatile MediaException? _failure;

    /// <summary>Connects, and verifies the server's certificate.</summary>
    public TlsTunnel(Uri address, NetworkOptions network, CancellationToken closing)
    {
        _address = address;
        using var timeout = new CancellationTokenSource(network.Timeout, network.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(closing, timeout.Token);
        try
        {
            var usualPort = address.Scheme == "rtsps" ? RtspsPort : RtmpsPort;
            var port = address.Port > 0 ? address.Port : usualPort;
            _server.ConnectAsync(address.IdnHost, port, either.Token).AsTask().GetAwaiter().GetResult();
            _secure = new SslStream(_server.GetStream());
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = address.IdnHost,
                CertificateChainPolicy = network.Trust,
            };
            _secure.AuthenticateAsClientAsync(options, either.Token).GetAwaiter().GetResult();
            _listener.Start(backlog: 1);
        }
        catch (Exception e)
            when (e is IOException or SocketException or AuthenticationException or OperationCanceledException)
        {
            Dispose();
            closing.ThrowIfCancellationRequested();
            throw NetworkErrors.Explain(address, e, network.Timeout);
        }
        Entrance = (IPEndPoint)_listener.LocalEndpoint;
        // Threads of its own, since a busy app's thread pool would add to the picture's delay.
        Start(Serve);
    }

    public IPEndPoint Entrance { get; }

    public MediaException? Failure => _failure;

    public void Dispose()
    {
        _listener.Dispose();
        _server.Dispose();
        _secure?.Dispose();
    }

    private void Start(Action work)
    {
        void Run()
        {
            try
            {
                work();
            }
            catch (Exception e) when (e is IOException or SocketException or InvalidOperationException)
            {
                // Either end has gone. Closing the other is how it learns of that.
            }
            _server.Dispose();
        }

        new Thread(Run) { Name = "Footlight TLS", IsBackground = true }.Start();
    }

    private void Serve()
    {
        using var client = _listener.AcceptTcpClient();
        _listener.Dispose();
        client.NoDelay = true;
        var plain = client.GetStream();
        Start(() => plain.CopyTo(_secure!));
        var buffer = new byte[32 * 1024];
        while (_secure!.Read(buffer) is > 0 and var count)
        {
            // FFmpeg would follow it by itself, around the tunnel.
            if (buffer.AsSpan(0, count).StartsWith("RTSP/1.0 3"u8))
            {
                const string Cause = "The server redirects, which is not followed over TLS. Use the address it names.";
                _failure = NetworkErrors.About(_address, MediaFailureReason.Network, Cause);
                return;
            }
            plain.Write(buffer, 0, count);
        }
    }
}
