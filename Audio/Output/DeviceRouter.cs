using SDL;

namespace Footlight.Audio;

/// <summary>
/// Keeps each sink that needs a device on the best there is: the chosen one, else the default, else none. It closes
/// what nobody needs, since only a closed device lets the sound server and the machine sleep. Any call may wait for the
/// server.
/// </summary>
/// <param name="sdl">The instance of SDL that it alone uses.</param>
/// <param name="time">The clock for its retries and its period.</param>
/// <param name="isSecond">Whether another router may have the same devices open.</param>
internal sealed class DeviceRouter(SdlAudio sdl, TimeProvider time, bool isSecond)
{
    // PulseAudio takes the period for its whole buffer, and half of this runs dry every few seconds even on a quiet
    // machine.
    private const int PulseAudioPeriod = 512;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    // How long a device may take nothing before it is given up. One that has yet to start, as over Bluetooth, gets
    // longer.
    private static readonly TimeSpan StallLimit = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(3);

    private readonly List<Route> _routes = [];
    private readonly PeriodPolicy _policy = new(time);
    private readonly CaptureRouter _captures = new(sdl, time);
    private int? _period;

    // While a sound server restarts, falling back to ALSA would take the sound card from under it.
    private string? _provenDriver;

    /// <summary>
    /// Whether it has left its sinks to the first router: with no sound server, a card may take only one stream.
    /// </summary>
    public bool MustHandOver { get; private set; }

    /// <summary>Whether no sink or recording needs a device, so that there is nothing to watch.</summary>
    public bool IsIdle { get; private set; } = true;

    private bool IsOnPulseAudio => sdl.Driver == "pulseaudio";

    public void Add(RoutedSink sink) => _routes.Add(new Route(sink));

    public void Add(Capture capture) => _captures.Add(capture);

    /// <summary>Closes everything, and gives up the sinks for another router to take.</summary>
    public RoutedSink[] RemoveAll()
    {
        RoutedSink[] sinks = [.. _routes.Select(route => route.Sink)];
        Close(_routes, sink => sink.AwaitNextStream());
        _routes.Clear();
        MustHandOver = false;
        Stop();
        return sinks;
    }

    public IReadOnlyList<AudioDevice> GetDevices(bool recording = false)
    {
        Start();
        sdl.PumpEvents();
        return [.. sdl.GetDevices(recording).Keys];
    }

    /// <summary>Says how long after its time the thread woke.</summary>
    public void NoteLateness(TimeSpan lateness)
    {
        // The other drivers feed the device from a real-time thread, where the system allows one.
        if (IsOnPulseAudio)
            _policy.OnWakeUp(lateness);
    }

    public void Step()
    {
        Release();
        DropLostDevices();
        var needy = _routes.FindAll(route => route.Sink.NeedsDevice);
        var due = needy.FindAll(route => route.TriedAt is not { } at || time.GetElapsedTime(at) >= RetryInterval);
        if (due.Count > 0)
        {
            Start();
            MustHandOver = isSecond && sdl.Driver == "alsa";
            if (!MustHandOver)
                Connect(due, ChoosePeriod(needy));
        }
        if (!_captures.IsEmpty)
        {
            Start();
            _captures.Step();
        }
        bool isInUse = !_captures.IsEmpty || _routes.Exists(route => route.Stream is not null);
        IsIdle = needy.Count == 0 && !isInUse;
        if (!isInUse)
            Stop();
        if (IsIdle)
            _provenDriver = null;
    }

    private void Release()
    {
        var released = _routes.FindAll(route => route.Sink.TryRelease());
        Close(released, detach: null);
        released.ForEach(route => route.TriedAt = null);
        _routes.RemoveAll(route => route.Stream is null && route.Sink.IsDisposed);
    }

    // SDL never reconnects to a sound server that it has lost, and with PipeWire it does not even notice. So start
    // afresh.
    private void DropLostDevices()
    {
        sdl.PumpEvents();
        if (sdl.RefreshOpenDevices() && !_routes.Exists(HasStalled))
            return;
        Close(_routes.FindAll(route => route.Stream is not null), sink => sink.Fail());
        Stop();

        static bool HasStalled(Route route) =>
            route.Sink.Status is var status && status.StalledFor > (status.HasFlowed ? StallLimit : StartLimit);
    }

    private int ChoosePeriod(List<Route> needy)
    {
        int gaps = 0;
        bool isAudible = false;
        foreach (var route in needy)
        {
            var status = route.Sink.Status;
            // Each sink on a device sees the same gaps.
            gaps = Math.Max(gaps, status.GapCount - route.GapCount);
            route.GapCount = status.GapCount;
            isAudible |= status.IsAudible;
        }
        if (gaps > 0 && _period is { } current)
            _policy.OnGaps(gaps, current);

        int desired = needy.Min(route => route.Sink.Options.DesiredPeriod);
        if (IsOnPulseAudio)
            desired = Math.Max(desired, PulseAudioPeriod);
        int maximum = needy.Min(route => route.Sink.Options.MaximumPeriod);
        int period = _policy.Choose(_period, desired, maximum, isAudible);
        // SDL fixes a device's period when it opens it.
        if (period != _period)
            Close(_routes.FindAll(route => route.Stream is not null), sink => sink.AwaitNextStream());
        return period;
    }

    private void Connect(List<Route> due, int period)
    {
        var devices = sdl.GetDevices();
        foreach (var route in due)
        {
            var id = SDL3.SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK;
            if (route.Sink.Options.Device is { } chosen && devices.TryGetValue(chosen, out var present))
                id = present;
            if (route.Stream is null || route.DeviceId != id)
                Open(route, id, period);
        }
    }

    private void Open(Route route, SDL_AudioDeviceID id, int period)
    {
        if (sdl.TryOpen(id, route.Sink.SampleRate, period) is not { } stream)
        {
            route.TriedAt = time.GetTimestamp();
            if (route.Stream is null)
                route.Sink.Fail();
            return;
        }
        route.Sink.Attach(stream);
        CloseStream(route);
        route.Stream = stream;
        route.DeviceId = id;
        route.TriedAt = null;
        _period = period;
        _provenDriver = sdl.Driver;
    }

    // Every sink lets go before any stream closes, since that can take as long as the server likes.
    private void Close(List<Route> routes, Action<RoutedSink>? detach)
    {
        routes.ForEach(route => detach?.Invoke(route.Sink));
        routes.ForEach(CloseStream);
    }

    private void CloseStream(Route route)
    {
        if (route.Stream is { } stream)
            sdl.Close(route.DeviceId, stream);
        route.Stream = null;
    }

    private void Start() => sdl.Start(_provenDriver);

    private void Stop()
    {
        _captures.Close();
        sdl.Stop();
        _period = null;
    }

    private sealed class Route(RoutedSink sink)
    {
        public RoutedSink Sink => sink;

        public SdlStream? Stream { get; set; }

        public SDL_AudioDeviceID DeviceId { get; set; }

        /// <summary>When it last failed to open a device.</summary>
        public long? TriedAt { get; set; }

        public int GapCount { get; set; }
    }
}
