using System.Xml.Linq;

namespace Footlight.Media;

/// <summary>A period, an adaptation set or a representation, with all that it inherits from those around it.</summary>
internal sealed class MpdLevel
{
    private readonly MpdXml _xml;
    private readonly XElement _element;
    private readonly MpdLevel? _parent;
    private readonly Uri? _manifest;
    private readonly string? _baseReference;
    private readonly XElement? _segments;
    private readonly XElement? _initialization;
    private readonly SegmentTimeline? _timeline;
    private readonly List<XElement>? _list;

    public MpdLevel(MpdXml xml, XElement element, MpdLevel? parent, Uri? manifest = null)
    {
        _xml = xml;
        _element = element;
        _parent = parent;
        _manifest = manifest;
        _baseReference = MpdXml.Child(element, "BaseURL")?.Value.Trim();
        _segments = element
            .Elements()
            .FirstOrDefault(e => e.Name.LocalName is "SegmentTemplate" or "SegmentList" or "SegmentBase");
        _initialization = MpdXml.Child(_segments, "Initialization") ?? parent?._initialization;
        _timeline = MpdXml.Child(_segments, "SegmentTimeline") is { } timeline
            ? ReadTimeline(timeline)
            : parent?._timeline;
        _list = MpdXml.Children(_segments, "SegmentURL").ToList() is [_, ..] list ? list : parent?._list;
        List<string> protection =
        [
            .. MpdXml.Children(element, "ContentProtection").Select(e => MpdXml.Text(e, "schemeIdUri") ?? ""),
        ];
        Protection = protection.Count > 0 ? protection : parent?.Protection ?? [];
    }

    /// <summary>The schemes of its DRM.</summary>
    public IReadOnlyList<string> Protection { get; }

    /// <summary>The range of its index, if it is one file that has one.</summary>
    public Resource? IndexRange =>
        _list is null && SegmentText("media") is null && _xml.Range(SegmentText("indexRange")) is { } range
            ? Locate(null, range)
            : null;

    /// <summary>The timestamp at the period's start.</summary>
    public TimeSpan Origin => SegmentIndex.ToTime(OriginUnits, Timescale);

    public Resource? Initialization
    {
        get
        {
            if (SegmentText("initialization") is { } template)
                return Locate(Expand(template, default), null);
            if (_initialization is { } stated)
                return Locate(MpdXml.Text(stated, "sourceURL"), _xml.Range(MpdXml.Text(stated, "range")));
            return IndexRange is { Range.Start: > 0 and var start } ? Locate(null, new ByteRange(0, start)) : null;
        }
    }

    private long Timescale => Math.Max(1, _xml.Integer(SegmentText("timescale")) ?? 1);

    private long OriginUnits => _xml.Integer(SegmentText("presentationTimeOffset")) ?? 0;

    // It is resolved only when a segment is wanted, so that a long one costs nothing for each representation.
    private Uri? Base
    {
        get
        {
            var outer = _parent is null ? _manifest : _parent.Base;
            return _baseReference is null ? outer : References.Resolve(outer, _baseReference, _xml.Errors.Name);
        }
    }

    /// <summary>An attribute of its own, or else of the level above.</summary>
    public string? Text(string attribute) => MpdXml.Text(_element, attribute) ?? _parent?.Text(attribute);

    /// <summary>Its segments as the manifest lists them. A file with no list is one long segment.</summary>
    public SegmentIndex ListSegments()
    {
        var timeline = _timeline;
        var template = SegmentText("media");
        if (timeline is null)
        {
            var duration = _xml.Integer(SegmentText("duration"));
            var isSingle = duration is null || (template is null && _list is null);
            var count = _list?.Count ?? _xml.Integer(SegmentText("endNumber")) - StartNumber + 1;
            timeline = new SegmentTimeline();
            timeline.Add(OriginUnits, isSingle ? long.MaxValue / 4 : duration!.Value, isSingle ? 1 : count);
        }

        Resource? Find(TimelineEntry entry)
        {
            if (template is not null)
                return Locate(Expand(template, entry), null);
            if (_list is null)
                return Locate(null, null);
            var listed = entry.Index < _list.Count ? _list[(int)entry.Index] : null;
            return listed is null
                ? null
                : Locate(MpdXml.Text(listed, "media"), _xml.Range(MpdXml.Text(listed, "mediaRange")));
        }
        return new SegmentIndex(timeline, Timescale, Origin, Find);
    }

    private long StartNumber => _xml.Integer(SegmentText("startNumber")) ?? 1;

    private string? SegmentText(string attribute) =>
        MpdXml.Text(_segments, attribute) ?? _parent?.SegmentText(attribute);

    private Resource Locate(string? reference, ByteRange? range)
    {
        var address = Base;
        return new Resource(address, reference ?? address?.AbsoluteUri ?? "", range);
    }

    private string Expand(string template, TimelineEntry entry)
    {
        var values = new TemplateValues(
            Text("id") ?? "",
            _xml.Integer(Text("bandwidth")) ?? 0,
            StartNumber + entry.Index,
            entry.Time
        );
        return values.Expand(template, _xml.Errors);
    }

    private SegmentTimeline ReadTimeline(XElement element)
    {
        var timeline = new SegmentTimeline();
        foreach (var run in MpdXml.Children(element, "S"))
        {
            var repeats = MpdXml.Text(run, "r") ?? "0";
            var count = repeats.StartsWith('-') ? null : _xml.Integer(repeats) + 1;
            timeline.Add(_xml.Integer(MpdXml.Text(run, "t")), _xml.Integer(MpdXml.Text(run, "d")) ?? 0, count);
        }
        return timeline;
    }
}
