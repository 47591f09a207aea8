namespace Footlight.Audio;

/// <summary>One playing of a sound. Once the voice has gone on to another, the handle does nothing.</summary>
internal readonly record struct VoiceHandle(Voice? Voice, long Generation)
{
    public Voice? Current => Voice is { IsFree: false } && Voice.Generation == Generation ? Voice : null;
}

/// <summary>
/// A mixer's voices, as game threads see them. Its lock is between those threads: the render thread never takes it.
/// </summary>
internal sealed class VoicePool(int count, int sampleRate)
{
    private readonly Lock _gate = new();
    private readonly Voice[] _voices = [.. Enumerable.Range(0, count).Select(_ => new Voice(sampleRate))];

    /// <summary>Set when a voice may have something new to play, for the output that reads the mixer.</summary>
    public EventWaitHandle? Changed { get; set; }

    /// <summary>How much that output may take at once, which a dynamic sound must have ready.</summary>
    public TimeSpan LeadTime { get; set; }

    public int SampleRate => sampleRate;

    public ReadOnlySpan<Voice> Voices => _voices;

    /// <summary>The handle has no voice when none was free.</summary>
    public VoiceHandle Start(SoundClip clip, VoiceSettings settings, VoiceStart start)
    {
        start.Streamer?.Preload(start.Frame);
        var handle = Start((clip, settings, start), static (voice, it) => voice.Start(it.clip, it.settings, it.start));
        start.Streamer?.Follow(this, handle);
        return handle;
    }

    public VoiceHandle Start(IVoiceSource source, VoiceSettings settings, VoiceStart start) =>
        Start((source, settings, start), static (voice, it) => voice.Start(it.source, it.settings, it.start));

    public SoundState StateOf(VoiceHandle handle)
    {
        lock (_gate)
            return handle.Current?.State ?? SoundState.Stopped;
    }

    /// <summary>Null once the sound has stopped.</summary>
    public long? FrameOf(VoiceHandle handle)
    {
        lock (_gate)
            return handle.Current is { State: not SoundState.Stopped } voice ? voice.Frame : null;
    }

    public void Apply(VoiceHandle handle, in VoiceSettings settings, int channels)
    {
        lock (_gate)
            handle.Current?.Apply(settings, channels);
    }

    public void SetVolume(VoiceHandle handle, float volume)
    {
        lock (_gate)
            handle.Current?.Volume.Set(volume);
    }

    /// <summary>Returns false if the sound had already stopped.</summary>
    public bool TryFade(VoiceHandle handle, Fade fade) =>
        TryChange(handle, fade, static (voice, fade) => voice.Volume.Start(fade));

    /// <summary>Returns false if the sound had already stopped.</summary>
    public bool TrySeek(VoiceHandle handle, long frame) =>
        TryChange(handle, frame, static (voice, frame) => voice.Seek(frame));

    /// <summary>Pauses, resumes or stops a sound, and returns false if it had already stopped.</summary>
    public bool Request(VoiceHandle handle, SoundState state) =>
        TryChange(handle, state, static (voice, state) => voice.Request(state));

    public void WakeOutput() => Changed?.Set();

    private bool TryChange<TValue>(VoiceHandle handle, TValue value, Action<Voice, TValue> change)
    {
        lock (_gate)
        {
            if (handle.Current is not { State: not SoundState.Stopped } voice)
                return false;
            change(voice, value);
        }
        WakeOutput();
        return true;
    }

    private VoiceHandle Start<TSound>(TSound sound, Action<Voice, TSound> start)
    {
        VoiceHandle handle = default;
        lock (_gate)
        {
            if (Array.Find(_voices, static voice => voice.IsFree) is { } voice)
            {
                start(voice, sound);
                handle = new VoiceHandle(voice, voice.Generation);
            }
        }
        WakeOutput();
        return handle;
    }
}
