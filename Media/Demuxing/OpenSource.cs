namespace Footlight.Media;

/// <summary>A source that is open: its packets, which only the demuxer reads, and its subtitles.</summary>
internal sealed class OpenSource : IDisposable
{
    private TrackSelection? _selected;
    private volatile bool _hasBeenRead;

    /// <summary>Blocks until the source is open, or <paramref name="closing"/> is cancelled.</summary>
    public OpenSource(MediaSource source, NetworkOptions network, CancellationToken closing)
    {
        closing.ThrowIfCancellationRequested();
        Source = source;
        Packets = PacketSource.Open(source, network, closing);
        try
        {
            Subtitles = new SubtitleTracks(Packets.Info, source, network);
            // Now, so that the next item of a playlist has its cues for its first frame.
            Subtitles.Select(Subtitles.DefaultIndex, closing);
        }
        catch
        {
            Packets.Dispose();
            throw;
        }
    }

    public MediaSource Source { get; }

    public IPacketSource Packets { get; }

    public SubtitleTracks Subtitles { get; }

    public SourceInfo Info => Packets.Info;

    /// <summary>Whether it can be read from its start, once more if need be.</summary>
    public bool CanStartOver => !_hasBeenRead || Info.CanSeek;

    /// <summary>Chooses the tracks that are about to be read.</summary>
    public void Select(TrackSelection tracks)
    {
        _hasBeenRead = true;
        if (tracks != _selected)
            Packets.Select((_selected = tracks).Value);
    }

    public void Dispose()
    {
        Subtitles.Dispose();
        Packets.Dispose();
    }
}
