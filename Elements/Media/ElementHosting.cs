using Avalonia;
using Avalonia.Controls;
using Avalonia.Rendering.Composition;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Ties a MediaElement to the window that it is in: playing is held while it is in none, and ends when that window closes.</summary>
internal sealed class ElementHosting(MediaElement element, ScreenSaver screenSaver)
{
    private static readonly TimeSpan DisplayPatience = TimeSpan.FromSeconds(3);
    private readonly ScreenSaverGuard _guard = new(screenSaver);
    private TopLevel? _window;
    private bool _wasClosedWithWindow;

    public void UpdateScreenSaver() =>
        _guard.Update(_window, element.ScreenSaverInhibition, element is { NaturalVideoWidth: > 0, CurrentState: MediaElementState.Playing or MediaElementState.Buffering });

    public void Attach(TopLevel? window)
    {
        _window = window;
        window?.PropertyChanged += OnWindowChanged;
        // A popup closes each time that it hides, and is only left for a while.
        (window as Window)?.Closed += OnWindowClosed;
        element.Player.IsSuspended = false;
        if (_wasClosedWithWindow)
            element.ReopenIfClosed();
        _wasClosedWithWindow = false;
        if (window is { IsLoaded: false } && element.Position == TimeSpan.Zero && ElementComposition.GetElementVisual(element) is { } visual)
            AwaitDisplay(element.Player, visual.Compositor.RequestCompositionBatchCommitAsync().Rendered);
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

    // An app's first window takes a good part of a second to appear, and the video's start would be heard but not seen.
    private static void AwaitDisplay(MediaPlayer player, Task drawn)
    {
        player.AwaitsDisplay = true;
        Task.WhenAny(drawn, Task.Delay(DisplayPatience, player.Time)).ContinueWith(_ => player.AwaitsDisplay = false, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    private void OnWindowClosed(object? sender, EventArgs e)
    {
        if (_window is not null && _window != sender)
            return;
        _wasClosedWithWindow = true;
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
