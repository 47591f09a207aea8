using SDL;

namespace Footlight.Audio;

/// <summary>
/// Keeps the device of each recording open, and moves what it has heard. Unlike a sink, a recording never falls back
/// to another device: nobody should be listened to through a microphone that they did not choose.
/// </summary>
internal sealed class CaptureRouter(SdlAudio sdl, TimeProvider time)
{
    // SDL does not notice that PipeWire has gone. A Bluetooth headset can take seconds to start.
    private static readonly TimeSpan StallLimit = TimeSpan.FromSeconds(5);

    private readonly List<Route> _routes = [];
    private readonly byte[] _piece = new byte[8192];

    public bool IsEmpty => _routes.Count == 0;

    public void Add(Capture capture) => _routes.Add(new Route(capture));

    /// <summary>SDL has been started, if it can be.</summary>
    public void Step()
    {
        var devices = sdl.GetDevices(recording: true);
        foreach (var route in _routes.ToArray())
        {
            if (!route.Capture.IsStopped && TryRecord(route, devices))
                continue;
            route.Recording?.Dispose();
            _routes.Remove(route);
            if (!route.Capture.IsStopped)
                route.Capture.Lose();
        }
    }

    /// <summary>Closes the devices before SDL stops. The next step opens them again.</summary>
    public void Close()
    {
        foreach (var route in _routes)
        {
            route.Recording?.Dispose();
            route.Recording = null;
        }
    }

    private bool TryRecord(Route route, OrderedDictionary<AudioDevice, SDL_AudioDeviceID> devices)
    {
        var id = SDL3.SDL_AUDIO_DEVICE_DEFAULT_RECORDING;
        if (route.Capture.Device is { } chosen && !devices.TryGetValue(chosen, out id))
            return false;
        if (route.Recording is null && devices.Count > 0)
        {
            route.Recording = sdl.TryRecord(id);
            route.HeardAt = time.GetTimestamp();
        }
        // SDL makes up silence for a device that has failed, and leaves it out of the list.
        if (route.Recording is not { Name: var name } recording || !devices.Keys.Any(device => device.Name == name))
            return false;
        while (recording.Read(_piece) is > 0 and var count)
        {
            route.Capture.Write(_piece.AsSpan(0, count));
            route.HeardAt = time.GetTimestamp();
        }
        return time.GetElapsedTime(route.HeardAt) < StallLimit;
    }

    private sealed class Route(Capture capture)
    {
        public Capture Capture => capture;

        public SdlRecording? Recording { get; set; }

        public long HeardAt { get; set; }
    }
}
