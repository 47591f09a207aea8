namespace Footlight.Audio;

/// <summary>One playing of a sound, which can be changed while it plays. Any thread may use it.</summary>
/// <remarks>
/// If the app drops it, it plays on. If it is paused then, it gives up its voice when it is collected.
/// </remarks>
public class SoundEffectInstance : IDisposable
{
    private const string CannotLoop = "A dynamic sound cannot loop. Submit its buffers again instead.";

    private readonly SoundClip _clip;
    private readonly ClipStreamer? _streamer;
    private VoiceHandle _voice;
    private LoopRegion _loop;
    private SoundBus? _bus;
    private EventHandler? _ended;
    private InstanceSignal? _endSignal;

    // What was asked for while it was stopped, for the next start.
    private long _startFrame;
    private (float From, Fade Fade)? _startFade;
    private Placement _placement = new(1, 0, 1);
    private float _volume = 1;
    private float _pitch;
    private float _pan;
    private bool _isLooped;
    private bool _isLeavingLoop;
    private bool _isFadingOut;
    private volatile bool _isDisposed;

    internal SoundEffectInstance(VoicePool pool, SoundClip clip, ClipStreamer? streamer = null)
    {
        Pool = pool;
        _clip = clip;
        _streamer = streamer;
        _loop = clip.Loop;
    }

    /// <summary>Frees a voice that nobody is left to resume or to feed.</summary>
    ~SoundEffectInstance()
    {
        // A constructor that threw leaves no pool.
        if (Pool is not null)
            OnCollected();
    }

    /// <summary>
    /// Raised when the sound has played to its end or has faded out, and not when it is cut short by
    /// <see cref="Stop()"/> or disposed. It comes one call at a time, on a thread that is not the pool's.
    /// </summary>
    public event EventHandler? Ended
    {
        add
        {
            using (Change())
            {
                _ended += value;
                _endSignal ??= new InstanceSignal(this, static (instance, count) => instance.RaiseEnded(count));
                _endSignal.KeptAlive = State == SoundState.Playing ? this : null;
            }
        }
        remove
        {
            lock (Gate)
                _ended -= value;
        }
    }

    /// <summary>Whether the instance, or the sound that it came from, has been disposed.</summary>
    public bool IsDisposed => _isDisposed || _clip.IsWithdrawn;

    /// <summary>What the instance is doing. It is up to date as soon as a call returns.</summary>
    public SoundState State
    {
        get
        {
            lock (Gate)
                return IsDisposed ? SoundState.Stopped : Pool.StateOf(_voice);
        }
    }

