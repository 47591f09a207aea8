namespace Footlight.Audio;

/// <summary>A packet from which decoding can start, and the count of frames up to its end.</summary>
internal readonly record struct SeekPoint(long Position, long EndFrame);

/// <summary>Counts a file's frames packet by packet, and notes enough of them to seek to an exact frame.</summary>
internal sealed class PacketIndex
{
    private const int Spacing = 4096;

    // What a decoder needs to settle: Vorbis's longest block, Opus's prediction, and MP3's bit reservoir.
    private const int PreRollFrames = 16384;

    private readonly List<SeekPoint> _points = [];

    public long Frames { get; private set; }

    public void Add(long position, int frames)
    {
        Frames += frames;
        SoundLimits.CheckStreamedLength(Frames);
        if (_points.Count == 0 || Frames - _points[^1].EndFrame >= Spacing)
            _points.Add(new SeekPoint(position, Frames));
    }

    /// <summary>Where to start so that a frame comes out right.</summary>
    public SeekPoint Before(long frame)
    {
        var byFrame = Comparer<SeekPoint>.Create((a, b) => a.EndFrame.CompareTo(b.EndFrame));
        int found = _points.BinarySearch(new SeekPoint(0, frame - PreRollFrames), byFrame);
        return _points[found >= 0 ? found : Math.Max(0, ~found - 1)];
    }
}
