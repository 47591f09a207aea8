namespace Footlight.Pivot;

/// <summary>The names that layouts have in a viewer state.</summary>
internal static class ViewNames
{
    public const string Grid = "grid";
    public const string Graph = "graph";
    public const string Scatter = "scatter";
    public const string Map = "map";
    public const string Treemap = "treemap";
    public const string Table = "table";
    public const string Rule = "a name of ASCII letters, digits and hyphens that starts with a letter";

    public static bool IsValid(string? name) =>
        name is [var first, ..]
        && char.IsAsciiLetter(first)
        && name.All(sign => char.IsAsciiLetterOrDigit(sign) || sign == '-');

    public static string Require(string name) =>
        IsValid(name) ? name : throw new ArgumentException($"A layout has {Rule}.", nameof(name));
}
