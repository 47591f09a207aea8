namespace Footlight.Media;

/// <summary>
/// Keeps the subtitles of the item that plays as the app asks, and reports what changes. For the loop.
/// </summary>
/// <param name="wake">Has the loop take a step.</param>
/// <param name="report">Tells the player.</param>
/// <param name="closing">Gives up reading a file.</param>
internal sealed class SubtitleSelector(Action wake, Action<PlaybackEvent> report, CancellationToken closing)
{
    // A seek looks back further than this anyway.
    private static readonly TimeSpan SmallDelayChange = TimeSpan.FromSeconds(2);

    private SubtitleTracks? _subtitles;
    private IReadOnlyList<MediaTrack>? _described;

    /// <summary>Returns whether cues are now wanted that the last seek did not look back for.</summary>
    public bool Apply(OpenSource source, PlaybackRequest request)
    {
        var subtitles = source.Subtitles;
        var isNew = subtitles != _subtitles;
        if (isNew)
        {
            _subtitles?.Changed -= wake;
            _subtitles = subtitles;
            subtitles.Changed += wake;
        }
        if (subtitles.Tracks.Count == 0)
            return false;
        var wasEmbedded = subtitles.IsEmbeddedSelected;
        var isMuchLater = !isNew && request.Settings.SubtitleDelay - subtitles.Delay > SmallDelayChange;
        subtitles.Delay = request.Settings.SubtitleDelay;
        subtitles.Select(request.ChooseSubtitles(subtitles.DefaultIndex, subtitles.Tracks.Count), closing);
        if (subtitles.TakeFailure() is { } failure)
            report(new PlaybackEvent.TrackFailed(failure));
        return subtitles.IsEmbeddedSelected && (!wasEmbedded || isMuchLater);
    }

    public PlaybackEvent.Opened Describe(OpenSource source)
    {
        _described = source.Subtitles.Tracks;
        return new(source.Info, new MediaInfo(source.Info, _described), source.Subtitles.DefaultIndex);
    }

    /// <summary>Reports a track that has been added since the source was last described.</summary>
    public void ReportNewTracks(OpenSource source)
    {
        if (_described is not null && _described != source.Subtitles.Tracks)
            report(new PlaybackEvent.TracksChanged(Describe(source)));
    }
}
