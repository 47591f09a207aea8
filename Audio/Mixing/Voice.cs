using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>
/// One of a mixer's slots. Game threads, one at a time, write the latest wishes into its cells; the render thread reads
/// them before each block and ramps towards them. Neither waits for the other.
/// </summary>
internal sealed class Voice(int sampleRate)
{
    private const long NoSeek = -1;

    private readonly int _rampFrames = GainRamp.ShortFrames(sampleRate);
    private readonly SeekTail _tail = new();
    private ClipSource _clipSource = new();
    private volatile Phase _phase;

    // The cells. One block may see half of a change, which the next completes.
    private volatile SoundState _wanted;
    private volatile PolyphaseFilter? _wantedFilter;
    private volatile RenderSignal? _ended;
    private long _wantedLoop;
    private long _wantedFrame = NoSeek;
    private long _wantedStep;
    private Vector4 _wantedGains;
    private long _reportedFrame;

    // The render thread's own, once the voice has been handed over.
    private IVoiceSource? _source;
    private VoiceStart _start;
    private VoiceCursor _cursor;
    private VoiceCursor _ahead;
    private bool _isOpenEnded;

    private enum Phase
    {
        Free,
        HandedOver,
        Rendering,
    }

    /// <summary>
    /// Counts the sounds that have had this slot, so that a handle to an earlier one is seen to be stale.
    /// </summary>
    public long Generation { get; private set; }

    public bool IsFree => _phase == Phase.Free;

    /// <summary>Whether the render thread has taken it over.</summary>
    public bool IsRendering => _phase == Phase.Rendering;

    public SoundState State => IsFree ? SoundState.Stopped : _wanted;

    /// <summary>The frame of the sound that will be mixed next.</summary>
    public long Frame =>
        Volatile.Read(ref _wantedFrame) is not NoSeek and var sought ? sought : Volatile.Read(ref _reportedFrame);

    public VolumeCell Volume { get; } = new();

    public Submix? Bus => _start.Bus;

    public LoopRegion Loop => Unsafe.BitCast<long, LoopRegion>(Volatile.Read(ref _wantedLoop));

    /// <summary>Source frames a second.</summary>
    public double Speed => (double)Volatile.Read(ref _wantedStep) / Sweep.One * sampleRate;

    public void Start(SoundClip clip, in VoiceSettings settings, in VoiceStart start)
    {
        _clipSource.Load(clip, start.Frame);
        Start(_clipSource, settings, start);
    }

    public void Start(IVoiceSource source, in VoiceSettings settings, in VoiceStart start)
    {
        Generation++;
        _source = source;
        _start = start;
        _reportedFrame = start.Frame;
        _wantedFrame = NoSeek;
        _wanted = SoundState.Playing;
        Volume.Set(start.Volume);
        if (start.Fade is { } fade)
            Volume.Start(fade);
        Apply(settings, source.Channels);
        _phase = Phase.HandedOver;
    }

    public void Apply(in VoiceSettings settings, int channels)
    {
        double step = Math.Min(settings.Speed / sampleRate, PolyphaseFilter.MaxStep);
        _wantedFilter = PolyphaseFilter.For(step);
        Volatile.Write(ref _wantedStep, (long)Math.Ceiling(step * Sweep.One));
        _wantedGains = settings.Gain * PanLaw(settings.Pan, channels);
        Volatile.Write(ref _wantedLoop, Unsafe.BitCast<LoopRegion, long>(settings.Loop));
        _ended = settings.Ended;
    }

    /// <summary>For a voice that plays a clip.</summary>
    public void Seek(long frame) => Volatile.Write(ref _wantedFrame, frame);

    public void Request(SoundState state)
    {
        _wanted = state;
        // A sound that was never heard has nothing to fade, so its slot is free at once.
        if (
            state == SoundState.Stopped
            && Interlocked.CompareExchange(ref _phase, Phase.Free, Phase.HandedOver) == Phase.HandedOver
        )
            Unload();
    }

    /// <summary>
    /// Reads the cells and starts the ramps that they call for. Returns whether that changes what will be heard.
    /// </summary>
    /// <param name="volume">The mixer's.</param>
    /// <param name="clock">The frame of the mix at which the voices stand.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FollowCells(float volume, long clock)
    {
        bool isNew =
            _phase == Phase.HandedOver
            && Interlocked.CompareExchange(ref _phase, Phase.Rendering, Phase.HandedOver) == Phase.HandedOver;
        if (!IsRendering)
            return false;

        // One seek's fade ends before the next begins.
        long sought = _tail.IsSounding ? NoSeek : Volatile.Read(ref _wantedFrame);
        bool isHeard = !isNew && _cursor.WaitFrames == 0;
        if (sought != NoSeek)
            MoveTo(sought, isHeard);
        bool restarts = isNew || sought != NoSeek;
        bool hasChanged = _source == _clipSource && _clipSource.Follow(Loop, restarts ? 0 : _cursor.Frame);
        var target = ReadTarget(volume);
        if (restarts)
        {
            var envelope = isNew ? new VolumeEnvelope(_start.Volume) : _cursor.Volume;
            var first = isHeard ? target with { Gains = Vector4.Zero } : target;
            _cursor = new VoiceCursor(first, envelope, Math.Max(0, _start.Clock - clock));
            hasChanged = true;
        }
        if (target != _cursor.Target)
        {
            _cursor.RampTo(target, _rampFrames);
            hasChanged = true;
        }
        if (hasChanged)
            _start.Streamer?.Signal();
        return Volume.Follow(ref _cursor.Volume, isHeard ? _rampFrames : 0) | hasChanged;
    }

