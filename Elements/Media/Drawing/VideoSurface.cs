using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Rendering.Composition;
using Avalonia.Rendering.SceneGraph;
using Avalonia.Skia;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Shows a player's current frame. Several may show the same player.</summary>
/// <remarks>
/// The frame is drawn by an ordinary <see cref="Render"/>, so that brushes, bitmaps and printing see it too. What it records
/// fetches the newest frame each time it is replayed, and a custom visual has the compositor replay it for each new frame,
/// with no help from the UI thread.
/// </remarks>
internal sealed class VideoSurface(MediaPlayer player, bool fillsWhatIsBelow = false) : Control
{
    public static readonly StyledProperty<Stretch> StretchProperty = Image.StretchProperty.AddOwner<VideoSurface>();

    private readonly VideoPainter _painter = new() { FillsWhatIsBelow = fillsWhatIsBelow };
    private CompositionCustomVisual? _ticker;
    private (bool IsPlaying, long Serial)? _sent;
    private Size _naturalSize;

    static VideoSurface()
    {
        AffectsMeasure<VideoSurface>(StretchProperty);
        AffectsRender<VideoSurface>(StretchProperty);
    }

    public Stretch Stretch
    {
        get => GetValue(StretchProperty);
        set => SetValue(StretchProperty, value);
    }

    /// <summary>Whether what the picture leaves uncovered is black. A background of the usual kind would be filled, and then covered, for every frame.</summary>
    public bool HasBlackBars
    {
        get;
        set
        {
            field = value;
            InvalidateVisual();
        }
    }

    /// <summary>The part of this control that the picture covers.</summary>
    public Rect PictureBounds => Place(Bounds.Size, _naturalSize, Stretch).Intersect(new Rect(Bounds.Size));

    /// <summary>Catches up with the player. Its owner calls this whenever the player has news.</summary>
    public void Refresh()
    {
        var size = new Size(player.NaturalVideoWidth, player.NaturalVideoHeight);
        if (size != _naturalSize)
        {
            _naturalSize = size;
            InvalidateMeasure();
        }

        // Buffering ends without the UI thread, so the ticks go on through it.
        var isPlaying = size != default && player.CurrentState is MediaElementState.Playing or MediaElementState.Buffering;
        var state = (isPlaying, isPlaying ? 0 : player.Presenter?.Current?.Serial ?? 0);
        if (state == _sent)
            return;
        _sent = state;
        _ticker?.SendHandlerMessage(isPlaying);
        InvalidateVisual();
    }

    public override void Render(DrawingContext context) => context.Custom(new DrawFrame(player, _painter, new Rect(Bounds.Size), Stretch, HasBlackBars));

    protected override Size MeasureOverride(Size availableSize) => _naturalSize == default ? default : Stretch.CalculateSize(availableSize, _naturalSize);

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        _ticker?.Size = new Vector(e.NewSize.Width, e.NewSize.Height);
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _ticker = ElementComposition.GetElementVisual(this)?.Compositor.CreateCustomVisual(new Ticker(player));
        _ticker?.Size = new Vector(Bounds.Width, Bounds.Height);
        ElementComposition.SetElementChildVisual(this, _ticker);
        _sent = null;
        Refresh();
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        ElementComposition.SetElementChildVisual(this, _ticker = null);
        _painter.ReleaseMemory();
        base.OnDetachedFromVisualTree(e);
    }

    private static Rect Place(Size bounds, Size picture, Stretch stretch) =>
        picture == default ? default : new Rect(bounds).CenterRect(new Rect(picture * stretch.CalculateScaling(bounds, picture)));

    private sealed class DrawFrame(MediaPlayer player, VideoPainter painter, Rect bounds, Stretch stretch, bool hasBlackBars) : ICustomDrawOperation
    {
        public Rect Bounds => bounds;

        public bool HitTest(Point p) => bounds.Contains(p);

        public bool Equals(ICustomDrawOperation? other) => false;

        public void Render(ImmediateDrawingContext context)
        {
            using var frame = player.GetCurrentFrame();
            var place = frame is null ? default : Place(bounds.Size, new Size(frame.Width, frame.Height), stretch);
            if (hasBlackBars)
                FillAround(context, frame is { Pixels.HasAlpha: false } ? place.Intersect(bounds).Deflate(1) : default);
            if (frame is null || context.TryGetFeature<ISkiaSharpApiLeaseFeature>() is not { } skia)
            {
                painter.ReleaseMemory();
                return;
            }
            using var lease = skia.Lease();
            painter.Draw(lease, frame, place.ToSKRect(), bounds.ToSKRect());
        }

        public void Dispose()
        {
        }

        private void FillAround(ImmediateDrawingContext context, Rect hole)
        {
            context.FillRectangle(Brushes.Black, bounds.WithHeight(hole.Top));
            context.FillRectangle(Brushes.Black, new Rect(new Point(0, hole.Bottom), bounds.BottomRight));
            context.FillRectangle(Brushes.Black, bounds.WithWidth(hole.Left));
            context.FillRectangle(Brushes.Black, new Rect(new Point(hole.Right, 0), bounds.BottomRight));
        }
    }

    /// <summary>Lives on the render thread. It draws nothing: it moves the video on, and marks the picture as changed.</summary>
    private sealed class Ticker(MediaPlayer player) : CompositionCustomVisualHandler
    {
        private bool _isPlaying;
        private long? _serial;

        public override void OnMessage(object message)
        {
            _isPlaying = message is true;
            RegisterForNextAnimationFrameUpdate();
        }

        public override void OnAnimationFrameUpdate()
        {
            var presenter = player.Presenter;
            if (_isPlaying)
            {
                presenter?.AdvanceForDisplay();
                RegisterForNextAnimationFrameUpdate();
            }
            if (presenter?.Current?.Serial is var serial && serial != _serial)
            {
                _serial = serial;
                Invalidate();
            }
        }

        public override void OnRender(ImmediateDrawingContext drawingContext)
        {
        }
    }
}