    /// <summary>
    /// How far into the sound the mixer is, on the scale of <see cref="SoundEffect.Duration"/>. Setting it seeks, to
    /// the nearest frame. While stopped it is where the next playing starts, which is zero unless it was set.
    /// </summary>
    /// <exception cref="InvalidOperationException">Set on a <see cref="DynamicSoundEffectInstance"/>.</exception>
    public TimeSpan Position
    {
        get
        {
            lock (Gate)
            {
                long frame = IsDisposed ? 0 : Pool.FrameOf(_voice) ?? _startFrame;
                return Pcm16Format.Duration(frame, _clip.SampleRate);
            }
        }
        set
        {
            RefuseIfDynamic("A dynamic sound cannot seek. Stop it, and submit other buffers.");
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, Pcm16Format.Duration(_clip.Frames, _clip.SampleRate));
            long frame = (long)Math.Round(value.TotalSeconds * _clip.SampleRate);
            _streamer?.Preload(frame);
            using (Change())
                _startFrame = Pool.TrySeek(_voice, frame) ? 0 : frame;
        }
    }

    /// <summary>The first frame of the loop region. It is the effect's at first.</summary>
    public int LoopStart => _loop.Start;

    /// <summary>The frames in the loop region. It is the effect's at first.</summary>
    public int LoopLength => _loop.Length;

    /// <summary>The bus that it plays on from its next start, or null for none. It is the effect's at first.</summary>
    /// <exception cref="ArgumentException">The bus belongs to another mixer than the instance.</exception>
    public SoundBus? Bus
    {
        get => _bus;
        set
        {
            if (value is not null && value.Mixer.Pool != Pool)
                throw new ArgumentException("The bus belongs to another mixer than the instance.", nameof(value));
            using (Change())
                _bus = value;
        }
    }

    /// <summary>
    /// Whether the sound's loop region repeats; without one, the whole sound does. It can change while playing.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// Set to true on a <see cref="DynamicSoundEffectInstance"/>.
    /// </exception>
    public bool IsLooped
    {
        get => _isLooped;
        set
        {
            if (value)
                RefuseIfDynamic(CannotLoop);
            using (Change())
            {
                _isLooped = value;
                _isLeavingLoop = false;
            }
        }
    }

    /// <summary>
    /// A linear gain, from 0 to 1. It is 1 at first. After <see cref="FadeTo"/> it is the fade's target, and setting it
    /// ends any fade.
    /// </summary>
    public float Volume
    {
        get => _volume;
        set
        {
            using (Change())
                SetVolume(Require.InRange(value, 0, 1));
        }
    }

    /// <summary>The pitch in octaves, from -4 to 4. The speed changes with it.</summary>
    public float Pitch
    {
        get => _pitch;
        set
        {
            using (Change())
                _pitch = Require.InRange(value, -SoundEffect.MaxPitch, SoundEffect.MaxPitch);
        }
    }

    /// <summary>
    /// From -1, left, to 1, right. Of this and <see cref="Apply3D"/>, the later decides the direction.
    /// </summary>
    public float Pan
    {
        get => _pan;
        set
        {
            using (Change())
                _placement = _placement with { Pan = _pan = Require.InRange(value, -1, 1) };
        }
    }

    private protected Lock Gate { get; } = new();

    private protected VoicePool Pool { get; }

    private VoiceSettings Settings =>
        new(
            _placement.Gain,
            _placement.Pan,
            _clip.SampleRate * Math.Pow(2, _pitch) * _placement.Doppler,
            _isLooped && !_isLeavingLoop ? _loop : default,
            _endSignal
        );

    /// <summary>
    /// Starts a stopped sound from its <see cref="Position"/>, or resumes a paused one. If no voice is free, it stays
    /// stopped.
    /// </summary>
    public void Play() => StartOrResume(clock: 0);

    /// <summary>
    /// Starts the sound on an exact frame of <see cref="SoundMixer.Clock"/>, or at once if that has passed. It counts
    /// as playing meanwhile. If it was playing or paused, that is stopped.
    /// </summary>
    public void PlayAt(long clock)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(clock);
        lock (Gate)
        {
            if (State != SoundState.Stopped)
                Stop();
            StartOrResume(clock);
        }
    }

    /// <summary>
    /// Sets the region that <see cref="IsLooped"/> repeats. A sound that is already past its end plays on to the end.
    /// </summary>
    /// <param name="start">Its first frame, at <see cref="SoundEffect.SampleRate"/>.</param>
    /// <param name="length">Its length in frames, or 0 for all the rest.</param>
    /// <exception cref="InvalidOperationException">This is a <see cref="DynamicSoundEffectInstance"/>.</exception>
    public void SetLoop(int start, int length)
    {
        RefuseIfDynamic(CannotLoop);
        Require.InRange(start, 0, Math.Max(0, _clip.Frames - 1));
        Require.InRange(length, 0, _clip.Frames - start);
        using (Change())
            _loop = new LoopRegion(start, length == 0 ? _clip.Frames - start : length);
    }

    /// <summary>
    /// Moves <see cref="Volume"/> in a straight line from where it is, over ten minutes at most. The fade goes on only
    /// while the sound plays: for a stopped one it begins at the next start.
    /// </summary>
    public void FadeTo(float volume, TimeSpan duration)
    {
        var fade = new Fade(volume, duration, Pool.SampleRate);
        using (Change())
        {
            _startFade = Pool.TryFade(_voice, fade) ? null : (_startFade?.From ?? _volume, fade);
            _volume = volume;
            _isFadingOut = false;
        }
    }

    /// <summary>
    /// Fades to silence and then ends the sound, which keeps its <see cref="Volume"/> for the next time. A paused sound
    /// just stops. <see cref="Play"/> calls the fade off.
    /// </summary>
    public void FadeOut(TimeSpan duration)
    {
        var fade = new Fade(0, duration, Pool.SampleRate) { EndsSound = true };
        using (Change())
        {
            if (State == SoundState.Paused)
                Stop();
            _isFadingOut = Pool.TryFade(_voice, fade);
        }
    }

    /// <summary>Pauses a playing sound.</summary>
    public void Pause()
    {
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            Pool.Request(_voice, SoundState.Paused);
            _endSignal?.KeptAlive = null;
            OnPaused();
        }
    }

    /// <summary>Resumes a paused sound, or starts a stopped one.</summary>
    public void Resume() => Play();

    /// <summary>Stops the sound, with a fade too short to hear.</summary>
    public void Stop() => Stop(immediate: true);

    /// <summary>Stops the sound at once, or lets it leave its loop and play to its end.</summary>
    public void Stop(bool immediate)
    {
        lock (Gate)
        {
            if (immediate)
            {
                Pool.Request(_voice, SoundState.Stopped);
                // The voice fades out as it was: later changes are for the next one.
                _voice = default;
                _startFrame = 0;
            }
            _isLeavingLoop = true;
            Pool.Apply(_voice, Settings, _clip.Channels);
            OnStopped();
        }
    }

    /// <summary>
    /// Sets the sound's direction, loudness and Doppler shift from a scene. Call it again whenever either party moves.
    /// </summary>
    public void Apply3D(AudioListener listener, AudioEmitter emitter)
    {
        ArgumentNullException.ThrowIfNull(listener);
        ArgumentNullException.ThrowIfNull(emitter);
        using (Change())
            _placement = Placement.Of(
                listener,
                emitter,
                SoundEffect.DistanceScale,
                SoundEffect.DopplerScale,
                SoundEffect.SpeedOfSound
            );
    }

    /// <summary>Stops the sound for good.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        Stop();
        GC.SuppressFinalize(this);
    }

    private protected virtual VoiceHandle Start(VoiceSettings settings, VoiceStart start) =>
        Pool.Start(_clip, settings, start);

    private protected virtual void OnPlayed() { }

    private protected virtual void OnPaused() { }

    private protected virtual void OnStopped() { }

    private protected virtual void OnCollected()
    {
        if (Pool.StateOf(_voice) == SoundState.Paused)
            Pool.Request(_voice, SoundState.Stopped);
    }

    private void StartOrResume(long clock)
    {
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            if (_isFadingOut)
                Pool.SetVolume(_voice, _volume);
            _isFadingOut = false;
            _endSignal?.KeptAlive = this;
            if (!Pool.Request(_voice, SoundState.Playing))
                StartVoice(clock);
            OnPlayed();
        }
    }

    private void StartVoice(long clock)
    {
        _isLeavingLoop = false;
        float volume = _startFade?.From ?? _volume;
        _voice = Start(Settings, new VoiceStart(volume, _bus?.Submix, clock, _startFrame, _startFade?.Fade, _streamer));
        if (_voice.Voice is null)
            return;
        _startFrame = 0;
        _startFade = null;
    }

    private void SetVolume(float volume)
    {
        _volume = volume;
        _startFade = null;
        _isFadingOut = false;
        Pool.SetVolume(_voice, volume);
    }

    private void RaiseEnded(int count)
    {
        for (int i = 0; i < count && !IsDisposed; i++)
            _ended?.Invoke(this, EventArgs.Empty);
    }

    private void RefuseIfDynamic(string message)
    {
        if (this is DynamicSoundEffectInstance)
            throw new InvalidOperationException(message);
    }

    private PendingChange Change()
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        Gate.Enter();
        return new PendingChange(this);
    }

    /// <summary>Holds the lock while settings change, then hands them to the voice.</summary>
    private readonly ref struct PendingChange(SoundEffectInstance instance)
    {
        public void Dispose()
        {
            instance.Pool.Apply(instance._voice, instance.Settings, instance._clip.Channels);
            instance.Gate.Exit();
        }
    }
}
