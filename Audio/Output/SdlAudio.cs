using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using SDL;
using static SDL.SDL3;

namespace Footlight.Audio;

/// <summary>
/// Starts, stops and questions the audio of one instance of SDL. Any call may wait for the sound server. Only a
/// router's thread makes them, and SDL takes that for its main thread.
/// </summary>
internal sealed unsafe class SdlAudio(SdlLibrary sdl)
{
    // SDL opens no device below the first, and few devices open above the second.
    private const int LowestDeviceRate = 44100;
    private const int HighestDeviceRate = 192000;

    private const int LongestLinkMilliseconds = 100;
    private const int RecordingPeriod = 1024;

    private readonly Dictionary<SDL_AudioDeviceID, SdlDevice> _open = [];

    /// <summary>The driver in use, or null while stopped.</summary>
    public string? Driver { get; private set; }

    private static bool IsPipeWireRunning
    {
        get
        {
            string? folder = Environment.GetEnvironmentVariable("PIPEWIRE_RUNTIME_DIR")
                ?? Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR");
            return Environment.GetEnvironmentVariable("PIPEWIRE_REMOTE") is not null
                || Path.Exists(Path.Join(folder, "pipewire-0"));
        }
    }

    /// <summary>
    /// Starts the given driver, or else the first that has a device. Does nothing if already started.
    /// </summary>
    public void Start(string? driver)
    {
        if (Driver is not null)
            return;
        Set(sdl.SetHint, SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        sdl.SetLogPriority(SDL_LogCategory.SDL_LOG_CATEGORY_AUDIO, SDL_LogPriority.SDL_LOG_PRIORITY_CRITICAL);
        NameApp();
        string[] usual = OperatingSystem.IsLinux() ? ChooseLinuxDrivers() : [""];
        foreach (string candidate in driver is null ? usual : [driver])
        {
            if (TryStartDriver(candidate))
                return;
        }
    }

    public void Stop()
    {
        if (Driver is not null)
            sdl.QuitSubSystem(SDL_InitFlags.SDL_INIT_AUDIO);
        Driver = null;
    }

    /// <summary>The working devices. SDL leaves out one that has failed, though it goes on taking its sound.</summary>
    public OrderedDictionary<AudioDevice, SDL_AudioDeviceID> GetDevices(bool recording = false)
    {
        OrderedDictionary<AudioDevice, SDL_AudioDeviceID> devices = [];
        if (Driver is null)
            return devices;

        int count;
        var list = recording ? sdl.GetAudioRecordingDevices(&count) : sdl.GetAudioPlaybackDevices(&count);
        var ids = new ReadOnlySpan<SDL_AudioDeviceID>(list, list is null ? 0 : count).ToArray();
        sdl.Free(list);
        // ALSA lists a default even on a machine that has no card, and apps ask whether there is a microphone.
        if (recording && Driver == "alsa" && ids.Length == 1)
            return devices;
        // SDL lists them in hash order; identifiers rise in the order of arrival.
        foreach (var id in ids.Order())
        {
            if (Marshal.PtrToStringUTF8(sdl.GetAudioDeviceName(id)) is { } name)
                devices.Add(new AudioDevice(name, devices.Keys.Count(device => device.Name == name)), id);
        }
        return devices;
    }

    /// <summary>
    /// Opens a stream with a period in frames at 48 kHz. A device that is open already keeps its period.
    /// </summary>
    public SdlStream? TryOpen(SDL_AudioDeviceID id, int sampleRate, int period)
    {
        if (Driver is null)
            return null;
        if (!_open.TryGetValue(id, out var device))
        {
            // At the stream's own rate the sound server resamples, or changes the device's rate, as its user has set it
            // to.
            int deviceRate = Math.Clamp(sampleRate, LowestDeviceRate, HighestDeviceRate);
            int frames = period * (int)Math.Round((double)deviceRate / SinkOptions.ReferenceRate);
            device = TryOpenWithPeriod(frames, () => SdlDevice.TryOpen(sdl, id, deviceRate));
            if (device is null)
                return null;
            _open.Add(id, device);
        }
        var stream = device.TryAdd(sampleRate);
        CloseIfUnused(id);
        return stream;
    }

    public SdlRecording? TryRecord(SDL_AudioDeviceID id) =>
        Driver is null ? null : TryOpenWithPeriod(RecordingPeriod, () => SdlRecording.TryOpen(sdl, id));

    public void Close(SDL_AudioDeviceID id, SdlStream stream)
    {
        _open[id].Remove(stream);
        CloseIfUnused(id);
    }

    /// <summary>Catches up with changes to the open devices, and returns false if one of them is gone.</summary>
    public bool RefreshOpenDevices()
    {
        var present = GetDevices().Keys;
        return _open.Values.All(open =>
            open.TryRefreshTiming() && open.Name is var name && present.Any(device => device.Name == name)
        );
    }

    /// <summary>
    /// Lets SDL finish with unplugged devices. An app that has SDL windows of its own does that in its own loop.
    /// </summary>
    public void PumpEvents()
    {
        if (Driver is null || sdl.WasInit(SDL_InitFlags.SDL_INIT_VIDEO) != 0)
            return;
        sdl.PumpEvents();
        sdl.FlushEvents(
            SDL_EventType.SDL_EVENT_AUDIO_DEVICE_ADDED,
            SDL_EventType.SDL_EVENT_AUDIO_DEVICE_FORMAT_CHANGED
        );
    }

    private static void Set(delegate* unmanaged<byte*, byte*, byte> setter, ReadOnlySpan<byte> name, string value)
    {
        fixed (
            byte* key = name,
                text = Encoding.UTF8.GetBytes(value + '\0')
        )
            setter(key, text);
    }

    // The handler is a native function that ignores its arguments: a managed one could stall the audio thread.
    private static void SilenceAlsa()
    {
        if (!NativeLibrary.TryLoad("libasound.so.2", out nint alsa))
            return;
        var setHandler = (delegate* unmanaged<nint, int>)NativeLibrary.GetExport(alsa, "snd_lib_error_set_handler");
        setHandler(NativeLibrary.GetExport(alsa, "snd_asoundlib_version"));
    }

    private TDevice? TryOpenWithPeriod<TDevice>(int frames, Func<TDevice?> open)
    {
        Set(sdl.SetHint, SDL_HINT_AUDIO_DEVICE_SAMPLE_FRAMES, frames.ToString(CultureInfo.InvariantCulture));
        return Driver == "pipewire" ? TryOpenOnPipeWire(open) : open();
    }

    private TDevice? TryOpenOnPipeWire<TDevice>(Func<TDevice?> open)
    {
        long start = Stopwatch.GetTimestamp();
        bool isRaised = TryRaisePriority();
        var device = open();
        if (isRaised)
            sdl.SetCurrentThreadPriority(SDL_ThreadPriority.SDL_THREAD_PRIORITY_NORMAL);
        // A stream is played into nothing until the session manager has linked it, which takes longer the slower it
        // opened.
        if (device is not null)
            Thread.Sleep(
                (int)Math.Min(0.75 * Stopwatch.GetElapsedTime(start).TotalMilliseconds, LongestLinkMilliseconds)
            );
        return device;
    }

    // Left to itself SDL tries every driver, and those of PipeWire and JACK complain on the console where they are not
    // set up.
    private string[] ChooseLinuxDrivers()
    {
        if (!IsPipeWireRunning)
            return ["pulseaudio", "alsa"];
        if (!TryRaisePriority())
            return ["pulseaudio", "pipewire", "alsa"];
        sdl.SetCurrentThreadPriority(SDL_ThreadPriority.SDL_THREAD_PRIORITY_NORMAL);
        return ["pipewire", "pulseaudio", "alsa"];
    }

    // SDL's PipeWire driver reads a null pointer if the thread that opens a device is kept waiting for a few periods.
    // So that thread takes a high priority, and where it may not, PipeWire's PulseAudio protocol is the safer way in.
    private bool TryRaisePriority() => sdl.SetCurrentThreadPriority(SDL_ThreadPriority.SDL_THREAD_PRIORITY_HIGH) != 0;

    private void CloseIfUnused(SDL_AudioDeviceID id)
    {
        if (_open[id] is not { IsInUse: false } device)
            return;
        _open.Remove(id);
        if (_open.TryGetValue(SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK, out var following) && following.Name == device.Name)
            following.Reopen();
        device.Dispose();
    }

    private bool TryStartDriver(string driver)
    {
        // The user's variable outranks this hint, and can name ALSA whatever we ask for.
        Set(sdl.SetHint, SDL_HINT_AUDIO_DRIVER, driver);
        bool isOverridden =
            (
                Environment.GetEnvironmentVariable("SDL_AUDIO_DRIVER")
                ?? Environment.GetEnvironmentVariable("SDL_AUDIODRIVER")
            )
            is not null;
        if (OperatingSystem.IsLinux() && (driver == "alsa" || isOverridden))
            SilenceAlsa();
        if (!TryInitialize())
            return false;

        Driver = Marshal.PtrToStringUTF8(sdl.GetCurrentAudioDriver());
        if (GetDevices().Count == 0 && GetDevices(recording: true).Count == 0)
            Stop();
        return Driver is not null;
    }

    // SDL's PulseAudio hotplug thread drops to the lowest priority as it starts, yet it takes the lock that every write
    // to the server needs. On a busy machine it then stalls the sound for up to 100 ms, whatever the period. Under the
    // round-robin policy SDL asks RealtimeKit instead, and where that refuses, the thread stays as it was.
    private bool TryInitialize()
    {
        fixed (byte* policy = SDL_HINT_THREAD_PRIORITY_POLICY)
        {
            bool setsPolicy = OperatingSystem.IsLinux() && sdl.GetHint(policy) == 0;
            if (setsPolicy)
                Set(sdl.SetHint, SDL_HINT_THREAD_PRIORITY_POLICY, "rr");
            bool hasStarted = sdl.InitSubSystem(SDL_InitFlags.SDL_INIT_AUDIO) != 0;
            if (setsPolicy)
                sdl.SetHint(policy, null);
            return hasStarted;
        }
    }

    // For the system's volume mixer. An app that uses SDL itself may have given a name already.
    private void NameApp()
    {
        fixed (byte* key = SDL_PROP_APP_METADATA_NAME_STRING)
        {
            if (sdl.HasProperty(sdl.GetGlobalProperties(), key) != 0)
                return;
        }
        string? title = Assembly.GetEntryAssembly()?.GetCustomAttribute<AssemblyTitleAttribute>()?.Title;
        Set(
            sdl.SetAppMetadataProperty,
            SDL_PROP_APP_METADATA_NAME_STRING,
            title ?? AppDomain.CurrentDomain.FriendlyName
        );
    }
}
