using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using Footlight.Audio;

namespace Footlight.Media;

/// <summary>An opened source: its bytes, and the rules for what a playlist in it may open in turn.</summary>
internal sealed class MediaInput : IDisposable
{
    private readonly MediaLocation _source;
    private readonly CancellationToken _closing;
    private readonly HttpSession? _http;
    private readonly HttpReader? _download;
    private readonly HlsPlaylist? _playlist;
    private readonly PeekedStream? _peeked;
    private HttpSession? _playlistHttp;
    private TimeSpan _playlistStart;

    /// <summary>Opens the source, which may block until <paramref name="closing"/> is cancelled.</summary>
    public MediaInput(MediaLocation source, NetworkOptions network, CancellationToken closing)
    {
        _source = source;
        Network = network;
        _closing = closing;
        try
        {
            switch (source)
            {
                case FileLocation:
                    FilePath = LocalFile.Locate(source.Name);
                    Url = FileUrl(FilePath);
                    Stream = LocalFile.Open(FilePath, source.Name);
                    break;
                case StreamLocation stream:
                    Stream = new InterruptibleStream(stream.Open(), stream.IsOwned, closing);
                    break;
                case RemoteLocation { Uri.Scheme: "http" or "https" } remote:
                    _http = new HttpSession(remote.Uri, network);
                    Stream = _download = new HttpReader(_http, remote.Uri, 0, closing);
                    Url = _download.Location.AbsoluteUri;
                    break;
                case RemoteLocation
                {
                    Uri.Scheme: "rtsp" or "rtsps" or "rtmp" or "rtmps" or "srt" or "udp" or "rtp"
                } remote:
                    ProtocolAddress = remote.Uri;
                    Url = remote.Uri.AbsoluteUri;
                    return;
                default:
                    throw Error(
                        MediaFailureReason.UnsupportedSource,
                        "This address is not one that can be played. "
                            + "Use a path, or a well-formed address: "
                            + "file, http, https, rtsp, rtsps, rtmp, rtmps, srt, udp or rtp."
                    );
            }

            var peeked = _peeked = new PeekedStream(Stream);
            Stream = peeked;
            if (peeked.Head.IsEmpty)
                throw Error(MediaFailureReason.NotMedia, "It is empty. Check that it is the right file, and whole.");
            if (HlsPlaylist.IsOne(peeked.Head))
            {
                using (peeked)
                    Stream = Serve(_playlist = new HlsPlaylist(peeked, Name, movedTo: null));
            }
            IsSlow = _http is not null || IsPlaylist || !peeked.CanSeek;
            if (!Stream.CanSeek && (_download?.KnownLength is not null || HasIndexAtEnd(peeked.Head)))
                Stream = new SpooledStream(peeked, _download?.KnownLength);
        }
        catch (Exception e)
        {
            Dispose();
            if (e is MediaException or OperationCanceledException)
                throw;
            throw Error(
                e is FileNotFoundException ? MediaFailureReason.NotFound : MediaFailureReason.ReadFailed,
                $"It could not be read: {e.Message}",
                e
            );
        }
    }

    public string Name => _source.Name;

    public NetworkOptions Network { get; }

    /// <summary>The bytes, or null for RTSP, which FFmpeg speaks itself.</summary>
    public Stream? Stream { get; private set; }

    /// <summary>What FFmpeg resolves a playlist's entries against, and takes as a hint of the format.</summary>
    public string Url { get; } = "stream";

    public string? FilePath { get; }

    /// <summary>The first few hundred bytes.</summary>
    public ReadOnlySpan<byte> Head => _peeked is null ? [] : _peeked.Head;

    public bool IsPlaylist => _playlist is not null;

    public bool HasFragmentedMp4Playlist { get; private set; }

    /// <summary>Its bytes arrive over time, so playback should buffer before it starts.</summary>
    public bool IsSlow { get; } = true;

