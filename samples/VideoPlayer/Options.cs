using Avalonia.Platform;

namespace VideoPlayer;

/// <summary>The command line. Without a source, the demo plays.</summary>
internal sealed record Options(IReadOnlyList<Uri> Sources)
{
    public static readonly Uri Demo = new("avares://VideoPlayer/Assets/Demo.mp4");

    /// <summary>For the first source.</summary>
    public Uri? Subtitles { get; init; }

    public double Rate { get; init; }

    /// <summary>In the first source.</summary>
    public TimeSpan Start { get; init; }

    public bool Loops { get; init; }

    public bool IsFullScreen { get; init; }

    public bool ExitsAtEnd { get; init; }

    public bool PrintsStats { get; init; }

    /// <summary>This needs no window.</summary>
    public static Stream OpenDemo() => new StandardAssetLoader(typeof(Options).Assembly).Open(Demo);

    /// <summary>On a command line, a relative path means the working directory.</summary>
    /// <exception cref="UriFormatException">It is an address, and malformed.</exception>
    public static Uri ToUri(string source)
    {
        var isAddress = source.Contains("://", StringComparison.Ordinal);
        return new Uri(isAddress ? source : Path.GetFullPath(source, Environment.CurrentDirectory));
    }
}
