using System.Security.Authentication;

namespace Footlight.Media;

/// <summary>Puts what went wrong with a server into words, without the address's credentials.</summary>
internal static class NetworkErrors
{
    public static string NameOf(Uri address) =>
        address.IsFile ? address.LocalPath : Credentials.RemoveFrom(address.AbsoluteUri);

    public static MediaException About(Uri address, MediaFailureReason reason, string cause, Exception? inner = null) =>
        MediaException.About(NameOf(address), reason, cause, inner);

    public static string Silence(TimeSpan timeout) =>
        FormattableString.Invariant(
            $"The server sent nothing for {timeout.TotalSeconds} s. Check the connection, or raise NetworkTimeout."
        );

    /// <summary>A cancellation is taken to be the timeout's.</summary>
    public static MediaException Explain(Uri address, Exception e, TimeSpan timeout)
    {
        if (e is OperationCanceledException)
            return About(address, MediaFailureReason.Timeout, Silence(timeout));
        if ((e as AuthenticationException ?? e.InnerException as AuthenticationException) is { } refusal)
        {
            var cause = $"The server's certificate could not be verified ({refusal.Message}).";
            const string Advice = "Trust it on this system, or have it renewed.";
            return About(address, MediaFailureReason.Certificate, $"{cause} {Advice}", e);
        }
        var message = $"{e.GetBaseException().Message.TrimEnd('.')}. Check the address and the connection.";
        return About(address, MediaFailureReason.Network, message, e);
    }
}
