using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SDL;

namespace Footlight.Audio;

/// <summary>The functions that we call in one loaded instance of SDL. A C bool is a byte.</summary>
internal sealed unsafe class SdlLibrary
{
    private readonly nint _handle;

    private SdlLibrary(nint handle)
    {
        _handle = handle;
        InitSubSystem = (delegate* unmanaged<SDL_InitFlags, byte>)Export("SDL_InitSubSystem");
        QuitSubSystem = (delegate* unmanaged<SDL_InitFlags, void>)Export("SDL_QuitSubSystem");
        WasInit = (delegate* unmanaged<SDL_InitFlags, SDL_InitFlags>)Export("SDL_WasInit");
        Free = (delegate* unmanaged<void*, void>)Export("SDL_free");
        SetLogPriority = (delegate* unmanaged<SDL_LogCategory, SDL_LogPriority, void>)Export("SDL_SetLogPriority");
        PumpEvents = (delegate* unmanaged<void>)Export("SDL_PumpEvents");
        FlushEvents = (delegate* unmanaged<SDL_EventType, SDL_EventType, void>)Export("SDL_FlushEvents");
        GetGlobalProperties = (delegate* unmanaged<uint>)Export("SDL_GetGlobalProperties");
        HasProperty = (delegate* unmanaged<uint, byte*, byte>)Export("SDL_HasProperty");
        SetCurrentThreadPriority = (delegate* unmanaged<SDL_ThreadPriority, byte>)Export(
            "SDL_SetCurrentThreadPriority"
        );
        GetHint = (delegate* unmanaged<byte*, nint>)Export("SDL_GetHint");
        SetHint = (delegate* unmanaged<byte*, byte*, byte>)Export("SDL_SetHint");
        SetAppMetadataProperty = (delegate* unmanaged<byte*, byte*, byte>)Export("SDL_SetAppMetadataProperty");
        GetCurrentAudioDriver = (delegate* unmanaged<nint>)Export("SDL_GetCurrentAudioDriver");
        GetAudioPlaybackDevices = (delegate* unmanaged<int*, SDL_AudioDeviceID*>)Export("SDL_GetAudioPlaybackDevices");
        GetAudioRecordingDevices = (delegate* unmanaged<int*, SDL_AudioDeviceID*>)Export(
            "SDL_GetAudioRecordingDevices"
        );
        GetAudioStreamData = (delegate* unmanaged<nint, byte*, int, int>)Export("SDL_GetAudioStreamData");
        GetAudioDeviceName = (delegate* unmanaged<SDL_AudioDeviceID, nint>)Export("SDL_GetAudioDeviceName");
        GetAudioDeviceFormat = (delegate* unmanaged<SDL_AudioDeviceID, SDL_AudioSpec*, int*, byte>)Export(
            "SDL_GetAudioDeviceFormat"
        );
        OpenAudioDevice = (delegate* unmanaged<SDL_AudioDeviceID, SDL_AudioSpec*, SDL_AudioDeviceID>)Export(
            "SDL_OpenAudioDevice"
        );
        CloseAudioDevice = (delegate* unmanaged<SDL_AudioDeviceID, void>)Export("SDL_CloseAudioDevice");
        CreateAudioStream = (delegate* unmanaged<SDL_AudioSpec*, SDL_AudioSpec*, nint>)Export("SDL_CreateAudioStream");
        BindAudioStream = (delegate* unmanaged<SDL_AudioDeviceID, nint, byte>)Export("SDL_BindAudioStream");
        UnbindAudioStream = (delegate* unmanaged<nint, void>)Export("SDL_UnbindAudioStream");
        SetAudioStreamGain = (delegate* unmanaged<nint, float, byte>)Export("SDL_SetAudioStreamGain");
        PutAudioStreamDataNoCopy = (delegate* unmanaged<nint, float*, int, nint, nint, byte>)Export(
            "SDL_PutAudioStreamDataNoCopy"
        );
        GetAudioStreamQueued = (delegate* unmanaged<nint, int>)Export("SDL_GetAudioStreamQueued");
        ClearAudioStream = (delegate* unmanaged<nint, byte>)Export("SDL_ClearAudioStream");
        LockAudioStream = (delegate* unmanaged<nint, byte>)Export("SDL_LockAudioStream");
        UnlockAudioStream = (delegate* unmanaged<nint, byte>)Export("SDL_UnlockAudioStream");
        DestroyAudioStream = (delegate* unmanaged<nint, void>)Export("SDL_DestroyAudioStream");
    }

    public delegate* unmanaged<SDL_InitFlags, byte> InitSubSystem { get; }

    public delegate* unmanaged<SDL_InitFlags, void> QuitSubSystem { get; }

