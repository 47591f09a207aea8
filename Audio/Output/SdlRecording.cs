using System.Runtime.InteropServices;
using SDL;

namespace Footlight.Audio;

/// <summary>An open recording device, which gives 16-bit mono. For a router's thread only.</summary>
internal sealed unsafe class SdlRecording(SdlLibrary sdl, SDL_AudioDeviceID logical, nint stream) : IDisposable
{
    /// <summary>The name of the device that it is on now: SDL moves it when the default changes.</summary>
    public string? Name => Marshal.PtrToStringUTF8(sdl.GetAudioDeviceName(logical));

    public static SdlRecording? TryOpen(SdlLibrary sdl, SDL_AudioDeviceID id)
    {
        var spec = new SDL_AudioSpec
        {
            format = SDL_AudioFormat.SDL_AUDIO_S16LE,
            channels = 1,
            freq = Capture.SampleRate,
        };
        // PipeWire's own mix down to mono adds 3 dB, and can clip. SDL takes the mean.
        var stereo = spec with { channels = 2 };
        var logical = sdl.OpenAudioDevice(id, &stereo);
        if (logical == 0)
            return null;
        nint stream = sdl.CreateAudioStream(&spec, &spec);
        var recording = new SdlRecording(sdl, logical, stream);
        if (sdl.BindAudioStream(logical, stream) != 0)
            return recording;
        recording.Dispose();
        return null;
    }

    public int Read(Span<byte> bytes)
    {
        fixed (byte* first = bytes)
            return Math.Max(0, sdl.GetAudioStreamData(stream, first, bytes.Length));
    }

    public void Dispose()
    {
        sdl.DestroyAudioStream(stream);
        sdl.CloseAudioDevice(logical);
    }
}
