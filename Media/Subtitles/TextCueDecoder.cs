using System.Text;

namespace Footlight.Media;

/// <summary>
/// For SRT, WebVTT, ASS and their kind, in which each packet stands by itself and says how long it shows.
/// </summary>
internal sealed class TextCueDecoder : CueDecoder
{
    private static readonly TimeSpan DefaultDuration = TimeSpan.FromSeconds(5);

    private readonly Codec? _codec;
    private readonly WebVttText? _webVtt;
    private readonly AssScript _script;

    private TextCueDecoder(Codec? codec, WebVttText? webVtt, byte[]? assHeader, long maxBytes)
        : base(new CueList(maxBytes))
    {
        _codec = codec;
        _webVtt = webVtt;
        AssHeader = assHeader;
        _script = assHeader is null ? AssScript.Default : new AssScript(Encoding.UTF8.GetString(assHeader));
    }

    public override byte[]? AssHeader { get; }

    /// <param name="track">Null is returned where FFmpeg cannot decode it.</param>
    /// <param name="styleSheet">WebVTT's, or null for any that the track has.</param>
    /// <param name="maxBytes">What the cues may take.</param>
    public static TextCueDecoder? Open(TrackFormat track, string? styleSheet, long maxBytes)
    {
        if (track.Codec == "webvtt")
        {
            var webVtt = new WebVttText(styleSheet ?? Encoding.UTF8.GetString(track.CopySetup()));
            return new TextCueDecoder(null, webVtt, null, maxBytes);
        }
        var header = track.Codec is "ass" or "ssa" ? track.CopySetup() : null;
        return Codec.Open(track) is { } codec ? new TextCueDecoder(codec, null, header, maxBytes) : null;
    }

    public override void Add(Packet packet)
    {
        if (packet.Time is not { } start)
            return;
        // An ASS event of no length is how its author has switched it off.
        var duration = packet.Duration > TimeSpan.Zero || AssHeader is not null ? packet.Duration : DefaultDuration;
        var end = start + duration;
        if (_webVtt is not null)
        {
            var payload = Encoding.UTF8.GetString(packet.Bytes).TrimEnd('\0');
            var text = _webVtt.Parse(payload, packet.GetCueSettings());
            Cues.Add(new Cue(start, end) { Text = text, Identity = $"{duration.Ticks},{payload}" });
            return;
        }
        foreach (var assEvent in _codec!.DecodeSubtitle(packet)?.Events ?? [])
            Cues.Add(ToCue(assEvent, start, end));
    }

    public override void Dispose() => _codec?.Dispose();

    private Cue ToCue(string assEvent, TimeSpan start, TimeSpan end)
    {
        // Where FFmpeg makes up the first field, it goes up with each packet, even one that it has seen before.
        var fields = AssHeader is null ? assEvent.Split(',', 2)[^1] : assEvent;
        return new Cue(start, end)
        {
            Text = AssText.Parse(assEvent, _script),
            AssEvent = AssHeader is null ? null : assEvent,
            IsAnimated = AssHeader is not null && AssText.IsAnimated(assEvent),
            Identity = $"{(end - start).Ticks},{fields}",
        };
    }
}
