using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// Keeps the sink filled, and steers the clock by what has been heard. <see cref="Step"/> runs on a thread of its own.
/// </summary>
internal sealed class AudioRenderer(
    SourceInfo source,
    Demuxer demuxer,
    PlayerOutput output,
    Action<MediaException> trackFailed,
    CancellationToken closing
) : IDisposable
{
    // Deep enough to play on through a garbage collection, and shallow enough that a change of rate is soon heard.
    private static readonly TimeSpan QueueDepth = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);
    private const int LeastPeriodsQueued = 3;

    private readonly Queue<Checkpoint> _checkpoints = [];
    private readonly float[] _block = new float[1024];
    private SoundFeed? _feed;
    private SoundShaper? _shaper;
    private EffectHost? _effect;
    private int _serial;
    private Timeline? _timeline;
    private volatile int _primedSerial;
    private volatile int _endedSerial;
    private volatile bool _wantsPackets = true;

    // A playlist opens no device until it comes to an item with sound.
    private volatile bool _isDormant = !source.HasAudio;
    private TimeSpan? _startsAt;
    private long _ticksToSkip;
    private double _liveTempo = 1;
    private Checkpoint _last;
    private bool _isDrained;

    /// <summary>Raised when it is primed, and when it has ended.</summary>
    public event Action? Progressed;

    public SoundSettings Settings { get; set; } = new();

    /// <summary>The speed that holds a real-time source's delay, on top of the app's rate.</summary>
    public double LiveSpeed { get; set; } = 1;

    /// <summary>How long before it is heard sound must have been written.</summary>
    public TimeSpan Latency { get; private set; }

    /// <summary>Null until something has been decoded.</summary>
    public string? DecoderName => _feed?.DecoderName;

    /// <summary>The time that real sound has been decoded up to since the flush, once it is primed.</summary>
    public TimeSpan? DecodedUntil => _feed?.DecodedUntil;

    /// <summary>The item that is being decoded.</summary>
    public MediaItem? Item => _feed?.Item;

    public bool WantsPackets => _wantsPackets;

    public bool IsPrimed(int serial) => _primedSerial == serial || _isDormant;

    /// <summary>The last sample has been heard.</summary>
    public bool HasEnded(int serial) => _endedSerial == serial || (demuxer.Audio.Level.Count == 0 && _isDormant);

    /// <summary>
    /// Leaves out this much after what is queued. The clock jumps when the place is heard. For any thread.
    /// </summary>
    public void Skip(TimeSpan duration) => Interlocked.Add(ref _ticksToSkip, duration.Ticks);

    public TimeSpan? Step()
    {
        if (_isDormant && !TryWake())
            return null;
        var settings = Settings;
        var sink = output.SinkOn(settings.Device, source.IsRealTime);
        if (demuxer.Serial is var serial && serial != _serial)
            Flush(sink, serial, settings.Engine);
        if (_timeline is null && !TryStart())
            return null;

        var isRunning = output.Clock.IsRunning && IsPrimed(serial);
        sink.Gain = settings.IsMuted ? 0 : (float)settings.Volume;
        if (sink.IsPaused == isRunning)
            sink.IsPaused = !isRunning;
        if (HasEnded(serial))
            return null;

        if (source.IsRealTime)
            FollowLive(sink);
        Fill(sink, settings);
        var hasEnoughToStart = _isDrained || !_wantsPackets || sink.QueuedFrames > sink.SampleRate / 20;
        if (!IsPrimed(serial) && hasEnoughToStart)
        {
            _primedSerial = serial;
            Progressed?.Invoke();
            // After lying dormant, it may find the clock running already.
            return TimeSpan.Zero;
        }
        if (!isRunning)
            return null;
        Steer(sink, settings.Delay);
        return Interval;
    }

    public void Dispose()
    {
        _effect?.Dispose();
        _shaper?.Dispose();
        _feed?.Dispose();
    }

    private bool TryWake()
    {
        var serial = demuxer.Serial;
        if (demuxer.Audio.Level.Count == 0)
            return false;
        _isDormant = false;
        Flush(output.SinkOn(Settings.Device, source.IsRealTime), serial, Settings.Engine);
        _startsAt = output.Clock.Time;
        return true;
    }

    private void Flush(IAudioSink sink, int serial, TimeStretchEngine engine)
    {
        sink.IsPaused = true;
        sink.Flush();
        _feed ??= new SoundFeed(source, demuxer, sink.SampleRate, trackFailed);
        _effect ??= new EffectHost(
            ReadShaper,
            sink.SampleRate,
            () => new EffectThread(output.Time, closing),
            ReportEffectFailed
        );
        if (_shaper?.Engine != engine)
        {
            _shaper?.Dispose();
            _shaper = new SoundShaper(_feed, sink.SampleRate, engine);
        }
        _shaper.Flush();
        _effect.Flush();
        _checkpoints.Clear();
        _serial = serial;
        _timeline = null;
        _startsAt = null;
        _last = default;
        _isDrained = false;
        _wantsPackets = true;
    }

    // Where output starts is known only once the demuxer has sought.
    private bool TryStart()
    {
        if (demuxer.Timeline is not { } timeline || timeline.Serial != _serial)
            return false;
        _timeline = timeline;
        _feed!.Restart(timeline);
        if (_startsAt is { } time)
            _feed.SkipTo(time);
        return true;
    }

    private int ReadShaper(Span<float> samples) => _shaper!.Read(samples, Settings.Rate * _liveTempo, Settings.Balance);

    private void FollowLive(IAudioSink sink)
    {
        var speed = LiveSpeed;
        var isSlight = speed is >= 1 - SoundFeed.MostDetuning and <= 1 + SoundFeed.MostDetuning;
        _feed!.Speed = isSlight ? speed : 1;
        _liveTempo = isSlight ? 1 : speed;
        _feed.SkipTo(_feed.Time + new TimeSpan(Interlocked.Exchange(ref _ticksToSkip, 0)));
        Latency = TimeSpan.FromSeconds((double)(sink.PeriodFrames + sink.DelayFrames) / sink.SampleRate);
    }

    private void ReportEffectFailed(Exception error)
    {
        var cause = $"The player's AudioEffect failed, and the sound goes on without it: {error.Message}";
        trackFailed((Item?.Info ?? source).Error(MediaFailureReason.Unexpected, cause, error));
    }

    private void Fill(IAudioSink sink, SoundSettings settings)
    {
        _effect!.Use(settings.Effect);
        var depth = Math.Max(QueueDepth.TotalSeconds * sink.SampleRate, LeastPeriodsQueued * sink.PeriodFrames);
        // Set before looking, so that a packet that arrives in between still wakes this thread.
        _wantsPackets = true;
        while (!_isDrained && sink.QueuedFrames < depth)
        {
            var count = _effect.Render(_block);
            _isDrained = count == 0 && _feed!.HasEnded;
            if (count == 0)
                return;
            sink.Write(_block.AsSpan(0, count));
            var held = TimeSpan.FromSeconds(_effect.HeldFrames * _shaper!.Rate / sink.SampleRate);
            _last = new Checkpoint(_last.Written + count / 2, _shaper.Time - held, _shaper.Rate);
            _checkpoints.Enqueue(_last);
        }
        _wantsPackets = false;
    }

    private void Steer(IAudioSink sink, TimeSpan delay)
    {
        var queued = sink.QueuedFrames;
        if (_isDrained && queued == 0)
        {
            output.Clock.StopFollowing(_serial);
            _endedSerial = _serial;
            Progressed?.Invoke();
            return;
        }

        var heard = _last.Written - queued - sink.DelayFrames;
        while (_checkpoints.Count > 1 && _checkpoints.Peek().Written <= heard)
            _checkpoints.Dequeue();
        if (!_checkpoints.TryPeek(out var next))
            return;
        var untilNext = TimeSpan.FromSeconds((double)(next.Written - heard) / sink.SampleRate);
        TimeSpan? runsOutAt = _isDrained ? null : _last.Time - delay * next.Rate;
        output.Clock.Follow(_serial, next.Time - (untilNext + delay) * next.Rate, next.Rate, runsOutAt);
    }

    /// <summary>After this many frames of output the media is at this time, having got there at this rate.</summary>
    private readonly record struct Checkpoint(long Written, TimeSpan Time, double Rate);
}