    /// <summary>The address, where FFmpeg speaks its protocol itself.</summary>
    public Uri? ProtocolAddress { get; }

    public CancellationToken Closing => _closing;

    public bool IsClosing => _closing.IsCancellationRequested;

    public MediaException Error(MediaFailureReason reason, string cause, Exception? inner = null) =>
        MediaException.About(Name, reason, cause, inner);

    public void WaitToRetry() => Network.WaitToRetry(_closing);

    /// <summary>Until the next call, reads of a download also give up when this is cancelled.</summary>
    public void InterruptOn(CancellationToken interruption) => _download?.Interruption = interruption;

    /// <summary>Has this playlist, and those that it names, begin at a time when they are next opened.</summary>
    public void StartPlaylistAt(TimeSpan time)
    {
        _playlistStart = time;
        Stream = Serve(_playlist!);
    }

    /// <summary>
    /// Opens a segment, key or playlist that an HLS playlist names. Only a local playlist may name local files.
    /// </summary>
    public Stream OpenReference(string url, IReadOnlyDictionary<string, string> options)
    {
        if (url.StartsWith("crypto", StringComparison.Ordinal) && options.TryGetValue("key", out var key))
        {
            using var aes = Aes.Create();
            var decryptor = aes.CreateDecryptor(Convert.FromHexString(key), Convert.FromHexString(options["iv"]));
            return new CryptoStream(OpenReference(url["crypto+".Length..], options), decryptor, CryptoStreamMode.Read);
        }

        if (IsPlaylist && Uri.TryCreate(url, UriKind.Absolute, out var uri))
        {
            if (uri.Scheme is "http" or "https")
            {
                var offset = options.TryGetValue("offset", out var text)
                    ? long.Parse(text, CultureInfo.InvariantCulture)
                    : 0;
                var download = new HttpReader(
                    _http ?? (_playlistHttp ??= new HttpSession(null, Network)),
                    uri,
                    offset,
                    _closing
                );
                var movedTo = download.Location == uri ? null : download.Location;
                return offset > 0 ? download : EditIfPlaylist(download, movedTo);
            }
            if (uri is { IsFile: true, IsUnc: false } && FilePath is not null)
                return EditIfPlaylist(LocalFile.Open(uri.LocalPath, uri.LocalPath), movedTo: null);
        }
        throw Error(
            MediaFailureReason.UnsupportedSource,
            $"It refers to {Credentials.RemoveFromAddress(url)}, which it may not open. "
                + "A playlist may name http and https addresses, and local files only if it is one."
        );
    }

    public void Dispose()
    {
        Stream?.Dispose();
        _peeked?.Dispose();
        _http?.Dispose();
        _playlistHttp?.Dispose();
    }

    private MemoryStream Serve(HlsPlaylist playlist)
    {
        HasFragmentedMp4Playlist |= playlist.HasFragmentedMp4;
        return playlist.From(_playlistStart);
    }

    private Stream EditIfPlaylist(Stream stream, Uri? movedTo)
    {
        var peeked = new PeekedStream(stream);
        if (!HlsPlaylist.IsOne(peeked.Head))
            return peeked;
        using (peeked)
            return Serve(new HlsPlaylist(peeked, Name, movedTo));
    }

    private static string FileUrl(string path) =>
        "file:///"
        + string.Join(
            '/',
            path.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries)
                .Select((part, i) => i == 0 && OperatingSystem.IsWindows() ? part : Uri.EscapeDataString(part))
        );

    // An MP4 whose samples come before its index cannot be played without going back.
    private static bool HasIndexAtEnd(ReadOnlySpan<byte> head)
    {
        while (head.Length >= 8 && !head[4..].StartsWith("moov"u8))
        {
            if (head[4..].StartsWith("mdat"u8))
                return true;
            head = head[(int)Math.Clamp(BinaryPrimitives.ReadUInt32BigEndian(head), 8, head.Length)..];
        }
        return false;
    }
}
