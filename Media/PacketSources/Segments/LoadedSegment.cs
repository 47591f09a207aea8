namespace Footlight.Media;

/// <summary>A segment, downloaded and decrypted.</summary>
/// <param name="Variant">The one that was being read.</param>
/// <param name="Rendition">The one that it is of.</param>
/// <param name="Segment">Its place.</param>
/// <param name="Header">Its initialization segment, or nothing.</param>
/// <param name="Bytes">Its own.</param>
internal sealed record LoadedSegment(
    MediaVariant Variant,
    Rendition Rendition,
    Segment Segment,
    byte[] Header,
    byte[] Bytes
)
{
    /// <summary>Manifests round their times, and those of two variants differ by a little more.</summary>
    public static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(100);

    /// <summary>Whether a demuxer and a decoder can go straight on to this from the other.</summary>
    public bool FollowsOn(LoadedSegment earlier) =>
        HasFormatOf(earlier) && (Segment.Start - earlier.Segment.End).Duration() <= Slack;

    public bool HasFormatOf(LoadedSegment other) =>
        Rendition == other.Rendition
        && Segment.Discontinuity == other.Segment.Discontinuity
        && Header.AsSpan().SequenceEqual(other.Header);
}
