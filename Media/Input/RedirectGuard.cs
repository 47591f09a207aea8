using System.Net;

namespace Footlight.Media;

/// <summary>
/// Keeps a request's credentials from the redirects that an app's HttpClient follows by itself. .NET sends the same
/// message on to each address, and calls nothing of ours in between but its content. So this is an empty content,
/// which takes the credentials off the message once its headers have gone out.
/// </summary>
internal sealed class RedirectGuard : HttpContent
{
    private static readonly string[] HeaderNames = ["Authorization", "Cookie", "Host"];

    private readonly HttpRequestMessage _request;

    private RedirectGuard(HttpRequestMessage request) => _request = request;

    public static bool StaysWithOrigin(string header) => HeaderNames.Contains(header, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null, and the request is left as it is, if it has no credentials.</summary>
    public static RedirectGuard? Attach(HttpRequestMessage request)
    {
        if (!Array.Exists(HeaderNames, request.Headers.Contains))
            return null;
        var guard = new RedirectGuard(request);
        request.Content = guard;
        return guard;
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context)
    {
        foreach (var header in HeaderNames)
            _request.Headers.Remove(header);
        return Task.CompletedTask;
    }

    protected override bool TryComputeLength(out long length)
    {
        length = 0;
        return true;
    }
}
