using System.Globalization;

namespace Footlight.Media;

/// <summary>
/// One reading of an HLS media playlist (RFC 8216, sections 4.3.2 and 4.3.3). Its positions start at 0.
/// </summary>
internal sealed class HlsMediaPlaylist
{
    public const int MaxSegments = 200_000;

    private readonly HlsReader _reader;
    private readonly List<Segment> _segments = [];
    private readonly List<string> _drm = [];
    private Resource? _key;
    private UInt128? _vector;
    private Resource? _map;
    private long _discontinuity;
    private TimeSpan _end;

    // These hold for the next segment alone.
    private TimeSpan? _duration;
    private ByteRange? _range;
    private bool _isGap;

    public HlsMediaPlaylist(HlsReader reader)
    {
        _reader = reader;
        foreach (var (tag, value) in reader.Lines())
            Read(tag, value);
        // Servers state targets that their segments exceed, or none.
        var longest = _segments.Select(segment => segment.Duration).DefaultIfEmpty(TimeSpan.FromSeconds(2)).Max();
        if (TargetDuration <= TimeSpan.Zero)
            TargetDuration = longest;
    }

    public IReadOnlyList<Segment> Segments => _segments;

    /// <summary>The number of the first segment.</summary>
    public long Sequence { get; private set; }

    public TimeSpan TargetDuration { get; private set; }

    public TimeSpan Duration => _end;

    public bool IsLive { get; private set; } = true;

    /// <summary>No segment is ever taken off it.</summary>
    public bool IsEvent { get; private set; }

    public TimeSpan? HoldBack { get; private set; }

    /// <summary>The date and time at position 0, where it is stated.</summary>
    public TimeSpan? SinceEpoch { get; private set; }

    private void Read(string tag, string value)
    {
        switch (tag)
        {
            case "":
                AddSegment(value);
                break;
            case "#EXTINF":
                _duration = _reader.Seconds(value.TrimStart().Split([',', ' '], 2)[0]);
                break;
            case "#EXT-X-BYTERANGE":
                _range = ReadRange(value, _segments.LastOrDefault()?.Media.Range?.End ?? 0);
                break;
            case "#EXT-X-GAP":
                _isGap = true;
                break;
            case "#EXT-X-DISCONTINUITY":
                _discontinuity++;
                break;
            case "#EXT-X-DISCONTINUITY-SEQUENCE":
                _discontinuity = _reader.Integer(value);
                break;
            case "#EXT-X-MEDIA-SEQUENCE":
                Sequence = _reader.Integer(value);
                break;
            case "#EXT-X-TARGETDURATION":
                TargetDuration = _reader.Seconds(value);
                break;
            case "#EXT-X-PLAYLIST-TYPE":
                IsEvent = value == "EVENT";
                IsLive &= value != "VOD";
                break;
            case "#EXT-X-ENDLIST":
                IsLive = false;
                break;
            case "#EXT-X-SERVER-CONTROL" when HlsReader.Attributes(value).TryGetValue("HOLD-BACK", out var seconds):
                HoldBack = _reader.Seconds(seconds);
                break;
            case "#EXT-X-PROGRAM-DATE-TIME"
                when DateTimeOffset.TryParse(
                    value,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var date
                ):
                SinceEpoch = date - DateTimeOffset.UnixEpoch - _end;
                break;
            case "#EXT-X-KEY":
                ReadKey(HlsReader.Attributes(value));
                break;
            case "#EXT-X-MAP":
                ReadMap(HlsReader.Attributes(value));
                break;
        }
    }

    private void AddSegment(string reference)
    {
        _reader.Errors.CheckLimit(_segments.Count + 1, MaxSegments, "segments");
        if (_drm.Count > 0 && _key is null)
            throw _reader.Errors.Protected(_drm);
        var duration = (_duration ?? throw _reader.Errors.Malformed("a segment has no #EXTINF")).AtLeast(
            2 * Segment.Margin
        );
        _segments.Add(
            new Segment(Locate(reference, _range), _end, duration)
            {
                Initialization = _map,
                Discontinuity = _discontinuity,
                IsGap = _isGap,
            }
        );
        _end += duration;
        if (_end > ManifestErrors.LongestTime)
            throw _reader.Errors.Malformed("it lasts for centuries");
        _duration = null;
        _range = null;
        _isGap = false;
    }

    // Without a stated vector, a segment's number is its vector.
    private Resource Locate(string reference, ByteRange? range) =>
        new(_reader.Address, reference, range)
        {
            Key = _key,
            InitializationVector = _key is null ? 0 : _vector ?? (UInt128)(Sequence + _segments.Count),
        };

    private ByteRange ReadRange(string value, long usualStart)
    {
        var parts = value.Split('@');
        var start = parts.Length > 1 ? _reader.Integer(parts[1]) : usualStart;
        var length = _reader.Integer(parts[0]);
        return length > 0 && start < long.MaxValue / 2
            ? new ByteRange(start, start + length)
            : throw _reader.Errors.Invalid("byte range", value);
    }

    private void ReadMap(Dictionary<string, string> attributes)
    {
        var reference = attributes.GetValueOrDefault("URI") ?? throw _reader.Errors.Malformed("a map has no URI");
        _map = Locate(reference, attributes.TryGetValue("BYTERANGE", out var range) ? ReadRange(range, 0) : null);
    }

    // The same segments may have keys in several formats. One that we can use is enough.
    private void ReadKey(Dictionary<string, string> attributes)
    {
        var method = attributes.GetValueOrDefault("METHOD", "NONE");
        var format = attributes.GetValueOrDefault("KEYFORMAT", "identity");
        if (method == "NONE")
        {
            _key = null;
            _drm.Clear();
        }
        else if (method == "AES-128" && format == "identity")
        {
            var reference = attributes.GetValueOrDefault("URI") ?? throw _reader.Errors.Malformed("a key has no URI");
            _key = new Resource(_reader.Address, reference);
            _vector = attributes.TryGetValue("IV", out var vector) ? ReadVector(vector) : null;
        }
        else
        {
            _key = method == "AES-128" ? _key : null;
            _drm.Add(format == "identity" ? method : format);
        }
    }

    private UInt128 ReadVector(string value)
    {
        var digits = value.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? value[2..] : value;
        return UInt128.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var vector)
            ? vector
            : throw _reader.Errors.Invalid("initialization vector", value);
    }
}
