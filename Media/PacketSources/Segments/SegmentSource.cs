namespace Footlight.Media;

/// <summary>An HLS or DASH stream. We schedule its segments, and FFmpeg is given only their bytes.</summary>
internal sealed class SegmentSource : IPacketSource
{
    // The sound is read this far behind the picture, which so comes to each discontinuity first.
    private static readonly TimeSpan SoundLag = TimeSpan.FromSeconds(0.5);

    private readonly SegmentStream _stream;
    private readonly Presentation _presentation;
    private readonly StreamLink _link = new();
    private readonly RenditionReader _main;
    private readonly RenditionReader _sound;
    private readonly SubtitleReader _subtitles;
    private readonly bool _hasVideo = true;
    private TrackSelection _selected;
    private int? _audio;
    private bool _hasMainEnded;
    private bool _hasSoundEnded;

    // The seek that the readers stand at, with nothing read since.
    private (Stance Stance, TimeSpan KeyFrame)? _standsAt;

    /// <param name="input">A manifest. It is disposed with this.</param>
    public SegmentSource(MediaInput input)
    {
        var loader = new ResourceLoader(input);
        _presentation = ParseManifest(input, loader);
        var decodable = _presentation.Variants.Where(variant => StreamTracks.CanDecode(variant.Description)).ToList();
        var variants = new VariantSelector(
            decodable.Count > 0 ? decodable : _presentation.Variants,
            _link,
            input.Network.Time
        );
        _link.Request = input.Network.DisplaySize is { } size
            ? new StreamRequest { DisplaySize = size }
            : new StreamRequest { PinnedVariant = variants.Descriptions.Count - 1 };
        _stream = new SegmentStream(input, loader, variants);
        _main = new RenditionReader(_stream, MainOf, isLeader: true);
        _main.VariantRead += _link.Variants.Set;
        _sound = new RenditionReader(_stream, variant => SoundOf(variant) ?? variant.Main, isLeader: false);
        _subtitles = new SubtitleReader(_stream);
        try
        {
            var keyFrame = _main.Seek(null);
            _hasVideo = _main.Video is not null;
            _audio = Math.Max(0, _presentation.AudioTracks.ToList().FindIndex(label => label.IsDefault));
            ChooseSound();
            var start = _main.Window is { IsLive: true } window ? window.LivePosition : TimeSpan.Zero;
            if (_audio != 0 || SoundOf(variants.Present) is not null || start != keyFrame)
                keyFrame = SeekReaders(start);
            Info = Describe(start.AtLeast(keyFrame));
            _selected = Info.DefaultTracks;
            _audio = _selected.Audio;
            _hasSoundEnded = !HasSeparateSound;
            _standsAt = (StanceAt(Info.StartPosition), keyFrame);
            _link.FollowWindow(Info.IsLive ? () => _main.Window?.AsOf(_stream.Time) : () => null);
        }
        catch
        {
            _main.Dispose();
            _sound.Dispose();
            throw;
        }
    }

    public SourceInfo Info { get; }

    private bool HasSeparateSound => _hasVideo && SoundOf(_stream.Variants.Present) is not null;

    private bool IsSoundDue
    {
        get
        {
            if (!_hasMainEnded)
                return _sound.ReadUntil + SoundLag < _main.ReadUntil;
            return _main.ResumesAt is null || _sound.ReadUntil < _main.ReadUntil;
        }
    }

    /// <summary>Takes effect at the next seek.</summary>
    public void Select(TrackSelection tracks) => _selected = tracks;

