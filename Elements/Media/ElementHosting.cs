using Avalonia;
using Avalonia.Controls;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Ties a MediaElement to the window that it is in: playing is held while it is in none, and ends when that window closes.</summary>
internal sealed class ElementHosting(MediaElement element, ScreenSaver screenSaver)
{
    private readonly ScreenSaverGuard _guard = new(screenSaver);
    private TopLevel? _window;

    public void UpdateScreenSaver() =>
        _guard.Update(_window, element.ScreenSaverInhibition, element is { NaturalVideoWidth: > 0, CurrentState: MediaElementState.Playing or MediaElementState.Buffering });

    public void Attach(TopLevel? window)
    {
        _window = window;
        window?.PropertyChanged += OnWindowChanged;
        window?.Closed += OnWindowClosed;
        element.Player.IsSuspended = false;
        UpdateScreenSaver();
    }

    public void Detach()
    {
        var window = _window;
        _window = null;
        window?.PropertyChanged -= OnWindowChanged;
        UpdateScreenSaver();
        // Later, because a move to another parent is a detach and an attach, and a closing window detaches before it says so.
        Dispatcher.UIThread.Post(() =>
        {
            window?.Closed -= OnWindowClosed;
            element.Player.IsSuspended = _window is null;
        });
    }

    private void OnWindowClosed(object? sender, EventArgs e)
    {
        if (_window is null || _window == sender)
            element.Player.Source = null;
    }

    private void OnWindowChanged(object? sender, AvaloniaPropertyChangedEventArgs e)
    {
        if (e.Property != Window.WindowStateProperty)
            return;
        if (e.OldValue is WindowState.FullScreen)
            element.SetCurrentValue(MediaElement.IsFullScreenProperty, false);
        UpdateScreenSaver();
    }
}
