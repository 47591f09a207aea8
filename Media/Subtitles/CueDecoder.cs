namespace Footlight.Media;

/// <summary>Turns one track's packets into cues. For one thread at a time.</summary>
internal abstract class CueDecoder(CueList cues) : IDisposable
{
    /// <summary>For a track that is collected as the video is read, and so can be read again.</summary>
    protected const long MaxCollectedBytes = 8 << 20;

    public CueList Cues => cues;

    /// <summary>Null unless the track is ASS.</summary>
    public virtual byte[]? AssHeader => null;

    /// <summary>Null where FFmpeg cannot decode the track.</summary>
    public static CueDecoder? ForEmbedded(TrackFormat track, TrackFormat? video) =>
        track.Codec switch
        {
            "eia_608" => ScreenCueDecoder.ForCaptions(),
            _ when track.IsPictureSubtitle => ScreenCueDecoder.ForPictures(track, video),
            _ => TextCueDecoder.Open(track, styleSheet: null, MaxCollectedBytes),
        };

    public abstract void Add(Packet packet);

    /// <summary>Says that every packet up to a time has been added.</summary>
    public virtual void ReadUntil(TimeSpan time) { }

    /// <summary>Reading goes on from elsewhere: within what it has just read, or else with no connection.</summary>
    public virtual void Jump(bool isRereading) { }

    public abstract void Dispose();
}
