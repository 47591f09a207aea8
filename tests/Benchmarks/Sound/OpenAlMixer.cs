using System.Runtime.InteropServices;

namespace Footlight.Benchmarks;

/// <summary>OpenAL Soft on a loopback device, looping one mono sound at many pitches through its fast 23rd-order sinc.</summary>
internal sealed partial class OpenAlMixer : IDisposable
{
    private const string Library = "openal";
    private const string Resampler = "23rd order Sinc (fast)";

    // From al.h, alc.h and alext.h.
    private const int Frequency = 0x1007, MonoSources = 0x1010, FormatChannels = 0x1990, FormatType = 0x1991, Stereo = 0x1501, Float = 0x1406;
    private const int MonoFloat = 0x10010, Pitch = 0x1003, Looping = 0x1007, Buffer = 0x1009, Gain = 0x100A;
    private const int ResamplerCount = 0x1210, SourceResampler = 0x1212, ResamplerName = 0x1213;

    private readonly nint _device = alcLoopbackOpenDeviceSOFT(0);
    private readonly nint _context;

    public OpenAlMixer(float[] sound, int soundRate, int outputRate, float[] pitches, float volume)
    {
        _context = alcCreateContext(_device, [Frequency, outputRate, FormatChannels, Stereo, FormatType, Float, MonoSources, pitches.Length, 0]);
        alcMakeContextCurrent(_context);
        int resampler = Enumerable.Range(0, alGetInteger(ResamplerCount)).First(i => Marshal.PtrToStringUTF8(alGetStringiSOFT(ResamplerName, i)) == Resampler);
        alGenBuffers(1, out uint buffer);
        alBufferData(buffer, MonoFloat, sound, sound.Length * sizeof(float), soundRate);
        foreach (float pitch in pitches)
        {
            alGenSources(1, out uint source);
            alSourcei(source, Buffer, (int)buffer);
            alSourcei(source, Looping, 1);
            alSourcei(source, SourceResampler, resampler);
            alSourcef(source, Pitch, MathF.Pow(2, pitch));
            alSourcef(source, Gain, volume);
            alSourcePlay(source);
        }
        if (alGetError() is not 0 and var error)
            throw new InvalidOperationException($"OpenAL failed with 0x{error:X}.");
    }

    public void Read(float[] buffer) => alcRenderSamplesSOFT(_device, buffer, buffer.Length / 2);

    public void Dispose()
    {
        alcMakeContextCurrent(0);
        alcDestroyContext(_context);
        alcCloseDevice(_device);
    }

    [LibraryImport(Library)] private static partial nint alcLoopbackOpenDeviceSOFT(nint name);
    [LibraryImport(Library)] private static partial nint alcCreateContext(nint device, ReadOnlySpan<int> attributes);
    [LibraryImport(Library)] private static partial void alcMakeContextCurrent(nint context);
    [LibraryImport(Library)] private static partial void alcRenderSamplesSOFT(nint device, Span<float> buffer, int frames);
    [LibraryImport(Library)] private static partial void alcDestroyContext(nint context);
    [LibraryImport(Library)] private static partial void alcCloseDevice(nint device);
    [LibraryImport(Library)] private static partial int alGetError();
    [LibraryImport(Library)] private static partial int alGetInteger(int name);
    [LibraryImport(Library)] private static partial nint alGetStringiSOFT(int name, int index);
    [LibraryImport(Library)] private static partial void alGenBuffers(int count, out uint buffer);
    [LibraryImport(Library)] private static partial void alBufferData(uint buffer, int format, ReadOnlySpan<float> samples, int bytes, int rate);
    [LibraryImport(Library)] private static partial void alGenSources(int count, out uint source);
    [LibraryImport(Library)] private static partial void alSourcei(uint source, int name, int value);
    [LibraryImport(Library)] private static partial void alSourcef(uint source, int name, float value);
    [LibraryImport(Library)] private static partial void alSourcePlay(uint source);
}
