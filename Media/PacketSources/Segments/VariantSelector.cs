namespace Footlight.Media;

/// <summary>Applies <see cref="VariantPolicy"/> and the app's choice to the variants that work.</summary>
internal sealed class VariantSelector
{
    private static readonly TimeSpan ExclusionTime = TimeSpan.FromMinutes(1);

    private readonly IReadOnlyList<Variant> _variants;
    private readonly StreamLink _link;
    private readonly TimeProvider _time;
    private readonly Dictionary<Variant, long> _excludedAt = [];

    /// <param name="variants">At least one, from the lowest bit rate up.</param>
    /// <param name="link">Has the player's wishes.</param>
    /// <param name="time">Times the exclusions.</param>
    public VariantSelector(IReadOnlyList<Variant> variants, StreamLink link, TimeProvider time)
    {
        _variants = variants;
        _link = link;
        _time = time;
        Descriptions = [.. variants.Select(variant => variant.Description).Distinct()];
        Present = variants[^1];
    }

    /// <summary>Without the backups.</summary>
    public IReadOnlyList<MediaVariant> Descriptions { get; }

    public BandwidthMeter Bandwidth { get; } = new();

    public Variant Present { get; private set; }

    /// <summary>Says which variants can take over from those being read. Null is any.</summary>
    public Predicate<Variant>? IsInterchangeable { get; set; }

    /// <summary>What a slow download could be given up for, or null.</summary>
    public MediaVariant? Fallback
    {
        get
        {
            var lowest = Working().FirstOrDefault()?.Description;
            return Pinned is null && lowest?.BitRate < Present.Description.BitRate ? lowest : null;
        }
    }

    private MediaVariant? Pinned => Descriptions.ElementAtOrDefault(_link.Request.PinnedVariant ?? -1);

    /// <summary>The policy as of now, for the segment that starts at a position; or after a seek, with null.</summary>
    public VariantPolicy PolicyAt(TimeSpan? position, TimeSpan segmentDuration)
    {
        var request = _link.Request;
        var buffered = (position - request.Position)?.AtLeast(TimeSpan.Zero) ?? TimeSpan.Zero;
        return new VariantPolicy(
            Bandwidth.BitsPerSecond / request.Rate,
            buffered / request.Rate,
            segmentDuration / request.Rate
        );
    }

    /// <param name="last">The segment that was read last, or null to choose afresh.</param>
    public void Choose(Segment? last)
    {
        var working = Working() is [_, ..] some ? some : [Present];
        var fitting = VariantPolicy.FitTo(
            [.. working.Select(variant => variant.Description)],
            _link.Request.DisplaySize
        );
        var policy = PolicyAt(last?.End, last?.Duration ?? TimeSpan.Zero);
        var lastRead = last is null ? null : Present.Description;
        var chosen = working.Exists(variant => variant.Description == Pinned)
            ? Pinned
            : policy.Choose(fitting, lastRead);
        if (chosen != Present.Description || !working.Contains(Present))
            Present = working.Find(variant => variant.Description == chosen)!;
    }

    /// <summary>Leaves out the variants that have failed for a while, unless no other is left.</summary>
    public bool TryExclude(Predicate<Variant> hasFailed)
    {
        var working = Working();
        if (working.TrueForAll(hasFailed))
            return false;
        foreach (var variant in working.FindAll(hasFailed))
            _excludedAt[variant] = _time.GetTimestamp();
        Choose(null);
        return true;
    }

    /// <summary>They all have the same fault, so it says nothing about any one.</summary>
    public void Pardon(long excludedSince)
    {
        foreach (var (variant, _) in _excludedAt.Where(entry => entry.Value >= excludedSince).ToList())
            _excludedAt.Remove(variant);
    }

    private List<Variant> Working() =>
        [.. _variants.Where(variant => IsInterchangeable?.Invoke(variant) != false && !IsExcluded(variant))];

    private bool IsExcluded(Variant variant) =>
        _excludedAt.TryGetValue(variant, out var since) && _time.GetElapsedTime(since) < ExclusionTime;
}
