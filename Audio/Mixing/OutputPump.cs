using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>
/// Reads a source into a sink, keeping the queue just long enough. One thread steps it; any may read its figures.
/// </summary>
internal sealed class OutputPump
{
    // About -100 dB, so that a reverb's tail comes to an end.
    private const float Silence = 1e-5f;

    // More than SDL's resampler reads beyond what it takes.
    private const int ResamplerFrames = 8;

    // A sound's start is queued in one piece, and this holds it at the longest period.
    private const double LongestReadSeconds = 0.15;

    // On Windows so short a wait needs the fine system timer, which SDL asks for when it starts.
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    // Under ten wake-ups a second.
    private static readonly TimeSpan DormantWait = TimeSpan.FromMilliseconds(120);

    private readonly ISampleProvider _source;
    private readonly RoutedSink _sink;
    private readonly TimeProvider _time;
    private readonly MixerWatch _watch;
    private readonly MixReserve? _reserve;
    private readonly QueuePolicy _policy;
    private readonly float[] _block;
    private volatile int _underrunCount;
    private long _dryFrames;
    private long _skippedFrames;
    private long? _dormantReadAt;
    private bool _isFlowing;
    private bool _isResting;

    /// <param name="source">Stereo, at the sink's rate.</param>
    /// <param name="sink">Not paused.</param>
    /// <param name="time">The sink's clock.</param>
    /// <param name="wake">Set when a mixer behind the source has something new to play.</param>
    public OutputPump(ISampleProvider source, RoutedSink sink, TimeProvider time, EventWaitHandle? wake = null)
    {
        _source = source;
        _sink = sink;
        _time = time;
        _block = new float[2 * Math.Max(VoiceScratch.BlockFrames, (int)(LongestReadSeconds * sink.SampleRate))];
        _watch = new MixerWatch(wake);
        _policy = new QueuePolicy(time);
        if (source is SoundMixer mixer)
            _reserve = new MixReserve(mixer.Renderer, sink);
    }

    /// <summary>The gaps that were heard: those of the queue, and those of the device.</summary>
    public int UnderrunCount => _underrunCount + _sink.HeardGapCount;

    /// <summary>The length that the queue is filled to.</summary>
    public int TargetFrames
    {
        get
        {
            var options = _sink.Options;
            int least = _reserve is { IsPossible: true } ? 0 : LeastAheadFrames;
            int wanted = Math.Max(least, ToFrames(options.DesiredLatency)) + _policy.ExtraFrames;
            return Math.Max(least, Math.Min(wanted, ToFrames(options.MaximumLatency)));
        }
    }

    /// <summary>The frames of the source that have been played.</summary>
    public long PlayedFrames => _sink.PlayedFrames + Volatile.Read(ref _skippedFrames);

    public bool HasEnded { get; private set; }

    // The device may take a whole period at once, and the rest lasts until the next step.
    private int LeastAheadFrames => _sink.PeriodFrames * 3 / 2 + ResamplerFrames;

    /// <summary>Does what is due, and returns how long to wait before the next step, unless woken.</summary>
    public TimeSpan Step(bool wasWoken)
    {
        MixerWatch.Current = _watch;
        try
        {
            _isResting &= !wasWoken;
            if (_dormantReadAt is { } readAt && !Listen(readAt, wasWoken))
                return DormantWait;
            CountUnderrun();
            Fill();
            double seconds = Math.Min(_sink.PeriodFrames, TargetFrames) / 4.0 / _sink.SampleRate;
            return Rest() ?? TimeSpan.FromSeconds(Math.Max(ShortestWait.TotalSeconds, seconds));
        }
        finally
        {
            MixerWatch.Current = null;
        }
    }

    private int ToFrames(TimeSpan duration) => (int)(duration.TotalSeconds * _sink.SampleRate);

