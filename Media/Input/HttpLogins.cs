using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace Footlight.Media;

/// <summary>
/// The user names and passwords that addresses have held, each for its own origin. .NET's handler answers a Digest
/// challenge with them. Basic shows the password, so over plain http it waits until the server asks for it.
/// </summary>
internal sealed class HttpLogins : ICredentials
{
    private const int MaxOrigins = 256;

    private readonly ConcurrentDictionary<string, Login> _logins = [];

    public static bool IsSameOrigin(Uri first, Uri second) => OriginOf(first) == OriginOf(second);

    public void Add(Uri address)
    {
        if (address.UserInfo == "" || _logins.Count == MaxOrigins)
            return;
        var parts = address.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var login = new Login(parts[0], parts.ElementAtOrDefault(1) ?? "", address.Scheme == Uri.UriSchemeHttps);
        _logins.TryAdd(OriginOf(address), login);
    }

    /// <summary>The Authorization header to send unasked, or null.</summary>
    public string? BasicFor(Uri address) =>
        Find(address) is { UsesBasic: true } login
            ? $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{login.User}:{login.Password}"))}"
            : null;

    /// <summary>True if the server has just asked for Basic, so that the request is worth sending again.</summary>
    public bool AcceptChallenge(Uri address, HttpResponseMessage response)
    {
        if (response.StatusCode != HttpStatusCode.Unauthorized || Find(address) is not { UsesBasic: false } login)
            return false;
        var schemes = response
            .Headers.WwwAuthenticate.Select(challenge => challenge.Scheme.ToUpperInvariant())
            .ToList();
        if (schemes.Contains("DIGEST") || (schemes.Count > 0 && !schemes.Contains("BASIC")))
            return false;
        _logins[OriginOf(address)] = login with { UsesBasic = true };
        return true;
    }

    public NetworkCredential? GetCredential(Uri uri, string authType) =>
        authType.Equals("Digest", StringComparison.OrdinalIgnoreCase) && Find(uri) is { } login
            ? new NetworkCredential(login.User, login.Password)
            : null;

    private static string OriginOf(Uri address) =>
        address.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    private Login? Find(Uri address) => _logins.GetValueOrDefault(OriginOf(address));

    private sealed record Login(string User, string Password, bool UsesBasic);
}
