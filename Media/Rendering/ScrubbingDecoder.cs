namespace Footlight.Media;

/// <summary>
/// A video decoder that does as little as it can for a seek. The demuxer goes back to the key frame as ever, and this
/// passes over the packets that it has had, and gives the frames that it has kept.
/// </summary>
internal sealed class ScrubbingDecoder : IDisposable
{
    private readonly VideoDecoder _decoder;
    private readonly DecodeHistory _history = new();
    private readonly Queue<VideoFrame> _replay = [];
    private long _repeatedPackets;
    private bool _keepsPast;

    public ScrubbingDecoder(SourceInfo source, TrackFormat track, HardwareDecodingMode mode)
    {
        _decoder = new VideoDecoder(source, track, mode);
        _decoder.PassedOver += _history.AddFrame;
    }

    public TrackFormat Track => _decoder.Track;

    public string Name => _decoder.Name;

    public bool IsOnGpu => _decoder.IsOnGpu;

    public bool IsSeeking => _decoder.IsSeeking;

    /// <summary>The next packet is one that it has had, so it can take that whatever frames it has ready.</summary>
    public bool ExpectsRepeat => _repeatedPackets > 0;

    /// <summary>Goes to a target without starting over, if it can.</summary>
    /// <param name="key">The first packet after the seek, which is still to be sent.</param>
    /// <param name="target">Where output starts.</param>
    /// <param name="isStepBack">Another step back is likely to follow.</param>
    public bool TryGoTo(Packet key, TimeSpan target, bool isStepBack)
    {
        if (_history.CountFrom(key) is not { } repeated)
            return false;
        // Half-way through a seek, the frames that are kept do not lead up to the decoder's next.
        List<VideoFrame> kept = _decoder.IsSeeking ? [] : _history.CopyFrom(target);
        if (kept.Count == 0 && !_decoder.CanGoOnTo(target))
            return false;

        ClearReplay();
        _repeatedPackets = repeated;
        _keepsPast = isStepBack;
        if (kept.Count > 1)
        {
            kept.ForEach(_replay.Enqueue);
            return true;
        }
        // Frames before the target's may now be skipped.
        _history.DropFrames();
        _decoder.GoOnTo(target, kept.FirstOrDefault());
        return true;
    }

    public void Restart(TimeSpan target, bool wantsLowLatency, bool isStepBack)
    {
        ClearReplay();
        _history.Clear();
        _repeatedPackets = 0;
        _keepsPast = isStepBack;
        _decoder.Restart(target, wantsLowLatency, isStepBack ? target - DecodeHistory.SpanFor(Track) : null);
    }

    /// <inheritdoc cref="VideoDecoder.Send"/>
    public void Send(Packet? packet, bool isLate = false)
    {
        if (packet is not null && ExpectsRepeat)
        {
            _repeatedPackets--;
            return;
        }
        if (isLate)
            _history.Clear();
        else if (packet is not null)
            _history.AddPacket(packet);
        _decoder.Send(packet, isLate);
    }

    /// <inheritdoc cref="VideoDecoder.Receive"/>
    public VideoFrame? Receive(out bool hasEnded)
    {
        hasEnded = false;
        if (_replay.TryDequeue(out var kept))
            return kept;
        var frame = _decoder.Receive(out hasEnded);
        if (frame is not null)
            _history.AddFrame(frame);
        // One that was drained before this seek has still to pass over its packets.
        hasEnded &= !ExpectsRepeat;
        return frame;
    }

    /// <summary>Lets go of the frames that have been played, unless the last seek was a step back.</summary>
    public void NotePosition(TimeSpan position, bool isPlaying)
    {
        _keepsPast &= !isPlaying;
        if (!_keepsPast)
            _history.DropBefore(position);
    }

    /// <summary>Has the next seek start over.</summary>
    public void Forget()
    {
        _history.Clear();
        _repeatedPackets = 0;
    }

    /// <inheritdoc cref="VideoDecoder.FinishSeek"/>
    public void FinishSeek() => _decoder.FinishSeek();

    public void Dispose()
    {
        ClearReplay();
        _history.Dispose();
        _decoder.Dispose();
    }

    private void ClearReplay()
    {
        while (_replay.TryDequeue(out var frame))
            frame.Dispose();
    }
}
