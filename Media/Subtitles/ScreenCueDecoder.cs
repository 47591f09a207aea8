namespace Footlight.Media;

/// <summary>
/// For PGS, DVD, DVB and CEA-608, in which packets build on each other, and each screenful replaces the last. One that
/// states no end lasts as far as reading has got, so that a seek past its end does not leave it showing.
/// </summary>
internal sealed class ScreenCueDecoder(Codec codec, TrackFormat? pictures, TrackFormat? video)
    : CueDecoder(new CueList(MaxCollectedBytes))
{
    private Cue? _last;
    private bool _isLastOpen;
    private TimeSpan? _lastPacketTime;
    private bool _isRereading;

    public static ScreenCueDecoder? ForCaptions() =>
        Codec.OpenCaptions() is { } codec ? new ScreenCueDecoder(codec, null, null) : null;

    public static ScreenCueDecoder? ForPictures(TrackFormat track, TrackFormat? video) =>
        Codec.Open(track) is { } codec ? new ScreenCueDecoder(codec, track, video) : null;

    public override void Add(Packet packet)
    {
        if (_isRereading && HasBeenDecoded(packet))
            return;
        _isRereading = false;
        _lastPacketTime = packet.Time ?? _lastPacketTime;
        if (codec.DecodeSubtitle(packet) is not { } decoded)
            return;
        // FFmpeg gives a caption the time of the one before.
        var stated = pictures is null ? null : decoded.Start;
        if ((stated ?? packet.Time) is not { } start)
            return;

        if (_last is not null && (_isLastOpen || start < _last.End))
            Cues.SetEnd(_last, start);
        _last = ToCue(decoded, start) is { } cue ? Cues.Add(cue) : null;
        _isLastOpen = decoded.Duration is null;
        if (_last is not null && decoded.Duration is { } duration)
            Cues.SetEnd(_last, start + duration);
    }

    public override void ReadUntil(TimeSpan time)
    {
        if (_isLastOpen && time > _last?.End)
            Cues.SetEnd(_last, time);
    }

    public override void Jump(bool isRereading)
    {
        _isRereading = isRereading;
        if (isRereading)
            return;
        codec.Flush();
        _last = null;
        _lastPacketTime = null;
    }

    public override void Dispose() => codec.Dispose();

    // A picture may be in several packets of one time, and can be decoded twice. A caption would get its letters twice.
    private bool HasBeenDecoded(Packet packet) =>
        packet.Time < _lastPacketTime || (pictures is null && packet.Time == _lastPacketTime);

    private Cue? ToCue(DecodedSubtitle decoded, TimeSpan start)
    {
        if (decoded.Events is [.., var assEvent])
        {
            var text = AssText.Parse(assEvent, AssScript.Default);
            return new Cue(start, start) { Text = text, Identity = text.Plain };
        }
        if (decoded.Bitmaps.Count == 0)
            return null;

        var (width, height) = codec.Size is { Width: > 0, Height: > 0 } size
            ? size
            : (video?.Width ?? 0, video?.Height ?? 0);
        width = Math.Max(width, decoded.Bitmaps.Max(bitmap => bitmap.X + bitmap.Width));
        height = Math.Max(height, decoded.Bitmaps.Max(bitmap => bitmap.Y + bitmap.Height));
        var hasSquarePixels = pictures?.Codec == "hdmv_pgs_subtitle" && height >= 720;
        return new Cue(start, start) { Picture = new CuePicture(decoded.Bitmaps, width, height, hasSquarePixels) };
    }
}
