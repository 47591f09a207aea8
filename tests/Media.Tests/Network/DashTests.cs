using System.Text.RegularExpressions;

namespace Footlight.Media.Tests;

public class DashTests
{
    private const string Numbers = "-use_timeline 0";

    private static StreamServer Serve(string beside, Func<string> manifest)
    {
        var server = StreamServer.Beside(beside);
        server.Intercept = (name, _) => name == "own" ? Reply.Text(manifest()) : null;
        return server;
    }

    /// <summary>The two adaptation sets of a stream that ffmpeg has made, with more said of their segments.</summary>
    private static string Sets(string attributes = "", string timeline = "") =>
        string.Concat(
            ((string[])["video", "audio"]).Select(
                (kind, id) =>
                    $"""
                        <AdaptationSet mimeType="{kind}/mp4">
                          <SegmentTemplate {attributes} initialization="init-stream$RepresentationID$.m4s"
                            media="chunk-stream$RepresentationID$-$Number%05d$.m4s">{timeline}</SegmentTemplate>
                          <Representation id="{id}" bandwidth="1000"/>
                        </AdaptationSet>
                        """
            )
        );

    private static void AssertPlaysWholeAndSeeks(PlayerRig rig)
    {
        Assert.That(rig.Player.NaturalDuration.TotalSeconds, Is.EqualTo(4).Within(0.05), rig.Failure?.Message);
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 100)));
        // ffmpeg's lists put the last 75 ms of sound in a segment that begins when the period ends.
        Streams.AssertToneIsWhole(rig, 3.97);
        foreach (var frame in (int[])[62, 10, 99, 0])
        {
            rig.Seek(frame / 25.0 + 0.01);
            Assert.That(rig.FrameNumber, Is.EqualTo(frame));
        }
    }

    [TestCase("")]
    [TestCase(Numbers)]
    [TestCase("-c:a flac -strict -2 -media_seg_name $RepresentationID$-$Time$")]
    [TestCase("-use_template 0")]
    [TestCase("-single_file 1")]
    [TestCase("-c:v libvpx -c:a libopus -dash_segment_type webm")]
    public void It_plays_whole_and_seeks(string options)
    {
        var manifest = Streams.Dash(options);
        using var server = StreamServer.Beside(manifest);
        using var rig = server.Open(manifest);
        AssertPlaysWholeAndSeeks(rig);
        Assert.That((rig.Player.MediaInfo!.Format, server.Connections), Is.EqualTo(("dash", 1)));
    }

    [Test]
    public void Indexed_files_are_read_by_their_ranges()
    {
        var made = Streams.Dash("-single_file 1 -global_sidx 1");
        string Set(string kind, int id)
        {
            var bytes = File.ReadAllBytes(made.Replace(".mpd", $"-stream{id}.mp4"));
            var index = Mp4Boxes.In(bytes).First(box => box.Type == "sidx");
            return $"""
                <AdaptationSet contentType="{kind}"><Representation id="{id}" bandwidth="1">
                  <BaseURL>list-stream{id}.mp4</BaseURL>
                  <SegmentBase indexRange="{index.End - index.Body.Length - 8}-{index.End - 1}"/>
                </Representation></AdaptationSet>
                """;
        }
        using var server = Serve(made, () =>
            $"<MPD mediaPresentationDuration='PT4S'><Period>{Set("video", 0)}{Set("audio", 1)}</Period></MPD>"
        );
        using var rig = server.Open("own");
        AssertPlaysWholeAndSeeks(rig);
        Assert.That(server.Requests.Skip(1), Has.All.Match(@"bytes=\d+-\d").And.Exactly(6).Contains("stream0"));
    }

    [Test]
    public void Periods_are_cut_to_their_lengths_and_joined()
    {
        var manifest = $"""
            <MPD mediaPresentationDuration="PT3.6S" undeclared:prefix="">
              <Period duration="PT1.6S">{Sets("duration='1' startNumber='3' presentationTimeOffset='2'")}</Period>
              <Period>{Sets("timescale='10' duration='10'")}</Period>
            </MPD>
            """;
        int[] frames = [.. Enumerable.Range(50, 40), .. Enumerable.Range(0, 50)];
        using var server = Serve(Streams.Dash(Numbers), () => manifest);
        using var rig = server.Open("own");
        Assert.That(rig.WatchToEnd(), Is.EqualTo(frames));
        Assert.That((rig.Sink.Left.Length / 48_000.0, rig.Sink.GapFrames), Is.EqualTo((3.6 - 0.075, 0)).Within(0.03));
        foreach (var place in (int[])[70, 39, 40, 3])
        {
            rig.Seek(place / 25.0 + 0.001);
            Assert.That(rig.FrameNumber, Is.EqualTo(frames[place]));
        }
    }

    [Test]
    public void A_live_stream_plays_on_by_the_servers_clock_or_by_its_timeline([Values] bool hasTimeline)
    {
        StreamServer? server = null;
        DateTimeOffset? began = null;
        string Manifest()
        {
            var elapsed = 20 + (server!.Time.GetUtcNow() - (began ??= server.Time.GetUtcNow())).TotalSeconds;
            var sets = hasTimeline
                ? Sets("", $"<SegmentTimeline><S t='0' d='1' r='{(int)elapsed - 1}'/></SegmentTimeline>")
                : Sets("duration='1'");
            return $"""
                <MPD type="dynamic" availabilityStartTime="2020-01-01T00:00:00Z" minimumUpdatePeriod="PT2S" timeShiftBufferDepth="PT10S">
                  <Period start="PT0S">{sets}</Period>
                  <UTCTiming schemeIdUri="urn:mpeg:dash:utc:direct:2014" value="{new DateTime(2020, 1, 1).AddSeconds(
                    elapsed
                ):s}Z"/>
                </MPD>
                """;
        }
        using var serving = server = Serve(Streams.Dash(Numbers, seconds: 36), Manifest);
        using var rig = server.Open("own");
        rig.RunUntil(() => rig.Player.CurrentState == MediaElementState.Playing);
        SortedSet<int> seen = [rig.FrameNumber];
        rig.Run(8, () => seen.Add(rig.FrameNumber), stepMilliseconds: 40);
        Assert.That(seen, Is.EqualTo(Enumerable.Range(17 * 25, 201)));
        var window = rig.Player.LiveWindow!.Value;
        Assert.That((window.End - window.Start).TotalSeconds, Is.EqualTo(7).Within(0.1));
    }

    [Test]
    public void Representations_are_variants_and_sets_are_tracks()
    {
        var inputs =
            $"{Clips.Numbered(4)} {Clips.Tone(4)} {Clips.Tone(4, 880)} -map 0 -map 0 -map 1 -map 2 {Clips.H264}";
        var made = Clips.Make(
            "list.mpd",
            $"{inputs} -s:v:1 256x64 -b:v:0 50k -b:v:1 200k -metadata:s:a:1 language=deu -seg_duration 1"
        );
        // ffmpeg gives each stream a set of its own.
        var manifest = new Regex("</AdaptationSet>\\s*<AdaptationSet[^>]*>").Replace(File.ReadAllText(made), "", 1);
        using var server = Serve(made, () => manifest);
        using var rig = server.Open("own");
        var info = rig.Player.MediaInfo!;
        Assert.That(info.Variants.Select(variant => variant.Height), Is.EqualTo([32, 64]));
        Assert.That(info.AudioTracks.Select(track => track.Language), Is.EqualTo([null, "deu"]));
        Assert.That(rig.Player.NaturalVideoHeight, Is.EqualTo(64));
        rig.Player.VariantIndex = 0;
        rig.Player.AudioStreamIndex = 1;
        rig.RunToEnd();
        Assert.That(rig.Player.NaturalVideoHeight, Is.EqualTo(32));
        Streams.AssertToneIsWhole(rig, 4, hertz: 880);
    }

    [TestCase("text/vtt", "WEBVTT\n\n1\n00:01.000 --> 00:02.000 line:0\nOne &amp; <i>two</i>\nthree\n")]
    [TestCase(
        "application/ttml+xml",
        "<tt><body><div begin='0.5s'><p begin='00:00:00:15' dur='1000ms'>One &amp;\n <span>two</span><br/>three</p></div></body></tt>"
    )]
    public void Subtitles_play(string type, string file)
    {
        var text =
            $"<AdaptationSet mimeType='{type}' lang='en'><Label>English</Label><Representation><BaseURL>text</BaseURL></Representation></AdaptationSet>";
        using var server = StreamServer.Beside(Streams.Dash(Numbers));
        server.Intercept = (name, _) =>
            name switch
            {
                "own" => Reply.Text(
                    $"<MPD mediaPresentationDuration='PT4S'><Period>{Sets("duration='1'")}{text}</Period></MPD>"
                ),
                "text" => Reply.Text(file),
                _ => null,
            };
        using var rig = server.Open("own", player => player.AutoPlay = false);
        Assert.That(rig.Player.MediaInfo!.SubtitleTracks.Single().Title, Is.EqualTo("English"));
        rig.Player.SubtitleStreamIndex = 0;
        foreach (var (seconds, expected) in new[] { (1.9, "One & two\nthree"), (0.9, ""), (2.1, "") })
        {
            rig.Seek(seconds);
            Assert.That(rig.Player.SubtitleText, Is.EqualTo(expected));
        }
    }

    [Test]
    public void Subtitles_in_MP4_segments_play([Values] bool isWebVtt)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("a.srt"), "1\n00:00:01,000 --> 00:00:02,000\nHello\n");
        var file = Clips.Make("text.mp4", $"-i {folder.File("a.srt")} -c:s ttml -tag:s stpp -time_base:s 1:1000");
        const string Text =
            "<AdaptationSet mimeType='application/mp4' codecs='stpp'><Representation><BaseURL>{0}</BaseURL></Representation></AdaptationSet>";
        using var text = StreamServer.Beside(file);
        text.Intercept = (_, _) => isWebVtt ? new Reply("200 OK", AsWebVtt(File.ReadAllBytes(file))) : null;
        using var server = Serve(Streams.Dash(Numbers), () =>
            $"<MPD mediaPresentationDuration='PT4S'><Period>{Sets("duration='1'")}{Text.Replace("{0}", text.UrlOf(file))}</Period></MPD>"
        );
        using var rig = server.Open("own", player => player.AutoPlay = false);
        rig.Player.SubtitleStreamIndex = 0;
        rig.Seek(1.5);
        Assert.That(rig.Player.SubtitleText, Is.EqualTo("Hello"));
    }

    [TestCase("<ContentProtection schemeIdUri='urn:uuid:9A04F079-9840-4286-AB92-E65BE0885F95'/>", "DRM (PlayReady)")]
    [TestCase("<BaseURL>file:///tmp/</BaseURL>", "may not open")]
    public void DRM_and_local_files_are_refused(string element, string words)
    {
        var sets = Sets("duration='1'").Replace("<SegmentTemplate", element + "<SegmentTemplate");
        using var server = Serve(Streams.Dash(Numbers), () =>
            $"<MPD mediaPresentationDuration='PT4S'><Period>{sets}</Period></MPD>"
        );
        using var rig = server.Open("own");
        Assert.That(rig.Failure?.Reason, Is.EqualTo(MediaFailureReason.UnsupportedSource));
        Assert.That(rig.Failure!.Message, Does.Contain(words));
    }

    // ffmpeg cannot write WebVTT in MP4, so the TTML track is renamed, and its one sample written over.
    private static byte[] AsWebVtt(byte[] file)
    {
        byte[] sample = [0, 0, 0, 21, .. "vttc"u8, 0, 0, 0, 13, .. "paylHello"u8, 0, 0, 0, 0];
        sample.CopyTo(file, file.AsSpan().IndexOf("<?xml"u8));
        "wvtt"u8.CopyTo(file.AsSpan(file.AsSpan().IndexOf("stpp"u8)));
        return file;
    }
}
