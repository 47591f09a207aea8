namespace Footlight.Media;

/// <summary>What an app asked to play, before any I/O. The name is safe to show.</summary>
internal abstract record MediaSource(string Name)
{
    public static MediaSource From(Uri uri)
    {
        // A path is taken as written: as a URI, '#' and '%' in it would mean something else.
        var text = uri.OriginalString;
        if (uri.IsAbsoluteUri && text.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
            return new FileSource(uri.LocalPath);
        if (!text.Contains("://", StringComparison.Ordinal) || Path.IsPathRooted(text))
            return new FileSource(text);
        return uri.IsAbsoluteUri ? new RemoteSource(uri) : new MalformedSource(Credentials.RemoveFromAddress(text));
    }

    public static MediaSource From(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanRead
            ? new StreamSource(stream is FileStream file ? file.Name : "The stream", () => stream, IsOwned: false)
            : throw new ArgumentException("The stream cannot be read.", nameof(stream));
    }
}

internal sealed record FileSource(string Name) : MediaSource(Name);

internal sealed record RemoteSource(Uri Uri) : MediaSource(Credentials.RemoveFrom(Uri.AbsoluteUri));

internal sealed record StreamSource(string Name, Func<Stream> Open, bool IsOwned) : MediaSource(Name);

internal sealed record MalformedSource(string Name) : MediaSource(Name);
