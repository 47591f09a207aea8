namespace Footlight.Media;

/// <summary>The part of another source from a start to an end, as if there were no more.</summary>
internal sealed class ClippedSource : IPacketSource
{
    // A track this far behind the other at the end has ended before it.
    private static readonly TimeSpan LoosestInterleaving = TimeSpan.FromSeconds(5);

    private readonly IPacketSource _whole;
    private readonly TimeSpan _start;
    private readonly TimeSpan? _length;
    private readonly HashSet<TrackKind> _ended = [];
    private TrackSelection _tracks;
    private bool _isPastEnd;

    /// <param name="whole">Disposed with this.</param>
    /// <param name="start">Its position that becomes 0.</param>
    /// <param name="end">Its position to end at, or null for its own end.</param>
    public ClippedSource(IPacketSource whole, TimeSpan start, TimeSpan? end)
    {
        var info = whole.Info;
        if (start >= info.Duration)
        {
            var cause = $"Its Start, {start}, is not before its end, {info.Duration}. Set an earlier Start.";
            throw info.Error(MediaFailureReason.UnsupportedSource, cause);
        }

        _whole = whole;
        _start = start;
        _length = end - start;
        _tracks = info.DefaultTracks;
        // The chapter that the start falls in begins at 0.
        var firstChapter = info
            .Chapters.Where(chapter => chapter.Start <= start)
            .Max(chapter => (TimeSpan?)chapter.Start);
        Info = info with
        {
            ClipStart = start,
            StartPosition = (info.StartPosition - start).AtLeast(TimeSpan.Zero),
            Duration = (info.Duration - start)?.AtMost(_length) ?? _length,
            Chapters =
            [
                .. info
                    .Chapters.Where(chapter => !(chapter.Start < firstChapter || chapter.Start >= end))
                    .Select(chapter => chapter with { Start = (chapter.Start - start).AtLeast(TimeSpan.Zero) }),
            ],
        };
    }

    public SourceInfo Info { get; }

    public void Select(TrackSelection tracks) => _whole.Select(_tracks = tracks);

    public Packet? Read(CancellationToken interruption = default)
    {
        while (!_isPastEnd && _whole.Read(interruption) is { } packet)
        {
            packet.Shift(-_start);
            packet.CutAt = packet.CutAt?.AtMost(_length) ?? _length;
            var overrun = (packet.DecodedAt ?? packet.ShownAt - LongestReordering(packet)) - _length;
            if (!(overrun >= TimeSpan.Zero) || packet.Track.Kind == TrackKind.Subtitle)
                return packet;

            _ended.Add(packet.Track.Kind);
            packet.Dispose();
            var hasVideoEnded = _tracks.Video is null || _ended.Contains(TrackKind.Video);
            var hasAudioEnded = _tracks.Audio is null || _ended.Contains(TrackKind.Audio);
            _isPastEnd = (hasVideoEnded && hasAudioEnded) || overrun > LoosestInterleaving;
        }
        return null;
    }

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default)
    {
        _ended.Clear();
        _isPastEnd = false;
        return (_whole.Seek(_start + target, interruption) - _start).AtLeast(TimeSpan.Zero);
    }

    public TimeSpan? NextPeriod() => _isPastEnd ? null : (_whole.NextPeriod() - _start)?.AtLeast(TimeSpan.Zero);

    public void Dispose() => _whole.Dispose();

    // With no time of decoding, a frame past the end may still be needed for earlier ones.
    private static TimeSpan LongestReordering(Packet packet) =>
        packet.Track.IsVideo ? 16 * packet.Track.UsualFrameDuration : TimeSpan.Zero;
}
