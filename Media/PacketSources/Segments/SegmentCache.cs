namespace Footlight.Media;

/// <summary>The latest segments, so that a short seek or a change of track downloads nothing again.</summary>
internal sealed class SegmentCache
{
    private const int MaxBytes = 32 << 20;
    private const int MaxSegments = 128;

    private readonly List<LoadedSegment> _segments = [];

    // A live encoder that starts over uses the same names again, at later positions.
    public LoadedSegment? Find(Rendition rendition, Segment segment) =>
        _segments.Find(kept => kept.Rendition == rendition && kept.Segment == segment);

    public void Add(LoadedSegment segment)
    {
        _segments.Add(segment);
        bool IsOver() => _segments.Count > MaxSegments || _segments.Sum(kept => (long)kept.Bytes.Length) > MaxBytes;
        while (_segments.Count > 1 && IsOver())
            _segments.RemoveAt(0);
    }
}
