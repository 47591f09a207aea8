using System.Text.Json;
using Footlight.Pivot;

namespace PivotBrowser;

/// <summary>The --summary command.</summary>
internal static class Summary
{
    private const int MostValues = 50;

    public static void Print(PivotView view)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output))
        {
            json.WriteStartObject();
            json.WriteNumber("items", view.Collection.Count);
            json.WriteNumber("inScope", view.InScopeCount);
            json.WriteStartArray("facets");
            foreach (var property in view.Collection.Properties)
                WriteFacet(json, property, view.Summarize(property.Id));
            json.WriteEndArray();
            json.WriteEndObject();
        }
        output.WriteByte((byte)'\n');
    }

    /// <summary>Every key is always there, and null where it does not apply.</summary>
    private static void WriteFacet(Utf8JsonWriter json, PivotProperty property, PivotSummary summary)
    {
        json.WriteStartObject();
        json.WriteString("id", property.Id);
        json.WriteString(
            "type",
            property.Type switch
            {
                PivotPropertyType.Number => "number",
                PivotPropertyType.DateTime => "date",
                PivotPropertyType.Link => "link",
                _ => "string",
            }
        );
        json.WriteNumber("missing", summary.Missing);
        WriteFigure(json, "min", summary.Minimum);
        WriteFigure(json, "max", summary.Maximum);
        if (property.Type == PivotPropertyType.Text)
        {
            json.WriteStartObject("values");
            foreach (var (value, count) in summary.Values.Take(MostValues))
                json.WriteNumber(value, count);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("values");
        }
        // JSON has no infinity, which a sum can reach.
        WriteFigure(json, "sum", summary.Sum is { } sum && double.IsFinite(sum) ? sum : null);
        WriteFigure(json, "mean", summary.Mean);
        WriteFigure(json, "median", summary.Median);
        json.WriteEndObject();
    }

    private static void WriteFigure(Utf8JsonWriter json, string name, object? value)
    {
        if (value is double number)
            json.WriteNumber(name, number);
        else if (value is DateTime date)
            json.WriteString(name, date);
        else
            json.WriteNull(name);
    }
}
