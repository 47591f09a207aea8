using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Footlight.Media.Tests;

[Platform("Win")]
[SupportedOSPlatform("windows")]
public partial class WindowsScreenSaverTests
{
    private const uint SystemCommand = 0x0112;
    private const nint StartScreenSaver = 0xF140;
    private const nint Minimize = 0xF020;
    private const nint Heard = 77;

    [Test]
    public void Windows_takes_the_power_request_and_gives_it_back() =>
        Assert.That(async () => await WindowsInhibition.Start().DisposeAsync(), Throws.Nothing);

    [Test]
    public unsafe void A_window_does_not_hear_of_the_screensaver_while_any_filter_is_on()
    {
        var window = CreateWindowExW(0, "STATIC", "", 0, 0, 0, 1, 1, 0, 0, 0, 0);
        Assert.That(SetWindowSubclass(window, &Listen, 1, 0), Is.Not.Zero);
        bool Hears(nint command) => SendMessageW(window, SystemCommand, command, 0) == Heard;

        using (new WindowsScreenSaverFilter(window))
        {
            new WindowsScreenSaverFilter(window).Dispose();
            // Windows uses a command's low four bits for itself.
            Assert.That((Hears(StartScreenSaver + 2), Hears(Minimize)), Is.EqualTo((false, true)));
        }
        Assert.That(Hears(StartScreenSaver));
        Assert.That(DestroyWindow(window), Is.Not.Zero);
    }

    // It keeps the commands from Windows, which would carry them out.
    [UnmanagedCallersOnly]
    private static nint Listen(nint window, uint message, nint wParam, nint lParam, nint id, nint data) =>
        message == SystemCommand ? Heard : DefSubclassProc(window, message, wParam, lParam);

    [LibraryImport("user32", StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint CreateWindowExW(
        int extendedStyle,
        string kind,
        string title,
        int style,
        int x,
        int y,
        int width,
        int height,
        nint parent,
        nint menu,
        nint instance,
        nint data
    );

    [LibraryImport("user32")]
    private static partial int DestroyWindow(nint window);

    [LibraryImport("user32")]
    private static partial nint SendMessageW(nint window, uint message, nint wParam, nint lParam);

    [LibraryImport("comctl32")]
    private static unsafe partial int SetWindowSubclass(
        nint window,
        delegate* unmanaged<nint, uint, nint, nint, nint, nint, nint> procedure,
        nint id,
        nint data
    );

    [LibraryImport("comctl32")]
    private static partial nint DefSubclassProc(nint window, uint message, nint wParam, nint lParam);
}
