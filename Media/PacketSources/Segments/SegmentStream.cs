namespace Footlight.Media;

/// <summary>What the readers of one HLS or DASH stream share.</summary>
internal sealed record SegmentStream(MediaInput Input, ResourceLoader Loader, VariantSelector Variants)
{
    public SegmentCache Cache { get; } = new();

    public TimestampMap Timestamps { get; } = new();

    public TimeProvider Time => Input.Network.Time;
}
