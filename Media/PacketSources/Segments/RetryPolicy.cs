namespace Footlight.Media;

internal enum Recovery
{
    Retry,
    SkipSegment,
    Fail,
}

/// <summary>What to do when a playlist or a segment could not be loaded.</summary>
/// <param name="Reason">Why not.</param>
/// <param name="Attempts">How often in a row that has happened in this rendition.</param>
/// <param name="IsSettled">It is a finished stream on disk, where waiting changes nothing.</param>
internal readonly record struct RetryPolicy(MediaFailureReason Reason, int Attempts, bool IsSettled)
{
    private const int AttemptsBeforeSwitching = 2;
    private const int AttemptsBeforeSkipping = 4;

    /// <summary>Whether another variant should be tried, if there is one.</summary>
    public bool ShouldSwitch => !MayPass || Attempts >= AttemptsBeforeSwitching || Reason == MediaFailureReason.Timeout;

    // A live playlist can be caught half written.
    private bool MayPass =>
        !IsSettled
        && Reason
            is MediaFailureReason.NotFound
                or MediaFailureReason.Network
                or MediaFailureReason.Timeout
                or MediaFailureReason.NotMedia;

    /// <summary>What is left when there is no other variant. The caller stops retrying at the timeout.</summary>
    /// <param name="isSegment">Otherwise it is the playlist that failed.</param>
    /// <param name="hasPlayed">Something of this stream has been loaded.</param>
    public Recovery Decide(bool isSegment, bool hasPlayed)
    {
        var isPatient = MayPass && Attempts < AttemptsBeforeSkipping;
        if (isSegment && Reason == MediaFailureReason.NotFound && !isPatient)
            return Recovery.SkipSegment;
        return isPatient || (MayPass && hasPlayed) ? Recovery.Retry : Recovery.Fail;
    }
}
