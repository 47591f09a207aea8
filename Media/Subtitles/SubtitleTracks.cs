namespace Footlight.Media;

/// <summary>
/// A source's subtitles: the embedded tracks, whose cues the demuxer collects as it passes them, and the files beside it,
/// which are read when chosen.
/// </summary>
internal sealed class SubtitleTracks : IDisposable
{
    private readonly List<StreamInfo> _streams;
    private readonly List<SubtitleFile> _files;
    private readonly CueList?[] _cues;

    public SubtitleTracks(OpenMedia media)
    {
        _streams = media.SubtitleStreams;
        _files = media is { Input.FilePath: { } path, Video: not null } ? SubtitleFile.FindBeside(path) : [];
        _cues = [.. _streams.Select(stream => new CueList(stream)), .. _files.Select(_ => (CueList?)null)];
        Tracks = [.. _streams.Select(stream => new MediaTrack(stream)), .. _files.Select(file => file.Track)];
        DefaultIndex = _files.Count > 0 ? _streams.Count : _streams.FindIndex(stream => stream.IsDefault || stream.IsForced) is >= 0 and var index ? index : null;
    }

    public IReadOnlyList<MediaTrack> Tracks { get; }

    /// <summary>A file that someone put there, or else a track that the media asks for.</summary>
    public int? DefaultIndex { get; }

    public int? Selected { get; private set; }

    public bool IsEmbeddedSelected => Selected < _streams.Count;

    /// <exception cref="MediaException">The track is a file that cannot be read. It is selected all the same, and shows nothing.</exception>
    public void Select(int? index, CancellationToken closing)
    {
        Selected = index;
        if (index is { } track)
            _cues[track] ??= _files[track - _streams.Count].Read(closing);
    }

    /// <summary>Takes note of the packet if it is a subtitle.</summary>
    public void Collect(Packet packet)
    {
        if (_streams.IndexOf(packet.Stream) is >= 0 and var track)
            _cues[track]!.Add(packet);
    }

    public string TextAt(TimeSpan position) => (Selected is { } track ? _cues[track]?.TextAt(position) : null) ?? "";

    public void Dispose() => Array.ForEach(_cues, cues => cues?.Dispose());
}
