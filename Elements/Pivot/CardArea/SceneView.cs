using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Rendering.Composition;
using Avalonia.Rendering.SceneGraph;
using Avalonia.Skia;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Draws a viewport's scene through an ordinary <see cref="Render"/>, so that brushes, bitmaps and printing see it too.
/// The operation that it records reads the clock whenever it runs, and an empty visual has the compositor run it every
/// frame while anything moves. So motion needs nothing of the UI thread.
/// </summary>
internal sealed class SceneView(Viewport viewport) : Control
{
    private readonly SceneRenderer _renderer = new();
    private CompositionCustomVisual? _ticker;

    /// <summary>What a map's backdrop last threw, if one has.</summary>
    public PivotException? Failure => _renderer.Failure;

    /// <summary>Shows the viewport's newest scene, and keeps drawing it up to a time.</summary>
    public void Play(double until)
    {
        InvalidateVisual();
        _ticker?.SendHandlerMessage(until);
    }

    public override void Render(DrawingContext context) =>
        context.Custom(new Operation(viewport, viewport.Scene, _renderer, new Rect(Bounds.Size)));

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _ticker = ElementComposition.GetElementVisual(this)?.Compositor.CreateCustomVisual(new Ticker(viewport));
        _ticker?.Size = new Vector(Bounds.Width, Bounds.Height);
        ElementComposition.SetElementChildVisual(this, _ticker);
        Play(viewport.Scene.End);
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        ElementComposition.SetElementChildVisual(this, _ticker = null);
        base.OnDetachedFromVisualTree(e);
    }

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        _ticker?.Size = new Vector(e.NewSize.Width, e.NewSize.Height);
    }

    private sealed class Operation(Viewport viewport, Scene scene, SceneRenderer renderer, Rect bounds)
        : ICustomDrawOperation
    {
        public Rect Bounds => bounds;

        public bool HitTest(Point p) => bounds.Contains(p);

        public bool Equals(ICustomDrawOperation? other) => false;

        public void Render(ImmediateDrawingContext context)
        {
            using var lease = context.TryGetFeature<ISkiaSharpApiLeaseFeature>()?.Lease();
            if (lease is null)
                return;
            var held = viewport.Hold(scene);
            try
            {
                renderer.Draw(
                    lease.SkCanvas,
                    held,
                    viewport.Now,
                    drawsAtOnce: lease.SkSurface is not null,
                    lease.CurrentOpacity
                );
            }
            finally
            {
                held.Cards.Release();
            }
        }

        public void Dispose() { }
    }

    private sealed class Ticker(Viewport viewport) : CompositionCustomVisualHandler
    {
        private double _until;

        public override void OnMessage(object message)
        {
            _until = (double)message;
            RegisterForNextAnimationFrameUpdate();
        }

        public override void OnAnimationFrameUpdate()
        {
            Invalidate();
            if (viewport.Now < _until)
                RegisterForNextAnimationFrameUpdate();
        }

        public override void OnRender(ImmediateDrawingContext drawingContext) { }
    }
}
