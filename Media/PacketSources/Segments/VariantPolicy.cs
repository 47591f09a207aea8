namespace Footlight.Media;

/// <summary>Which variant to download next, and when to give a download up.</summary>
/// <param name="BitsPerSecond">The link's, over the playback rate. Null before it is known.</param>
/// <param name="Buffered">How much has been read and not played.</param>
/// <param name="SegmentDuration">That of the segment in question, or of the last.</param>
internal readonly record struct VariantPolicy(double? BitsPerSecond, TimeSpan Buffered, TimeSpan SegmentDuration)
{
    private const double UsableShare = 0.75;

    // A picture that is enlarged by less than this looks no worse.
    private const double SizeSlack = 1.05;

    private static readonly TimeSpan MostNeededToStepUp = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan EnoughToRideOut = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan HeldByDecoders = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LeastToJudge = TimeSpan.FromMilliseconds(400);

    /// <summary>
    /// Leaves out those larger than the smallest that fills the display. A size of zero sets no limit.
    /// </summary>
    public static List<MediaVariant> FitTo(IReadOnlyList<MediaVariant> variants, (int Width, int Height) display)
    {
        static long Pixels(MediaVariant variant) => (long)variant.Width * variant.Height;
        bool Fills(MediaVariant variant) =>
            variant.Width * SizeSlack >= display.Width || variant.Height * SizeSlack >= display.Height;
        var most = variants.Where(variant => Pixels(variant) > 0 && Fills(variant)).Min(v => (long?)Pixels(v));
        return [.. variants.Where(variant => display == default || !(Pixels(variant) > most))];
    }

    /// <summary>
    /// With nothing known of the link it is the best, since <see cref="ShouldAbandon"/> soon puts that right.
    /// </summary>
    /// <param name="variants">At least one, from the lowest bit rate up.</param>
    /// <param name="present">The one that was read last, or null at the start and after a seek.</param>
    public MediaVariant Choose(List<MediaVariant> variants, MediaVariant? present)
    {
        var usable = BitsPerSecond * UsableShare;
        var ideal = variants.FindLast(variant => !(variant.BitRate > usable)) ?? variants[0];
        if (present is null || !variants.Contains(present))
            return ideal;
        var stays =
            ideal.BitRate > present.BitRate
                ? Buffered < SegmentDuration.AtMost(MostNeededToStepUp)
                : Buffered >= EnoughToRideOut;
        return stays ? present : ideal;
    }

    /// <summary>Whether playing would stall for this download, and the lowest variant's would be done sooner.</summary>
    /// <param name="received">Its bytes so far.</param>
    /// <param name="total">All of its bytes.</param>
    /// <param name="lately">How it has been going.</param>
    /// <param name="lowest">What would be downloaded instead, at worst.</param>
    public bool ShouldAbandon(long received, long total, Transfer lately, MediaVariant lowest)
    {
        if (lately.Elapsed < LeastToJudge || lately.Bytes <= 0)
            return false;
        var secondsPerByte = lately.Elapsed.TotalSeconds / lately.Bytes;
        var remaining = (total - received) * secondsPerByte;
        var keepsUp = total * secondsPerByte <= SegmentDuration.TotalSeconds;
        var insteadTakes = lowest.BitRate / 8.0 * SegmentDuration.TotalSeconds * secondsPerByte;
        return !keepsUp
            && remaining + insteadTakes > (Buffered - HeldByDecoders).TotalSeconds
            && insteadTakes < remaining;
    }
}
