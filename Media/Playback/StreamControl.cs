namespace Footlight.Media;

/// <summary>The player's end of a source's <see cref="StreamLink"/>, in the positions that the app sees.</summary>
internal static class StreamControl
{
    /// <summary>Null unless the source is live and can be sought in.</summary>
    public static LiveWindow? WindowOf(SourceInfo source)
    {
        TimeSpan Clip(TimeSpan position) => (position - source.ClipStart).AtLeast(TimeSpan.Zero);
        return source.Link?.Window is var (start, end) ? new LiveWindow(Clip(start), Clip(end)) : null;
    }

    /// <summary>The seek, moved into any live window.</summary>
    public static SeekRequest Confine(SeekRequest seek, SourceInfo source)
    {
        if (WindowOf(source) is not var (start, end))
            return seek;
        return seek.Target < start ? new SeekRequest(start, seek.Kind) : seek.AtMost(end);
    }

    /// <summary>Returns whether what has been read is no longer what the app wants.</summary>
    public static bool Tell(OpenSource source, PlaybackRequest request, TimeSpan position, DisplaySizes displays)
    {
        if (source.Info is not { IsSegmented: true, Link: { } link } info)
            return false;
        var before = link.Request;
        var subtitles = info.SubtitleTracks.Index().Where(track => track.Item == source.Subtitles.SelectedTrack);
        var after = link.Request = new StreamRequest
        {
            Position = position + info.ClipStart,
            Rate = request.Settings.Sound.Rate,
            PinnedVariant = request.VariantIndex < info.Variants.Count ? request.VariantIndex : null,
            DisplaySize = displays.Largest,
            SubtitleTrack = subtitles.Select(track => (int?)track.Index).FirstOrDefault(),
        };
        var hasNewVariant = after.PinnedVariant is not null && after.PinnedVariant != before.PinnedVariant;
        var hasNewSubtitles = after.SubtitleTrack is not null && after.SubtitleTrack != before.SubtitleTrack;
        return hasNewVariant || hasNewSubtitles;
    }
}
