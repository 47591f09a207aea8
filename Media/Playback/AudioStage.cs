using Footlight.Audio;

namespace Footlight.Media;

/// <summary>The stage that keeps the sink filled, and steers the clock by what has been heard.</summary>
internal sealed class AudioStage(OpenMedia media, Demuxer demuxer, MediaClock clock, Func<AudioDevice?, IAudioSink> openSink, Action<MediaException> trackFailed) : IStage, IDisposable
{
    // Deep enough to play on through a garbage collection, and shallow enough that a change of rate is soon heard.
    private static readonly TimeSpan QueueDepth = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly Queue<Checkpoint> _checkpoints = [];
    private readonly float[] _block = new float[1024];
    private Output? _output;
    private AudioDevice? _device;
    private Generation? _generation;
    private volatile Generation? _primed;
    private volatile Generation? _ended;
    private volatile bool _wantsPackets;
    private Checkpoint _last;
    private bool _isDrained;

    /// <summary>Raised when it is primed, and when it has ended.</summary>
    public event Action? Progressed;

    /// <summary>A new engine takes over at the next generation.</summary>
    public PlaybackSettings Settings { get; set; } = new();

    public string? DecoderName { get; private set; }

    public bool WantsPackets => _wantsPackets;

    public bool IsPrimed(Generation generation) => _primed == generation;

    /// <summary>The last sample has been heard.</summary>
    public bool HasEnded(Generation generation) => _ended == generation;

    public TimeSpan? Step()
    {
        var settings = Settings;
        var generation = demuxer.Audio.Generation;
        var output = generation == _generation ? _output! : Restart(generation, settings);
        var isRunning = clock.IsRunning && IsPrimed(generation);
        if (!Equals(_device, settings.AudioDevice) && output.Sink is RoutedSink routed)
            AudioOutput.Move(routed, _device = settings.AudioDevice);
        output.Sink.Gain = settings.IsMuted ? 0 : (float)settings.Volume;
        if (output.Sink.IsPaused == isRunning)
            output.Sink.IsPaused = !isRunning;
        if (HasEnded(generation))
            return null;

        Fill(output, settings);
        if (!IsPrimed(generation) && (_isDrained || !_wantsPackets || output.Sink.QueuedFrames > output.Sink.SampleRate / 20))
        {
            _primed = generation;
            Progressed?.Invoke();
        }
        if (!isRunning)
            return null;
        Steer(output.Sink, generation, settings.AudioDelay);
        return Interval;
    }

    public void Dispose() => _output?.Dispose();

    private Output Restart(Generation generation, PlaybackSettings settings)
    {
        if (_output is null || _output.Shaper.Engine != settings.TimeStretchEngine)
        {
            _output?.Dispose();
            _output = null;
            _output = Open(settings);
        }
        _output.Sink.IsPaused = true;
        _output.Sink.Flush();
        _output.Feed.Restart(generation);
        _output.Shaper.Restart();
        _checkpoints.Clear();
        (_generation, _last, _isDrained) = (generation, default, false);
        return _output;
    }

    private Output Open(PlaybackSettings settings)
    {
        var sink = openSink(_device = settings.AudioDevice);
        try
        {
            var feed = new SoundFeed(media, demuxer, sink.SampleRate, trackFailed);
            return new Output(sink, feed, new SoundShaper(feed, sink.SampleRate, settings.TimeStretchEngine));
        }
        catch
        {
            sink.Dispose();
            throw;
        }
    }

    private void Fill(Output output, PlaybackSettings settings)
    {
        // Set before looking, so that a packet that arrives in between still wakes this stage.
        _wantsPackets = true;
        while (!_isDrained && output.Sink.QueuedFrames < QueueDepth.TotalSeconds * output.Sink.SampleRate)
        {
            var count = output.Shaper.Read(_block, settings.Rate, settings.Balance);
            DecoderName = output.Feed.DecoderName;
            _isDrained = count == 0 && output.Feed.HasEnded;
            if (count == 0)
                return;
            output.Sink.Write(_block.AsSpan(0, count));
            _last = new Checkpoint(_last.Written + count / 2, output.Shaper.Position, settings.Rate);
            _checkpoints.Enqueue(_last);
        }
        _wantsPackets = false;
    }

    private void Steer(IAudioSink sink, Generation generation, TimeSpan delay)
    {
        var queued = sink.QueuedFrames;
        if (_isDrained && queued == 0)
        {
            clock.StopFollowing(generation);
            _ended = generation;
            Progressed?.Invoke();
            return;
        }

        var heard = _last.Written - queued - sink.DelayFrames;
        while (_checkpoints.Count > 1 && _checkpoints.Peek().Written <= heard)
            _checkpoints.Dequeue();
        if (!_checkpoints.TryPeek(out var next))
            return;
        var untilNext = TimeSpan.FromSeconds((double)(next.Written - heard) / sink.SampleRate);
        clock.Follow(generation, next.Position - (untilNext + delay) * next.Rate, next.Rate, _isDrained ? null : _last.Position - delay * next.Rate);
    }

    /// <summary>After this many frames of output the media is at this position, having got there at this rate.</summary>
    private readonly record struct Checkpoint(long Written, TimeSpan Position, double Rate);

    private sealed record Output(IAudioSink Sink, SoundFeed Feed, SoundShaper Shaper) : IDisposable
    {
        public void Dispose()
        {
            Sink.Dispose();
            Shaper.Dispose();
            Feed.Dispose();
        }
    }
}
