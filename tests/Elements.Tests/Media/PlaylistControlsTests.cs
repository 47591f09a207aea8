using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.VisualTree;
using Footlight.Media;

namespace Footlight.Elements.Tests;

public class PlaylistControlsTests
{
    private static ElementRig Open(string? source = null)
    {
        var rig = new ElementRig(source, configure: element =>
        {
            element.AreTransportControlsEnabled = true;
            element.Stretch = Avalonia.Media.Stretch.Fill;
        });
        rig.Element.Playlist.Add(new MediaSource(Clips.Standard) { Title = "Counting_up" });
        rig.Element.Playlist.Add(new MediaSource(Clips.Quarters));
        rig.Look(_ => 0);
        return rig;
    }

    private static string? Title(ElementRig rig) => rig.Find<TextBlock>("PART_TitleText").Text;

    [Test]
    public Task The_buttons_and_keys_move_through_the_list_and_name_the_item() =>
        Ui.Run(() =>
        {
            using var rig = Open();
            var next = rig.Find<Button>("PART_NextButton");
            rig.Click(rig.Find<Button>("PART_PlayButton"));
            Assert.That((Title(rig), rig.Element.IsPlaying), Is.EqualTo(("Counting_up", true)));
            rig.Click(next);
            Assert.That(
                (Title(rig), next.IsEnabled, rig.QuartersOnScreen[..2]),
                Is.EqualTo(("quarters.mp4", false, "RG"))
            );
            rig.Click(rig.Find<Button>("PART_PreviousButton"));
            rig.Rig.Seek(3.5);
            rig.Window.KeyPressQwerty(PhysicalKey.PageUp, RawInputModifiers.None);
            rig.Settle();
            Assert.That((rig.Element.Playlist.CurrentIndex, rig.Rig.Seconds), Is.EqualTo((0, 0.0)));

            rig.Element.Playlist.RemoveAt(1);
            rig.Settle();
            Assert.That((next.IsVisible, Title(rig)), Is.EqualTo((false, (string?)null)));
        });

    [Test]
    public Task The_menu_lists_the_items_opens_one_and_sets_repeating() =>
        Ui.Run(() =>
        {
            using var rig = Open();
            List<MenuItem> Menu()
            {
                rig.Click(rig.Find<Button>("PART_PlaylistButton"));
                rig.Look(_ => 0);
                return [.. rig.Window.GetVisualDescendants().OfType<MenuItem>()];
            }
            rig.Click(Menu()[1]);
            var menu = Menu();
            Assert.That(
                menu.Select(item => (item.Header, item.IsChecked)),
                Is.EqualTo([("Counting__up", false), ("quarters.mp4", true), ("Repeat", false)])
            );
            rig.Click(menu[2]);
            rig.Rig.Run(2.3);
            Assert.That((rig.Element.Playlist.CurrentIndex, Title(rig)), Is.EqualTo((0, "Counting_up")));
        });

    [Test]
    public Task The_list_and_Source_take_over_from_each_other() =>
        Ui.Run(() =>
        {
            using var rig = Open(Clips.Standard);
            rig.Element.Playlist.CurrentIndex = 1;
            rig.Settle();
            Assert.That((rig.Element.Source, rig.Element.NaturalVideoHeight), Is.EqualTo(((Uri?)null, 64)));
            rig.Element.Source = new Uri(Clips.Standard);
            rig.Settle();
            Assert.That((rig.Element.Playlist.CurrentIndex, rig.Element.NaturalVideoHeight), Is.EqualTo((-1, 32)));
        });

    [Test]
    public Task A_hidden_element_returns_to_its_place_and_its_added_subtitles() =>
        Ui.Run(() =>
        {
            using var rig = Open(Clips.Standard);
            rig.Element.AddSubtitles(
                new SubtitleSource(new MemoryStream("00:00:00,000 --> 00:00:09,000\nKept\n"u8.ToArray()))
            );
            rig.Rig.Run(0.5);
            rig.Window.Content = null;
            rig.Settle();
            rig.Rig.Run(SourceKeeper.ReleaseDelay.TotalSeconds + 0.5, stepMilliseconds: 100);
            rig.Settle();
            Assert.That(rig.Rig.Player.CurrentState, Is.EqualTo(MediaElementState.Closed));
            rig.Window.Content = rig.Element;
            rig.Look(_ => 0);
            rig.Settle();
            Assert.That(
                (rig.Element.SubtitleStreamIndex, rig.Rig.Seconds, rig.Element.SubtitleText),
                Is.EqualTo((0, 0.5, "Kept")).Within(0.05)
            );
        });
}
