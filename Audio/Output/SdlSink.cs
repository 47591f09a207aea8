using System.Globalization;
using SDL;
using static SDL.SDL3;

namespace Footlight.Audio;

/// <summary>One SDL stream on a logical device of its own. It has no callback, which a garbage collection would stall.</summary>
internal sealed unsafe class SdlSink : IAudioSink
{
    private const int FrameBytes = 2 * sizeof(float);

    // More than SDL's resampler holds back while it waits for the samples that follow.
    private const int ResamplerTailFrames = 64;
    private readonly SDL_AudioStream* _stream;
    private volatile DeviceTiming _timing;

    private SdlSink(SDL_AudioStream* stream, int sampleRate, DeviceTiming timing)
    {
        _stream = stream;
        SampleRate = sampleRate;
        _timing = timing;
    }

    public int SampleRate { get; }

    public int QueuedFrames
    {
        get
        {
            int queued = Math.Max(0, SDL_GetAudioStreamQueued(_stream)) / FrameBytes;
            return queued < ResamplerTailFrames && SDL_GetAudioStreamAvailable(_stream) == 0 ? 0 : queued;
        }
    }

    public int PeriodFrames => _timing.PeriodFrames;

    public int DelayFrames => _timing.DelayFrames;

    public bool IsPaused
    {
        get => SDL_AudioStreamDevicePaused(_stream);
        set => _ = value ? SDL_PauseAudioStreamDevice(_stream) : SDL_ResumeAudioStreamDevice(_stream);
    }

    public float Gain
    {
        get => SDL_GetAudioStreamGain(_stream);
        set => SDL_SetAudioStreamGain(_stream, value);
    }

    /// <summary>The name of the device that the stream is on now: SDL moves it when the default changes.</summary>
    public string? DeviceName => SDL_GetAudioDeviceName(SDL_GetAudioStreamDevice(_stream));

    /// <summary>Opens a paused stream, at the device's own rate unless one is given. A device that is open already keeps its period.</summary>
    public static SdlSink? TryOpen(SDL_AudioDeviceID device, int? sampleRate, int periodFrames)
    {
        SDL_SetHint(SDL_HINT_AUDIO_DEVICE_SAMPLE_FRAMES, periodFrames.ToString(CultureInfo.InvariantCulture));
        var stream = SDL_OpenAudioDeviceStream(device, null, null, 0);
        if (stream is null)
            return null;

        SDL_AudioSpec native;
        int period;
        if (SDL_GetAudioDeviceFormat(SDL_GetAudioStreamDevice(stream), &native, &period))
        {
            int rate = sampleRate ?? Math.Clamp(native.freq, SoundMixer.MinSampleRate, SoundLimits.MaxSampleRate);
            var written = new SDL_AudioSpec { format = SDL_AUDIO_F32, channels = 2, freq = rate };
            if (SDL_SetAudioStreamFormat(stream, &written, null))
                return new SdlSink(stream, rate, DeviceTiming.Of(SDL_GetCurrentAudioDriver(), period, native.freq, rate));
        }
        SDL_DestroyAudioStream(stream);
        return null;
    }

    /// <summary>Catches up with a move to another device, or a change of its format. It waits on the device, so the device thread calls it.</summary>
    public void RefreshTiming()
    {
        SDL_AudioSpec native;
        int period;
        if (SDL_GetAudioDeviceFormat(SDL_GetAudioStreamDevice(_stream), &native, &period))
            _timing = DeviceTiming.Of(SDL_GetCurrentAudioDriver(), period, native.freq, SampleRate);
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        fixed (float* first = samples)
            SDL_PutAudioStreamData(_stream, (nint)first, samples.Length * sizeof(float));
    }

    public void Flush() => SDL_ClearAudioStream(_stream);

    public void Dispose() => SDL_DestroyAudioStream(_stream);
}
