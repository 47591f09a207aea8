using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Footlight.Media.Tests;

public class HttpHabitTests
{
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5351", Justification = "Digest uses it.")]
    private static string Md5(params string[] parts) =>
        Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(string.Join(':', parts))));

    [Test]
    public void Digest_never_shows_the_password()
    {
        using var server = StreamServer.Beside(Streams.Hls());
        server.Intercept = (name, request) =>
        {
            string Said(string key) => Regex.Match(request, $"[ ,]{key}=\"?([^\",\\s]*)").Groups[1].Value;
            var expected = Md5(Md5("u:r:p@ss"), "n", Said("nc"), Said("cnonce"), "auth", Md5($"GET:/{name}"));
            const string Challenge =
                "WWW-Authenticate: Basic realm=\"r\"\r\nWWW-Authenticate: Digest realm=\"r\", nonce=\"n\", qop=\"auth\"";
            return Said("response") == expected ? null : new Reply($"401 Unauthorized\r\n{Challenge}");
        };
        using var rig = PlayerRig.Open(server.UrlOf("list.m3u8").Replace("//", "//u:p%40ss@"));
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 100)));
        Assert.That(server.Requests, Has.None.Contains("Basic"));
    }

    [Test]
    public void Basic_is_sent_only_once_it_is_asked_for()
    {
        using var server = StreamServer.Beside(Clips.Standard);
        server.Intercept = (_, request) =>
            request.Contains("Basic dTpw") ? null : new Reply("401 Unauthorized\r\nWWW-Authenticate: Basic");
        using var rig = PlayerRig.Open(server.UrlOf(Clips.Standard).Replace("//", "//u:p@"));
        Assert.That(rig.Failure, Is.Null);
        Assert.That(server.Requests.First(), Does.Not.Contain("Authorization"));
    }

    [Test]
    public void An_apps_client_takes_no_cookie_along_a_redirect_to_another_origin()
    {
        using var other = StreamServer.Beside(Clips.Standard);
        using var home = StreamServer.Beside(Clips.Standard);
        home.Intercept = (_, _) => new Reply($"302 Found\r\nLocation: {other.UrlOf(Clips.Standard)}");
        using var client = new HttpClient();
        using var rig = PlayerRig.Open(
            new MediaSource(home.UrlOf("a")) { HttpClient = client, RequestHeaders = { ["Cookie"] = "secret" } }
        );
        Assert.That(rig.Failure, Is.Null);
        Assert.That(home.Requests, Has.All.Contains("secret"));
        Assert.That(other.Requests, Has.None.Contains("secret"));
    }

    [Test]
    public void Compressed_answers_play()
    {
        var list = Streams.Hls();
        using var server = StreamServer.Beside(list);
        server.Intercept = (name, _) =>
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
                gzip.Write(File.ReadAllBytes(list.Replace("list.m3u8", name)));
            return new Reply("200 OK\r\nContent-Encoding: gzip", packed.ToArray());
        };
        using var rig = server.Open(list);
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 100)));
    }

    [TestCase("a.m3u", "#EXTM3U\r\n#EXTINF:-1,Station\r\ngone.mp4\r\nstandard.mp4\r\n")]
    [TestCase("a.m3u", "standard.mp4")]
    [TestCase("listen", "[playlist]\nNumberOfEntries=2\nFile1=gone\nTitle1=A\nFile2=standard.mp4\n")]
    public void The_first_address_of_a_list_that_answers_plays(string list, string text)
    {
        using var server = StreamServer.Beside(Clips.Standard);
        server.Intercept = (name, _) => name == list ? Reply.Text(text) : null;
        using var rig = server.Open(list);
        Assert.That(rig.Player.NaturalDuration.TotalSeconds, Is.EqualTo(4), rig.Failure?.Message);
    }

    [TestCase("a.m3u", MediaFailureReason.LimitExceeded)]
    [TestCase("file://{0}", MediaFailureReason.UnsupportedSource)]
    [TestCase("rtsp://127.0.0.1:{1}/a", MediaFailureReason.UnsupportedSource)]
    public void A_remote_list_may_not_name_itself_a_file_or_a_camera(string entry, MediaFailureReason reason)
    {
        using var camera = new RtspServer();
        using var server = StreamServer.Beside(Clips.Standard);
        server.Intercept = (_, _) => Reply.Text(string.Format(null, entry, Clips.Standard, camera.Port));
        using var rig = server.Open("a.m3u");
        Assert.That((rig.Failure?.Reason, camera.Requests.Count), Is.EqualTo((reason, 0)));
    }

    [Test]
    public void With_no_ranges_it_starts_long_before_the_download_ends_and_can_still_seek(
        [Values("ogg", "ts", "mp3")] string format
    )
    {
        var clip = Clips.Make(
            $"long.{format}",
            $"{Clips.Sound("0.5*sin(2*PI*if(lt(t,50),440,880)*t)+0.1*random(0)", 60)} -b:a 192k"
        );
        using var server = new StreamServer(Path.GetDirectoryName(clip)!) { IgnoresRanges = true };
        server.BitsPerSecond = new FileInfo(clip).Length * 8 / 8.0;
        using var rig = server.Open(clip);
        rig.RunUntil(() => rig.Player.CurrentState == MediaElementState.Playing);
        Assert.That((rig.Time.GetUtcNow() - rig.Time.Start).TotalSeconds, Is.LessThan(1.5));
        rig.Player.Position = TimeSpan.FromSeconds(58);
        rig.Settle();
        rig.Sink.Forget();
        rig.RunToEnd(stepMilliseconds: 50);
        Assert.That(rig.Sink.Left.Length / 48_000.0, Is.EqualTo(2).Within(0.1));
        Assert.That(server.Requests, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_server_that_answers_the_first_range_with_200_is_still_sought_by_ranges()
    {
        var clip = Clips.Make("long.wav", Clips.Tone(60));
        using var server = StreamServer.Beside(clip);
        server.Intercept = (_, request) =>
            request.Contains("bytes=0-") ? new Reply("200 OK\r\nAccept-Ranges: bytes", File.ReadAllBytes(clip)) : null;
        using var rig = server.Open(clip);
        rig.Seek(58);
        Assert.That(server.Requests.Last(), Does.Match(@"bytes=11\d{6}-"));
    }
}
