namespace Footlight.Media;

/// <summary>An .m3u or .pls file, as radio stations publish them: the addresses of one stream's mirrors.</summary>
internal static class AddressList
{
    public const int MaxTried = 16;

    public static List<string> Parse(string text)
    {
        var lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var isPls = lines.FirstOrDefault()?.Equals("[playlist]", StringComparison.OrdinalIgnoreCase) == true;
        var entries = isPls ? lines.Select(PlsEntry) : lines.Where(line => line[0] != '#');
        return [.. entries.Where(entry => entry != "").Take(MaxTried)];
    }

    private static string PlsEntry(string line) =>
        line.StartsWith("File", StringComparison.OrdinalIgnoreCase) && line.Split('=', 2) is [_, var address]
            ? address.Trim()
            : "";
}
