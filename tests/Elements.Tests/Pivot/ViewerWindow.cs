using System.Collections;
using System.Runtime.InteropServices;
using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Platform;
using Avalonia.Skia;
using Avalonia.VisualTree;
using Footlight.Pivot;

namespace Footlight.Elements.Tests;

/// <summary>A viewer in a window, used as a person would: by pointer and keys, on what has a name or a place.</summary>
internal sealed class ViewerWindow : Window
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromSeconds(60);

    private ViewerWindow(PivotViewer viewer)
    {
        Viewer = viewer;
        Content = viewer.Parent ?? viewer;
        Width = 1100;
        Height = 760;
        viewer.ProblemReported += (_, e) => Problems.Add(e.Problem);
    }

    public PivotViewer Viewer { get; }

    public List<PivotException> Problems { get; } = [];

    public CardsView Cards => Viewer.Cards!;

    public Viewport Viewport => Cards.Viewport;

    /// <summary>The items in scope, by their initials.</summary>
    public string Initials => string.Concat(Viewer.InScopeItems.Select(item => item?.ToString()?[0] ?? '?'));

    /// <summary>The selected items, by their initials.</summary>
    public string Selected => string.Concat(Viewer.Session.SelectedItems.Select(item => item!.ToString()![0]));

    protected override Type StyleKeyOverride => typeof(Window);

    public static Task Run(IEnumerable? items, Func<ViewerWindow, Task> test) =>
        Run(() => new PivotViewer { ItemsSource = items }, test);

    public static Task Run(Func<PivotViewer> create, Func<ViewerWindow, Task> test) =>
        Ui.Run(async () =>
        {
            var window = new ViewerWindow(create()) { Viewer = { IsAnimated = false } };
            window.Show();
            try
            {
                await window.Settle();
                window.Viewer.Focus();
                await test(window);
            }
            finally
            {
                window.Close();
            }
        });

    public static Color[] PixelsOf(Bitmap bitmap)
    {
        using var copy = new WriteableBitmap(
            bitmap.PixelSize,
            new Vector(96, 96),
            PixelFormat.Bgra8888,
            AlphaFormat.Premul
        );
        using var buffer = copy.Lock();
        bitmap.CopyPixels(buffer);
        var pixels = new int[bitmap.PixelSize.Width * bitmap.PixelSize.Height];
        Marshal.Copy(buffer.Address, pixels, 0, pixels.Length);
        return Array.ConvertAll(pixels, pixel => Color.FromUInt32((uint)pixel));
    }

    public async Task Settle()
    {
        await Viewer.SettleAsync().WaitAsync(HangLimit);
        UpdateLayout();
        AvaloniaHeadlessPlatform.ForceRenderTimerTick();
    }

    public async Task Until(Func<bool> holds)
    {
        using var limit = new CancellationTokenSource(HangLimit);
        while (!holds())
            await Task.Delay(10, limit.Token);
        UpdateLayout();
    }

    public IEnumerable<T> All<T>()
        where T : Control => this.GetVisualDescendants().OfType<T>().Where(control => control.IsEffectivelyVisible);

    public T Named<T>(string name)
        where T : Control => All<T>().First(control => AutomationProperties.GetName(control) == name);

    public string?[] NamesOf<T>()
        where T : Control => [.. All<T>().Select(AutomationProperties.GetName)];

    public string?[] Texts() => [.. All<TextBlock>().Select(text => text.Text)];

    public Point MiddleOf(Visual visual) => visual.TranslatePoint(new Rect(visual.Bounds.Size).Center, this)!.Value;

    /// <summary>
    /// Where a card is in the window. Like the pointer's place, it is measured from the left in either direction.
    /// </summary>
    public Rect CardOf(int item) =>
        Viewport
            .Scene.InUnits(Viewport.Scene.CardsOf(item, Viewport.Now, Viewport.Scene.Scale)[0])
            .ToAvaloniaRect()
            .Translate(BoundsOf(Cards).TopLeft);

    /// <summary>What the compositor has drawn at a point.</summary>
    public Color ColorAt(Point point)
    {
        using var frame = this.CaptureRenderedFrame()!;
        return PixelsOf(frame)[(int)(point.Y * RenderScaling) * frame.PixelSize.Width + (int)(point.X * RenderScaling)];
    }

    public Task Click(string name) => Click(MiddleOf(Named<Button>(name)));

    public Task Click(
        Point point,
        RawInputModifiers modifiers = RawInputModifiers.None,
        MouseButton button = MouseButton.Left
    )
    {
        this.MouseDown(point, button, modifiers);
        this.MouseUp(point, button, modifiers);
        return Settle();
    }

    public Task Trace(RawInputModifiers modifiers, params Point[] points)
    {
        this.MouseDown(points[0], MouseButton.Left, modifiers);
        foreach (var point in points)
            this.MouseMove(point, modifiers | RawInputModifiers.LeftMouseButton);
        this.MouseUp(points[^1], MouseButton.Left, modifiers);
        return Settle();
    }

    /// <summary>Picks an entry of a drop-down list.</summary>
    public Task Choose(string list, string entry)
    {
        var box = Named<ComboBox>(list);
        box.SelectedItem = box.Items.Single(item => item!.ToString() == entry);
        return Settle();
    }

    /// <summary>The middle of a row of the table.</summary>
    public Point RowOf(int row) => Cards.Table.BoundsOf(row).Center.WithX(150) + BoundsOf(Cards).TopLeft;

    public Task Drag(Point from, Vector by)
    {
        this.MouseDown(from, MouseButton.Left);
        this.MouseMove(from + by / 2, RawInputModifiers.LeftMouseButton);
        this.MouseMove(from + by, RawInputModifiers.LeftMouseButton);
        this.MouseUp(from + by, MouseButton.Left);
        return Settle();
    }

    public Control? Focused => FocusManager.GetFocusedElement() as Control;

    public static Rect BoundsOf(Visual visual) =>
        new Rect(visual.Bounds.Size).TransformToAABB(visual.GetTransformedBounds()!.Value.Transform);

    public Task Press(PhysicalKey key, RawInputModifiers modifiers = RawInputModifiers.None)
    {
        this.KeyPressQwerty(key, modifiers);
        this.KeyReleaseQwerty(key, modifiers);
        return Settle();
    }

    public Task Set(string state)
    {
        Viewer.SetViewerState(state);
        return Settle();
    }
}
