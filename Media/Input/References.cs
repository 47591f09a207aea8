namespace Footlight.Media;

/// <summary>What a playlist or a manifest may name.</summary>
internal static class References
{
    /// <summary>
    /// An http or https address; or a file, if the list is a file itself, and on the same computer's share if any.
    /// </summary>
    /// <param name="list">Where the list is, or null for a stream.</param>
    /// <param name="reference">As the list writes it.</param>
    /// <param name="name">What to call the source in a message.</param>
    public static Uri Resolve(Uri? list, string reference, string name)
    {
        var isInFile = list is { IsFile: true };
        if (isInFile && !reference.Contains("://", StringComparison.Ordinal))
            reference = reference.Replace("#", "%23", StringComparison.Ordinal);
        var isAddress = list is null
            ? Uri.TryCreate(reference, UriKind.Absolute, out var address)
            : Uri.TryCreate(list, reference, out address);
        if (isAddress && address!.Scheme is "http" or "https")
            return address;
        if (isAddress && isInFile && address!.IsFile && IsBeside(list!, address))
            return address;

        var shown = Credentials.RemoveFromAddress(reference[..Math.Min(reference.Length, 200)]);
        throw MediaException.About(
            name,
            MediaFailureReason.UnsupportedSource,
            $"It refers to {shown}, which it may not open. "
                + "A playlist may name http and https addresses, and files only if it is a file on the same computer."
        );
    }

    public static bool IsFile(Uri? list, string reference) =>
        list is { IsFile: true } && !reference.StartsWith("http", StringComparison.OrdinalIgnoreCase);

    /// <summary>The address of a full path, in which '#' and '%' are only characters.</summary>
    public static Uri OfFile(string path, char separator)
    {
        var parts = path.Split(separator, StringSplitOptions.RemoveEmptyEntries).ToList();
        var isWindows = separator == '\\';
        // A path may begin with \\?\ or \\?\UNC\, to be longer than usual.
        var isLong = isWindows && parts is ["?", ..];
        var isShare = isLong ? parts is [_, "UNC", ..] : isWindows && path.StartsWith(@"\\", StringComparison.Ordinal);
        if (isLong)
            parts.RemoveRange(0, isShare ? 2 : 1);
        var escaped = parts.Select((part, i) => i == 0 && isWindows ? part : Uri.EscapeDataString(part));
        var text = (isShare ? "file://" : "file:///") + string.Join('/', escaped);
        return Uri.TryCreate(text, UriKind.Absolute, out var address) ? address : new Uri("file:///");
    }

    // Opening another computer's share would hand it the user's Windows login.
    private static bool IsBeside(Uri list, Uri file) =>
        file.Host == list.Host && (file.IsUnc || file.LocalPath is not ['/' or '\\', '/' or '\\' or '?', ..]);
}
