using System.Text;
using Avalonia.Media;
using Footlight.Media;
using Footlight.Media.Tests;
using SkiaSharp;

namespace Footlight.Elements.Tests;

public class SubtitleDrawingTests
{
    private const string AssHeader = """
        [Script Info]
        ScriptType: v4.00+
        PlayResX: 640
        PlayResY: 360
        ScaledBorderAndShadow: yes
        YCbCr Matrix: None

        [V4+ Styles]
        Format: Name, Fontname, Fontsize, PrimaryColour, SecondaryColour, OutlineColour, BackColour, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, ScaleX, ScaleY
        Style: Default,Not a Family,32,&H00FFFFFF,&H000000FF,&H00FF0000,&H80008000,1,2,2,2,10,10,20,100,100

        [Events]
        Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text

        """;

    private static ElementRig Open(string clip, string? subtitles = null, double seconds = 1.6)
    {
        var rig = new ElementRig(clip, configure: element => element.AutoPlay = false);
        rig.Window.Height = 360;
        if (subtitles is not null)
            rig.Element.AddSubtitles(new SubtitleSource(new MemoryStream(Encoding.UTF8.GetBytes(subtitles))));
        rig.Element.Position = TimeSpan.FromSeconds(seconds);
        return rig;
    }

    private static ElementRig OpenSrt(string text) =>
        Open(SubtitleClips.Black, $"1\n00:00:01,000 --> 00:00:02,000\n{text}\n");

    private static SKBitmap Capture(ElementRig rig)
    {
        rig.Settle();
        return Screen.Capture(rig.Window);
    }

    /// <summary>The bounds of the pixels of one pure colour, by its initial.</summary>
    private static SKRectI Extent(SKBitmap picture, char color)
    {
        var points = picture
            .Pixels.Index()
            .Where(pixel => Screen.Initial(pixel.Item) == color)
            .Select(pixel => (X: pixel.Index % picture.Width, Y: pixel.Index / picture.Width))
            .ToList();
        return points.Count == 0
            ? SKRectI.Empty
            : new SKRectI(points.Min(p => p.X), points[0].Y, points.Max(p => p.X) + 1, points[^1].Y + 1);
    }

    private static SKRectI Extent(ElementRig rig, char color)
    {
        using var picture = Capture(rig);
        return Extent(picture, color);
    }

    [Test]
    public Task A_cue_has_its_colour_slant_weight_and_place() =>
        Ui.Run(() =>
        {
            using var rig = OpenSrt(
                "{\\an9}<font color=\"#FF0000\">I</font>\n<font color=\"#00FF00\"><i>I</i></font>\n<font color=\"#0000FF\"><b>I</b></font>"
            );
            rig.Element.SubtitleScale = 4;
            using var picture = Capture(rig);
            var plain = Extent(picture, 'R');
            Assert.That((plain.Left > 560, plain.Top < 60), Is.EqualTo((true, true)), plain.ToString());
            Assert.That(Extent(picture, 'G').Width, Is.GreaterThan(plain.Width + 4));
            Assert.That(Extent(picture, 'B').Width, Is.GreaterThan(plain.Width + 1));
        });

    [Test]
    public Task The_viewers_size_style_and_delay_apply_to_a_paused_picture() =>
        Ui.Run(() =>
        {
            using var rig = OpenSrt("MMMM");
            var usual = Extent(rig, 'W');
            rig.Element.SubtitleScale = 2;
            Assert.That(Extent(rig, 'W').Width, Is.EqualTo(2 * usual.Width).Within(4));
            rig.Element.SubtitleStyle = new SubtitleStyle
            {
                Foreground = Colors.Red,
                Outline = Colors.Lime,
                Background = Colors.Blue,
            };
            using var styled = Capture(rig);
            Assert.That("WRGB".Select(color => Extent(styled, color).Width), Is.Ordered.And.Unique);
            rig.Element.SubtitleDelay = TimeSpan.FromSeconds(1);
            Assert.That(Extent(rig, 'B').IsEmpty);
        });

    [Test]
    public Task Each_line_of_a_subtitle_ends_on_its_own_side(
        [Values] FlowDirection window,
        [Values] bool isHebrewFirst
    ) =>
        Ui.Run(() =>
        {
            const string Hebrew = "שלום<font color=\"#FF0000\">!</font>";
            const string English = "Hello<font color=\"#00FF00\">?</font>";
            using var rig = OpenSrt(isHebrewFirst ? $"{Hebrew}\n{English}" : $"{English}\n{Hebrew}");
            rig.Element.SubtitleScale = 2;
            rig.Window.FlowDirection = window;
            using var picture = Capture(rig);
            Assert.That(Extent(picture, 'R').MidX, Is.InRange(250, 300));
            Assert.That(Extent(picture, 'G').MidX, Is.InRange(340, 390));
        });

