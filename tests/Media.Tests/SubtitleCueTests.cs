using System.Text;

namespace Footlight.Media.Tests;

/// <summary>What cues keep of their style and place, and those that come as pictures or inside the video.</summary>
public class SubtitleCueTests
{
    private const string SrtTimes = "1\n00:00:01,000 --> 00:00:02,000\n";
    private const string VttTimes = "00:01.000 --> 00:02.000";
    private const string AssHeader = """
        [Script Info]
        ScriptType: v4.00+
        PlayResX: 1000
        PlayResY: 500

        [V4+ Styles]
        Format: Name, Fontname, Fontsize, PrimaryColour, Bold, Italic, Alignment
        Style: Default,Sans,20,&H00FFFFFF,0,0,2
        Style: Sign,Sans,20,&H000080FF,-1,0,9

        [Events]
        Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
        Dialogue: 0,0:00:01.00,0:00:02.00,
        """;

    private static string Show(CueText text)
    {
        static string Marks(CueFormat f) =>
            $"{(f.IsBold ? "b" : "")}{(f.IsItalic ? "i" : "")}{(f.IsUnderlined ? "u" : "")}{f.Color:X6}";
        var lines = text.Lines.Select(line => string.Concat(line.Select(run => $"[{Marks(run.Format)}]{run.Text}")));
        var (anchorX, anchorY, x, y) = text.Placement;
        return FormattableString.Invariant($"{string.Join('/', lines)} @{anchorX},{anchorY} {x},{y}");
    }

    private static SubtitleScreen ScreenAt(PlayerRig rig, double seconds)
    {
        rig.Seek(seconds);
        return rig.Player.ShownSubtitles;
    }

    /// <summary>Plays to the end, and gives each frame whose subtitles are not those of the frame before.</summary>
    private static List<(int Frame, T Shown)> Changes<T>(PlayerRig rig, Func<SubtitleScreen, T> describe)
    {
        List<(int Frame, T Shown)> changes = [];
        var last = describe(SubtitleScreen.Empty);
        rig.Player.Play();
        rig.Run(3.5, () =>
        {
            var presenter = rig.Player.Presenter!;
            var shown = describe(rig.Player.ShownSubtitles);
            if (!Equals(shown, last))
                changes.Add(((int)Math.Round(presenter.Current!.Value.Position.TotalSeconds * 25), shown));
            last = shown;
        });
        return changes;
    }

    [TestCase(SrtTimes + "a <i>b <b>c</b></i>\n<u>d</u>", "[]a [i]b [bi]c/[u]d @0.5,1 ,")]
    [TestCase(SrtTimes + "{\\an7}<font color=\"#FF8000\">a</font>b", "[FF8000]a[]b @0,0 ,")]
    [TestCase("WEBVTT\n\n" + VttTimes + " line:0 align:end\n<c.yellow>a<i>b</i></c>c", "[FFFF00]a[iFFFF00]b[]c @1,0 ,")]
    [TestCase("WEBVTT\n\n" + VttTimes + " position:25% line:40%,center\na<00:01.500>&lt;", "[]a< @0.5,0.5 0.25,0.4")]
    [TestCase(
        "WEBVTT\n\nSTYLE\n::cue { color: teal }\n::cue(.x) { color: #f00; font-weight: bold }\n\n"
            + VttTimes
            + "\na<c.x>b</c>",
        "[008080]a[bFF0000]b @0.5,1 ,"
    )]
    [TestCase(AssHeader + "Sign,,0,0,0,,a{\\b0\\i1\\bord2}b{\\r}c", "[bFF8000]a[iFF8000]b[bFF8000]c @1,0 ,")]
    [TestCase(
        AssHeader + "Default,,0,0,0,,{\\an4\\pos(250,400)\\clip(0,0,9,9)\\t(\\c&HFF&)}a{\\1c&HFF&}b",
        "[]a[FF0000]b @0,0.5 0.25,0.8"
    )]
    public void Italics_bold_colour_and_position_are_kept(string file, string expected)
    {
        var subtitles = new SubtitleSource(new MemoryStream(Encoding.UTF8.GetBytes(file + "\n")));
        var cues = SubtitleFile.Read(subtitles, NetworkOptions.Default, default).Cues;
        Assert.That(Show(cues.At(TimeSpan.FromSeconds(1.5)).Single().Text!), Is.EqualTo(expected));
    }

    [TestCase("pgs.mkv", "copy", "hdmv_pgs_subtitle")]
    [TestCase("dvd.mkv", "dvdsub", "dvd_subtitle")]
    [TestCase("dvb.ts", "dvbsub", "dvb_subtitle")]
    public void A_picture_shows_from_its_frame_until_it_is_cleared_however_that_is_reached(
        string name,
        string encoder,
        string codec
    )
    {
        using var rig = PlayerRig.OpenPaused(SubtitleClips.WithPicture(name, encoder));
        Assert.That(rig.Player.MediaInfo!.SubtitleTracks.Single().Codec, Is.EqualTo(codec));
        rig.Player.SubtitleStreamIndex = 0;
        Assert.That(ScreenAt(rig, 3.5).Cues, Is.Empty);
        var bitmap = ScreenAt(rig, 2.3).Cues.Single().Picture!.Bitmaps.Single();
        Assert.That((bitmap.X, bitmap.Y, bitmap.Width, bitmap.Height), Is.EqualTo((180, 432, 360, 72)));
        rig.Seek(0);
        Assert.That(Changes(rig, screen => screen.Cues.Count), Is.EqualTo([(10, 1), (65, 0)]));
    }

