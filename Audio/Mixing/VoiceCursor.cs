using System.Numerics;
using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>What a voice is asked to do, as the render thread last read it.</summary>
/// <param name="State">Whether it plays.</param>
/// <param name="Step">Source frames for each frame of output, in <see cref="Sweep"/>'s fixed point.</param>
/// <param name="Filter">The filter that suits that step.</param>
/// <param name="Gains">From the first channel to left and right, then from the second.</param>
/// <param name="End">The source's end.</param>
internal readonly record struct VoiceTarget(
    SoundState State,
    long Step,
    PolyphaseFilter Filter,
    Vector4 Gains,
    long End
);

/// <summary>
/// A voice at one frame of the mix: its place in the source, and its ramps. A copy can run ahead of it.
/// </summary>
internal struct VoiceCursor
{
    public VolumeEnvelope Volume;
    private Playhead _playhead;
    private Gains _gains;

    public VoiceCursor(in VoiceTarget target, VolumeEnvelope volume, long waitFrames)
    {
        Target = target;
        Volume = volume;
        WaitFrames = waitFrames;
        _playhead = new Playhead(target.Step, target.Filter);
        for (int i = 0; i < Gains.Count; i++)
            _gains[i] = new GainRamp(target.Gains[i]);
    }

    /// <summary>The frames of the mix before it starts.</summary>
    public long WaitFrames { readonly get; private set; }

    public VoiceTarget Target { readonly get; private set; }

    public readonly long Frame => _playhead.Frame;

    public readonly int HistoryFrames => _playhead.HistoryFrames;

    /// <summary>The frames until every gain has arrived.</summary>
    public readonly int FadeFrames
    {
        get
        {
            int frames = 0;
            foreach (ref readonly var gain in _gains)
                frames = Math.Max(frames, gain.FramesLeft);
            return frames;
        }
    }

    public void RampTo(in VoiceTarget target, int frames)
    {
        if (WaitFrames > 0)
        {
            this = new VoiceCursor(target, Volume, WaitFrames);
            return;
        }
        Target = target;
        _playhead.GlideTo(target.Step, target.Filter, frames);
        for (int i = 0; i < Gains.Count; i++)
            _gains[i].MoveTo(target.Gains[i], frames);
    }

    /// <summary>Adds the next frames to both channels, and returns how many it had to play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Mix(IVoiceSource source, VoiceScratch scratch, Span<float> left, Span<float> right)
    {
        int done = Wait(left.Length);
        int frames = Audible(left.Length);
        while (NextRun(frames - done) is > 0 and var run)
        {
            for (int channel = 0; channel < source.Channels; channel++)
            {
                var samples = _playhead.Read(source, channel, scratch.Gathered, scratch.Resampled.AsSpan(0, run));
                samples = Volume.Apply(samples, scratch.Faded, out float scale);
                _gains[2 * channel].Mix(samples, left[done..], scale);
                _gains[2 * channel + 1].Mix(samples, right[done..], scale);
            }
            Advance(run);
            done += run;
        }
        return done;
    }

    /// <summary>Moves as <see cref="Mix"/> would, without the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Skip(int frames)
    {
        int done = Wait(frames);
        frames = Audible(frames);
        while (NextRun(frames - done) is > 0 and var run)
        {
            Advance(run);
            done += run;
        }
        return done;
    }

    /// <summary>Passes the frames before the start. They count as played, so that the clock runs up to it.</summary>
    private int Wait(int frames)
    {
        int waited = (int)Math.Min(frames, WaitFrames);
        WaitFrames -= waited;
        return Target.State == SoundState.Playing ? waited : 0;
    }

    private readonly int Audible(int frames) =>
        Target.State == SoundState.Playing ? frames : Math.Min(frames, FadeFrames);

    private readonly int NextRun(int wanted) =>
        wanted == 0 || Volume.HasEnded
            ? 0
            : _playhead.NextRun(Volume.NextRun(wanted), Target.End, VoiceScratch.GatheredLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int frames)
    {
        foreach (ref var gain in _gains)
            gain.Advance(frames);
        Volume.Advance(frames);
        _playhead.Advance(frames);
    }

    [InlineArray(Count)]
    private struct Gains
    {
        public const int Count = 4;
        private GainRamp _first;
    }
}
