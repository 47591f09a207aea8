using System.Security.Cryptography.X509Certificates;

namespace Footlight.Media;

/// <summary>How to talk to a server. The timeout is how long it may stay silent, or out of reach.</summary>
internal sealed record NetworkOptions(
    IReadOnlyList<KeyValuePair<string, string>> Headers,
    TimeSpan Timeout,
    TimeProvider Time
)
{
    public static readonly NetworkOptions Default = new([], TimeSpan.FromSeconds(15), TimeProvider.System);

    public static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>The app's own, or null for one that is made for the source.</summary>
    public HttpClient? Client { get; init; }

    /// <summary>What a server's certificate is verified against. Null means the system's store.</summary>
    public X509ChainPolicy? Trust { get; init; }

    /// <summary>
    /// How large a stream's picture is first shown, in device pixels, or zero if that is not known. Null where it is
    /// not played, and so has its best variant read whatever the bandwidth.
    /// </summary>
    public (int Width, int Height)? DisplaySize { get; init; }

    /// <summary>A file's end is waited at, as a server is.</summary>
    public bool IsGrowing { get; init; }

    public void Wait(TimeSpan duration, CancellationToken cancellation) =>
        Task.Delay(duration, Time, cancellation).GetAwaiter().GetResult();
}
