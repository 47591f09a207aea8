using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Media.Imaging;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements.Tests;

public class SeekPreviewTests
{
    private static string Chaptered()
    {
        using var folder = new TempFolder();
        const string Chapter = "[CHAPTER]\nTIMEBASE=1/1\n";
        File.WriteAllText(
            folder.File("chapters.txt"),
            $";FFMETADATA1\n{Chapter}START=0\nEND=4\ntitle=Opening\n{Chapter}START=4\nEND=8\ntitle=The chase\n"
        );
        var inputs = $"{Clips.Numbered(8)} -i {folder.File("chapters.txt")}";
        return Clips.Make("chapters.mkv", $"{inputs} -map_chapters 1 {Clips.H264} -g 100");
    }

    private static ElementRig Open(MediaSource source)
    {
        var rig = new ElementRig(null, configure: element =>
        {
            element.AreTransportControlsEnabled = true;
            element.Stretch = Avalonia.Media.Stretch.Fill;
        });
        rig.Element.SetSource(source);
        rig.Look(_ => 0);
        return rig;
    }

    private static void Hover(ElementRig rig, double fraction)
    {
        var slider = rig.Find<Slider>("PART_SeekSlider");
        var x = 6 + fraction * (slider.Bounds.Width - 12);
        rig.Window.MouseMove(slider.TranslatePoint(new Point(x, 10), rig.Window)!.Value);
    }

    private static void AwaitThumbnail(ElementRig rig, int first, int last) =>
        rig.Rig.Await(() =>
        {
            Dispatcher.UIThread.RunJobs();
            return rig.Find<Image>("PART_PreviewImage").Source is Bitmap bitmap
                && ElementRig.Look(bitmap, pixel => Clips.ReadNumber(x => pixel(x, 0.5)[1])) is var frame
                && frame >= first
                && frame <= last;
        });

    [Test]
    public Task Hovering_shows_the_time_the_chapter_and_a_frame_from_there_and_playing_goes_on() =>
        Ui.Run(() =>
        {
            using var rig = Open(new MediaSource(Chaptered()));
            var panel = rig.Find<Control>("PART_SeekPreview");
            (string?, string?) Texts() =>
                (rig.Find<TextBlock>("PART_PreviewChapterText").Text, rig.Find<TextBlock>("PART_PreviewTimeText").Text);
            Assert.That(panel.IsVisible, Is.False);

            // Far from a key frame, then further on in its group, then back.
            foreach (var seconds in (double[])[6.5, 7.3, 2.1])
            {
                Hover(rig, seconds / 8);
                Assert.That(Texts(), Is.EqualTo((seconds < 4 ? "Opening" : "The chase", $"0:0{(int)seconds}")));
                AwaitThumbnail(rig, (int)(seconds * 25) - 5, (int)(seconds * 25) + 5);
                rig.Rig.Run(0.2);
            }
            Assert.That((rig.Rig.FrameNumber, rig.Rig.Events[^1]), Is.EqualTo((15, "Playing")).Within(1));

            Hover(rig, 1);
            rig.Look(_ => 0);
            Assert.That(
                panel.TranslatePoint(new Point(panel.Bounds.Width, 0), rig.Window)!.Value.X,
                Is.InRange(600, 640)
            );
            rig.Window.MouseMove(new Point(100, 20));
            Assert.That(panel.IsVisible, Is.False);
        });

    [Test]
    public Task A_stream_of_the_apps_is_not_read_twice_and_gets_only_the_words() =>
        Ui.Run(() =>
        {
            using var stream = File.OpenRead(Chaptered());
            using var rig = Open(new MediaSource(stream));
            Hover(rig, 0.8);
            Assert.That(Thumbnailer.CanPreview(rig.Rig.Player), Is.False);
            Assert.That(
                rig.Find<TextBlock>("PART_PreviewChapterText") is { Text: "The chase", IsEffectivelyVisible: true }
            );
        });

    [Test]
    [Platform("Linux")]
    public Task Another_source_drops_the_thumbnails_and_lets_go_of_the_file() =>
        Ui.Run(() =>
        {
            var clip = Chaptered();
            using var rig = Open(new MediaSource(clip) { Start = TimeSpan.FromSeconds(2) });
            Hover(rig, 0.5);
            AwaitThumbnail(rig, 120, 130);
            rig.Element.Source = new Uri(Clips.Standard);
            rig.Settle();
            Assert.That(rig.Find<Image>("PART_PreviewImage").Source, Is.Null);
            rig.Rig.Await(() =>
                new DirectoryInfo("/proc/self/fd").GetFileSystemInfos().All(fd => fd.LinkTarget != clip)
            );
        });
}
