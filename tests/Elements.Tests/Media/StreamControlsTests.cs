using Avalonia.Controls;
using Avalonia.VisualTree;
using Footlight.Media.Tests;

namespace Footlight.Elements.Tests;

public class StreamControlsTests
{
    private static void ShowControls(MediaElement element) => element.AreTransportControlsEnabled = true;

    [TestCase(120, 32)]
    [TestCase(200, 64)]
    [TestCase(640, 128)]
    public Task The_variant_is_the_smallest_that_fills_the_element(int width, int height) =>
        Ui.Run(() =>
        {
            using var rig = new ElementRig(Streams.Ladder, configure: element => element.Width = width);
            rig.Rig.Seek(5);
            Assert.That(rig.Element.CurrentVariant?.Height, Is.EqualTo(height));
        });

    [Test]
    public Task The_quality_menu_lists_the_variants_and_pins_one() =>
        Ui.Run(() =>
        {
            using var rig = new ElementRig(Streams.Ladder, configure: ShowControls);
            List<MenuItem> Menu()
            {
                rig.Click(rig.Find<Button>("PART_QualityButton"));
                rig.Look(_ => 0);
                return [.. rig.Window.GetVisualDescendants().OfType<MenuItem>()];
            }
            var menu = Menu();
            Assert.That(menu.Select(item => item.Header), Is.EqualTo(["Automatic (128p)", "128p", "64p", "32p"]));
            rig.Click(menu[2]);
            Assert.That((rig.Element.VariantIndex, rig.Element.NaturalVideoHeight), Is.EqualTo((1, 64)));
            Assert.That(Menu().Single(item => item.IsChecked).Header, Is.EqualTo("64p"));
        });

    [Test]
    public Task A_live_stream_shows_how_far_behind_it_is_and_goes_live() =>
        Ui.Run(() =>
        {
            var list = Streams.Hls(70).Replace("list.m3u8", "live.m3u8");
            File.WriteAllText(list, Streams.List(Enumerable.Range(0, 70).Select(i => $"list{i}.ts")));
            using var rig = new ElementRig(null, configure: ShowControls);
            rig.Rig.ReadsMayHang = true;
            rig.Element.Source = new Uri(list);
            rig.Rig.Await(() => rig.Element.IsPlaying);
            rig.Settle();
            var time = rig.Find<TextBlock>("PART_TimeText");
            Assert.That((time.IsVisible, rig.Find<Slider>("PART_SeekSlider").Maximum), Is.EqualTo((false, 67)));
            rig.Element.Position = TimeSpan.FromSeconds(2);
            rig.Rig.Await(() => rig.Rig.FrameNumber == 50);
            rig.Settle();
            Assert.That(time.Text, Is.EqualTo("\u22121:05"));
            rig.Click(rig.Find<Button>("PART_LiveButton"));
            Assert.That((rig.Rig.Seconds, time.IsVisible), Is.EqualTo((67, false)));
        });
}
