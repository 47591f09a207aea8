using System.Globalization;

namespace Footlight.Media;

/// <summary>
/// How FFmpeg is to open an address whose protocol it speaks itself, such as RTSP, for one connection. Its TLS is
/// never used: some releases cannot verify a certificate, and some builds have none.
/// </summary>
internal sealed class ProtocolConnection : IDisposable
{
    private readonly TlsTunnel? _tunnel;

    public ProtocolConnection(MediaInput input, Uri address)
    {
        var isSecure = address.Scheme is "rtsps" or "rtmps";
        var protocol = isSecure ? address.Scheme[..^1] : address.Scheme;
        if (!IsBuiltIn(protocol))
        {
            var cause = $"This FFmpeg was built without {protocol.ToUpperInvariant()}. Install a fuller build of it.";
            throw input.Error(MediaFailureReason.UnsupportedSource, cause);
        }

        LibAv.Check(LibAv.avformat_network_init());
        // The others have no path, and their queries are FFmpeg's options, which it does not unescape.
        Url = protocol is "rtsp" or "rtmp" ? address.AbsoluteUri : protocol + address.OriginalString.Trim()[3..];
        Options = [.. OptionsFor(protocol, isSecure, input.Network.Timeout)];
        if (!isSecure)
            return;

        _tunnel = new TlsTunnel(address, input.Network, input.Closing);
        var user = address.UserInfo == "" ? "" : address.UserInfo + "@";
        Url = $"{protocol}://{user}{_tunnel.Entrance}{address.PathAndQuery}";
        if (protocol == "rtmp")
            Options.Add(("rtmp_tcurl", $"rtmps://{address.Authority}/{RtmpApplication(address)}"));
    }

    public string Url { get; }

    public List<(string Name, string Value)> Options { get; }

    /// <summary>Why the tunnel was closed, of which FFmpeg sees only the closing.</summary>
    public MediaException? Failure => _tunnel?.Failure;

    public void Dispose() => _tunnel?.Dispose();

    private static bool IsBuiltIn(string protocol) =>
        protocol == "rtsp"
            ? LibAv.av_find_input_format("rtsp") != 0
            : LibAv.avio_find_protocol_name($"{protocol}://") != 0;

    private static IEnumerable<(string, string)> OptionsFor(string protocol, bool isSecure, TimeSpan timeout)
    {
        // The probe ends as soon as each track has been seen. What it reads is kept, unlike with "nobuffer", which
        // would lose the first key frame.
        yield return ("fpsprobesize", "0");
        yield return ("max_ts_probe", "0");

        var microseconds = ((long)timeout.TotalMicroseconds).ToString(CultureInfo.InvariantCulture);
        switch (protocol)
        {
            case "rtsp":
                yield return ("protocol_whitelist", "rtsp,rtp,tcp,udp");
                yield return isSecure ? ("rtsp_transport", "tcp") : ("rtsp_flags", "prefer_tcp");
                yield return ("timeout", microseconds);
                // Some cameras name a track that they never send.
                yield return ("analyzeduration", "500000");
                break;
            case "rtmp":
                yield return ("protocol_whitelist", "rtmp,tcp");
                yield return ("tcp_nodelay", "1");
                // FLV never says that it has named all of its tracks, so its probe always takes this long.
                yield return ("analyzeduration", "100000");
                break;
            case "srt":
                yield return ("protocol_whitelist", "srt");
                break;
            default:
                yield return ("protocol_whitelist", "rtp,udp");
                // A key frame comes as one burst, and a full queue should cost packets, not the stream.
                yield return ("buffer_size", "4194304");
                yield return ("overrun_nonfatal", "1");
                break;
        }
    }

    // As FFmpeg divides a path: the stream's name is what follows the first one or two parts.
    private static string RtmpApplication(Uri address)
    {
        var parts = address.PathAndQuery[1..].Split('/');
        var hasInstance = parts.Length > 2 && !parts[1].Contains(':', StringComparison.Ordinal);
        return hasInstance ? $"{parts[0]}/{parts[1]}" : parts[0];
    }
}
