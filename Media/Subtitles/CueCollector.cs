namespace Footlight.Media;

/// <summary>
/// Collects the cues of a source's own tracks, and its captions, from the packets that the demuxer passes.
/// </summary>
internal sealed class CueCollector : IDisposable
{
    // Cues from further back may have been forgotten.
    private static readonly TimeSpan LongestRereading = TimeSpan.FromMinutes(1);

    private readonly Dictionary<int, CueDecoder?> _tracks = [];
    private readonly Dictionary<int, CueDecoder?> _captions = [];
    private readonly CaptionExtractor _extractor;
    private readonly Action<int> _captionsFound;
    private readonly HashSet<int> _foundChannels = [];
    private readonly List<CueDecoder> _inUse = [];

    // What has been read without a gap.
    private TimeSpan? _from;
    private TimeSpan _until;
    private bool _hasJumped;

    public CueCollector(SourceInfo source, Action<int> captionsFound)
    {
        _captionsFound = captionsFound;
        _extractor = new CaptionExtractor(FindCaptions);
        foreach (var track in source.SubtitleTracks)
            _tracks[track.Index] = CueDecoder.ForEmbedded(track, source.DefaultVideo);
        _inUse.AddRange(_tracks.Values.OfType<CueDecoder>());
    }

    /// <summary>For any thread. Null where FFmpeg has none.</summary>
    public CueDecoder? DecoderOf(TrackFormat track) => _tracks[track.Index];

    /// <summary>For any thread. Null where FFmpeg has none.</summary>
    public CueDecoder? DecoderOfCaptions(int channel)
    {
        lock (_captions)
            return _captions[channel] = _captions.GetValueOrDefault(channel) ?? ScreenCueDecoder.ForCaptions();
    }

    public void Flush() => _hasJumped = true;

    public void Collect(Packet packet)
    {
        if (_hasJumped && (packet.DecodedAt ?? packet.Time) is { } landing)
            Land(landing);
        if (packet.Track.Kind == TrackKind.Subtitle)
        {
            _tracks.GetValueOrDefault(packet.Track.Index)?.Add(packet);
            return;
        }
        if (packet.Track.IsVideo)
            _extractor.Add(packet);
        if (packet.Time is not { } time)
            return;
        _from = (packet.DecodedAt ?? time).AtMost(_from);
        var duration = packet.Track.IsVideo ? packet.Track.UsualFrameDuration : TimeSpan.Zero;
        _until = _until.AtLeast(time + packet.Duration.AtLeast(duration));
        foreach (var decoder in _inUse)
            decoder.ReadUntil(_until);
    }

    public void Dispose()
    {
        foreach (var decoder in _tracks.Values.Concat(_captions.Values))
            decoder?.Dispose();
    }

    // A seek looks back for cues, and then goes to its key frame. What was decoded on the way must carry on from there.
    private void Land(TimeSpan time)
    {
        _hasJumped = false;
        var isRereading = time >= _from && time <= _until && _until - time < LongestRereading;
        _inUse.ForEach(decoder => decoder.Jump(isRereading));
        if (isRereading)
            return;
        _extractor.Reset();
        _from = null;
        _until = time;
    }

    private CueDecoder? FindCaptions(int channel)
    {
        var decoder = DecoderOfCaptions(channel);
        if (decoder is not null && _foundChannels.Add(channel))
        {
            _inUse.Add(decoder);
            _captionsFound(channel);
        }
        return decoder;
    }
}
