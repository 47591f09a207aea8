namespace Footlight.Pivot;

/// <summary>What a CXML file says, before its values are read as their types.</summary>
internal sealed class CxmlDocument
{
    public string? Name { get; set; }

    public string? Supplement { get; set; }

    public CxmlValue? Copyright { get; set; }

    /// <summary>The declared categories, in order.</summary>
    public List<PivotProperty> Categories { get; } = [];
}

/// <summary>One item of a CXML file.</summary>
internal sealed class CxmlItem
{
    public string Place { get; init; } = "";

    public string? Id { get; init; }

    public string? Name { get; init; }

    public string? Href { get; init; }

    public string? HrefBase { get; init; }

    public string? Img { get; init; }

    public string? ImgBase { get; init; }

    public List<string> Descriptions { get; } = [];

    public List<CxmlValue> Values { get; } = [];

    public List<CxmlValue> Related { get; } = [];

    public CxmlValue? Copyright { get; set; }
}

/// <summary>A value of a facet, or a link.</summary>
/// <param name="Facet">The facet's name.</param>
/// <param name="Element">String, LongString, Number, DateTime or Link.</param>
/// <param name="Text">The value, or a link's name.</param>
/// <param name="Href">A link's address.</param>
internal readonly record struct CxmlValue(string Facet, string Element, string? Text, string? Href);
