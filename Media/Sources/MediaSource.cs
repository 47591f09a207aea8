namespace Footlight.Media;

/// <summary>What to play, with the options that belong to it. Making one opens nothing.</summary>
public sealed class MediaSource
{
    /// <summary>A path, or a file:, http:, https:, rtsp:, rtsps:, rtmp:, rtmps:, srt:, udp: or rtp: address.</summary>
    /// <remarks>
    /// A path is taken as written; a relative one is sought beside the app, then in the working directory.
    /// </remarks>
    public MediaSource(Uri address)
    {
        ArgumentNullException.ThrowIfNull(address);
        Address = address;
        Location = MediaLocation.Of(address);
    }

    /// <inheritdoc cref="MediaSource(Uri)"/>
    public MediaSource(string address)
    {
        ArgumentException.ThrowIfNullOrEmpty(address);
        Address = Uri.TryCreate(address, UriKind.RelativeOrAbsolute, out var uri) ? uri : null;
        Location = Address is null ? MediaLocation.OfUnparsed(address) : MediaLocation.Of(Address);
    }

    /// <summary>A stream, read from its start if it can seek. The app keeps it open, and disposes it later.</summary>
    public MediaSource(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead)
            throw new ArgumentException("The stream cannot be read.", nameof(stream));
        Location = new StreamLocation(stream is FileStream file ? file.Name : "The stream", () => stream, false);
    }

    /// <summary>Samples that the app hands over itself.</summary>
    public MediaSource(MediaStreamSource samples)
    {
        ArgumentNullException.ThrowIfNull(samples);
        Samples = samples;
    }

    /// <summary>A stream that is opened, and disposed, each time that the source is.</summary>
    internal MediaSource(string name, Func<Stream> open) => Location = new StreamLocation(name, open, IsOwned: true);

    /// <summary>The path or address that this was made from, or null.</summary>
    public Uri? Address { get; }

    /// <summary>
    /// Headers for its HTTP requests, which replace the player's of the same name. Authorization and Cookie go only to
    /// the source's own origin. They are read when the source opens.
    /// </summary>
    public IDictionary<string, string> RequestHeaders { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes all of its HTTP requests, a playlist's too. It is not disposed. Null means our own.</summary>
    public HttpClient? HttpClient { get; init; }

    /// <summary>Where in the media to begin. That is then position 0, and nothing before it can be reached.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative, over a year, or not before the end.</exception>
    public TimeSpan Start
    {
        get;
        init
        {
            CheckClip(value, End);
            field = value;
        }
    }

    /// <summary>Where in the media to end, counted as <see cref="Start"/> is. Null means its own end.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not after the start.</exception>
    public TimeSpan? End
    {
        get;
        init
        {
            CheckClip(Start, value);
            field = value?.AtMost(2 * Timestamps.Latest);
        }
    }

    /// <summary>
    /// Whether the file or stream is still being written. Playing then waits at its end for more, and ends when it has
    /// not grown for the player's NetworkTimeout.
    /// </summary>
    public bool IsGrowing { get; init; }

    /// <summary>What the transport controls call it in a playlist. Null means its file's name.</summary>
    public string? Title { get; init; }

    /// <summary>Subtitles to list after the media's own. The first shows, unless the app chooses another.</summary>
    public IReadOnlyList<SubtitleSource> Subtitles
    {
        get => [.. SubtitleList.Entries.Select(entry => entry.Source).OfType<SubtitleSource>()];
        init => SubtitleList.AddRange(value ?? throw new ArgumentNullException(nameof(value)));
    }

    internal SubtitleList SubtitleList { get; } = new();

    /// <summary>Null if there are <see cref="Samples"/> instead.</summary>
    internal MediaLocation? Location { get; }

    internal MediaStreamSource? Samples { get; }

    internal string Name => Location?.Name ?? Samples!.GetType().Name;

    internal bool IsClipped => Start > TimeSpan.Zero || End is not null;

    /// <summary>False for an app's stream, which the app may have disposed since.</summary>
    internal bool CanReopen => Location is not StreamLocation { IsOwned: false };

    /// <summary>The source's name, without any password or query.</summary>
    public override string ToString() => Name;

    /// <summary>The options, with this source's headers and client added.</summary>
    /// <exception cref="ArgumentException">A header is not one that HTTP allows.</exception>
    internal NetworkOptions AddTo(NetworkOptions options)
    {
        var shared = options.Headers.Where(header => !RequestHeaders.ContainsKey(header.Key));
        KeyValuePair<string, string>[] headers = [.. shared, .. RequestHeaders];
        foreach (var (name, value) in Location is RemoteLocation ? headers : [.. RequestHeaders])
            HttpSession.CheckHeader(name, value);
        return options with { Headers = headers, Client = HttpClient };
    }

    private static void CheckClip(TimeSpan start, TimeSpan? end)
    {
        if (start < TimeSpan.Zero || start > Timestamps.Latest || end <= start)
            throw new ArgumentOutOfRangeException(nameof(start), "Start must be from 0 to a year, and End after it.");
    }
}
