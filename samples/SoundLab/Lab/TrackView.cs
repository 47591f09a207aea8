using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Media;

namespace SoundLab;

/// <summary>Lies over an instance's waveform. A click seeks, and a drag sets the loop.</summary>
internal sealed class TrackView : Control
{
    public static readonly StyledProperty<double> PlayheadProperty = AvaloniaProperty.Register<TrackView, double>(
        nameof(Playhead)
    );

    private const double ShortestDrag = 5;
    private static readonly IBrush Shade = Brush.Parse("#C01A1D24");
    private static readonly IBrush Edge = Brush.Parse("#98A1B3");
    private double? _pressedAt;
    private (double From, double To)? _dragged;

    static TrackView() => AffectsRender<TrackView>(PlayheadProperty);

    /// <summary>From 0 to 1.</summary>
    public double Playhead
    {
        get => GetValue(PlayheadProperty);
        set => SetValue(PlayheadProperty, value);
    }

    private InstanceViewModel? Instance => DataContext as InstanceViewModel;

    public override void Render(DrawingContext context)
    {
        Rect Part(double from, double to) => new(from * Bounds.Width, 0, (to - from) * Bounds.Width, Bounds.Height);
        Rect Line(double at, double width) => new(Math.Round(at * (Bounds.Width - width)), 0, width, Bounds.Height);

        // Only what is drawn can be hit.
        context.FillRectangle(Brushes.Transparent, Part(0, 1));
        var (from, to) = _dragged ?? Instance?.Loop ?? (0, 1);
        if (to - from < 1)
        {
            context.FillRectangle(Shade, Part(0, from));
            context.FillRectangle(Shade, Part(to, 1));
            context.FillRectangle(Edge, Line(from, 1));
            context.FillRectangle(Edge, Line(to, 1));
        }
        if (Playhead > 0)
            context.FillRectangle(Brushes.White, Line(Playhead, 2));
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e) => _pressedAt = ShareAt(e);

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        if (_pressedAt is not { } start)
            return;
        double now = ShareAt(e);
        bool isDrag = Math.Abs(now - start) * Bounds.Width >= ShortestDrag;
        _dragged = isDrag ? (Math.Min(start, now), Math.Max(start, now)) : null;
        InvalidateVisual();
    }

    protected override void OnPointerReleased(PointerReleasedEventArgs e)
    {
        if (_dragged is var (from, to))
            Instance?.SetLoop(from, to);
        else if (_pressedAt is { } share)
            Instance?.Seek(share);
    }

    protected override void OnPointerCaptureLost(PointerCaptureLostEventArgs e)
    {
        _pressedAt = null;
        _dragged = null;
        InvalidateVisual();
    }

    private double ShareAt(PointerEventArgs e) => Math.Clamp(e.GetPosition(this).X / Bounds.Width, 0, 1);
}