    private void CountUnderrun()
    {
        long dryFrames = _sink.DryFrames;
        long missed = dryFrames - _dryFrames;
        _dryFrames = dryFrames;
        if (missed == 0 || !_isFlowing)
        {
            _policy.OnCalm(_sink.PeriodFrames);
            return;
        }
        // With no device nobody heard it, but the source should still keep time.
        if (!_sink.HasFailed)
            _underrunCount++;
        _policy.OnUnderrun(missed, _sink.PeriodFrames, ToFrames(_sink.Options.MaximumLatency));
    }

    private void Fill()
    {
        _reserve?.CatchUp();
        _watch.LeadTime = TimeSpan.FromSeconds((double)Math.Max(TargetFrames, LeastAheadFrames) / _sink.SampleRate);
        int wanted = TargetFrames - _sink.QueuedFrames;
        // With no reserve behind it yet, a sound's start must hold all that the device may take.
        if (!_isFlowing && wanted == TargetFrames)
            wanted = Math.Max(wanted, LeastAheadFrames);
        while (wanted > 0 && !HasEnded)
        {
            bool hadReserve = _reserve is { IsPossible: true };
            var block = Read(wanted);
            // An effect has been put on a bus, so the queue must now hold what the reserve did.
            if (hadReserve && _reserve is { IsPossible: false })
                wanted = TargetFrames - _sink.QueuedFrames;
            var kind = KindOf(block);
            _sink.Append(block, kind);
            _reserve?.OnQueued(block.Length / 2);
            // What the device played before the first block was silence, and nobody missed it.
            if (!_isFlowing)
                _dryFrames = _sink.DryFrames;
            _isFlowing = kind != SoundKind.Idle;
            _isResting = !_isFlowing;
            wanted -= Math.Max(1, block.Length / 2);
        }
        // Nor does anyone miss what follows the last voice.
        if (_reserve?.Extend(LeastAheadFrames - TargetFrames) == false)
            _isFlowing = false;
    }

    private Span<float> Read(long frames)
    {
        _watch.HasHeardVoice = false;
        int samples = _source.Read(_block.AsSpan(0, 2 * (int)Math.Min(frames, _block.Length / 2)));
        HasEnded = samples == 0;
        return _block.AsSpan(0, samples);
    }

    private SoundKind KindOf(ReadOnlySpan<float> block)
    {
        foreach (float sample in block)
        {
            if (Math.Abs(sample) > Silence)
                return SoundKind.Audible;
        }
        return _watch.HasHeardVoice ? SoundKind.Silent : SoundKind.Idle;
    }

    private TimeSpan? Rest()
    {
        if (!_isResting)
            return null;
        // An idle mixer costs nothing, and its next sound has no queue to wait behind.
        if (_source is SoundMixer)
            return Timeout.InfiniteTimeSpan;
        if (_sink.NeedsDevice)
            return null;
        _dormantReadAt = _time.GetTimestamp();
        return DormantWait;
    }

    /// <summary>
    /// Reads as much of a silent source as the time since the last reading would have played. At the first sound it
    /// queues that, and returns true.
    /// </summary>
    private bool Listen(long readAt, bool wasWoken)
    {
        long now = _time.GetTimestamp();
        _dormantReadAt = now;
        long due = (long)(_time.GetElapsedTime(readAt, now).TotalSeconds * _sink.SampleRate);
        // After the machine has slept, nobody waits for all that it missed.
        due = Math.Clamp(due, wasWoken ? VoiceScratch.BlockFrames : 0, _sink.SampleRate);
        while (due > 0 && !HasEnded)
        {
            var block = Read(Math.Min(due, VoiceScratch.BlockFrames));
            if (KindOf(block) is not SoundKind.Idle and var kind)
            {
                // Nothing is taken until the device has opened, and by then the queue is full.
                _sink.Append(block, kind);
                _dormantReadAt = null;
                _isResting = false;
                return true;
            }
            Interlocked.Add(ref _skippedFrames, block.Length / 2);
            due -= Math.Max(1, block.Length / 2);
        }
        if (_sink.NeedsDevice)
            _dormantReadAt = null;
        return _dormantReadAt is null;
    }
}
