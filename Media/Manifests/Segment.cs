namespace Footlight.Media;

/// <summary>Bytes that a manifest names. The address is resolved, and checked, only when they are loaded.</summary>
/// <param name="Base">What the reference is relative to. Only if it is a file may the reference be one.</param>
/// <param name="Reference">As the manifest writes it.</param>
/// <param name="Range">Null for the whole.</param>
internal sealed record Resource(Uri? Base, string Reference, ByteRange? Range = null)
{
    /// <summary>Where the AES-128 key is, if the bytes are encrypted.</summary>
    public Resource? Key { get; init; }

    public UInt128 InitializationVector { get; init; }
}

/// <summary>A few seconds of one rendition.</summary>
/// <param name="Media">Its bytes.</param>
/// <param name="Start">Its position by the manifest, which its timestamps may not quite agree with.</param>
/// <param name="Duration">By the manifest too.</param>
internal sealed record Segment(Resource Media, TimeSpan Start, TimeSpan Duration)
{
    /// <summary>Manifests round their times, so segments are looked for this far inside them.</summary>
    public static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(1);

    /// <summary>The header that has to be read before it, if any.</summary>
    public Resource? Initialization { get; init; }

    /// <summary>Timestamps run on through the segments that have the same number.</summary>
    public long Discontinuity { get; init; }

    /// <summary>What to add to a timestamp to get its position, where the manifest says, as DASH does.</summary>
    public TimeSpan? TimestampOffset { get; init; }

    /// <summary>What lies from this position on belongs to another DASH period.</summary>
    public TimeSpan? PeriodEnd { get; init; }

    /// <summary>The manifest says that it is missing.</summary>
    public bool IsGap { get; init; }

    public TimeSpan End => Start + Duration;
}