    public Packet? Read(CancellationToken interruption = default)
    {
        _standsAt = null;
        _stream.Loader.Interruption = interruption;
        while ((_subtitles.Read(_main.ReadUntil) ?? ReadEither()) is { } packet)
        {
            var isWanted = packet.Track.Kind switch
            {
                TrackKind.Video => _selected.Video is not null,
                TrackKind.Audio => _selected.Audio is not null,
                _ => true,
            };
            if (isWanted)
                return packet;
            packet.Dispose();
        }
        return null;
    }

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default)
    {
        _stream.Loader.Interruption = interruption;
        var stance = StanceAt(target);
        if (_standsAt?.Stance != stance)
        {
            _standsAt = null;
            _audio = _selected.Audio;
            ChooseSound();
            _standsAt = (stance, SeekReaders(target));
        }
        var keyFrame = _standsAt!.Value.KeyFrame;
        var index = _link.Request.SubtitleTrack ?? -1;
        _subtitles.Seek(Info.SubtitleTracks.ElementAtOrDefault(index), index, keyFrame);
        return keyFrame;
    }

    /// <summary>Goes on after segments that are missing, or that a live stream has dropped.</summary>
    public TimeSpan? NextPeriod() =>
        _main.ResumesAt is { } position ? Seek(position, _stream.Loader.Interruption).AtLeast(position) : null;

    public void Dispose()
    {
        _main.Dispose();
        _sound.Dispose();
        _stream.Input.Dispose();
    }

    private static Presentation ParseManifest(MediaInput input, ResourceLoader loader) =>
        input.Kind == InputKind.Dash
            ? DashPresentation.Parse(input.Manifest, input.Address, loader, StreamTracks.CanDecode)
            : HlsPresentation.Parse(input.Manifest, input.Address, loader);

    private Stance StanceAt(TimeSpan target) => new(target, _selected.Audio, _link.Request.PinnedVariant);

    /// <summary>Null where the chosen sound is in the main rendition.</summary>
    private Rendition? SoundOf(Variant variant) =>
        variant.Audio.ElementAtOrDefault(_audio ?? -1) is { } sound && sound != variant.Main ? sound : null;

    private Rendition MainOf(Variant variant) => (_hasVideo ? null : SoundOf(variant)) ?? variant.Main;

    private void ChooseSound()
    {
        var isSeparate = SoundOf(_stream.Variants.Present) is not null;
        _stream.Variants.IsInterchangeable = variant => SoundOf(variant) is not null == isSeparate;
        // Labels with no rendition of their own stand for the main one's tracks, in order.
        var inMain = _stream.Variants.Present.Audio.Take(_audio ?? 0).Count(sound => sound is null);
        var place = _presentation.AudioTracks.Count > 0 ? inMain : _audio ?? 0;
        _main.AudioIndex = HasSeparateSound ? null : place;
    }

    private TimeSpan SeekReaders(TimeSpan target)
    {
        var keyFrame = _main.Seek(target);
        _hasMainEnded = false;
        _hasSoundEnded = !HasSeparateSound;
        if (HasSeparateSound)
            _sound.Seek(keyFrame);
        return keyFrame;
    }

    private Packet? ReadEither()
    {
        while (true)
        {
            var readsSound = !_hasSoundEnded && IsSoundDue;
            if (!readsSound && _hasMainEnded)
                return null;
            if ((readsSound ? _sound : _main).Read() is { } packet)
                return packet;
            _hasSoundEnded |= readsSound;
            _hasMainEnded |= !readsSound;
        }
    }

    private SourceInfo Describe(TimeSpan start)
    {
        var input = _stream.Input;
        var playing = HasSeparateSound ? _sound.Audio : _main.Audio;
        if (_main.Video is null && playing is null)
            throw input.Error(MediaFailureReason.NotMedia, "It names no segment to play.");
        if (_main.Video is { } video)
            PictureLimits.Check(input.Name, video.Width, video.Height);

        var audioTracks = _main.AudioTracks;
        if (playing is not null && _presentation.AudioTracks.Count > 0)
            audioTracks = [.. _presentation.AudioTracks.Select((label, i) => StreamTracks.ForAudio(label, i, playing))];
        var window = _main.Window!;
        var variants = _stream.Variants.Descriptions;
        return new SourceInfo(input.Name, _presentation.Format)
        {
            VideoTracks = _main.Video is null ? [] : [_main.Video],
            AudioTracks = audioTracks,
            SubtitleTracks = [.. _presentation.SubtitleTracks.Select(StreamTracks.ForSubtitles)],
            DefaultTracks = new TrackSelection(_hasVideo ? 0 : null, audioTracks.Count > _audio ? _audio : null),
            Duration = window.IsLive ? null : window.End,
            CanSeek = true,
            IsLive = window.IsLive,
            IsSlow = true,
            IsSegmented = true,
            StartPosition = start,
            FilePath = input.FilePath,
            Variants = variants is [{ BitRate: 0 }] ? [] : variants,
            Link = _link,
        };
    }

    private sealed record Stance(TimeSpan Target, int? Audio, int? PinnedVariant);
}
