using NAudio.Effects;

namespace Footlight.Audio;

/// <summary>A bus as the render thread sees it: its voices are added here, and then to the mix.</summary>
internal sealed class Submix(int sampleRate)
{
    // About -100 dB, so that a reverb's tail comes to an end.
    private const float Silence = 1e-5f;

    private readonly int _rampFrames = GainRamp.ShortFrames(sampleRate);
    private readonly float[] _interleaved = new float[2 * VoiceScratch.BlockFrames];

    // The cells.
    private volatile bool _isPaused;
    private volatile Exception? _effectError;
    private IAudioEffect[] _wantedEffects = [];

    // The render thread's own.
    private IAudioEffect[] _effects = [];
    private Cursor _cursor = new() { Volume = new VolumeEnvelope(1) };
    private Cursor _ahead;
    private bool _isNew = true;

    public VolumeCell Volume { get; } = new();

    public bool IsPaused
    {
        get => _isPaused;
        set => _isPaused = value;
    }

    public IAudioEffect[] Effects
    {
        get => Volatile.Read(ref _wantedEffects);
        set
        {
            _effectError = null;
            Volatile.Write(ref _wantedEffects, value);
        }
    }

    public Exception? EffectError => _effectError;

    /// <summary>Whether it was paused when the cells were read, so that all its voices pause on one frame.</summary>
    public bool IsHeld { get; private set; }

    public bool HasEffects => _effects.Length > 0;

    /// <summary>Whether any voice was on it in the last block.</summary>
    public bool HasVoices { get; set; }

    public bool IsFading => _cursor.Volume.IsMoving;

    public float[] Left { get; } = new float[VoiceScratch.BlockFrames];

    public float[] Right { get; } = new float[VoiceScratch.BlockFrames];

    /// <summary>Returns whether the cells change what will be heard.</summary>
    /// <param name="volume">The mixer's.</param>
    /// <param name="isIdle">Whether the mixer is silent, so that a change needs no ramp.</param>
    public bool FollowCells(float volume, bool isIdle)
    {
        int rampFrames = isIdle || !(HasVoices || HasEffects) ? 0 : _rampFrames;
        var effects = Effects;
        bool hasChanged = _isNew || effects != _effects || volume != _cursor.Gain.Target;
        _isNew = false;
        _effects = effects;
        IsHeld = _isPaused;
        _cursor.Gain.MoveTo(volume, rampFrames);
        return Volume.Follow(ref _cursor.Volume, rampFrames) | hasChanged;
    }

    public void Rewind() => _ahead = _cursor;

    /// <summary>
    /// Adds what its voices have mixed to the mix, and is then empty. Returns whether its effects made any sound.
    /// </summary>
    public bool MixAhead(VoiceScratch scratch, Span<float> left, Span<float> right)
    {
        bool isRinging = HasEffects && RunEffects(left.Length);
        for (int done = 0; done < left.Length; )
        {
            int run = _ahead.Volume.NextRun(left.Length - done);
            Add(Left.AsSpan(done, run), scratch, left[done..]);
            Add(Right.AsSpan(done, run), scratch, right[done..]);
            _ahead.Advance(run);
            done += run;
        }
        Left.AsSpan(0, left.Length).Clear();
        Right.AsSpan(0, left.Length).Clear();
        return isRinging;
    }

    public void Advance(int frames)
    {
        while (_cursor.Volume.NextRun(frames) is > 0 and var run)
        {
            _cursor.Advance(run);
            frames -= run;
        }
    }

    private void Add(ReadOnlySpan<float> samples, VoiceScratch scratch, Span<float> mix)
    {
        samples = _ahead.Volume.Apply(samples, scratch.Faded, out float scale);
        _ahead.Gain.Mix(samples, mix, scale);
    }

    private bool RunEffects(int frames)
    {
        var samples = _interleaved.AsSpan(0, 2 * frames);
        for (int i = 0; i < frames; i++)
        {
            samples[2 * i] = Left[i];
            samples[2 * i + 1] = Right[i];
        }
        try
        {
            foreach (var effect in _effects)
                effect.Process(samples);
        }
        catch (Exception error)
        {
            // One effect's fault must not silence the whole mixer.
            _effectError = error;
            Interlocked.CompareExchange(ref _wantedEffects, [], _effects);
            return false;
        }
        bool isRinging = false;
        for (int i = 0; i < frames; i++)
        {
            Left[i] = SoundLimits.Tame(samples[2 * i]);
            Right[i] = SoundLimits.Tame(samples[2 * i + 1]);
            isRinging |= Math.Abs(Left[i]) + Math.Abs(Right[i]) > Silence;
        }
        return isRinging;
    }

    private struct Cursor
    {
        public VolumeEnvelope Volume;
        public GainRamp Gain;

        public void Advance(int frames)
        {
            Volume.Advance(frames);
            Gain.Advance(frames);
        }
    }
}
