using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace Footlight.Audio;

/// <summary>Records 16-bit mono samples from a device. Any thread may use it.</summary>
public sealed class Microphone
{
    private static readonly TimeSpan ShortestBuffer = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestBuffer = TimeSpan.FromSeconds(1);
    private static readonly Microphone SystemDefault = new(device: null);

    // A device is always the same object, so that an app can find the one that it started.
    private static readonly ConcurrentDictionary<AudioDevice, Microphone> Known = [];

    private readonly Lock _gate = new();
    private readonly AudioDevice? _device;
    private volatile Capture? _capture;
    private Notifier? _notifier;

    private Microphone(AudioDevice? device) => _device = device;

    /// <summary>
    /// Raised each time that another <see cref="BufferDuration"/> has been recorded. It comes one call at a time, on a
    /// thread that is not the pool's.
    /// </summary>
    public event EventHandler<EventArgs>? BufferReady;

    /// <summary>Raised when recording has stopped because the device has gone, on the same kind of thread.</summary>
    public event EventHandler<EventArgs>? Disconnected;

    /// <summary>
    /// <see cref="Default"/>, and then each device that is present now. It is empty when there are none, or the sound
    /// server does not answer within a second.
    /// </summary>
    public static ReadOnlyCollection<Microphone> All
    {
        get
        {
            Microphone[] present =
            [
                .. AudioOutput
                    .GetRecordingDevices()
                    .Select(device => Known.GetOrAdd(device, _ => new Microphone(device))),
            ];
            return new(present.Length == 0 ? [] : [SystemDefault, .. present]);
        }
    }

    /// <summary>The system's default device, followed as it changes; or null if there is no device.</summary>
    public static Microphone? Default => All.FirstOrDefault();

    /// <summary>The name that the system shows for the device.</summary>
    public string Name => _device?.Name ?? "Default microphone";

    /// <summary>The samples in a second: 48,000, whatever the device's own rate.</summary>
    public int SampleRate { get; } = Capture.SampleRate;

    /// <summary>Whether it is recording.</summary>
    public MicrophoneState State =>
        _capture is { IsStopped: false, IsLost: false } ? MicrophoneState.Started : MicrophoneState.Stopped;

    /// <summary>How often <see cref="BufferReady"/> is raised: from 10 ms to 1 s, and 100 ms at first.</summary>
    public TimeSpan BufferDuration
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, ShortestBuffer);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LongestBuffer);
            field = value;
        }
    } = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Starts recording, and drops what is left from before. It waits for the device for up to a second.
    /// </summary>
    /// <exception cref="NoMicrophoneConnectedException">The device is not there, or will not open.</exception>
    public void Start()
    {
        lock (_gate)
        {
            if (State == MicrophoneState.Started)
                return;
            _notifier ??= new Notifier(this);
            var capture = new Capture(_device, _notifier.Signal);
            AudioOutput.Record(capture);
            _capture = capture.IsLost ? throw new NoMicrophoneConnectedException(Name) : capture;
            _notifier.Signal();
        }
    }

    /// <summary>Stops recording and closes the device. What has been recorded can still be taken.</summary>
    public void Stop()
    {
        lock (_gate)
            _capture?.Stop();
    }

    /// <summary>
    /// Takes the oldest samples, as many as there are and as fit, and returns their size in bytes. It does not wait.
    /// Only the last 4 s are kept.
    /// </summary>
    public int GetData(byte[] buffer) => GetData(buffer, 0, buffer?.Length ?? 0);

    /// <summary>Takes the oldest samples into part of a buffer. The offset and count are in bytes.</summary>
    public int GetData(byte[] buffer, int offset, int count)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        Require.InRange(offset, 0, buffer.Length);
        Require.InRange(count, 0, buffer.Length - offset);
        return _capture?.Read(buffer.AsSpan(offset, count)) ?? 0;
    }

    /// <summary>How long the whole samples in some bytes last.</summary>
    public TimeSpan GetSampleDuration(int sizeInBytes) =>
        SoundEffect.GetSampleDuration(sizeInBytes, SampleRate, AudioChannels.Mono);

    /// <summary>The size of the whole samples that come nearest to a duration.</summary>
    public int GetSampleSizeInBytes(TimeSpan duration) =>
        SoundEffect.GetSampleSizeInBytes(duration, SampleRate, AudioChannels.Mono);

    /// <summary>The device's name.</summary>
    public override string ToString() => Name;

    private sealed class Notifier(Microphone microphone) : RenderSignal
    {
        private Capture? _capture;
        private long _announcedBytes;

        protected override void Respond(int count)
        {
            if (microphone._capture is not { IsStopped: false } capture)
                return;
            if (capture != _capture)
                _announcedBytes = 0;
            _capture = capture;
            int size = microphone.GetSampleSizeInBytes(microphone.BufferDuration);
            // A handler that takes one buffer a call must not fall behind.
            while (!capture.IsStopped && capture.RecordedBytes - _announcedBytes >= size)
            {
                _announcedBytes += size;
                microphone.BufferReady?.Invoke(microphone, EventArgs.Empty);
            }
            if (!capture.IsLost)
                return;
            capture.Stop();
            microphone.Disconnected?.Invoke(microphone, EventArgs.Empty);
        }
    }
}
