using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Threading;
using Avalonia.VisualTree;
using Footlight.Media;
using Footlight.Media.Tests;
using SkiaSharp;

namespace Footlight.Elements.Tests;

/// <summary>A MediaElement on fake time, in a black headless window.</summary>
internal sealed class ElementRig : IDisposable
{
    private int _inhibitions;

    public ElementRig(
        string? source,
        Func<MediaElement, Control>? layout = null,
        Action<MediaElement>? configure = null
    )
    {
        ScreenSaver = new ScreenSaver(() => Task.FromResult<IAsyncDisposable?>(new Inhibition(this)));
        Element = new MediaElement(Rig.Player, ScreenSaver);
        Window = new Window
        {
            Width = 640,
            Height = 320,
            Background = Brushes.Black,
            Content = layout?.Invoke(Element) ?? Element,
        };
        configure?.Invoke(Element);
        Window.Show();
        Window.CaptureRenderedFrame()?.Dispose();
        Element.Source = source is null ? null : new Uri(source);
        Settle();
    }

    public PlayerRig Rig { get; } = new();

    public MediaElement Element { get; }

    public Window Window { get; }

    public bool IsScreenSaverHeld
    {
        get
        {
            Settle();
            ScreenSaver.Settled.Wait();
            return _inhibitions == 1;
        }
    }

    public int FrameOnScreen => Look(pixel => Clips.ReadNumber(x => pixel(x, 0.5)[1]));

    public string QuartersOnScreen => Look(Measures.Quarters);

    private ScreenSaver ScreenSaver { get; }

    /// <summary>Gives a reader the red, green and blue at fractions of a bitmap's width and height.</summary>
    public static T Look<T>(Bitmap bitmap, Func<Func<double, double, int[]>, T> read)
    {
        using var png = new MemoryStream();
        bitmap.Save(png, PngBitmapEncoderOptions.Default);
        using var pixels = SKBitmap.Decode(png.ToArray());
        return read(
            (x, y) =>
                pixels.GetPixel((int)(x * pixels.Width), (int)(y * pixels.Height)) is var c
                    ? [c.Red, c.Green, c.Blue]
                    : []
        );
    }

    public T Look<T>(Func<Func<double, double, int[]>, T> read)
    {
        Settle();
        using var frame = Window.CaptureRenderedFrame()!;
        return Look(frame, read);
    }

    public T Find<T>(string name)
        where T : Control => Window.GetVisualDescendants().OfType<T>().First(control => control.Name == name);

    public void Settle()
    {
        Dispatcher.UIThread.RunJobs();
        Rig.Settle();
        Dispatcher.UIThread.RunJobs();
    }

    public void Click(Visual target, double x = 0.5)
    {
        Look(_ => 0);
        var point = target.TranslatePoint(new Point(target.Bounds.Width * x, target.Bounds.Height / 2), Window)!.Value;
        Window.MouseDown(point, Avalonia.Input.MouseButton.Left);
        Window.MouseUp(point, Avalonia.Input.MouseButton.Left);
        Settle();
    }

    public void Dispose()
    {
        Window.Close();
        Rig.Dispose();
    }

    private sealed class Inhibition : IAsyncDisposable
    {
        private readonly ElementRig _rig;

        public Inhibition(ElementRig rig) => (_rig = rig)._inhibitions++;

        public ValueTask DisposeAsync()
        {
            _rig._inhibitions--;
            return default;
        }
    }
}
