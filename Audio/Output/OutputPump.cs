using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>Keeps a sink's queue just long enough: it starts short, grows after an underrun, and shrinks again after a calm spell.</summary>
internal sealed class OutputPump(ISampleProvider source, IAudioSink sink, TimeProvider time)
{
    private const int ShortestPeriods = 2;
    private const double LongestSeconds = 0.1;
    private static readonly TimeSpan CalmSpell = TimeSpan.FromSeconds(2);

    private readonly float[] _block = new float[2 * MixBus.BlockFrames];
    private volatile int _extraFrames;
    private volatile int _underrunCount;
    private long _calmSince = time.GetTimestamp();
    private long _writtenFrames;
    private long _takenFrames;
    private bool _isFlowing;

    public int UnderrunCount => _underrunCount;

    /// <summary>The length that the queue is filled to.</summary>
    public int TargetFrames => ShortestPeriods * sink.PeriodFrames + _extraFrames;

    /// <summary>The frames that the device has taken. Any thread may ask.</summary>
    public long GetTakenFrames()
    {
        // A write between the two readings makes the difference too small, never too large.
        long taken = Volatile.Read(ref _writtenFrames) - sink.QueuedFrames, known = Volatile.Read(ref _takenFrames);
        if (taken > known)
            Interlocked.CompareExchange(ref _takenFrames, taken, known);
        return Math.Max(taken, known);
    }

    /// <summary>Says that the queue is being left to run dry, which is then no underrun.</summary>
    public void Rest() => _isFlowing = false;

    /// <summary>Tops up the queue, and returns false when the source has ended.</summary>
    public bool Fill()
    {
        int queued = sink.QueuedFrames;
        Adapt(hasUnderrun: _isFlowing && queued == 0);
        for (int wanted = TargetFrames - queued; wanted > 0; wanted -= MixBus.BlockFrames)
        {
            int samples = source.Read(_block.AsSpan(0, 2 * Math.Min(wanted, MixBus.BlockFrames)));
            if (samples == 0)
                return false;
            sink.Write(_block.AsSpan(0, samples));
            Interlocked.Add(ref _writtenFrames, samples / 2);
            _isFlowing = true;
        }
        return true;
    }

    private void Adapt(bool hasUnderrun)
    {
        if (hasUnderrun)
        {
            _underrunCount++;
            _extraFrames = Math.Min(_extraFrames + Math.Max(sink.PeriodFrames, _extraFrames / 2), (int)(LongestSeconds * sink.SampleRate));
            _calmSince = time.GetTimestamp();
        }
        else if ((int)(time.GetElapsedTime(_calmSince) / CalmSpell) is > 0 and var spells)
        {
            _extraFrames = (int)Math.Max(0, _extraFrames - (long)spells * sink.PeriodFrames);
            _calmSince = time.GetTimestamp();
        }
    }
}
