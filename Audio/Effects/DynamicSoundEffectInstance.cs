namespace Footlight.Audio;

/// <summary>A sound whose samples the app supplies as it plays. When they run out it waits, silent, for more.</summary>
/// <remarks>
/// <see cref="SoundEffectInstance.Stop()"/> drops the pending buffers; <c>Stop(false)</c> plays them first.
/// </remarks>
public sealed class DynamicSoundEffectInstance : SoundEffectInstance
{
    private const int LowBufferCount = 2;
    private readonly Pcm16Format _format;
    private readonly InstanceSignal _request;
    private volatile BufferQueue _queue;
    private BufferQueue? _startedQueue;

    /// <summary>Makes a stopped sound with no buffers.</summary>
    /// <param name="sampleRate">From 1,000 to 768,000 Hz.</param>
    /// <param name="channels">Mono or stereo.</param>
    /// <param name="mixer">The mixer to play through, or null for <see cref="SoundMixer.Default"/>.</param>
    public DynamicSoundEffectInstance(int sampleRate, AudioChannels channels, SoundMixer? mixer = null)
        : this(new Pcm16Format(sampleRate, channels), mixer) { }

    private DynamicSoundEffectInstance(Pcm16Format format, SoundMixer? mixer)
        : base((mixer ?? SoundMixer.Default).Pool, format.Decode([], 0, 0))
    {
        _format = format;
        _request = new InstanceSignal(this, static (sound, _) => ((DynamicSoundEffectInstance)sound).AskForBuffers());
        _queue = new BufferQueue(format.Channels, _request.Signal);
    }

    /// <summary>
    /// Asks for a buffer, when the sound starts or a buffer finishes and two or fewer are pending. While the handler
    /// keeps submitting, it is asked until there are three, and as much as the device takes at once. It is raised one
    /// call at a time, on a thread that is not the pool's.
    /// </summary>
    /// <remarks>
    /// If the sound is disposed while the handler runs, an <see cref="ObjectDisposedException"/> just ends the handler.
    /// </remarks>
    public event EventHandler? BufferNeeded;

    /// <summary>The buffers that have not been played to their end.</summary>
    public int PendingBufferCount => HasFadedOut ? 0 : _queue.PendingCount;

    // A fade ends the voice without a word to the queue.
    private bool HasFadedOut => _queue == _startedQueue && State == SoundState.Stopped;

    /// <summary>Queues a copy of 16-bit little-endian samples: whole frames.</summary>
    public void SubmitBuffer(byte[] buffer) => SubmitBuffer(buffer, 0, buffer?.Length ?? 0);

    /// <summary>
    /// Queues a copy of part of a buffer. The offset and count are in bytes, and the count is of whole frames.
    /// </summary>
    public void SubmitBuffer(byte[] buffer, int offset, int count)
    {
        var samples = _format.Decode(buffer, offset, count);
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            if (samples.Frames > 0)
                CurrentQueue().Append(samples);
            KeepAliveWhileFed();
        }
        Pool.WakeOutput();
    }

    /// <summary>How long the whole frames in some bytes last, in this sound's format.</summary>
    public TimeSpan GetSampleDuration(int sizeInBytes) => _format.GetDuration(sizeInBytes);

    /// <summary>The size of the whole frames that come nearest to a duration, in this sound's format.</summary>
    public int GetSampleSizeInBytes(TimeSpan duration) => _format.GetSizeInBytes(duration);

    private void AskForBuffers()
    {
        while (State == SoundState.Playing && _queue is var queue && IsLow(queue))
        {
            long end = queue.End;
            BufferNeeded?.Invoke(this, EventArgs.Empty);
            if (_queue.End == end)
                break;
        }
        lock (Gate)
            KeepAliveWhileFed();
    }

    private protected override VoiceHandle Start(VoiceSettings settings, VoiceStart start)
    {
        var voice = Pool.Start(CurrentQueue(), settings, start);
        _startedQueue = voice.Voice is null ? null : _queue;
        return voice;
    }

    private protected override void OnPlayed()
    {
        _request.KeptAlive = this;
        _request.Signal();
    }

    private protected override void OnPaused() => KeepAliveWhileFed();

    private protected override void OnCollected()
    {
        base.OnCollected();
        _queue.Close();
        Pool.WakeOutput();
    }

    private protected override void OnStopped()
    {
        if (State == SoundState.Stopped)
        {
            _queue = new BufferQueue(_format.Channels, _request.Signal);
            return;
        }
        _queue.Close();
        Pool.WakeOutput();
    }

    // On a busy machine the device takes more at once than three short buffers hold.
    private bool IsLow(BufferQueue queue)
    {
        double leadFrames = Pool.LeadTime.TotalSeconds * _format.SampleRate * Math.Pow(2, Pitch);
        return queue.IsOpenEnded && (queue.PendingCount <= LowBufferCount || queue.WaitingFrames < leadFrames);
    }

    // A closed queue belongs to the voice that is playing it out.
    private BufferQueue CurrentQueue() =>
        _queue.IsOpenEnded && !HasFadedOut ? _queue : _queue = new BufferQueue(_format.Channels, _request.Signal);

    // A sound that its handler feeds plays on when the app drops it. One that is paused or drained is left to the
    // collector.
    private void KeepAliveWhileFed() =>
        _request.KeptAlive = State == SoundState.Playing && PendingBufferCount > 0 ? this : null;
}
