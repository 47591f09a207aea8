using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>Keeps a sink's queue just long enough: it starts short, grows after an underrun, and shrinks again after a calm spell.</summary>
internal sealed class OutputPump(ISampleProvider source, IAudioSink sink, TimeProvider time)
{
    private const int ShortestPeriods = 2;
    private const double LongestSeconds = 0.1;
    private const int CalmSpellGrowth = 4;
    private static readonly TimeSpan ShortestCalmSpell = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCalmSpell = TimeSpan.FromMinutes(2);

    private readonly float[] _block = new float[2 * MixBus.BlockFrames];
    private volatile int _extraFrames;
    private volatile int _underrunCount;
    private TimeSpan _calmSpell = ShortestCalmSpell;
    private bool _hasShrunk;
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
        if (_isFlowing && queued == 0)
            Grow();
        else if ((long)(time.GetElapsedTime(_calmSince) / _calmSpell) is > 0 and var spells)
            Shrink(spells);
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

    private void Grow()
    {
        _underrunCount++;
        _extraFrames = Math.Min(_extraFrames + Math.Max(sink.PeriodFrames, _extraFrames / 2), (int)(LongestSeconds * sink.SampleRate));
        // The shorter queue was a mistake, and every try at it costs a click.
        if (_hasShrunk)
            _calmSpell = TimeSpan.FromTicks(Math.Min(CalmSpellGrowth * _calmSpell.Ticks, LongestCalmSpell.Ticks));
        (_hasShrunk, _calmSince) = (false, time.GetTimestamp());
    }

    private void Shrink(long spells)
    {
        // A whole spell at the shortest length shows that the trouble is over.
        _hasShrunk = _extraFrames > 0;
        if (!_hasShrunk)
            _calmSpell = ShortestCalmSpell;
        _extraFrames = (int)Math.Max(0, _extraFrames - spells * sink.PeriodFrames);
        _calmSince = time.GetTimestamp();
    }
}
