namespace Footlight.Audio;

/// <summary>
/// Unrolls a clip's loop into a line of frames, so that the resampler meets no seam. Voices own them, and reuse them.
/// </summary>
internal sealed class ClipSource : IVoiceSource
{
    private const long Forever = long.MaxValue;
    private LoopRegion _loop;

    // Where frame 0 of the line stands in the unrolled clip.
    private long _origin;

    // How many times the voice jumps back from the loop's end.
    private long _jumps;

    public SoundClip Clip { get; private set; } = SoundClip.Empty;

    public int Channels => Clip.Channels;

    public long End { get; private set; }

    public bool IsOpenEnded { get; private set; }

    public bool IsWithdrawn => Clip.IsWithdrawn;

    /// <summary>Starts the line at a frame of a clip.</summary>
    public void Load(SoundClip clip, long start = 0)
    {
        Clip = clip;
        _origin = start;
        _loop = default;
        _jumps = 0;
    }

    /// <summary>
    /// Takes up a loop, or leaves it for an empty one, and finds the line's end. Once past a loop's end, a voice cannot
    /// enter it. Returns whether the line has changed.
    /// </summary>
    public bool Follow(LoopRegion loop, long frame)
    {
        bool hasChanged = loop.Length > 0 ? TryEnter(loop, frame) : TryLeave(frame);
        End = _jumps == Forever ? long.MaxValue : Clip.Frames + _jumps * _loop.Length - _origin;
        IsOpenEnded = false;
        if (Clip.Chunks is { } chunks && FramesLoaded(chunks, (int)Locate(frame)) is { } loaded)
        {
            End = frame + loaded;
            IsOpenEnded = chunks.Error is null;
        }
        return hasChanged;
    }

    /// <summary>The frame of the clip that stands at a frame of the line.</summary>
    public long Locate(long frame) =>
        _origin + (_jumps == 0 ? frame : frame - Math.Min(JumpsBefore(frame), _jumps) * _loop.Length);

    public ReadOnlySpan<float> Read(int channel, long start, Span<float> scratch)
    {
        for (int done = 0; done < scratch.Length; )
        {
            long frame = start + done;
            long at = Locate(frame);
            int runEnd = _jumps > 0 && JumpsBefore(frame) < _jumps ? _loop.End : Clip.Frames;
            long runLength = at < 0 ? -at : runEnd - at;
            int count = (int)Math.Min(scratch.Length - done, runLength > 0 ? runLength : int.MaxValue);
            var samples = at < 0 || at >= runEnd ? [] : Clip.From(channel, (int)at);
            count = samples.IsEmpty ? count : Math.Min(count, samples.Length);
            if (samples.IsEmpty)
                scratch.Slice(done, count).Clear();
            else if (count == scratch.Length)
                return samples[..count];
            else
                samples[..count].CopyTo(scratch[done..]);
            done += count;
        }
        return scratch;
    }

    public void Reach(long frame, int history)
    {
        // A clip keeps its frames, or its streamer does.
    }

    private bool TryEnter(LoopRegion loop, long frame)
    {
        if (_jumps == Forever && loop == _loop)
            return false;
        long at = Locate(frame);
        if (at >= loop.End)
            return TryLeave(frame);
        if (loop != _loop)
            _origin = at - frame;
        _loop = loop;
        _jumps = Forever;
        return true;
    }

    private bool TryLeave(long frame)
    {
        if (_jumps != Forever)
            return false;
        _jumps = JumpsBefore(frame);
        return true;
    }

    /// <summary>
    /// The frames of the line, from a frame of the clip, that a streamed clip has ready; null for all.
    /// </summary>
    private long? FramesLoaded(ChunkCache chunks, int at)
    {
        if (_jumps != Forever)
            return chunks.FirstMissing(at, Clip.Frames) - at;
        return (chunks.FirstMissing(at, _loop.End) - at)
            ?? (chunks.FirstMissing(_loop.Start, _loop.End) - _loop.Start + (long)_loop.End - at);
    }

    private long JumpsBefore(long frame) => Math.Max(0, _origin + frame - _loop.Start) / _loop.Length;
}
