namespace Footlight.Audio;

/// <summary>
/// Carries a volume, and the fade that follows it, from one game thread at a time to the render thread. Both arrive
/// even when they are asked for within one block, as they are for a fade in.
/// </summary>
internal sealed class VolumeCell
{
    private volatile float _volume = 1;
    private volatile Fade? _fade;
    private int _serial;

    // The render thread's own.
    private int _seenSerial;
    private Fade? _seenFade;

    public void Set(float volume)
    {
        _volume = volume;
        _fade = null;
        Interlocked.Increment(ref _serial);
    }

    public void Start(Fade fade) => _fade = fade;

    /// <summary>Passes on what is new, and returns whether that changes what will be heard.</summary>
    public bool Follow(ref VolumeEnvelope envelope, int rampFrames)
    {
        bool hasChanged = false;
        int serial = Volatile.Read(ref _serial);
        if (serial != _seenSerial)
        {
            _seenSerial = serial;
            _seenFade = null;
            hasChanged = envelope.Set(_volume, rampFrames);
        }
        if (_fade is not { } fade || fade == _seenFade)
            return hasChanged;
        _seenFade = fade;
        envelope.Start(fade);
        return true;
    }
}
