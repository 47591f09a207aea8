using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Media.Immutable;
using Avalonia.Rendering.Composition;
using Avalonia.Rendering.SceneGraph;
using Avalonia.Skia;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Shows a feed's frame and subtitles, or a poster, over a background. Several may show the same feed.
/// </summary>
/// <remarks>
/// The frame is drawn by an ordinary <see cref="Render"/>, so that brushes, bitmaps and printing see it too. What it
/// records fetches the newest frame each time it is replayed, and a custom visual has the compositor replay it for each
/// new frame, with no help from the UI thread.
/// </remarks>
internal sealed class VideoSurface : Control
{
    public static readonly StyledProperty<Stretch> StretchProperty = Image.StretchProperty.AddOwner<VideoSurface>();
    public static readonly StyledProperty<IBrush?> BackgroundProperty =
        Border.BackgroundProperty.AddOwner<VideoSurface>();
    public static readonly StyledProperty<IImage?> PosterProperty = AvaloniaProperty.Register<VideoSurface, IImage?>(
        nameof(Poster)
    );

    public static readonly StyledProperty<SubtitleLook?> SubtitleLookProperty = AvaloniaProperty.Register<
        VideoSurface,
        SubtitleLook?
    >(nameof(SubtitleLook));

    private readonly VideoFeed _feed;
    private readonly SubtitlePainter _subtitles = new();
    private readonly VideoPainter _painter;
    private readonly DisplaySizeReporter _sizeReporter = new();
    private CompositionCustomVisual? _ticker;
    private Window? _window;
    private (bool IsMoving, long Serial, SubtitleScreen? Subtitles)? _sent;
    private Size _videoSize;
    private bool _followsVideoSize;
    private volatile bool _showsPoster;

    static VideoSurface()
    {
        AffectsMeasure<VideoSurface>(StretchProperty, PosterProperty);
        AffectsRender<VideoSurface>(StretchProperty, BackgroundProperty, PosterProperty, SubtitleLookProperty);
    }

    public VideoSurface(VideoFeed feed, bool fillsWhatIsBelow = false)
    {
        _feed = feed;
        _painter = new VideoPainter(feed.Planes) { FillsWhatIsBelow = fillsWhatIsBelow };
        _videoSize = feed.Size;
    }

    /// <summary>Raised when the player has stopped without saying so, as a disposed one does.</summary>
    public event Action? PlayerStopped;

    public Stretch Stretch
    {
        get => GetValue(StretchProperty);
        set => SetValue(StretchProperty, value);
    }

    public IBrush? Background
    {
        get => GetValue(BackgroundProperty);
        set => SetValue(BackgroundProperty, value);
    }

    /// <summary>Shown in place of the frame, while it is not null.</summary>
    public IImage? Poster
    {
        get => GetValue(PosterProperty);
        set => SetValue(PosterProperty, value);
    }

    /// <summary>Null draws no subtitles.</summary>
    public SubtitleLook? SubtitleLook
    {
        get => GetValue(SubtitleLookProperty);
        set => SetValue(SubtitleLookProperty, value);
    }

    /// <summary>The part of this control that the frame or the poster covers; empty with neither.</summary>
    public Rect PictureBounds =>
        Place(Bounds.Size, Poster?.Size ?? _videoSize, Stretch).Intersect(new Rect(Bounds.Size));

    public bool HoldsMemory => _painter.HoldsMemory;

    // Like an Image's, the picture is not mirrored in a right-to-left layout.
    protected override bool BypassFlowDirectionPolicies => true;

    public void Refresh()
    {
        if (_feed.Size != _videoSize)
        {
            _videoSize = _feed.Size;
            InvalidateMeasure();
        }
        ReportSize();

        // The compositor skips what is hidden, clear or clipped away, but goes on drawing a minimized window.
        var isMoving = _feed.IsMoving && _window?.WindowState != WindowState.Minimized;
        var state = (isMoving, isMoving ? 0 : _feed.Serial, isMoving ? null : _feed.Subtitles);
        if (state == _sent || (_sent is { IsMoving: false } && _window?.WindowState == WindowState.Minimized))
            return;
        _sent = state;
        _ticker?.SendHandlerMessage(isMoving);
        InvalidateVisual();
    }

