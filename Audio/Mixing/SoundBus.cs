using NAudio.Effects;

namespace Footlight.Audio;

/// <summary>
/// A group of sounds, such as music, effects or voices, with one volume, pause and chain of effects. It comes from
/// <see cref="SoundMixer.CreateBus"/>, and lasts as long as its mixer. Any thread may use it.
/// </summary>
public sealed class SoundBus
{
    private readonly Lock _gate = new();
    private volatile float _volume = 1;

    internal SoundBus(SoundMixer mixer, string name)
    {
        Mixer = mixer;
        Name = name;
        Submix = new Submix(mixer.Pool.SampleRate);
    }

    /// <summary>The mixer that it belongs to.</summary>
    public SoundMixer Mixer { get; }

    /// <summary>A name for the app's own use.</summary>
    public string Name { get; }

    /// <summary>
    /// A linear gain after the effects, from 0 to 1. During a fade it is the fade's target, and setting it ends the
    /// fade.
    /// </summary>
    public float Volume
    {
        get => _volume;
        set
        {
            lock (_gate)
            {
                _volume = Require.InRange(value, 0, 1);
                Submix.Volume.Set(value);
            }
        }
    }

    /// <summary>
    /// Holds all its sounds where they are. Their own states do not change, and its effects ring out.
    /// </summary>
    public bool IsPaused
    {
        get => Submix.IsPaused;
        set
        {
            Submix.IsPaused = value;
            Mixer.Pool.WakeOutput();
        }
    }

    /// <summary>
    /// NAudio effects, which run in this order on the mixer's thread. The list is copied, and each effect that is new
    /// to it is configured. An effect belongs on one bus.
    /// </summary>
    public IReadOnlyList<IAudioEffect> Effects
    {
        get => Submix.Effects.AsReadOnly();
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            IAudioEffect[] effects = [.. value];
            if (Array.Exists(effects, effect => effect is null))
                throw new ArgumentException("The list holds a null effect.", nameof(value));
            lock (_gate)
            {
                foreach (var effect in effects.Except(Submix.Effects))
                    effect.Configure(Mixer.WaveFormat);
                Submix.Effects = effects;
            }
            Mixer.Pool.WakeOutput();
        }
    }

    /// <summary>What an effect threw, which emptied <see cref="Effects"/>. Setting those again clears it.</summary>
    public Exception? EffectError => Submix.EffectError;

    internal Submix Submix { get; }

    /// <summary>Moves the volume in a straight line from where it is, over ten minutes at most.</summary>
    public void FadeTo(float volume, TimeSpan duration)
    {
        var fade = new Fade(volume, duration, Mixer.Pool.SampleRate);
        lock (_gate)
        {
            _volume = volume;
            Submix.Volume.Start(fade);
        }
        Mixer.Pool.WakeOutput();
    }

    /// <summary>The bus's name.</summary>
    public override string ToString() => Name;
}
