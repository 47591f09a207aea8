using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace Footlight.Media;

/// <summary>What to ask a server for.</summary>
/// <param name="Address">It may hold a user name and password.</param>
internal sealed record HttpRead(Uri Address)
{
    /// <summary>Null asks for the whole, which the server may compress.</summary>
    public RangeHeaderValue? Range { get; init; }

    /// <summary>A radio station is to put its songs' titles among the bytes.</summary>
    public bool WantsTitles { get; init; }
}

/// <summary>
/// The connections, cookies and headers of one source. HTTP goes through .NET, not FFmpeg, so that every
/// certificate, a segment's too, is checked against the system's store, and any wait can be cancelled.
/// </summary>
internal sealed class HttpSession : IDisposable
{
    private const int MaxRedirects = 10;

    private readonly Uri? _home;
    private readonly HttpLogins _logins = new();
    private readonly HttpMessageInvoker _client;

    /// <param name="home">The source's address. The app's credentials go to its origin and no other.</param>
    /// <param name="options">The app's headers and timeout.</param>
    public HttpSession(Uri? home, NetworkOptions options)
    {
        _home = home;
        Options = options;
        _client = options.Client ?? new HttpMessageInvoker(CreateHandler());
    }

    public NetworkOptions Options { get; }

    /// <summary>Throws for a header that could not be sent as written, or would add lines to the request.</summary>
    public static void CheckHeader(string name, string value)
    {
        using var request = new HttpRequestMessage();
        if (
            value is null
            || value.Any(c => char.IsControl(c) && c != '\t')
            || !request.Headers.TryAddWithoutValidation(name, value)
        )
            throw new ArgumentException($"The request header '{name}' has a name or a value that HTTP does not allow.");
    }

    /// <summary>Follows redirects. The answer's request holds the final address.</summary>
    public async Task<HttpResponseMessage> GetAsync(HttpRead read, CancellationToken cancellation)
    {
        for (var redirects = 0; redirects <= MaxRedirects; redirects++)
        {
            _logins.Add(read.Address);
            var request = CreateRequest(read);
            var guard = Options.Client is null ? null : RedirectGuard.Attach(request);
            var response = await SendAsync(request, cancellation).ConfigureAwait(false);
            var next = NextAddress(read.Address, response, guard);
            if (next is null)
                return response;

            response.Dispose();
            var scheme = read.Address.Scheme;
            if (next.Scheme != Uri.UriSchemeHttps && next.Scheme != scheme)
                throw RedirectError(read.Address, $"from {scheme}: to {next.Scheme}:, which is not followed");
            read = read with { Address = next };
        }
        throw RedirectError(read.Address, "without end");
    }

    public void Dispose()
    {
        if (Options.Client is null)
            _client.Dispose();
    }

    private static MediaException RedirectError(Uri address, string how) =>
        NetworkErrors.About(address, MediaFailureReason.Network, $"The server redirects {how}. Check the address.");

    private SocketsHttpHandler CreateHandler() =>
        new()
        {
            AllowAutoRedirect = false,
            MaxResponseDrainSize = 0,
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            Credentials = _logins,
            SslOptions = { CertificateChainPolicy = Options.Trust },
            PlaintextStreamFilter = (context, _) => new(new IcyStatusStream(context.PlaintextStream)),
        };

    /// <summary>Where to ask next, or null if this is the answer.</summary>
    private Uri? NextAddress(Uri asked, HttpResponseMessage response, RedirectGuard? guard)
    {
        // An app's client may have followed redirects by itself, without the credentials.
        var answered = response.RequestMessage?.RequestUri ?? asked;
        var isRedirect = response.StatusCode is >= HttpStatusCode.MultipleChoices and < HttpStatusCode.BadRequest;
        if (isRedirect && response.Headers.Location is { } location)
            return Uri.TryCreate(answered, location, out var next) ? next : null;
        if (guard is not null && answered != asked && HttpLogins.IsSameOrigin(answered, asked))
            return answered;
        return _logins.AcceptChallenge(answered, response) ? answered : null;
    }

    // An HttpClient would read the whole body first.
    private Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellation) =>
        Options.Client?.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
        ?? _client.SendAsync(request, cancellation);

    private HttpRequestMessage CreateRequest(HttpRead read)
    {
        var address = read.Address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);
        var request = new HttpRequestMessage(HttpMethod.Get, address);
        var headers = request.Headers;
        var isHome = _home is not null && HttpLogins.IsSameOrigin(read.Address, _home);
        foreach (var (name, value) in Options.Headers)
        {
            if (isHome || !RedirectGuard.StaysWithOrigin(name))
                headers.TryAddWithoutValidation(name, value);
        }

        void AddUnlessGiven(string name, string? value)
        {
            var isGiven = headers.Contains(name) || Options.Client?.DefaultRequestHeaders.Contains(name) == true;
            if (value is not null && !isGiven)
                headers.TryAddWithoutValidation(name, value);
        }
        AddUnlessGiven("Authorization", _logins.BasicFor(read.Address));
        AddUnlessGiven("User-Agent", "Footlight");
        AddUnlessGiven("Icy-MetaData", read.WantsTitles ? "1" : null);
        AddUnlessGiven("Accept-Encoding", read.Range is null ? "gzip" : null);
        headers.Range = read.Range;
        return request;
    }
}