    /// <summary>Has <see cref="MixAhead"/> start again from the next frame.</summary>
    public void Rewind()
    {
        _ahead = _cursor;
        if (_tail.IsSounding)
            _tail.Rewind();
    }

    /// <summary>Adds the frames that follow those already mixed, and returns how many it had to play.</summary>
    public int MixAhead(VoiceScratch scratch, Span<float> left, Span<float> right)
    {
        int played = _ahead.Mix(_source!, scratch, left, right);
        return _tail.IsSounding ? Math.Max(played, _tail.MixAhead(scratch, left, right)) : played;
    }

    /// <summary>
    /// Passes frames that have been mixed for good, and returns false if it had nothing to play in them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(int frames)
    {
        bool hasPlayed = _cursor.Skip(frames) > 0 || _tail.IsSounding;
        if (_tail.IsSounding)
            _tail.Advance(frames);
        Report();

        bool isAtEnd = _cursor.Frame >= _cursor.Target.End;
        bool hasStopped = _cursor.Target.State == SoundState.Stopped && (isAtEnd || _cursor.FadeFrames == 0);
        bool isLastFrame = isAtEnd && (!_isOpenEnded || _cursor.Volume.IsEnding);
        bool isSeeking = _tail.IsSounding || Volatile.Read(ref _wantedFrame) != NoSeek;
        bool hasEnded = _cursor.Volume.HasEnded || (isLastFrame && !isSeeking);
        if (hasEnded || (hasStopped && !_tail.IsSounding))
            Finish();
        // A seek that is still to be made needs another block.
        return hasPlayed || isSeeking;
    }

    /// <summary>The gains from the first channel to left and right, then from the second.</summary>
    private static Vector4 PanLaw(float pan, int channels)
    {
        if (channels == 1)
            return new Vector4(Math.Min(1, 1 - pan), Math.Min(1, 1 + pan), 0, 0);
        return pan <= 0
            ? new Vector4(1 + pan / 2, 0, -pan / 2, 1 + pan)
            : new Vector4(1 - pan, pan / 2, 0, 1 - pan / 2);
    }

    private void MoveTo(long frame, bool isHeard)
    {
        var clip = _clipSource.Clip;
        if (isHeard)
            _source = _clipSource = _tail.TakeOver(_clipSource, _cursor, _rampFrames);
        _clipSource.Load(clip, frame);
        Volatile.Write(ref _reportedFrame, frame);
        Interlocked.CompareExchange(ref _wantedFrame, NoSeek, frame);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VoiceTarget ReadTarget(float volume)
    {
        var source = _source!;
        var state = source.IsWithdrawn ? SoundState.Stopped : _wanted;
        if (state == SoundState.Playing && Bus is { IsHeld: true })
            state = SoundState.Paused;
        // A bus applies the mixer's volume itself, after its effects.
        float gain = Bus is null ? volume : 1;
        var gains = state == SoundState.Playing ? _wantedGains * gain : Vector4.Zero;
        // Read before the end, so that a source is never taken for closed without its last buffer.
        _isOpenEnded = source.IsOpenEnded;
        return new VoiceTarget(state, Volatile.Read(ref _wantedStep), _wantedFilter!, gains, source.End);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report()
    {
        _source!.Reach(_cursor.Frame, _cursor.HistoryFrames);
        long before = _reportedFrame;
        long frame = _source == _clipSource ? _clipSource.Locate(_cursor.Frame) : _cursor.Frame;
        Volatile.Write(ref _reportedFrame, frame);
        if (_start.Streamer is { } streamer && frame / ChunkCache.ChunkFrames != before / ChunkCache.ChunkFrames)
            streamer.Signal();
    }

    private void Finish()
    {
        var ended = _wanted == SoundState.Stopped ? null : _ended;
        Unload();
        _phase = Phase.Free;
        ended?.Signal();
    }

    // Lets go of the samples and the instance, so that they can be collected.
    private void Unload()
    {
        _source = null;
        _ended = null;
        _start = default;
        _clipSource.Load(SoundClip.Empty);
        _tail.Unload();
    }
}
