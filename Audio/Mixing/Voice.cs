using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>
/// One of a mixer's slots. Game threads, one at a time, write the latest wishes into its cells; the render thread reads them
/// before each block and ramps towards them. Neither waits for the other.
/// </summary>
internal sealed class Voice(int sampleRate)
{
    private readonly ClipSource _clipSource = new();
    private volatile Stage _stage;

    // The cells. One block may see half of a change, which the next completes.
    private volatile SoundState _wanted;
    private volatile PolyphaseFilter? _wantedFilter;
    private volatile bool _wantsLoop;
    private long _wantedStep;
    private Vector4 _wantedGains;
    private long _reportedFrame;

    // The render thread's own, once the voice has been handed over.
    private IVoiceSource? _source;
    private Playhead _playhead;
    private Gains _gains;

    private enum Stage
    {
        Free,
        HandedOver,
        Rendering,
    }

    /// <summary>Counts the sounds that have had this slot, so that a handle to an earlier one is seen to be stale.</summary>
    public long Generation { get; private set; }

    public bool IsFree => _stage == Stage.Free;

    public SoundState State => IsFree ? SoundState.Stopped : _wanted;

    /// <summary>The frame of the sound that will be mixed next.</summary>
    public long Frame => Volatile.Read(ref _reportedFrame);

    public void Start(SoundClip clip, in VoiceSettings settings)
    {
        _clipSource.Load(clip);
        Start(_clipSource, settings);
    }

    public void Start(IVoiceSource source, in VoiceSettings settings)
    {
        Generation++;
        (_source, _reportedFrame, _wanted) = (source, 0, SoundState.Playing);
        Apply(settings, source.Channels);
        _stage = Stage.HandedOver;
    }

    public void Apply(in VoiceSettings settings, int channels)
    {
        double step = Math.Min(settings.Speed / sampleRate, PolyphaseFilter.MaxStep);
        _wantedFilter = PolyphaseFilter.For(step);
        Volatile.Write(ref _wantedStep, (long)Math.Ceiling(step * Sweep.One));
        _wantedGains = settings.Volume * PanLaw(settings.Pan, channels);
        _wantsLoop = settings.IsLooped;
    }

    public void Request(SoundState state)
    {
        _wanted = state;
        // A sound that was never heard has nothing to fade, so its slot is free at once.
        if (state == SoundState.Stopped && Interlocked.CompareExchange(ref _stage, Stage.Free, Stage.HandedOver) == Stage.HandedOver)
            Unload();
    }

    /// <summary>Adds a block to the bus, and returns false if the voice had nothing to play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Render(MixBus bus, int frames)
    {
        bool isNew = _stage == Stage.HandedOver && Interlocked.CompareExchange(ref _stage, Stage.Rendering, Stage.HandedOver) == Stage.HandedOver;
        if (_stage != Stage.Rendering)
            return false;

        var source = _source!;
        var state = source.IsWithdrawn ? SoundState.Stopped : _wanted;
        int fadeFrames = FollowCells(bus, isNew, state);
        int played = Play(source, bus, state == SoundState.Playing ? frames : Math.Min(frames, fadeFrames));
        Volatile.Write(ref _reportedFrame, source == _clipSource ? _clipSource.Locate(_playhead.Frame) : _playhead.Frame);

        bool hasEnded = _playhead.Frame >= source.End;
        if ((hasEnded && !source.IsOpenEnded) || (state == SoundState.Stopped && (hasEnded || played >= fadeFrames)))
        {
            Unload();
            _stage = Stage.Free;
        }
        return played > 0;
    }

    /// <summary>The gains from the first channel to left and right, then from the second.</summary>
    private static Vector4 PanLaw(float pan, int channels) =>
        channels == 1 ? new Vector4(Math.Min(1, 1 - pan), Math.Min(1, 1 + pan), 0, 0)
        : pan <= 0 ? new Vector4(1 + pan / 2, 0, -pan / 2, 1 + pan)
        : new Vector4(1 - pan, pan / 2, 0, 1 - pan / 2);

    /// <summary>Starts the ramps that the cells call for, and returns the frames until the gains have arrived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FollowCells(MixBus bus, bool isNew, SoundState state)
    {
        long step = Volatile.Read(ref _wantedStep);
        if (isNew)
            _playhead = new Playhead(step, _wantedFilter!);
        _playhead.GlideTo(step, _wantedFilter!, bus.RampFrames);
        _clipSource.SetLooping(_wantsLoop, _playhead.Frame);

        var gains = state == SoundState.Playing ? _wantedGains * bus.Volume : Vector4.Zero;
        int framesLeft = 0;
        for (int i = 0; i < Gains.Count; i++)
        {
            if (isNew)
                _gains[i] = new GainRamp(gains[i]);
            _gains[i].MoveTo(gains[i], bus.RampFrames);
            framesLeft = Math.Max(framesLeft, _gains[i].FramesLeft);
        }
        return framesLeft;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Play(IVoiceSource source, MixBus bus, int frames)
    {
        int done = 0;
        while (_playhead.NextRun(frames - done, source.End, bus.Gathered.Length) is > 0 and var run)
        {
            for (int channel = 0; channel < source.Channels; channel++)
            {
                var samples = _playhead.Read(source, channel, bus.Gathered, bus.Resampled.AsSpan(0, run));
                _gains[2 * channel].Mix(samples, bus.Left.AsSpan(done));
                _gains[2 * channel + 1].Mix(samples, bus.Right.AsSpan(done));
            }
            foreach (ref var gain in _gains)
                gain.Advance(run);
            _playhead.Advance(run, source);
            done += run;
        }
        return done;
    }

    // Lets go of the samples, so that they can be collected.
    private void Unload()
    {
        _source = null;
        _clipSource.Load(SoundClip.Empty);
    }

    [InlineArray(Count)]
    private struct Gains
    {
        public const int Count = 4;
        private GainRamp _first;
    }
}
