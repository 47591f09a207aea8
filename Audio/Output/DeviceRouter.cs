using System.Diagnostics;
using SDL;

namespace Footlight.Audio;

/// <summary>Keeps every open sink on the best device there is: the chosen one, else the default, else none. For the device thread only.</summary>
internal sealed class DeviceRouter
{
    private const int RateWithoutDevice = 48000;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private readonly Sdl _sdl = new();
    private readonly List<Route> _routes = [];
    private long _retriedAt;
    private int _periodFrames;

    // While a sound server restarts, falling back to ALSA would take the sound card from under it.
    private string? _provenDriver;

    public bool IsIdle => _routes.Count == 0 && _sdl.Driver is null;

    public IReadOnlyList<AudioDevice> GetDevices()
    {
        _sdl.TryStart(_provenDriver);
        return [.. _sdl.GetDevices().Keys];
    }

    public RoutedSink Open(AudioDevice? device, int? sampleRate, bool isLowLatency)
    {
        CloseDisposed();
        if (_routes.Count == 0)
            _periodFrames = Sdl.LongPeriodFrames;
        if (isLowLatency && _periodFrames != Sdl.ShortPeriodFrames)
            ShortenPeriod();
        _sdl.TryStart(_provenDriver);
        var id = Choose(device, _sdl.GetDevices());
        var stream = TryOpen(id, sampleRate);
        var sink = new RoutedSink((IAudioSink?)stream ?? new SilentSink(sampleRate ?? RateWithoutDevice, TimeProvider.System)) { Chosen = device };
        _routes.Add(new Route(sink) { Stream = stream, DeviceId = id });
        _retriedAt = Stopwatch.GetTimestamp();
        return sink;
    }

    public void Tend()
    {
        CloseDisposed();
        _sdl.PumpEvents();
        var devices = _sdl.GetDevices();
        if (_routes.Exists(route => route.Stream is { } stream && !devices.Keys.Any(device => device.Name == stream.DeviceName)))
        {
            // SDL never reconnects to a sound server that it has lost, so start afresh.
            _routes.ForEach(Detach);
            _sdl.Stop();
            Reconnect();
        }
        else if (_routes.Count > 0 && Stopwatch.GetElapsedTime(_retriedAt) >= RetryInterval)
        {
            Reconnect();
        }

        _routes.ForEach(route => route.Stream?.RefreshTiming());
        if (!_routes.Exists(route => route.Stream is not null))
            _sdl.Stop();
        if (_routes.Count == 0)
            _provenDriver = null;
    }

    // SDL fixes a device's period when it opens it, so the players that are on it let go for a moment.
    private void ShortenPeriod()
    {
        _periodFrames = Sdl.ShortPeriodFrames;
        _routes.ForEach(Detach);
        Reconnect();
    }

    private void CloseDisposed()
    {
        foreach (var route in _routes.FindAll(route => route.Sink.IsDisposed))
        {
            Detach(route);
            _routes.Remove(route);
        }
    }

    public void Reconnect()
    {
        _retriedAt = Stopwatch.GetTimestamp();
        _sdl.TryStart(_provenDriver);
        var devices = _sdl.GetDevices();
        foreach (var route in _routes)
        {
            var id = Choose(route.Sink.Chosen, devices);
            if ((route.Stream is null || route.DeviceId != id) && TryOpen(id, route.Sink.SampleRate) is { } stream)
            {
                route.Sink.SwitchTo(stream);
                (route.Stream, route.DeviceId) = (stream, id);
            }
        }
    }

    private SdlSink? TryOpen(SDL_AudioDeviceID id, int? sampleRate)
    {
        var stream = _sdl.Driver is null ? null : SdlSink.TryOpen(id, sampleRate, _periodFrames);
        if (stream is not null)
            _provenDriver = _sdl.Driver;
        return stream;
    }

    private static void Detach(Route route)
    {
        route.Sink.SwitchTo(new SilentSink(route.Sink.SampleRate, TimeProvider.System));
        route.Stream = null;
    }

    private static SDL_AudioDeviceID Choose(AudioDevice? chosen, OrderedDictionary<AudioDevice, SDL_AudioDeviceID> devices) =>
        chosen is not null && devices.TryGetValue(chosen, out var id) ? id : SDL3.SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK;

    private sealed class Route(RoutedSink sink)
    {
        public RoutedSink Sink => sink;

        public SdlSink? Stream { get; set; }

        public SDL_AudioDeviceID DeviceId { get; set; }
    }
}
