namespace Footlight.Audio;

/// <summary>
/// Keeps what a mixer would play next behind a sink's queue. The device reads on into it whenever the render thread is
/// held up, as by a garbage collection, so the queue can stay short and nothing is heard of the delay.
/// </summary>
internal sealed class MixReserve
{
    // Each change has the reserve mixed anew. That may cost as much as this many voices playing, and no more.
    private const int VoiceBudget = 128;

    // In frames of one voice: half a millisecond's work. It is saved up, so that a change is followed by a reserve at
    // once.
    private const int SavedForChange = 64 * 1024;
    private const int MostCredit = 2 * SavedForChange;

    private readonly MixRenderer _renderer;
    private readonly RoutedSink _sink;
    private readonly int _longestFrames;
    private readonly float[] _block = new float[2 * VoiceScratch.BlockFrames];
    private long _credit = MostCredit;

    public MixReserve(MixRenderer renderer, RoutedSink sink)
    {
        _renderer = renderer;
        _sink = sink;
        _longestFrames = sink.SampleRate;
        renderer.AllowReserve(_longestFrames);
    }

    /// <summary>Whether the mixer can be mixed ahead, as it last knew.</summary>
    public bool IsPossible => !_renderer.HasEffects;

    /// <summary>
    /// Moves the voices past what the device has played of the reserve. Changes wait, so that no new sound loses its
    /// start.
    /// </summary>
    public void CatchUp()
    {
        while (Math.Min(_sink.ReserveFramesPlayed, VoiceScratch.BlockFrames) is > 0 and var frames)
        {
            var block = _block.AsSpan(0, 2 * frames);
            _renderer.Read(block);
            _sink.Append(block, SoundKind.Idle);
        }
    }

    public void OnQueued(int frames) => _credit = Math.Min(MostCredit, _credit + (long)VoiceBudget * frames);

    /// <summary>Mixes further ahead, and returns false if every voice has ended by then.</summary>
    /// <param name="leastFrames">What it must hold, whatever that costs.</param>
    public bool Extend(int leastFrames)
    {
        // The limiter costs about as much as a voice.
        int cost = (_renderer.VoiceCount + 1) * VoiceScratch.BlockFrames;
        int saved = _renderer.ReserveFrames == 0 ? 0 : SavedForChange;
        bool goesOn = true;
        while (
            IsPossible && _renderer.ReserveFrames is var offset && offset + VoiceScratch.BlockFrames <= _longestFrames
        )
        {
            if (offset >= leastFrames && _credit - saved < cost)
                break;
            goesOn = _renderer.ReadAhead(_block);
            if (!goesOn)
                break;
            _sink.WriteReserve(offset, _block);
            _credit = Math.Max(0, _credit - cost);
        }
        // What a change has outdated goes only now. Had this thread been held up meanwhile, it was better than a gap.
        _sink.CutReserve(_renderer.ReserveFrames);
        return goesOn;
    }
}
