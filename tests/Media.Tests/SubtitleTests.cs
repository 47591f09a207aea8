using System.Text;

namespace Footlight.Media.Tests;

public class SubtitleTests
{
    private const string Srt =
        "1\n00:00:00,500 --> 00:00:01,000\n<i>First</i> line\nand second\n"
        + "\n2\n00:00:01,200 --> 00:00:03,500\nA long one\n";

    private static PlayerRig OpenWith(TempFolder folder, params (string Name, byte[] Bytes)[] files)
    {
        File.Copy(Clips.Standard, folder.File("Film [1].mp4"));
        Array.ForEach(files, file => File.WriteAllBytes(folder.File(file.Name), file.Bytes));
        return PlayerRig.OpenPaused(folder.File("Film [1].mp4"));
    }

    private static string TextAt(PlayerRig rig, double seconds)
    {
        rig.Seek(seconds);
        return rig.Player.SubtitleText;
    }

    private static string Embedded(string name, string codec, string disposition)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("a.srt"), Srt);
        return Clips.Make(
            name,
            $"-i {Clips.Standard} -i {folder.File("a.srt")} -c copy -c:s {codec} "
                + $"-disposition:s {disposition} -metadata:s:s language=eng"
        );
    }

    [TestCase("a.mkv", "srt")]
    [TestCase("a.mkv", "ass")]
    [TestCase("a.mkv", "webvtt")]
    [TestCase("a.mp4", "mov_text")]
    public void An_embedded_cue_shows_right_after_a_seek_though_it_began_before_the_key_frame(string name, string codec)
    {
        using var rig = new PlayerRig();
        rig.Player.AutoPlay = false;
        rig.Player.Source = new Uri(Embedded(name, codec, "default"));
        Assert.That(TextAt(rig, 3.3), Is.EqualTo("A long one"));
        Assert.That(
            (TextAt(rig, 0.7), TextAt(rig, 1.1), rig.Player.MediaInfo!.SubtitleTracks[0].Language),
            Is.EqualTo(("First line\nand second", "", "eng"))
        );
    }

    [Test]
    public void A_track_that_is_off_can_be_switched_on_in_the_middle_of_a_cue()
    {
        using var rig = new PlayerRig();
        rig.Player.AutoPlay = false;
        rig.Player.Source = new Uri(Embedded("off.mkv", "srt", "0"));
        Assert.That((TextAt(rig, 3.3), rig.Player.SubtitleStreamIndex), Is.EqualTo(("", (int?)null)));
        rig.Player.SubtitleStreamIndex = 0;
        rig.Settle();
        Assert.That((rig.Player.SubtitleText, rig.Seconds), Is.EqualTo(("A long one", 3.3)));
    }

    [TestCase(1)]
    [TestCase(3)]
    public void Cues_come_and_go_on_time_at_any_rate(double rate)
    {
        using var folder = new TempFolder();
        using var rig = OpenWith(folder, ("Film [1].srt", Encoding.UTF8.GetBytes(Srt)));
        List<double> changes = [];
        rig.Player.SubtitleTextChanged += (_, _) => changes.Add(rig.Seconds);
        rig.Player.PlaybackRate = rate;
        rig.Player.Play();
        rig.RunToEnd();
        Assert.That(changes, Is.EqualTo([0.5, 1, 1.2, 3.5]).Within(0.035 * rate));
    }

    [TestCase("utf-8", false, "Grüße, ça va? 映画")]
    [TestCase("utf-8", true, "Grüße, ça va? 映画")]
    [TestCase("utf-16", true, "Grüße, ça va? 映画")]
    [TestCase("utf-16BE", true, "Grüße, ça va? 映画")]
    [TestCase("utf-16", false, "Grüße, ça va?")]
    [TestCase("windows-1252", false, "Grüße aus Köln – ça va très bien, José")]
    [TestCase("windows-1251", false, "Привет! Сегодня мы смотрим очень хороший фильм о море и кораблях.")]
    [TestCase("shift_jis", false, "こんにちは。今日はとても良い天気ですね。映画を見に行きましょう。")]
    public void A_file_is_read_in_the_encoding_that_it_was_saved_in(string encodingName, bool hasMark, string text)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        using var folder = new TempFolder();
        using var rig = OpenWith(
            folder,
            (
                "Film [1].srt",
                [
                    .. hasMark ? encoding.GetPreamble() : [],
                    .. encoding.GetBytes($"\r\n1\r\n00:00:01,000 --> 00:00:02,000\r\n{text}\r\n"),
                ]
            )
        );
        Assert.That(TextAt(rig, 1.5), Is.EqualTo(text));
    }

    [TestCase(
        "WEBVTT\n\nNOTE hello\n\nintro\n00:01.000 --> 00:02.000 line:0\n<v Voice>Tom &amp; <b>Jerry</b>\n",
        "vtt",
        "Tom & Jerry"
    )]
    [TestCase(
        "WEBVTT\n\nSTYLE\n::cue { color: lime }\n\n\nREGION\nid:top\n\n\n00:01.000 --> 00:02.000 region:top\nStyled\n",
        "vtt",
        "Styled"
    )]
    [TestCase("WEBVTT\n\n00:01.000 --> 00:02.000\nRenamed {braces}\n", "srt", "Renamed {braces}")]
    [TestCase("1\r00:00:01.000 --> 00:00:02.000\r{\\an8}Old Mac, 1 < 2\r", "SRT", "Old Mac, 1 < 2")]
    [TestCase("00:00:01,000 --> 00:00:02,000\nOne\n\n00:00:00,200 --> 00:00:03,000\nOverlap\n", "srt", "Overlap\nOne")]
    [TestCase(
        "[Script Info]\nScriptType: v4.00+\n\n[Events]\nFormat: "
            + "Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
            + "Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\\pos(1,2)\\b1}Well, "
            + "well{\\p1}m 0 0 l 9 9{\\p0}\\Nbelow\n",
        "ass",
        "Well, well\nbelow"
    )]
    public void Each_format_gives_its_plain_text(string content, string extension, string expected)
    {
        using var folder = new TempFolder();
        using var rig = OpenWith(folder, ($"Film [1].{extension}", Encoding.UTF8.GetBytes(content)));
        Assert.That(TextAt(rig, 1.5), Is.EqualTo(expected));
    }

    [Test]
    public void Files_are_listed_with_their_languages_and_one_that_is_not_subtitles_is_reported()
    {
        using var folder = new TempFolder();
        using var rig = OpenWith(
            folder,
            ("Film [1].de.srt", Encoding.UTF8.GetBytes(Srt)),
            ("Film [1].srt", "nothing here"u8.ToArray()),
            ("Film [10].srt", [])
        );
        Assert.That(
            rig.Player.MediaInfo!.SubtitleTracks.Select(t => (t.Title, t.Language)),
            Is.EqualTo([("Film [1].srt", null), ("Film [1].de.srt", "de")])
        );
        Assert.That(rig.TrackFailures.Single().Message, Does.Contain("Film [1].srt").And.Contain("no subtitles"));
        rig.Player.SubtitleStreamIndex = 1;
        Assert.That(TextAt(rig, 2), Is.EqualTo("A long one"));
        rig.Player.SubtitleStreamIndex = null;
        Assert.That(TextAt(rig, 2), Is.Empty);
    }

    [Test]
    public void Mutated_subtitles_are_read_or_refused_and_never_crash()
    {
        FFmpegRuntime.Load();
        var random = new Random(3);
        using var folder = new TempFolder();
        string[] seeds =
        [
            Srt,
            "WEBVTT\n\n00:01.000 --> 00:02.000\n<b>é{x}\\N</b>\n",
            "[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,D,,0,0,0,,{\\p1}a{\\p0}b\\h\\",
        ];
        var read = 0;
        for (var i = 0; i < Fuzz.Iterations(300); i++)
        {
            var bytes = Encoding.UTF8.GetBytes(seeds[i % seeds.Length]).ToList();
            for (var n = random.Next(1, 6); n > 0; n--)
                bytes.Insert(
                    random.Next(bytes.Count),
                    random.Next(2) == 0 ? (byte)random.Next(256) : "{}\\,\n9-<"u8[random.Next(8)]
                );
            File.WriteAllBytes(folder.File("a.srt"), [.. bytes]);
            try
            {
                var file = SubtitleFile.Read(new SubtitleSource(folder.File("a.srt")), NetworkOptions.Default, default);
                read += file.Cues.At(TimeSpan.FromSeconds(1.5)).Any(cue => cue.Text!.Plain != "") ? 1 : 0;
            }
            catch (MediaException e)
            {
                Assert.That(e.Message, Does.Contain("a.srt"));
            }
        }
        Assert.That(read, Is.GreaterThan(50));
    }
}