    [Test]
    public Task Subtitles_keep_above_the_controls([Values("srt", "ass", "picture")] string kind) =>
        Ui.Run(() =>
        {
            const string Times = "1\n00:00:01,000 --> 00:00:02,000\n";
            using var rig = kind switch
            {
                "srt" => Open(SubtitleClips.Black, Times + "MMMM\n"),
                "ass" => Open(
                    SubtitleClips.Black,
                    AssHeader + "Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,MMMM\n"
                ),
                _ => Open(SubtitleClips.WithPicture("pgs.mkv", "copy")),
            };
            var before = Extent(rig, 'W');
            rig.Element.AreTransportControlsEnabled = true;
            Assert.That(Extent(rig, 'W').Top, Is.LessThan(before.Top - 20));
        });

    [TestCase("pgs.mkv", "copy")]
    [TestCase("dvd.mkv", "dvdsub")]
    [TestCase("dvb.ts", "dvbsub")]
    public Task A_picture_subtitle_is_drawn_in_its_place(string name, string codec) =>
        Ui.Run(() =>
        {
            using var rig = Open(SubtitleClips.WithPicture(name, codec));
            rig.Element.SubtitleStreamIndex = 0;
            var block = Extent(rig, 'W');
            Assert.That((block.Left, block.Top, block.Right, block.Bottom), Is.EqualTo((160, 270, 480, 315)).Within(1));
            rig.Element.SubtitleStreamIndex = null;
            Assert.That(Extent(rig, 'W').IsEmpty);
        });

    [Test]
    [Platform("Linux")]
    public Task ASS_with_an_attached_font_is_drawn_as_mpv_draws_it() =>
        Ui.Run(() =>
        {
            using var folder = new TempFolder();
            File.WriteAllBytes(folder.File("font.ttf"), RenamedFont());
            File.WriteAllText(
                folder.File("a.ass"),
                AssHeader
                    + """
                    Dialogue: 0,0:00:01.00,0:00:03.00,Default,,0,0,0,,{\k30}Ka{\k90}ra{\k40}oke, {\i1}slanted{\i0}\Nand wrapped
                    Dialogue: 1,0:00:01.00,0:00:03.00,Default,,0,0,0,,{\move(100,80,500,120)\frz20\blur2\c&H00FFFF&}A sign
                    Dialogue: 0,0:00:01.00,0:00:03.00,Default,,0,0,0,,{\an7\pos(420,60)\alpha&H60&\p1}m 0 0 l 120 0 60 90
                    """
            );
            var inputs = $"-i {SubtitleClips.Black} -i {folder.File("a.ass")} -attach {folder.File("font.ttf")}";
            var clip = Clips.Make(
                "ass.mkv",
                $"{inputs} -metadata:s:t mimetype=font/ttf -c copy -disposition:s default"
            );
            string[] mpv =
            [
                "--no-config",
                "--vo=image",
                "--vo-image-format=png",
                "--vf=format=rgb24,sub",
                "--start=1.6",
            ];
            Tool.Run("mpv", [.. mpv, "--frames=1", $"--vo-image-outdir={folder.Path}", clip]);

            using var theirs = SKBitmap.Decode(folder.File("00000001.png"));
            using var rig = Open(clip);
            using var ours = Capture(rig);
            static int Apart(SKColor a, SKColor b) =>
                Math.Max(Math.Abs(a.Red - b.Red), Math.Max(Math.Abs(a.Green - b.Green), Math.Abs(a.Blue - b.Blue)));
            Assert.That(theirs.Pixels.Count(pixel => Apart(pixel, SKColors.Black) > 50), Is.GreaterThan(10_000));
            Assert.That(ours.Pixels.Zip(theirs.Pixels, Apart).Max(), Is.LessThanOrEqualTo(8));
        });

    /// <summary>A font of the system's, under a name that only the attachment can answer to.</summary>
    private static byte[] RenamedFont()
    {
        var font = File.ReadAllBytes(Tool.Run("fc-match", "-f", "%{file}", "DejaVu Serif").Output);
        var before = Encoding.BigEndianUnicode.GetBytes("DejaVu Serif");
        for (var rest = font.AsSpan(); rest.IndexOf(before) is >= 0 and var at; rest = rest[(at + 1)..])
            Encoding.BigEndianUnicode.GetBytes("Not a Family").CopyTo(rest[at..]);
        return font;
    }
}
