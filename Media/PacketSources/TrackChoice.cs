namespace Footlight.Media;

/// <summary>Which tracks play when the app has not chosen.</summary>
internal static class TrackChoice
{
    public static TrackFormat? BestVideo(IEnumerable<TrackFormat> tracks) =>
        tracks.DefaultIfEmpty().Aggregate((best, next) => IsBetterVideo(next!, best!) ? next : best);

    public static TrackFormat? BestAudio(IEnumerable<TrackFormat> tracks) =>
        tracks.DefaultIfEmpty().Aggregate((best, next) => IsBetterAudio(next!, best!) ? next : best);

    private static bool IsBetterVideo(TrackFormat track, TrackFormat other)
    {
        static (bool, bool, bool, long) Rank(TrackFormat t) =>
            (!t.IsStill, t.HasDecoder, t.IsDefault, (long)t.Width * t.Height);
        return Rank(track).CompareTo(Rank(other)) > 0;
    }

    private static bool IsBetterAudio(TrackFormat track, TrackFormat other) =>
        (track.HasDecoder, track.IsDefault).CompareTo((other.HasDecoder, other.IsDefault)) > 0;
}
