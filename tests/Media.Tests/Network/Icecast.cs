using System.Net;

namespace Footlight.Media.Tests;

/// <summary>Icecast on loopback, with one mount, "radio".</summary>
internal sealed class Icecast : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Programs.FreePort();
    private readonly HttpClient _client;
    private readonly Tool _server;

    public Icecast()
    {
        Programs.Require("icecast2");
        // It will not run as root.
        var owner = Environment.IsPrivilegedProcess
            ? "<changeowner><user>nobody</user><group>nogroup</group></changeowner>"
            : "";
        var configuration = $"""
            <icecast>
              <hostname>127.0.0.1</hostname>
              <listen-socket><port>{_port}</port><bind-address>127.0.0.1</bind-address></listen-socket>
              <authentication>
                <source-password>pw</source-password><admin-user>admin</admin-user><admin-password>pw</admin-password>
              </authentication>
              <paths><webroot>/usr/share/icecast2/web</webroot><adminroot>/usr/share/icecast2/admin</adminroot></paths>
              <logging><errorlog>-</errorlog><accesslog>-</accesslog></logging>
              <security><chroot>0</chroot>{owner}</security>
            </icecast>
            """;
        File.WriteAllText(_folder.File("icecast.xml"), configuration);
        _server = new Tool("icecast2", ["-c", _folder.File("icecast.xml")]);
        _client = new HttpClient(new SocketsHttpHandler { Credentials = new NetworkCredential("admin", "pw") });
        Programs.AwaitPort(_port);
    }

    public string Url => $"http://127.0.0.1:{_port}/";

    public string SourceUrl => $"icecast://source:pw@127.0.0.1:{_port}/radio";

    public string Ask(string path) => _client.GetStringAsync(new Uri(Url + path)).Result;

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }
}
