using System.Text;

namespace Footlight.Media.Tests;

/// <summary>Subtitles that the app adds, and their delay.</summary>
public class SubtitleSourceTests
{
    private static byte[] Srt(string text) => Encoding.UTF8.GetBytes($"1\n00:00:01,000 --> 00:00:02,000\n{text}\n");

    private static string TextAt(PlayerRig rig, double seconds)
    {
        rig.Seek(seconds);
        return rig.Player.SubtitleText;
    }

    [Test]
    public void A_sources_subtitles_are_listed_and_the_first_shows()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("other #1.de.srt"), Srt("Datei"));
        SubtitleSource fromStream;
        using (var stream = new MemoryStream(Srt("Stream")))
            fromStream = new SubtitleSource(stream) { Language = "en", Title = "Mine" };
        var source = new MediaSource(Clips.Standard) { Subtitles = [new(folder.File("other #1.de.srt")), fromStream] };
        using var rig = PlayerRig.Open(source, player => player.AutoPlay = false);
        Assert.That(
            rig.Player.MediaInfo!.SubtitleTracks.Select(track => (track.Language, track.Title)),
            Is.EqualTo([("de", "other #1.de.srt"), ("en", "Mine")])
        );
        Assert.That(TextAt(rig, 1.5), Is.EqualTo("Datei"));
        rig.Player.SubtitleStreamIndex = 1;
        Assert.That(TextAt(rig, 1.5), Is.EqualTo("Stream"));
    }

    [Test]
    public void Subtitles_that_are_added_show_at_once_and_the_sound_goes_on([Values] bool isWhileOpening)
    {
        using var rig = new PlayerRig();
        Assert.Throws<InvalidOperationException>(() => rig.Player.AddSubtitles(new SubtitleSource("a.srt")));
        rig.Player.Source = new Uri(PlayingTests.Ramp);
        rig.Player.SubtitleStreamIndex = null;
        if (!isWhileOpening)
            rig.Run(0.5);
        List<string?> changed = [];
        rig.Player.PropertyChanged += (_, e) => changed.Add(e.PropertyName);
        rig.Player.AddSubtitles(new SubtitleSource(new MemoryStream(Srt("Added"))));
        rig.Run(1.2);
        Assert.That((rig.Player.SubtitleText, rig.Player.SubtitleStreamIndex), Is.EqualTo(("Added", 0)));
        Assert.That(changed, Has.Member("MediaInfo").And.Member("SubtitleStreamIndex"));
        Assert.That(rig.Events, Is.EqualTo(["Opening", "Opened", "Playing"]));
        Assert.That(Measures.LargestStep(rig.Sink.Left), Is.LessThan(3e-6));
    }

    [Test]
    public void A_slow_server_holds_up_only_its_subtitles_and_gets_no_credentials_of_another_origin()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("a.srt"), Srt("Remote"));
        using var server = new HttpServer(folder.File("a.srt")) { StallsAt = 0.5 };
        using var rig = PlayerRig.Open(Clips.Standard, player =>
        {
            player.RequestHeaders["Authorization"] = "Bearer secret";
            player.RequestHeaders["X-App"] = "ours";
        });
        rig.Player.AddSubtitles(new SubtitleSource(server.Url));
        rig.Await(() => server.IsStalled);
        rig.Run(1.5);
        rig.Player.Pause();
        rig.Settle();
        Assert.That((rig.Seconds, rig.Player.SubtitleText), Is.EqualTo((1.5, "")).Within(0.05));
        server.Resume();
        rig.Await(() => rig.Player.SubtitleText == "Remote");
        Assert.That(string.Concat(server.Requests), Does.Contain("X-App: ours").And.Not.Contain("secret"));
    }

    [TestCase("/no/such.srt", MediaFailureReason.NotFound)]
    [TestCase("ftp://127.0.0.1/a.srt", MediaFailureReason.UnsupportedSource)]
    [TestCase("absent from a server", MediaFailureReason.NotFound)]
    [TestCase("a video", MediaFailureReason.NotMedia)]
    [TestCase("too long", MediaFailureReason.LimitExceeded)]
    public void Subtitles_that_cannot_be_read_are_reported_and_playing_goes_on(string name, MediaFailureReason reason)
    {
        using var server = new HttpServer("/no/such.srt");
        using var rig = PlayerRig.Open(Clips.Standard);
        rig.Player.AddSubtitles(
            name switch
            {
                "absent from a server" => new SubtitleSource(server.Url),
                "a video" => new SubtitleSource(Clips.Quarters),
                "too long" => new SubtitleSource(new MemoryStream(new byte[(32 << 20) + 1])),
                _ => new SubtitleSource(name),
            }
        );
        rig.Await(() => rig.TrackFailures.Count > 0);
        rig.Run(0.1);
        Assert.That((rig.TrackFailures.Single().Reason, rig.Player.IsPlaying), Is.EqualTo((reason, true)));
    }

    [Test]
    public void A_delay_moves_the_cues_either_way([Values(-14, 0.5, 40)] double delay, [Values] bool isEmbedded)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("a.srt"), "1\n00:00:15,000 --> 00:00:16,000\nCue\n");
        var video = Clips.Make("minute.mkv", $"{Clips.Numbered(60, "5")} {Clips.H264}");
        var source = isEmbedded
            ? new MediaSource(
                Clips.Make("both.mkv", $"-i {video} -i {folder.File("a.srt")} -c copy -disposition:s default")
            )
            : new MediaSource(video) { Subtitles = [new(folder.File("a.srt"))] };
        using var rig = new PlayerRig();
        rig.Player.AutoPlay = false;
        rig.Player.SubtitleDelay = TimeSpan.FromSeconds(delay);
        rig.Player.SetSource(source);
        double[] times = [15.1, 14.9, 15.9, 16.1];
        Assert.That(times.Select(time => TextAt(rig, time + delay)).ToList(), Is.EqualTo(["Cue", "", "Cue", ""]));
    }

    [Test]
    public void Each_item_of_a_playlist_has_its_own_subtitles_from_its_first_frame()
    {
        using var rig = new PlayerRig();
        foreach (var name in (string[])["One", "Two"])
            rig.Player.Playlist.Add(
                new MediaSource(Clips.Standard)
                {
                    Start = TimeSpan.FromSeconds(1),
                    End = TimeSpan.FromSeconds(1.4),
                    Subtitles = [new(new MemoryStream(Srt(name)))],
                }
            );
        rig.Player.Play();
        Dictionary<long, string> shown = [];
        rig.RunToEnd(() =>
        {
            if (rig.Player.Presenter is { Current: { } frame })
                shown.TryAdd(frame.Id, rig.Player.ShownSubtitles.Text);
        });
        Assert.That(shown.Values, Is.EqualTo(Enumerable.Repeat("One", 10).Concat(Enumerable.Repeat("Two", 10))));
    }
}