    public override void Render(DrawingContext context)
    {
        var bounds = new Rect(Bounds.Size);
        // A plain background is drawn only around the frame, rather than filled and then covered for each one.
        var bars =
            Poster is null && Background is ISolidColorBrush { Opacity: 1, Color.A: 255 } solid
                ? new ImmutableSolidColorBrush(solid.Color)
                : null;
        if (bars is null && Background is { } background)
            context.FillRectangle(background, bounds);
        if (Poster is { } poster)
        {
            using (context.PushClip(bounds))
                context.DrawImage(poster, Place(bounds.Size, poster.Size, Stretch));
        }
        new DrawFrame(this, bounds, Stretch, bars) { Look = SubtitleLook, PosterSize = Poster?.Size }.AddTo(context);
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        _followsVideoSize = Stretch == Stretch.None || availableSize == Size.Infinity;
        var size = _videoSize == default ? Poster?.Size ?? default : _videoSize;
        return size == default ? default : Stretch.CalculateSize(availableSize, size);
    }

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == PosterProperty)
            _showsPoster = Poster is not null;
        if (change.Property != BoundsProperty)
            return;
        _ticker?.Size = new Vector(Bounds.Width, Bounds.Height);
        ReportSize();
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        var ticker = new Ticker(_feed, Dispatcher, () => PlayerStopped?.Invoke());
        _ticker = ElementComposition.GetElementVisual(this)?.Compositor.CreateCustomVisual(ticker);
        _ticker?.Size = new Vector(Bounds.Width, Bounds.Height);
        ElementComposition.SetElementChildVisual(this, _ticker);
        _painter.SetKeepsMemory(true);
        _feed.AttachSurface();
        _feed.Beacon.Count(-1);
        _feed.Changed += Refresh;
        _window = TopLevel.GetTopLevel(this) as Window;
        _window?.PropertyChanged += OnWindowChanged;
        _sent = null;
        Refresh();
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        _ticker = null;
        ElementComposition.SetElementChildVisual(this, null);
        _painter.SetKeepsMemory(false);
        _subtitles.ReleaseMemory();
        _feed.DetachSurface();
        _sizeReporter.Report(null, default);
        _feed.Beacon.Count(1);
        _feed.Changed -= Refresh;
        _window?.PropertyChanged -= OnWindowChanged;
        _window = null;
        base.OnDetachedFromVisualTree(e);
    }

    private static Rect Place(Size bounds, Size picture, Stretch stretch) =>
        picture == default
            ? default
            : new Rect(bounds).CenterRect(new Rect(picture * stretch.CalculateScaling(bounds, picture)));

    // A surface that takes its size from the video would otherwise keep a stream at the quality that it began with.
    private void ReportSize()
    {
        if (TopLevel.GetTopLevel(this) is not { } window)
            return;
        var picture = _videoSize == default ? Bounds.Size : Place(Bounds.Size, _videoSize, Stretch).Size;
        var pixels = PixelSize.FromSize(picture, window.RenderScaling);
        _sizeReporter.Report(_feed.Player, _followsVideoSize ? new PixelSize(int.MaxValue, int.MaxValue) : pixels);
    }

    private void OnWindowChanged(object? sender, AvaloniaPropertyChangedEventArgs e)
    {
        if (e.Property == Window.WindowStateProperty)
            Refresh();
    }

    private sealed class DrawFrame(VideoSurface surface, Rect bounds, Stretch stretch, IImmutableBrush? bars)
        : ICustomDrawOperation
    {
        private bool _hasDrawn;
        private int _recordings;

        public Rect Bounds => bounds;

        public SubtitleLook? Look { get; init; }

        public Size? PosterSize { get; init; }

        public void AddTo(DrawingContext context)
        {
            context.Custom(this);
            // A bitmap or a page draws at once, and keeps no recording.
            if (_hasDrawn)
                return;
            _recordings = 1;
            surface._feed.Beacon.AddTo(context);
        }

        public bool HitTest(Point p) => bounds.Contains(p);

        public bool Equals(ICustomDrawOperation? other) => false;

        public void Render(ImmediateDrawingContext context)
        {
            _hasDrawn = true;
            var subtitles = surface._feed.Subtitles;
            using var frame = surface._showsPoster ? null : surface._feed.AcquireFrame(out subtitles);
            var place = frame is null ? default : Place(bounds.Size, new Size(frame.Width, frame.Height), stretch);
            if (bars is not null)
                FillAround(
                    context,
                    bars,
                    frame is { Pixels.HasAlpha: false } ? place.Intersect(bounds).Deflate(1) : default
                );
            if (frame is null || context.TryGetFeature<ISkiaSharpApiLeaseFeature>() is not { } skia)
            {
                surface._painter.ReleaseMemory();
            }
            else
            {
                using var lease = skia.Lease();
                surface._painter.Draw(lease, frame, place.ToSKRect(), bounds.ToSKRect());
            }
            if (Look is not null && subtitles.Cues.Count > 0)
                surface._subtitles.Draw(context, subtitles, StageFor(context, frame, place));
            else
                surface._subtitles.ReleaseMemory();
        }

        public void Dispose() => surface._feed.Beacon.Count(-Interlocked.Exchange(ref _recordings, 0));

        private SubtitleStage StageFor(ImmediateDrawingContext context, VideoFrame? frame, Rect place)
        {
            if (frame is null)
                place = PosterSize is { } poster ? Place(bounds.Size, poster, stretch) : bounds;
            var stored = frame is null ? default : new PixelSize(frame.Pixels.Width, frame.Pixels.Height);
            var upright = frame is { Orientation.SwapsSides: true }
                ? new PixelSize(stored.Height, stored.Width)
                : stored;
            return new SubtitleStage(Look!, place, place.Intersect(bounds), upright, SubtitlePainter.ZoomOf(context));
        }

        private void FillAround(ImmediateDrawingContext context, IImmutableBrush brush, Rect hole)
        {
            context.FillRectangle(brush, bounds.WithHeight(hole.Top));
            context.FillRectangle(brush, new Rect(new Point(0, hole.Bottom), bounds.BottomRight));
            context.FillRectangle(brush, bounds.WithWidth(hole.Left));
            context.FillRectangle(brush, new Rect(new Point(hole.Right, 0), bounds.BottomRight));
        }
    }

    /// <summary>
    /// Lives on the render thread. It draws nothing: it moves the video on, and marks the picture as changed.
    /// </summary>
    private sealed class Ticker(VideoFeed feed, Dispatcher dispatcher, Action playerStopped)
        : CompositionCustomVisualHandler
    {
        private bool _isMoving;
        private long _serial;
        private SubtitleScreen _subtitles = SubtitleScreen.Empty;

        public override void OnMessage(object message)
        {
            _isMoving = message is true;
            RegisterForNextAnimationFrameUpdate();
        }

        public override void OnAnimationFrameUpdate()
        {
            if (_isMoving && feed.Player.IsDisposed)
            {
                _isMoving = false;
                dispatcher.Post(playerStopped);
            }
            if (_isMoving)
            {
                feed.Player.Presenter?.AdvanceForDisplay();
                RegisterForNextAnimationFrameUpdate();
            }
            var serial = feed.Serial;
            var subtitles = feed.Subtitles;
            if (serial != _serial || !subtitles.LooksLike(_subtitles))
            {
                _serial = serial;
                _subtitles = subtitles;
                Invalidate();
            }
        }

        public override void OnRender(ImmediateDrawingContext drawingContext) { }
    }
}
