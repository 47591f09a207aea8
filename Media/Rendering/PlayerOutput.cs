using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// A player's clock, presenter and sink, which outlive its sources. One source at a time has the use of them, so the
/// next can open while the last still closes.
/// </summary>
internal sealed class PlayerOutput : IDisposable
{
    // A period of 512 frames. The router lengthens it on a machine that cannot keep up.
    private static readonly TimeSpan LowLatency = TimeSpan.FromMilliseconds(16);

    private readonly Func<AudioDevice?, IAudioSink> _openSink;
    private readonly SemaphoreSlim _turn = new(1);
    private IAudioSink? _sink;
    private AudioDevice? _device;
    private TimeSpan? _usualLatency;
    private int _lastSerial;

    public PlayerOutput(TimeProvider time, Func<AudioDevice?, IAudioSink> openSink)
    {
        _openSink = openSink;
        Time = time;
        Clock = new MediaClock(time);
        Presenter = new VideoPresenter(Clock, time);
    }

    // An app may close a player and drop it without disposing it.
    ~PlayerOutput() => _sink?.Dispose();

    public TimeProvider Time { get; }

    public MediaClock Clock { get; }

    public VideoPresenter Presenter { get; }

    public DisplaySizes Displays { get; } = new();

    /// <summary>Waits until the last source has let go.</summary>
    public void Acquire(CancellationToken closing)
    {
        _turn.Wait(closing);
        Presenter.ResetCounts();
    }

    /// <summary>
    /// Stops the clock at a position, and returns the serial that all that comes after it must carry.
    /// </summary>
    public int Flush(TimeSpan position)
    {
        var serial = ++_lastSerial;
        Clock.Flush(serial, position);
        Presenter.Flush(serial);
        return serial;
    }

    /// <summary>The sink, opened on first use, and moved to this device. For the thread that renders sound.</summary>
    public IAudioSink SinkOn(AudioDevice? device, bool isLowDelay)
    {
        if (_sink is RoutedSink moved && !Equals(device, _device))
            AudioOutput.Move(moved, device);
        _device = device;
        _sink ??= _openSink(device);
        if (_sink is RoutedSink routed)
        {
            _usualLatency ??= routed.Options.DesiredLatency;
            var latency = isLowDelay ? LowLatency.AtMost(_usualLatency) : _usualLatency.Value;
            if (latency != routed.Options.DesiredLatency)
                routed.Change(options => options with { DesiredLatency = latency });
        }
        return _sink;
    }

    /// <summary>Goes silent and blank, and lets the next source in. The sound's thread must have ended.</summary>
    public void Release()
    {
        try
        {
            Clock.IsRunning = false;
            Presenter.Clear();
            _sink?.IsPaused = true;
            _sink?.Flush();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Call when every source has closed.</summary>
    public void Dispose()
    {
        _sink?.Dispose();
        _turn.Dispose();
        GC.SuppressFinalize(this);
    }
}
