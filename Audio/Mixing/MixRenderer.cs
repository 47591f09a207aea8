using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>
/// A mixer as its render thread sees it. Voices are mixed ahead of what is read, for the limiter and for the output's
/// reserve. A change throws that away, so it is heard from the very next frame. What has been through a bus's effects
/// cannot be mixed again, so with those it mixes only as far as the limiter looks, and keeps that.
/// </summary>
internal sealed class MixRenderer(VoicePool pool, int sampleRate)
{
    private const int ShortestMixFrames = 64;

    private readonly Voice[] _active = new Voice[pool.Voices.Length];
    private readonly VoiceScratch _scratch = new();
    private MixBuffer _mix = new(BufferFrames(sampleRate, reserveFrames: 0));
    private Limiter _limiter = new(sampleRate);
    private Limiter _reserveLimiter;
    private Submix[] _buses = [];

    // The cells.
    private volatile Submix[] _wantedBuses = [];
    private SoundMeter? _meter;

    // How far into the mix any voice has played.
    private int _soundFrames;

    // The frames at the start of the mix that are final. The voices stand after them.
    private int _keptFrames;

    public MixClock Clock { get; } = new(sampleRate);

    /// <summary>For any thread. Until the first use, nothing is recorded.</summary>
    public SoundMeter Meter => LazyInitializer.EnsureInitialized(ref _meter, () => new SoundMeter(sampleRate));

    /// <summary>The voices that are being mixed.</summary>
    public int VoiceCount { get; private set; }

    /// <summary>Whether any bus has effects, so that there can be no reserve.</summary>
    public bool HasEffects { get; private set; }

    /// <summary>Whether nothing played in the last block, and nothing needs the next to be read.</summary>
    public bool IsIdle { get; private set; } = true;

    /// <summary>The frames, from the next on, that <see cref="ReadAhead"/> has given out and that still hold.</summary>
    public int ReserveFrames { get; private set; }

    /// <summary>For one game thread at a time.</summary>
    public void Add(Submix bus) => _wantedBuses = [.. _wantedBuses, bus];

    /// <summary>Makes room for <see cref="ReadAhead"/> to go so far.</summary>
    public void AllowReserve(int frames)
    {
        _mix = new MixBuffer(BufferFrames(sampleRate, frames));
        _keptFrames = 0;
        Rewind();
    }

    /// <summary>Takes up what game threads have asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowCells(float volume)
    {
        bool hasChanged = FollowBuses(volume);
        long clock = Clock.Frame + _keptFrames;
        int count = 0;
        foreach (var voice in pool.Voices)
        {
            if (voice.IsFree)
                continue;
            hasChanged |= voice.FollowCells(volume, clock);
            if (voice.IsRendering)
                _active[count++] = voice;
        }
        VoiceCount = count;
        // One of those voices may be on a bus that was made meanwhile.
        if (_buses != _wantedBuses)
            hasChanged |= FollowBuses(volume);
        if (hasChanged)
            Rewind();
    }

    /// <summary>Gives out the next frames: a block at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> output)
    {
        int frames = output.Length / 2;
        MixUpTo(frames + _limiter.LookAheadFrames);
        _limiter.Process(_mix.Left, _mix.Right, output);
        int finalFrames = HasEffects ? _mix.Count : Math.Max(frames, _keptFrames);
        bool anyPlayed = Advance(finalFrames - _keptFrames) || (_keptFrames > 0 && !HasEffects);
        _keptFrames = finalFrames - frames;
        _mix.Consume(frames);
        _soundFrames = Math.Max(0, _soundFrames - frames);
        ReserveFrames = Math.Max(0, ReserveFrames - frames);
        Clock.Advance(frames);

        if (Volatile.Read(ref _meter) is { } meter)
        {
            meter.Write(output);
            // Or it would go on showing the last sound.
            if (anyPlayed)
                Clock.Hold(meter.WindowFrames + _keptFrames);
        }
        IsIdle = !anyPlayed && _limiter.IsAtRest && Clock.HeldFrames == 0;
    }

    /// <summary>
    /// Gives out a block of what <see cref="Read"/> will give after the reserve, if nothing changes. Returns false if
    /// every voice has ended by then. Not for a mixer that <see cref="HasEffects"/>.
    /// </summary>
    public bool ReadAhead(Span<float> output)
    {
        int frames = output.Length / 2;
        if (ReserveFrames == 0)
            _reserveLimiter = _limiter;
        MixUpTo(ReserveFrames + frames + _limiter.LookAheadFrames);
        if (Math.Max(_soundFrames, Clock.HeldFrames) <= ReserveFrames)
            return false;
        _reserveLimiter.Process(_mix.Left[ReserveFrames..], _mix.Right[ReserveFrames..], output);
        ReserveFrames += frames;
        return true;
    }

    private static int BufferFrames(int sampleRate, int reserveFrames) =>
        reserveFrames + new Limiter(sampleRate).LookAheadFrames + 2 * VoiceScratch.BlockFrames;

    private bool FollowBuses(float volume)
    {
        bool hasChanged = false;
        _buses = _wantedBuses;
        HasEffects = false;
        foreach (var bus in _buses)
        {
            hasChanged |= bus.FollowCells(volume, IsIdle);
            HasEffects |= bus.HasEffects;
        }
        return hasChanged;
    }

    /// <summary>
    /// Moves the voices and buses past frames that are final, and returns whether any had work there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(int frames)
    {
        bool anyPlayed = false;
        int count = 0;
        foreach (var bus in _buses)
            bus.HasVoices = false;
        foreach (var voice in _active.AsSpan(0, VoiceCount))
        {
            voice.Bus?.HasVoices = true;
            anyPlayed |= voice.Advance(frames);
            if (voice.IsRendering)
                _active[count++] = voice;
        }
        VoiceCount = count;
        // What was kept has yet to be heard, and an effect may answer later.
        if (anyPlayed && HasEffects)
            Clock.Hold();
        foreach (var bus in _buses)
        {
            bus.Advance(frames);
            anyPlayed |= bus.IsFading;
        }
        return anyPlayed;
    }

    private void Rewind()
    {
        _mix.Truncate(_keptFrames);
        _limiter.LookAgain();
        _soundFrames = _keptFrames;
        ReserveFrames = 0;
        foreach (var voice in _active.AsSpan(0, VoiceCount))
            voice.Rewind();
        foreach (var bus in _buses)
            bus.Rewind();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixUpTo(int frames)
    {
        while (_mix.Count < frames)
        {
            int start = _mix.Count;
            int count = Math.Clamp(frames - start, HasEffects ? 1 : ShortestMixFrames, VoiceScratch.BlockFrames);
            _mix.Extend(count);
            int played = MixBlock(_mix.Left[start..], _mix.Right[start..]);
            if (played > 0)
                _soundFrames = start + played;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MixBlock(Span<float> left, Span<float> right)
    {
        int played = 0;
        foreach (var voice in _active.AsSpan(0, VoiceCount))
        {
            int frames = voice.Bus is { } bus
                ? voice.MixAhead(_scratch, bus.Left.AsSpan(0, left.Length), bus.Right.AsSpan(0, left.Length))
                : voice.MixAhead(_scratch, left, right);
            played = Math.Max(played, frames);
        }
        foreach (var bus in _buses)
        {
            if (bus.MixAhead(_scratch, left, right))
                Clock.Hold();
        }
        return played;
    }
}
