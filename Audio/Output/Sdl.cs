using System.Reflection;
using System.Runtime.InteropServices;
using SDL;
using static SDL.SDL3;

namespace Footlight.Audio;

/// <summary>Starts, stops and questions SDL's audio. Only the device thread calls it, and SDL takes that for its main thread.</summary>
internal sealed unsafe class Sdl
{
    /// <summary>For effects: about 5 ms.</summary>
    public const int ShortPeriodFrames = 256;

    /// <summary>For players. A sound server buffers one period, and a short one runs dry whenever the cores are busy decoding.</summary>
    public const int LongPeriodFrames = 1024;

    private bool _cannotLoad;

    /// <summary>The driver in use, or null while stopped.</summary>
    public string? Driver { get; private set; }

    // Left to itself SDL tries every driver, and those of PipeWire and JACK complain on the console where they are not set up.
    private static string[] LinuxDrivers => IsPipeWireRunning ? ["pipewire", "pulseaudio", "alsa"] : ["pulseaudio", "alsa"];

    private static bool IsPipeWireRunning =>
        Environment.GetEnvironmentVariable("PIPEWIRE_REMOTE") is not null
        || Path.Exists(Path.Join(Environment.GetEnvironmentVariable("PIPEWIRE_RUNTIME_DIR") ?? Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR"), "pipewire-0"));

    /// <summary>Starts the given driver, or else the first that has a device. Does nothing if already started.</summary>
    public bool TryStart(string? driver)
    {
        if (Driver is not null || _cannotLoad)
            return Driver is not null;
        try
        {
            SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
            SDL_SetLogPriority(SDL_LogCategory.SDL_LOG_CATEGORY_AUDIO, SDL_LogPriority.SDL_LOG_PRIORITY_CRITICAL);
            NameApp();
            string[] drivers = driver is not null ? [driver] : OperatingSystem.IsLinux() ? LinuxDrivers : [""];
            return drivers.Any(TryStartDriver);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException or TypeInitializationException)
        {
            _cannotLoad = true;
            return false;
        }
    }

    public void Stop()
    {
        if (Driver is not null)
            SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_AUDIO);
        Driver = null;
    }

    /// <summary>The working devices. SDL leaves out one that has failed, though it goes on taking its sound.</summary>
    public OrderedDictionary<AudioDevice, SDL_AudioDeviceID> GetDevices()
    {
        OrderedDictionary<AudioDevice, SDL_AudioDeviceID> devices = [];
        if (Driver is null)
            return devices;

        int count;
        var list = SDL_GetAudioPlaybackDevices(&count);
        var ids = new ReadOnlySpan<SDL_AudioDeviceID>(list, list is null ? 0 : count).ToArray();
        SDL_free(list);
        // SDL lists them in hash order; identifiers rise in the order of arrival.
        foreach (var id in ids.Order())
        {
            if (SDL_GetAudioDeviceName(id) is { } name)
                devices.Add(new AudioDevice(name, devices.Keys.Count(device => device.Name == name)), id);
        }
        return devices;
    }

    /// <summary>Lets SDL finish with unplugged devices. An app that has SDL windows of its own does that in its own loop.</summary>
    public void PumpEvents()
    {
        if (Driver is null || SDL_WasInit(SDL_InitFlags.SDL_INIT_VIDEO) != 0)
            return;
        SDL_PumpEvents();
        SDL_FlushEvents((uint)SDL_EventType.SDL_EVENT_AUDIO_DEVICE_ADDED, (uint)SDL_EventType.SDL_EVENT_AUDIO_DEVICE_FORMAT_CHANGED);
    }

    private bool TryStartDriver(string driver)
    {
        // The variable SDL_AUDIO_DRIVER outranks this hint.
        SDL_SetHint(SDL_HINT_AUDIO_DRIVER, driver);
        if (driver == "alsa")
            SilenceAlsa();
        if (!SDL_InitSubSystem(SDL_InitFlags.SDL_INIT_AUDIO))
            return false;

        Driver = SDL_GetCurrentAudioDriver();
        if (GetDevices().Count == 0)
            Stop();
        return Driver is not null;
    }

    // For the system's volume mixer. An app that uses SDL itself may have given a name already.
    private static void NameApp()
    {
        if (!SDL_HasProperty(SDL_GetGlobalProperties(), SDL_PROP_APP_METADATA_NAME_STRING))
            SDL_SetAppMetadataProperty(SDL_PROP_APP_METADATA_NAME_STRING, Assembly.GetEntryAssembly()?.GetCustomAttribute<AssemblyTitleAttribute>()?.Title ?? AppDomain.CurrentDomain.FriendlyName);
    }

    // The handler is a native function that ignores its arguments: a managed one could stall the audio thread.
    private static void SilenceAlsa()
    {
        if (NativeLibrary.TryLoad("libasound.so.2", out nint alsa))
            ((delegate* unmanaged<nint, int>)NativeLibrary.GetExport(alsa, "snd_lib_error_set_handler"))(NativeLibrary.GetExport(alsa, "snd_asoundlib_version"));
    }
}
