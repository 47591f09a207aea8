namespace Footlight.Media;

/// <summary>One playing of a source, to its end. Each round of a loop is another.</summary>
/// <param name="source">It may be that of other items too.</param>
/// <param name="entry">Its place in the playlist, if it is played from there.</param>
internal sealed class MediaItem(OpenSource source, PlaylistEntry? entry)
{
    public OpenSource Source => source;

    public PlaylistEntry? Entry => entry;

    public SourceInfo Info => source.Info;

    /// <summary>The entries before it that were passed over, because they did not open.</summary>
    public IReadOnlyList<(PlaylistEntry Entry, MediaException Error)> Skipped { get; init; } = [];
}
