using Avalonia;
using Avalonia.Controls;

namespace Footlight.Elements.Tests;

public class UnseenVideoTests
{
    [Test]
    public Task A_video_that_nobody_can_see_plays_on_without_being_drawn(
        [Values("hidden", "clear", "scrolled away", "minimized")] string how
    ) =>
        Ui.Run(() =>
        {
            var page = new StackPanel { Height = 2000 };
            var scroller = new ScrollViewer { Content = page };
            using var rig = new ElementRig(Clips.Standard, element =>
            {
                element.Height = 320;
                element.Stretch = Avalonia.Media.Stretch.Fill;
                page.Children.Add(element);
                return scroller;
            });
            long FramesDrawnWhen(bool isSeen)
            {
                page.IsVisible = isSeen || how != "hidden";
                page.Opacity = isSeen || how != "clear" ? 1 : 0;
                scroller.Offset = new Vector(0, isSeen || how != "scrolled away" ? 0 : 1000);
                rig.Window.WindowState = isSeen || how != "minimized" ? WindowState.Normal : WindowState.Minimized;
                Screen.Settle(rig.Window);
                var before = rig.Element.RenderedFrameCount;
                rig.Rig.Run(0.4, () => Screen.Settle(rig.Window), stepMilliseconds: 40);
                return rig.Element.RenderedFrameCount - before;
            }
            Assert.That(FramesDrawnWhen(isSeen: false), Is.Zero);
            Assert.That(FramesDrawnWhen(isSeen: true), Is.InRange(9, 10));
            Assert.That(rig.FrameOnScreen, Is.InRange(19, 21));
        });
}
