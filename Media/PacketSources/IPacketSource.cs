namespace Footlight.Media;

/// <summary>
/// Open media as packets, whose times are positions. For one thread at a time. Its calls block, and give up when
/// the token that it was opened with is cancelled. They throw <see cref="MediaException"/> for what the media does.
/// </summary>
internal interface IPacketSource : IDisposable
{
    SourceInfo Info { get; }

    /// <summary>Chooses the tracks to read besides the subtitles. At first, they are the default ones.</summary>
    void Select(TrackSelection tracks);

    /// <summary>
    /// The next packet, which the caller owns; or null at the end of the period. A track's format may change at any.
    /// </summary>
    /// <param name="interruption">Gives up a read that hangs. The next call must then be a seek.</param>
    Packet? Read(CancellationToken interruption = default);

    /// <summary>
    /// Goes to where the target can be decoded from, and returns that position. It is later than the target where a
    /// stream has nothing earlier.
    /// </summary>
    /// <param name="target">A position.</param>
    /// <param name="interruption">May give up a seek that has to download. The next call must then be another.</param>
    TimeSpan Seek(TimeSpan target, CancellationToken interruption = default);

    /// <summary>
    /// After a period has ended, goes on to the next. Returns its first position, or null after the last.
    /// </summary>
    TimeSpan? NextPeriod() => null;
}

/// <summary>Places in the lists of <see cref="SourceInfo"/>, or null for no track of that kind.</summary>
internal readonly record struct TrackSelection(int? Video, int? Audio);
