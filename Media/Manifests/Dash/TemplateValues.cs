using System.Globalization;
using System.Text;

namespace Footlight.Media;

/// <summary>What stands for the names in a segment template, such as "$RepresentationID$/$Number%05d$.m4s".</summary>
internal readonly record struct TemplateValues(string Id, long Bandwidth, long Number, long Time)
{
    public string Expand(string template, ManifestErrors errors)
    {
        var text = new StringBuilder();
        var parts = template.Split('$');
        foreach (var (index, part) in parts.Index())
        {
            var isName = index % 2 == 1;
            var value = isName && index < parts.Length - 1 ? ValueOf(part) : null;
            text.Append(isName ? value ?? throw errors.Invalid("segment template", template) : part);
            errors.CheckLimit(text.Length, MpdXml.MaxValueLength, "characters in an address");
        }
        return text.ToString();
    }

    private static string? Format(long number, string? format)
    {
        if (format == "")
            return null;
        byte width = 1;
        if (format?[..^1] is [_, ..] digits && !byte.TryParse(digits, out width))
            return null;
        var kind = format?[^1] is 'x' or 'X' ? format[^1] : 'd';
        return number.ToString($"{kind}{width}", CultureInfo.InvariantCulture);
    }

    private string? ValueOf(string name)
    {
        var parts = name.Split('%', 2);
        var format = parts.ElementAtOrDefault(1);
        return parts[0] switch
        {
            "" => "$",
            "RepresentationID" => Id,
            "Bandwidth" => Format(Bandwidth, format),
            "Number" => Format(Number, format),
            "Time" => Format(Time, format),
            _ => null,
        };
    }
}
