namespace Footlight.Audio;

/// <summary>Keeps the chunks of a streamed clip loaded that its voices will play next, and drops the others.</summary>
internal sealed class ClipStreamer(ChunkCache chunks) : RenderSignal
{
    // More than the output's reserve mixes ahead.
    private const double AheadSeconds = 2;
    private const int MostAheadFrames = 128 * ChunkCache.ChunkFrames;
    private const int HistoryFrames = 1024;

    private readonly Lock _gate = new();
    private readonly List<(VoicePool Pool, VoiceHandle Handle)> _voices = [];

    /// <summary>Loads a little on the caller's thread, so that a sound starts from there without waiting.</summary>
    public void Preload(long frame) => chunks.Load(frame - HistoryFrames, frame + ChunkCache.ChunkFrames / 2);

    public void Follow(VoicePool pool, VoiceHandle handle)
    {
        lock (_gate)
            _voices.Add((pool, handle));
        Signal();
    }

    protected override void Respond(int count)
    {
        (VoicePool Pool, VoiceHandle Handle)[] voices;
        lock (_gate)
        {
            _voices.RemoveAll(voice => voice.Handle.Current is null);
            voices = [.. _voices];
        }
        // The nearest frames of every voice come first.
        foreach (double seconds in (ReadOnlySpan<double>)[AheadSeconds / 8, AheadSeconds])
        {
            foreach (var (pool, handle) in voices)
            {
                if (handle.Current is { } voice && LoadAhead(voice, seconds))
                    pool.WakeOutput();
            }
        }
        chunks.DropUnused();
    }

    private bool LoadAhead(Voice voice, double seconds)
    {
        long from = voice.Frame;
        long to = from + (long)Math.Min(seconds * voice.Speed + HistoryFrames, MostAheadFrames);
        var loop = voice.Loop;
        bool hasChanged = chunks.Load(from - HistoryFrames, to);
        if (from < loop.End && to > loop.End)
            hasChanged |= chunks.Load(loop.Start, loop.Start + Math.Min(loop.Length, to - loop.End));
        return hasChanged;
    }
}
