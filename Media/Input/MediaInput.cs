using System.Runtime.ExceptionServices;
using Footlight.Audio;

namespace Footlight.Media;

/// <summary>An opened source: its bytes, and what kind they are. A list of addresses has been followed.</summary>
internal sealed class MediaInput : IDisposable
{
    private const int MaxListDepth = 3;

    // A download that is whole by then is as good as a file.
    private static readonly TimeSpan QuickDownload = TimeSpan.FromMilliseconds(300);

    private readonly MediaLocation _source;
    private PeekedStream? _peeked;
    private GrowingStream? _growing;
    private HttpSession? _http;
    private int _entriesTried;

    /// <summary>Opens the source, which may block until <paramref name="closing"/> is cancelled.</summary>
    public MediaInput(MediaLocation source, NetworkOptions network, CancellationToken closing)
    {
        _source = source;
        Network = network;
        Closing = closing;
        try
        {
            Open(source, depth: 0);
        }
        catch (Exception e)
        {
            Dispose();
            if (e is MediaException or OperationCanceledException)
                throw;
            var reason = e is FileNotFoundException ? MediaFailureReason.NotFound : MediaFailureReason.ReadFailed;
            throw Error(reason, $"It could not be read: {e.Message}", e);
        }
    }

    public string Name => _source.Name;

    public NetworkOptions Network { get; }

    public CancellationToken Closing { get; }

    public InputKind Kind { get; private set; }

    /// <summary>The bytes, or null where FFmpeg speaks the protocol itself.</summary>
    public Stream? Stream { get; private set; }

    /// <summary>Where it is, after any redirect. Null for a stream.</summary>
    public Uri? Address { get; private set; }

    public string? FilePath { get; private set; }

    /// <summary>What is behind <see cref="Stream"/>, if that comes over HTTP.</summary>
    public HttpReader? Download { get; private set; }

    /// <summary>All of an HLS playlist or a DASH manifest.</summary>
    public byte[] Manifest { get; private set; } = [];

    /// <summary>The first few hundred bytes.</summary>
    public ReadOnlySpan<byte> Head => _peeked is null ? [] : _peeked.Head;

    /// <summary>Its bytes arrive over time, so playback should buffer before it starts.</summary>
    public bool IsSlow { get; private set; } = true;

    /// <summary>To look at its end would mean waiting for all of it, and playing does not need that.</summary>
    public bool IsSequential { get; private set; }

    public bool IsGrowing => _growing is not null;

    public HttpSession Http => _http ??= new HttpSession((_source as RemoteLocation)?.Uri, Network);

    public bool IsClosing => Closing.IsCancellationRequested;

    public MediaException Error(MediaFailureReason reason, string cause, Exception? inner = null) =>
        MediaException.About(Name, reason, cause, inner);

    public void WaitToRetry() => Network.Wait(NetworkOptions.RetryInterval, Closing);

    /// <summary>Until the next call, reads that wait also give up when this is cancelled.</summary>
    public void InterruptOn(CancellationToken interruption)
    {
        Download?.Interruption = interruption;
        _growing?.Interruption = interruption;
    }

    public void Dispose()
    {
        Close();
        _http?.Dispose();
    }

    private static bool IsFFmpegs(Uri address) =>
        address.Scheme is "rtsp" or "rtsps" or "rtmp" or "rtmps" or "srt" or "udp" or "rtp";

    private void Open(MediaLocation location, int depth)
    {
        if (location is RemoteLocation remote && IsFFmpegs(remote.Uri))
        {
            Address = remote.Uri;
            return;
        }

        var bytes = OpenBytes(location);
        if (Network.IsGrowing && Download is null)
            bytes = _growing = new GrowingStream(bytes, Network, Closing);
        Stream = _peeked = new PeekedStream(bytes, waits: Download is not { IsCamera: true });
        if (Head.IsEmpty)
            throw Error(MediaFailureReason.NotMedia, "It is empty. Check that it is the right file, and whole.");
        Kind = InputSniffer.KindOf(Head, Address?.AbsolutePath ?? "", Download?.ContentType ?? "");
        if (Kind is not (InputKind.Playlist or InputKind.Dash))
        {
            IsSlow = Download is not null || !_peeked.CanSeek;
            IsSequential = IsGrowing && _peeked.CanSeek;
            SpoolIfNeeded(_peeked);
            return;
        }

        Manifest = WholeFile.Read(_peeked, WholeFile.MaxManifestBytes, Name);
        _peeked.Dispose();
        if (Kind == InputKind.Playlist && WholeFile.ToText(Manifest) is var text && !InputSniffer.IsHls(text))
            OpenFirstOf(AddressList.Parse(text), depth + 1);
    }

    private Stream OpenBytes(MediaLocation location)
    {
        switch (location)
        {
            case FileLocation:
                FilePath = LocalFile.Locate(location.Name);
                Address = References.OfFile(FilePath, Path.DirectorySeparatorChar);
                return LocalFile.Open(FilePath, location.Name);
            case StreamLocation stream:
                return new InterruptibleStream(stream.Open(), stream.IsOwned, Closing);
            case RemoteLocation { Uri.Scheme: "http" or "https" } remote:
                Download = HttpReader.OpenSource(Http, remote.Uri, Closing);
                Address = Download.Location;
                return Download;
            default:
                throw Error(
                    MediaFailureReason.UnsupportedSource,
                    "This address is not one that can be played. Use a path, or a well-formed address: "
                        + "file, http, https, rtsp, rtsps, rtmp, rtmps, srt, udp or rtp."
                );
        }
    }

    private void OpenFirstOf(List<string> entries, int depth)
    {
        if (depth > MaxListDepth)
            throw Error(MediaFailureReason.LimitExceeded, $"Its playlists name each other over {MaxListDepth} deep.");
        var list = Address;
        MediaException? failure = null;
        foreach (var entry in entries.TakeWhile(_ => _entriesTried++ < AddressList.MaxTried))
        {
            Close();
            try
            {
                Open(Locate(entry, list), depth);
                return;
            }
            catch (MediaException e)
            {
                failure ??= e;
            }
        }
        ExceptionDispatchInfo.Throw(
            failure ?? Error(MediaFailureReason.NotMedia, "It is a playlist with nothing in it.")
        );
    }

    // A list in a file is the user's own, so it may name a camera.
    private MediaLocation Locate(string entry, Uri? list)
    {
        if (list is { IsFile: true } && Uri.TryCreate(entry, UriKind.Absolute, out var camera) && IsFFmpegs(camera))
            return new RemoteLocation(camera);
        var address = References.Resolve(list, entry, Name);
        return address.IsFile ? new FileLocation(address.LocalPath) : new RemoteLocation(address);
    }

    private void SpoolIfNeeded(PeekedStream bytes)
    {
        var length = Download?.KnownLength;
        if (bytes.CanSeek || Kind != InputKind.Container || (length is null && !InputSniffer.HasIndexAtEnd(Head)))
            return;
        Stream = new SpooledStream(bytes, length);
        if (!InputSniffer.NeedsNoIndex(Head))
            return;

        var began = Network.Time.GetTimestamp();
        var buffer = new byte[64 * 1024];
        while (!IsSequential && Stream.Read(buffer) > 0)
            IsSequential = Stream.Position < length && Network.Time.GetElapsedTime(began) > QuickDownload;
        Stream.Position = 0;
    }

    private void Close()
    {
        Stream?.Dispose();
        _peeked?.Dispose();
        Stream = _peeked = null;
        Download = null;
        _growing = null;
        Address = null;
        FilePath = null;
        Kind = InputKind.Container;
    }
}
