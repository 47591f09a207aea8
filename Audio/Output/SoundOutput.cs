using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>
/// Plays a stream of samples on a device with little delay, from a thread of its own. With no device it reads the stream in
/// real time, silently, until one appears.
/// </summary>
public sealed class SoundOutput : IDisposable
{
    // On Windows so short a wait needs the fine system timer, which SDL asks for when it starts.
    private const int PollMilliseconds = 1;
    private static readonly Lazy<SoundOutput> LazyDefault = new(OpenDefault);

    private readonly RoutedSink _sink;
    private readonly OutputPump _pump;
    private readonly Thread _thread;
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Never disposed: a game thread may still be on its way to wake an output that has ended.
    private readonly AutoResetEvent _wake = new(false);
    private volatile bool _isDisposed;

    /// <summary>Opens the device and starts playing.</summary>
    /// <param name="source">A mono or stereo stream: a <see cref="SoundMixer"/>, or anything made from one.</param>
    /// <param name="device">The device, or null for the system's default.</param>
    public SoundOutput(ISampleProvider source, AudioDevice? device = null)
        : this(Checked(source), AudioOutput.OpenEffectSink(device, source.WaveFormat.SampleRate))
    {
    }

    private SoundOutput(ISampleProvider source, RoutedSink sink)
    {
        (Source, _sink) = (source, sink);
        _pump = new OutputPump(source.ToStereo(), sink, TimeProvider.System);
        _thread = new Thread(Run) { Name = "Footlight mixer", IsBackground = true, Priority = ThreadPriority.Highest };
        _thread.Start();
    }

    /// <summary>The output that effects play on unless they are given another mixer. The first use opens the device; it cannot be disposed.</summary>
    public static SoundOutput Default => LazyDefault.Value;

    /// <summary>The device to play on, or null for the system's default. It can be changed while playing.</summary>
    public AudioDevice? Device
    {
        get => _sink.Chosen;
        set => AudioOutput.Move(_sink, value);
    }

    /// <summary>Whether the sound is reaching a device now.</summary>
    public bool HasDevice => _sink.HasDevice;

    /// <summary>The longest that a sample waits between the source and the device. The sound server and the hardware add to it.</summary>
    public TimeSpan Latency => TimeSpan.FromSeconds((double)_pump.TargetFrames / _sink.SampleRate);

    /// <summary>How much of the source the device has taken. It stands still while a <see cref="SoundMixer"/> has nothing to play.</summary>
    public TimeSpan Position => TimeSpan.FromSeconds((double)_pump.GetTakenFrames() / _sink.SampleRate);

    /// <summary>How often the device has emptied the queue. Each time, the queue is lengthened for a while.</summary>
    public int UnderrunCount => _pump.UnderrunCount;

    /// <summary>Completes when the source has been played to its end or the output is disposed. It fails if the source throws.</summary>
    public Task Completion => _completion.Task;

    internal ISampleProvider Source { get; }

    /// <summary>Stops playing and lets go of the device. The source is not read again once this returns.</summary>
    public void Dispose()
    {
        if (LazyDefault.IsValueCreated && this == Default)
            return;
        _isDisposed = true;
        Wake();
        if (Thread.CurrentThread != _thread)
            _thread.Join();
    }

    private static SoundOutput OpenDefault()
    {
        var sink = AudioOutput.OpenEffectSink(device: null, sampleRate: null);
        return new SoundOutput(new SoundMixer(sink.SampleRate), sink);
    }

    private static ISampleProvider Checked(ISampleProvider source)
    {
        ArgumentNullException.ThrowIfNull(source);
        Require.InRange(source.WaveFormat.Channels, 1, 2);
        Require.InRange(source.WaveFormat.SampleRate, SoundLimits.MinSampleRate, SoundLimits.MaxSampleRate);
        return source;
    }

    private void Wake() => _wake.Set();

    private void Run()
    {
        var mixer = Source as SoundMixer;
        mixer?.Pool.Stirred += Wake;
        try
        {
            Play(mixer);
            _completion.SetResult();
        }
        catch (Exception error)
        {
            _completion.SetException(error);
        }
        finally
        {
            mixer?.Pool.Stirred -= Wake;
            _sink.Dispose();
        }
    }

    private void Play(SoundMixer? mixer)
    {
        _sink.IsPaused = false;
        while (!_isDisposed && _pump.Fill())
        {
            // An idle mixer costs nothing, and its next sound has no queue to wait behind.
            bool rests = mixer is { IsIdle: true };
            if (rests)
                _pump.Rest();
            if (_wake.WaitOne(rests ? Timeout.Infinite : PollMilliseconds))
                mixer?.IsIdle = false;
        }
        while (!_isDisposed && _sink.QueuedFrames > 0)
            _wake.WaitOne(PollMilliseconds);
    }
}
