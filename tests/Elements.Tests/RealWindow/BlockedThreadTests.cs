using System.Diagnostics;
using System.Text;
using Avalonia.Controls;
using Avalonia.Media;
using Footlight.Media;
using static Footlight.Elements.Tests.RealApp;

namespace Footlight.Elements.Tests;

[Platform("Linux")]
public class BlockedThreadTests
{
    private const int Width = 256;
    private const int Height = 128;

    [Test]
    public void Each_cue_shows_on_its_own_frames_while_the_UI_thread_is_blocked() => Run(WatchCues, Clips.Standard);

    // Three frames on, and three off.
    private static bool HasCue(int frame) => frame / 3 % 2 == 1;

    private static async Task WatchCues(string file)
    {
        static string Time(int frame) => $"00:00:0{frame / 25},{frame % 25 * 40:000}";
        var starts = Enumerable.Range(0, 100).Where(frame => HasCue(frame) && frame % 3 == 0);
        var srt = string.Concat(starts.Select(frame => $"{Time(frame)} --> {Time(frame + 3)}\nCue {frame}\n\n"));
        var element = new MediaElement
        {
            IsLooping = true,
            Stretch = Stretch.Fill,
            SubtitleStyle = new SubtitleStyle { Background = Colors.Red },
        };
        element.SetSource(new MediaSource(file) { Subtitles = [new(new MemoryStream(Encoding.UTF8.GetBytes(srt)))] });
        var window = new Window
        {
            Content = element,
            Width = Width,
            Height = Height,
        };
        window.Show();
        await Until(() => element.RenderedFrameCount > 5 && element.IsPlaying);

        // Nothing is awaited from here on, so the UI thread is blocked.
        HashSet<(int Frame, bool IsCueSeen)> seen = [];
        for (var watch = Stopwatch.StartNew(); seen.Count < 20 && watch.Elapsed.TotalSeconds < 60; )
            seen.UnionWith(Film(window));
        Assert.That(seen.Select(shot => shot.IsCueSeen), Has.Some.True.And.Some.False);
        Assert.That(seen.Where(shot => shot.IsCueSeen != HasCue(shot.Frame)), Is.Empty);
    }

    private static IEnumerable<(int, bool)> Film(Window window)
    {
        var arguments =
            $"-v error -f x11grab -draw_mouse 0 -framerate 30 -window_id {window.TryGetPlatformHandle()!.Handle} "
            + $"-i {Environment.GetEnvironmentVariable("DISPLAY")} -frames:v 30 -pix_fmt rgb24 -f rawvideo -";
        foreach (var rgb in Tool.Run("ffmpeg", arguments.Split(' ')).Bytes.Chunk(Width * Height * 3))
        {
            var frame = Clips.ReadNumber(x => rgb[(10 * Width + (int)(x * Width)) * 3 + 1]);
            yield return (frame, rgb.Chunk(3).Any(pixel => pixel is [> 250, < 5, < 5]));
        }
    }
}
