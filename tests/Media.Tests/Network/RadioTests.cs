using System.Text;

namespace Footlight.Media.Tests;

public class RadioTests
{
    [TestCase("ICY 200 OK")]
    [TestCase("HTTP/1.0 200 OK")]
    public void A_song_is_named_when_it_is_heard_and_its_title_is_not(string status)
    {
        using var server = new Station(status);
        using var rig = PlayerRig.Open($"http://127.0.0.1:{server.Port}/");
        Assert.That(rig.Player.MediaInfo?.StationName, Is.EqualTo("Café FM"), rig.Failure?.Message);
        Dictionary<string, double> begun = [];
        rig.RunToEnd(() => begun.TryAdd(rig.Player.StreamTitle ?? "", rig.Seconds));
        Assert.That(begun.Keys, Is.EqualTo(["It's 0; é", "It's 1; é"]));
        Assert.That(begun["It's 1; é"], Is.EqualTo(2.5).Within(0.1));
        Streams.AssertToneIsWhole(rig, 4.03);
    }

    [TestCase("mp3", "audio/mpeg")]
    [TestCase("ogg", "application/ogg")]
    public void Icecast_gives_its_name_and_its_titles(string format, string type)
    {
        using var server = new Icecast();
        var clip = Clips.Make(
            $"song.{format}",
            $"{Clips.Sound("0.2*random(0)", 60)} -metadata artist=A -metadata title=First"
        );
        using var source = new Tool(
            "ffmpeg",
            [
                "-v",
                "error",
                "-readrate",
                "8",
                "-i",
                clip,
                "-c",
                "copy",
                "-f",
                format,
                "-content_type",
                type,
                "-ice_name",
                "Test FM",
                server.SourceUrl,
            ]
        );
        Programs.Await(() => server.Ask("status-json.xsl").Contains("Test FM"));
        if (format == "mp3")
            server.Ask("admin/metadata?mount=/radio&mode=updinfo&song=A%20-%20First");
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.Source = new Uri($"{server.Url}radio.m3u");
        rig.Await(() => rig.Player.CurrentState is MediaElementState.Playing or MediaElementState.Closed);
        rig.Await(() => rig.Player.StreamTitle == "A - First" || rig.Failure is not null || rig.Step(50));
        Assert.That(rig.Player.MediaInfo?.StationName, Is.EqualTo("Test FM"), rig.Failure?.Message);
    }

    /// <summary>Four seconds of MP3, with a block of text after each half second.</summary>
    private sealed class Station(string status) : LoopbackServer
    {
        protected override async Task ServeAsync(Stream connection, CancellationToken stop)
        {
            Assert.That(await ReadRequestAsync(connection, stop), Does.Contain("Icy-MetaData: 1"));
            var sound = await File.ReadAllBytesAsync(
                Clips.Make("radio.mp3", $"{Clips.Tone(4)} -b:a 128k -write_xing 0"),
                stop
            );
            await connection.WriteAsync(
                Encoding.Latin1.GetBytes($"{status}\r\nicy-name:Café FM\r\nicy-metaint:8000\r\n\r\n"),
                stop
            );
            foreach (var (i, part) in sound.Chunk(8000).Index())
            {
                var text = new byte[33];
                text[0] = 2;
                Encoding.UTF8.GetBytes($"StreamTitle='It's {(i < 4 ? 0 : 1)}; é';", text.AsSpan(1));
                await connection.WriteAsync((byte[])[.. part, .. part.Length == 8000 ? text : []], stop);
            }
        }
    }
}