    [TestCase("cc.mp4", Clips.H264)]
    [TestCase("cc.mkv", Clips.H264)]
    [TestCase("cc.ts", "-c:v mpeg2video -g 25 -bf 2")]
    public void Captions_in_the_video_are_listed_by_channel_and_show_on_their_frames(string name, string encoder)
    {
        using var rig = PlayerRig.OpenPaused(SubtitleClips.WithCaptions(name, encoder));
        Assert.That(
            (rig.Player.MediaInfo!.SubtitleTracks[0].Title, rig.Player.SubtitleStreamIndex),
            Is.EqualTo(("CC1", (int?)null))
        );
        rig.Player.SubtitleStreamIndex = 0;
        Assert.That(Changes(rig, screen => screen.Text), Is.EqualTo([(15, "HELLO WORLD!"), (70, "")]));
        Assert.That(rig.Player.MediaInfo!.SubtitleTracks.Select(track => track.Title), Is.EqualTo(["CC1", "CC3"]));
        rig.Player.Pause();
        rig.Player.SubtitleStreamIndex = 1;
        Assert.That(ScreenAt(rig, 3).Text, Is.EqualTo("HOLA"));
        Assert.That(rig.Events.Count(e => e == "Opened"), Is.EqualTo(1));
    }

    [Test]
    public void A_caption_that_was_loaded_before_the_key_frame_shows_after_a_seek()
    {
        using var rig = PlayerRig.Open(SubtitleClips.WithCaptions("cc.mp4", Clips.H264), p => p.AutoPlay = false);
        rig.Player.SubtitleStreamIndex = 0;
        Assert.That((ScreenAt(rig, 2.5).Text, ScreenAt(rig, 3.5).Text), Is.EqualTo(("HELLO WORLD!", "")));
    }

    [Test]
    public void A_list_that_is_full_forgets_the_cues_farthest_from_the_newest()
    {
        var cues = new CueList(maxBytes: 10_000);
        foreach (var second in Enumerable.Range(0, 1000).Append(5))
            cues.Add(new Cue(TimeSpan.FromSeconds(second), TimeSpan.FromSeconds(second + 1)));
        int CountAt(double seconds) => cues.At(TimeSpan.FromSeconds(seconds)).Length;
        Assert.That((CountAt(5.5), CountAt(500), CountAt(990), CountAt(999.5)), Is.EqualTo((1, 0, 1, 0)));
    }

    [Test]
    public void Mutated_styles_and_captions_never_crash()
    {
        FFmpegRuntime.Load();
        var random = new Random(16);
        string Mutate(string text)
        {
            const string Alphabet = "{}\\(),<>/.:%&H-19e \n";
            for (var n = random.Next(1, 6); n > 0; n--)
                text = text.Remove(random.Next(text.Length - 1), random.Next(2))
                    .Insert(random.Next(text.Length - 1), Alphabet[random.Next(Alphabet.Length)].ToString());
            return text;
        }
        var track = new TrackFormat(CodecParameters.ForVideo("h264", [], 16, 16, null), 0);
        using var captions = ScreenCueDecoder.ForCaptions()!;
        var extractor = new CaptionExtractor(_ => captions);
        var withWords = 0;
        var withCaptions = 0;
        for (var i = 0; i < Fuzz.Iterations(2000); i++)
        {
            var ass = Mutate("0,0,Sign,,0,0,0,,{\\an4\\a6\\move(1,2,3,4)\\c&HFF&\\b700\\rSign}a\\Nb");
            var vtt = new WebVttText(Mutate("::cue(.x) { color: #f00; font-weight: 700 }"));
            CueText[] texts =
            [
                AssText.Parse(ass, new AssScript(Mutate(AssHeader))),
                vtt.Parse(Mutate("<c.x><v A>a&amp;</v></c>b"), Mutate("line:-3 position:10%,line-left line:5%,end")),
            ];
            withWords += texts.Count(text => text.Plain != "");

            using var packet = Packet.Create(track, 40, isKey: true);
            random.NextBytes(packet.Bytes);
            ((byte[])[0xB5, 0, 0x31, .. "GA94\u0003"u8]).CopyTo(packet.Bytes[random.Next(33)..]);
            packet.ShownAt = packet.DecodedAt = TimeSpan.FromSeconds(i);
            extractor.Add(packet);
            captions.ReadUntil(TimeSpan.FromSeconds(i + 1));
            withCaptions += captions.Cues.At(TimeSpan.FromSeconds(i)).Length;
        }
        Assert.That((withWords > 1000, withCaptions > 0), Is.EqualTo((true, true)));
    }
}
