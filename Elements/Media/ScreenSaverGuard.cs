using Avalonia.Controls;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>When a <see cref="MediaElement"/> holds off the screensaver. It does so only while its video plays.</summary>
public enum ScreenSaverInhibition
{
    /// <summary>While the window is full screen.</summary>
    FullScreen,

    /// <summary>In any window.</summary>
    Always,

    /// <summary>Not at all.</summary>
    Never,
}

/// <summary>One element's hold on the screensaver.</summary>
internal sealed class ScreenSaverGuard(ScreenSaver screenSaver)
{
    private const uint SystemCommand = 0x0112, CommandMask = 0xFFF0, StartScreenSaver = 0xF140;
    private (TopLevel Window, IDisposable Lease)? _hold;

    public void Update(TopLevel? window, ScreenSaverInhibition mode, bool isVideoPlaying)
    {
        var isWanted = isVideoPlaying && (mode == ScreenSaverInhibition.Always || (mode == ScreenSaverInhibition.FullScreen && window is Window { WindowState: WindowState.FullScreen }));
        var holdFor = isWanted ? window : null;
        if (holdFor == _hold?.Window)
            return;

        if (_hold is var (previous, lease))
        {
            Win32Properties.RemoveWndProcHookCallback(previous, SwallowScreenSaver);
            lease.Dispose();
        }
        _hold = holdFor is null ? null : (holdFor, screenSaver.Lease());
        if (holdFor is not null)
            Win32Properties.AddWndProcHookCallback(holdFor, SwallowScreenSaver);
    }

    // Windows asks the foreground window before it starts a screensaver.
    private static nint SwallowScreenSaver(nint window, uint message, nint wParam, nint lParam, ref bool handled)
    {
        handled |= message == SystemCommand && (wParam & CommandMask) == StartScreenSaver;
        return 0;
    }
}