    public delegate* unmanaged<SDL_InitFlags, SDL_InitFlags> WasInit { get; }

    public delegate* unmanaged<void*, void> Free { get; }

    public delegate* unmanaged<SDL_LogCategory, SDL_LogPriority, void> SetLogPriority { get; }

    public delegate* unmanaged<void> PumpEvents { get; }

    public delegate* unmanaged<SDL_EventType, SDL_EventType, void> FlushEvents { get; }

    public delegate* unmanaged<uint> GetGlobalProperties { get; }

    public delegate* unmanaged<uint, byte*, byte> HasProperty { get; }

    public delegate* unmanaged<SDL_ThreadPriority, byte> SetCurrentThreadPriority { get; }

    public delegate* unmanaged<byte*, nint> GetHint { get; }

    public delegate* unmanaged<byte*, byte*, byte> SetHint { get; }

    public delegate* unmanaged<byte*, byte*, byte> SetAppMetadataProperty { get; }

    public delegate* unmanaged<nint> GetCurrentAudioDriver { get; }

    public delegate* unmanaged<int*, SDL_AudioDeviceID*> GetAudioPlaybackDevices { get; }

    public delegate* unmanaged<int*, SDL_AudioDeviceID*> GetAudioRecordingDevices { get; }

    public delegate* unmanaged<nint, byte*, int, int> GetAudioStreamData { get; }

    public delegate* unmanaged<SDL_AudioDeviceID, nint> GetAudioDeviceName { get; }

    public delegate* unmanaged<SDL_AudioDeviceID, SDL_AudioSpec*, int*, byte> GetAudioDeviceFormat { get; }

    public delegate* unmanaged<SDL_AudioDeviceID, SDL_AudioSpec*, SDL_AudioDeviceID> OpenAudioDevice { get; }

    public delegate* unmanaged<SDL_AudioDeviceID, void> CloseAudioDevice { get; }

    public delegate* unmanaged<SDL_AudioSpec*, SDL_AudioSpec*, nint> CreateAudioStream { get; }

    public delegate* unmanaged<SDL_AudioDeviceID, nint, byte> BindAudioStream { get; }

    public delegate* unmanaged<nint, void> UnbindAudioStream { get; }

    public delegate* unmanaged<nint, float, byte> SetAudioStreamGain { get; }

    public delegate* unmanaged<nint, float*, int, nint, nint, byte> PutAudioStreamDataNoCopy { get; }

    public delegate* unmanaged<nint, int> GetAudioStreamQueued { get; }

    public delegate* unmanaged<nint, byte> ClearAudioStream { get; }

    public delegate* unmanaged<nint, byte> LockAudioStream { get; }

    public delegate* unmanaged<nint, byte> UnlockAudioStream { get; }

    public delegate* unmanaged<nint, void> DestroyAudioStream { get; }

    /// <summary>The process's own instance, which the app may use too; or null if it cannot be loaded.</summary>
    public static SdlLibrary? TryLoad() =>
        NativeLibrary.TryLoad("SDL3", typeof(SdlLibrary).Assembly, null, out nint handle) ? TryBind(handle) : null;

    /// <summary>
    /// A second instance with a state of its own, or null if the system will not have it. The loader knows a library by
    /// its file, so this one comes from a copy in memory. Linux only.
    /// </summary>
    public SdlLibrary? TryLoadCopy()
    {
        const uint CloseOnExec = 1;
        nint process = NativeLibrary.GetMainProgramHandle();
        if (
            !NativeLibrary.TryGetExport(process, "dladdr", out nint locate)
            || !NativeLibrary.TryGetExport(process, "memfd_create", out nint create)
        )
            return null;

        // A Dl_info is four pointers, and the first is the file's name.
        nint* info = stackalloc nint[4];
        if (((delegate* unmanaged<void*, nint*, int>)locate)(InitSubSystem, info) == 0)
            return null;
        int descriptor;
        fixed (byte* name = "libSDL3.so"u8)
            descriptor = ((delegate* unmanaged<byte*, uint, int>)create)(name, CloseOnExec);
        if (descriptor < 0)
            return null;

        try
        {
            // It stays open, so that its name never comes to mean another file while the loader knows it.
            using var handle = new SafeFileHandle(descriptor, ownsHandle: false);
            using var copy = new FileStream(handle, FileAccess.Write, bufferSize: 0);
            using var original = File.OpenRead(Marshal.PtrToStringUTF8(info[0])!);
            original.CopyTo(copy);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
        return NativeLibrary.TryLoad($"/proc/self/fd/{descriptor}", out nint library) ? TryBind(library) : null;
    }

    private static SdlLibrary? TryBind(nint handle)
    {
        try
        {
            return new SdlLibrary(handle);
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_handle, name);
}
