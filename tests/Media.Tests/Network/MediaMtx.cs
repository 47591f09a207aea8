using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Footlight.Media.Tests;

/// <summary>MediaMTX on loopback, with a camera that publishes numbered frames and a tone to its path "cam".</summary>
internal sealed class MediaMtx : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, int> _ports = [];
    private readonly Tool _server;
    private readonly Tool _camera;

    public MediaMtx()
    {
        Programs.Require("mediamtx");
        foreach (var scheme in (string[])["rtsp", "rtsps", "rtmp", "rtmps", "srt"])
            _ports[scheme] = Programs.FreePort();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Trust.CustomTrustStore.Add(certificate);
        File.WriteAllText(_folder.File("key"), key.ExportECPrivateKeyPem());
        File.WriteAllText(_folder.File("crt"), certificate.ExportCertificatePem());
        File.WriteAllText(_folder.File("config.yml"), Configuration());

        _server = new Tool("mediamtx", [_folder.File("config.yml")]);
        Programs.AwaitPort(_ports["rtmps"]);
        var clip = Clips.Make("camera.mkv", $"{Clips.Numbered(4)} {Clips.Tone(4)} {Clips.H264} -g 5 -bf 0 -c:a aac");
        string[] input = ["-v", "error", "-re", "-stream_loop", "-1", "-i", clip];
        _camera = new Tool("ffmpeg", [.. input, "-c", "copy", "-f", "rtsp", "-rtsp_transport", "tcp", Url("rtsp")]);
        Programs.Await(IsPublished);
    }

    /// <summary>Trusts this server's certificate, and no other.</summary>
    public X509ChainPolicy Trust { get; } =
        new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };

    public string Url(string scheme) =>
        $"{scheme}://127.0.0.1:{_ports[scheme]}{(scheme == "srt" ? "?streamid=read:cam" : "/cam")}";

    public void Dispose()
    {
        _camera.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }

    private bool IsPublished()
    {
        using var client = new TcpClient("127.0.0.1", _ports["rtsp"]);
        using var writer = new StreamWriter(client.GetStream()) { AutoFlush = true };
        using var reader = new StreamReader(client.GetStream());
        writer.Write($"DESCRIBE {Url("rtsp")} RTSP/1.0\r\nCSeq: 1\r\n\r\n");
        return reader.ReadLine() == "RTSP/1.0 200 OK";
    }

    private string Configuration() =>
        $"""
            logLevel: error
            hls: false
            webrtc: false
            rtspTransports: [tcp]
            rtspEncryption: optional
            rtspAddress: 127.0.0.1:{_ports["rtsp"]}
            rtspsAddress: 127.0.0.1:{_ports["rtsps"]}
            rtspServerKey: {_folder.File("key")}
            rtspServerCert: {_folder.File("crt")}
            rtmpEncryption: optional
            rtmpAddress: 127.0.0.1:{_ports["rtmp"]}
            rtmpsAddress: 127.0.0.1:{_ports["rtmps"]}
            rtmpServerKey: {_folder.File("key")}
            rtmpServerCert: {_folder.File("crt")}
            srtAddress: 127.0.0.1:{_ports["srt"]}
            paths:
              cam:
            """;
}
