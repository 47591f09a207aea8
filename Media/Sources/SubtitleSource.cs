namespace Footlight.Media;

/// <summary>SRT, WebVTT or ASS subtitles to go with a video, in Unicode or a legacy code page.</summary>
public sealed class SubtitleSource
{
    internal const int MaxBytes = 32 << 20;

    /// <summary>A path, or a file:, http: or https: address. It is read when the subtitles are first shown.</summary>
    public SubtitleSource(Uri address)
    {
        ArgumentNullException.ThrowIfNull(address);
        Location = MediaLocation.Of(address);
    }

    /// <inheritdoc cref="SubtitleSource(Uri)"/>
    public SubtitleSource(string address) => Location = new MediaSource(address).Location!;

    /// <summary>Reads the rest of a stream at once, so the app can dispose it when this returns.</summary>
    public SubtitleSource(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var bytes = ReadJustPastLimit(stream);
        var name = stream is FileStream file ? file.Name : "The subtitle stream";
        Location = new StreamLocation(name, () => new MemoryStream(bytes), IsOwned: true);
        HasFileName = stream is FileStream;
    }

    /// <summary>The language's code. Null takes it from a name such as Film.de.srt.</summary>
    public string? Language { get; init; }

    /// <summary>What a menu calls them. Null means the file's name.</summary>
    public string? Title { get; init; }

    internal MediaLocation Location { get; }

    internal string? FileName
    {
        get
        {
            if (Location is RemoteLocation remote)
                return Uri.UnescapeDataString(Path.GetFileName(remote.Uri.AbsolutePath));
            return HasFileName ? Path.GetFileName(Location.Name) : null;
        }
    }

    private bool HasFileName { get; } = true;

    /// <summary>The source's name, without any password or query.</summary>
    public override string ToString() => Location.Name;

    internal static byte[] ReadJustPastLimit(Stream stream)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (bytes.Length <= MaxBytes && stream.Read(buffer) is > 0 and var count)
            bytes.Write(buffer, 0, count);
        return bytes.ToArray();
    }
}
