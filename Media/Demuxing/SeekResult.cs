namespace Footlight.Media;

/// <summary>Where reading went for a seek.</summary>
/// <param name="Request">The seek.</param>
/// <param name="KeyFrame">The position that reading starts from.</param>
/// <param name="HasVideo">Without video there are no key frames to stand on.</param>
internal sealed record SeekResult(SeekRequest Request, TimeSpan KeyFrame, bool HasVideo)
{
    private static readonly TimeSpan LeastStepBack = TimeSpan.FromSeconds(0.5);

    /// <summary>Where output starts.</summary>
    public TimeSpan Start =>
        Request.Kind == SeekKind.KeyFrame && HasVideo ? KeyFrame : Request.Target.AtLeast(KeyFrame);

    /// <summary>
    /// Some files mark frames as key that decoding cannot start from, and then the frame at the start is missed.
    /// Returns the seek to try instead, from further back; or null if all is well.
    /// </summary>
    /// <param name="firstFrame">The position of the first frame decoded, if there was one.</param>
    public SeekRequest? Retry(TimeSpan? firstFrame)
    {
        var isEarliest = KeyFrame <= TimeSpan.Zero || KeyFrame > Request.ReadFrom + Timestamps.Rounding;
        if (isEarliest || firstFrame <= Start + Timestamps.Rounding)
            return null;
        var readFrom = KeyFrame - (Start - KeyFrame).AtLeast(LeastStepBack);
        return new SeekRequest(Start, Request.Kind) { ReadFrom = readFrom.AtLeast(TimeSpan.Zero) };
    }
}
