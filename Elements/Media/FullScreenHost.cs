using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Interactivity;
using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>Covers a window with one control's visual and makes the window full screen, until it is disposed.</summary>
internal sealed class FullScreenHost : Control, IDisposable
{
    private readonly Control _owner;
    private readonly Control _content;
    private readonly OverlayLayer _layer;
    private readonly Window? _window;
    private readonly WindowState _stateBefore;

    /// <param name="owner">Stays where it is in the layout, and goes on getting the taps and keys.</param>
    /// <param name="content">Has no visual parent, and keeps its logical one.</param>
    /// <param name="layer">The window's overlay.</param>
    public FullScreenHost(Control owner, Control content, OverlayLayer layer)
    {
        (_owner, _content, _layer, _window) = (owner, content, layer, TopLevel.GetTopLevel(owner) as Window);
        VisualChildren.Add(content);
        foreach (var routedEvent in (RoutedEvent[])[TappedEvent, DoubleTappedEvent, KeyDownEvent])
            AddHandler(routedEvent, (EventHandler<RoutedEventArgs>)Forward, RoutingStrategies.Bubble);
        layer.SizeChanged += FitLayer;
        layer.Children.Add(this);
        FitLayer(null, null);
        _stateBefore = _window?.WindowState ?? WindowState.Normal;
        _window?.SetCurrentValue(Window.WindowStateProperty, WindowState.FullScreen);
    }

    public override void Render(DrawingContext context) => context.FillRectangle(Brushes.Black, new Rect(Bounds.Size));

    public void Dispose()
    {
        _layer.SizeChanged -= FitLayer;
        VisualChildren.Remove(_content);
        _layer.Children.Remove(this);
        if (_window is { WindowState: WindowState.FullScreen })
            _window.SetCurrentValue(Window.WindowStateProperty, _stateBefore);
    }

    private void FitLayer(object? sender, SizeChangedEventArgs? e) => (Width, Height) = (_layer.Bounds.Width, _layer.Bounds.Height);

    private void Forward(object? sender, RoutedEventArgs e)
    {
        _owner.RaiseEvent(e);
        // The window has had it by way of the owner.
        e.Handled = true;
    }
}
