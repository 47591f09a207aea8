using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// One address as a stream. It seeks by ranges, and picks up where it was when the connection drops or stalls.
/// </summary>
internal sealed class HttpReader : ReadOnlyStream
{
    // Reading this far ahead is quicker than a new request.
    private const int ShortSeek = 256 * 1024;
    private const int FingerprintSize = 1024;
    private const int MaxTitlesAhead = 256;

    private readonly HttpSession _session;
    private readonly Uri _uri;
    private readonly bool _isSource;
    private readonly ByteRange? _part;
    private readonly CancellationToken _closing;
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly List<byte> _fingerprint = [];
    private HttpResponseMessage? _response;
    private Stream? _body;
    private IcyMetadata? _icy;
    private long _bodyPosition;
    private bool _takesRanges;
    private bool _isCompressed;
    private bool _hasAnswered;

    private HttpReader(HttpSession session, Uri uri, bool isSource, ByteRange? part, CancellationToken closing)
    {
        _session = session;
        _uri = uri;
        Location = uri;
        _isSource = isSource;
        _part = part;
        _closing = closing;
        Position = part?.Start ?? 0;
        Persist(async cancellation =>
        {
            await ConnectAsync(Position, cancellation).ConfigureAwait(false);
            return 0;
        });
    }

    /// <summary>The address after redirects, without credentials.</summary>
    public Uri Location { get; private set; }

    public long? KnownLength { get; private set; }

    /// <summary>In lower case, and without its parameters.</summary>
    public string ContentType { get; private set; } = "";

    public bool IsRadio { get; private set; }

    public string? StationName { get; private set; }

    /// <summary>A radio's titles that have been read past, each with the position that it holds from.</summary>
    public Queue<(long Position, string? Title)> Titles { get; } = [];

    public bool IsCamera => ContentType == "multipart/x-mixed-replace";

    /// <summary>Ignored without ranges, where another request would start from the first byte.</summary>
    public CancellationToken Interruption { get; set; }

    public override bool CanSeek => _takesRanges && KnownLength is not null;

    public override long Length => KnownLength ?? throw new NotSupportedException();

    private NetworkOptions Options => _session.Options;

    /// <summary>Connects to what the app has named. Once it has answered, it is tried until the timeout.</summary>
    public static HttpReader OpenSource(HttpSession session, Uri uri, CancellationToken closing) =>
        new(session, uri, isSource: true, part: null, closing);

    /// <summary>
    /// Connects to what a manifest names. It gives up soon, since the caller may have other places to try.
    /// </summary>
    public static HttpReader OpenReference(HttpSession session, Uri uri, ByteRange? part, CancellationToken closing) =>
        new(session, uri, isSource: false, part, closing);

    /// <summary>Has the next read ask again, where a live stream has stopped.</summary>
    public void Disconnect()
    {
        _body?.Dispose();
        _response?.Dispose();
        _response = null;
        _body = null;
    }

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        if (position >= KnownLength || position >= _part?.End)
            return 0;
        if (position < _bodyPosition || (position > _bodyPosition + ShortSeek && _takesRanges))
            Disconnect();
        var wanted = (int)Math.Min(buffer.Length, _part?.End - position ?? long.MaxValue);
        while (true)
        {
            var count = Persist(cancellation => ReadTowardAsync(position, wanted, cancellation));
            if (count == 0 || _bodyPosition > position)
            {
                _buffer.AsSpan(0, count).CopyTo(buffer);
                return count;
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        Disconnect();
        base.Dispose(disposing);
    }

    /// <summary>Runs a step, and again over a new connection for as long as there is hope.</summary>
    private int Persist(Func<CancellationToken, Task<int>> step)
    {
        var began = Options.Time.GetTimestamp();
        for (var attempt = 0; ; attempt++)
        {
            TimeSpan wait;
            using var timeout = new CancellationTokenSource(Options.Timeout, Options.Time);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(
                _closing,
                CanSeek ? Interruption : default
            );
            using var either = CancellationTokenSource.CreateLinkedTokenSource(stop.Token, timeout.Token);
            try
            {
                return step(either.Token).GetAwaiter().GetResult();
            }
            catch (Exception e)
            {
                Disconnect();
                stop.Token.ThrowIfCancellationRequested();
                if (e is InvalidDataException)
                    throw Error(MediaFailureReason.Network, "The server's compressed answer is damaged.");
                if (e is not (IOException or HttpRequestException or OperationCanceledException))
                    throw;
                wait = WaitBeforeRetry(e, attempt, Options.Time.GetElapsedTime(began))
                    ?? throw NetworkErrors.Explain(_uri, e, Options.Timeout);
            }
            Options.Wait(wait, stop.Token);
        }
    }

    /// <summary>Null to give up.</summary>
    private TimeSpan? WaitBeforeRetry(Exception failure, int attempt, TimeSpan elapsed)
    {
        if (failure is BusyException busy)
            return elapsed + busy.RetryAfter <= Options.Timeout ? busy.RetryAfter : null;
        if (!_hasAnswered || failure.InnerException is AuthenticationException)
            return null;
        if (!_isSource)
            return attempt == 0 && failure is not OperationCanceledException ? TimeSpan.Zero : null;
        if (attempt == 0)
            return TimeSpan.Zero;
        return elapsed < Options.Timeout ? NetworkOptions.RetryInterval : null;
    }

    /// <summary>Reads the bytes at the position, or else some of those that lie before it.</summary>
    private async Task<int> ReadTowardAsync(long position, int wanted, CancellationToken cancellation)
    {
        if (_body is null)
            await ConnectAsync(position, cancellation).ConfigureAwait(false);
        var limit = (int)Math.Min(_buffer.Length, _bodyPosition < position ? position - _bodyPosition : wanted);
        var memory = _buffer.AsMemory(0, limit);
        var reading = _icy?.ReadAsync(_body!, memory, cancellation) ?? _body!.ReadAsync(memory, cancellation);
        var count = await reading.ConfigureAwait(false);
        if (count == 0 && _bodyPosition < KnownLength)
            throw new IOException("The connection closed early.");
        if (_bodyPosition == _fingerprint.Count && _fingerprint.Count < FingerprintSize)
            _fingerprint.AddRange(_buffer.AsSpan(0, Math.Min(count, FingerprintSize - _fingerprint.Count)));
        _bodyPosition += count;
        return count;
    }

    private RangeHeaderValue? RangeFrom(long position)
    {
        var isLive = (IsRadio || IsCamera) && KnownLength is null;
        if (_isCompressed || isLive)
            return _isSource ? new RangeHeaderValue(0, null) : null;
        return _isSource || _part is not null || position > 0 ? new RangeHeaderValue(position, _part?.End - 1) : null;
    }

    private async Task ConnectAsync(long position, CancellationToken cancellation)
    {
        var read = new HttpRead(_uri) { Range = RangeFrom(position), WantsTitles = _isSource };
        var response = _response = await _session.GetAsync(read, cancellation).ConfigureAwait(false);
        CheckStatus(response);
        var headers = response.Content.Headers;
        _body = Decompress(await response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false), headers);
        _icy = IcyMetadata.Of(response, AddTitle);
        var range = response.StatusCode == HttpStatusCode.PartialContent ? headers.ContentRange : null;
        var length = range is null ? headers.ContentLength : range.Length;
        if (_isCompressed || _icy is not null)
            length = null;
        _bodyPosition = range?.From ?? 0;
        if (_bodyPosition > (_isCompressed ? 0 : position) || (_hasAnswered && length != KnownLength))
        {
            const string Cause = "The server sent other bytes than were asked for, or the file has changed.";
            throw Error(MediaFailureReason.Network, $"{Cause} Open it again.");
        }

        if (!_hasAnswered)
        {
            KnownLength = length;
            _takesRanges = !_isCompressed && (range is not null || response.Headers.AcceptRanges.Contains("bytes"));
            Describe(response);
        }
        else if (length is null && (IsRadio || IsCamera))
        {
            _bodyPosition = position;
        }
        else if (range is null && length is null && position >= _fingerprint.Count)
        {
            // The same first bytes mean a file that starts over; others mean a live stream that has moved on.
            var head = _buffer.AsMemory(0, _fingerprint.Count);
            await _body.ReadExactlyAsync(head, cancellation).ConfigureAwait(false);
            _bodyPosition = _fingerprint.SequenceEqual(head.ToArray()) ? head.Length : position;
        }
    }

    private void Describe(HttpResponseMessage response)
    {
        _hasAnswered = true;
        Location = response.RequestMessage?.RequestUri ?? _uri;
        // Cameras write boundaries that are not well-formed.
        if (response.Content.Headers.NonValidated.TryGetValues("Content-Type", out var type))
            ContentType = type.ToString().Split(';')[0].Trim().ToLowerInvariant();
        var name = IcyMetadata.Header(response, "icy-name");
        IsRadio = _icy is not null || name is not null;
        StationName = name == "" ? null : name;
    }

    private Stream Decompress(Stream body, HttpContentHeaders headers)
    {
        Stream plain = headers.ContentEncoding.LastOrDefault()?.ToUpperInvariant() switch
        {
            "GZIP" or "X-GZIP" => new GZipStream(body, CompressionMode.Decompress),
            "DEFLATE" => new ZLibStream(body, CompressionMode.Decompress),
            _ => body,
        };
        _isCompressed = plain != body;
        return plain;
    }

    private void AddTitle(string? title)
    {
        if (Titles.Count == MaxTitlesAhead)
            Titles.Dequeue();
        Titles.Enqueue((_bodyPosition, title));
    }

    private void CheckStatus(HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode)
            return;
        var answer = $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        var retryAfter = response.Headers.RetryAfter;
        var wait = retryAfter?.Delta ?? retryAfter?.Date - (response.Headers.Date ?? Options.Time.GetUtcNow());
        throw response.StatusCode switch
        {
            HttpStatusCode.NotFound or HttpStatusCode.Gone => Error(
                MediaFailureReason.NotFound,
                $"{answer} Check the address."
            ),
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => Error(
                MediaFailureReason.AccessDenied,
                $"{answer} Check the credentials and request headers."
            ),
            HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable when wait is not null =>
                new BusyException(answer, wait.Value.AtLeast(NetworkOptions.RetryInterval)),
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError => new HttpRequestException(answer),
            _ => Error(MediaFailureReason.Network, $"{answer} Check the address."),
        };
    }

    private MediaException Error(MediaFailureReason reason, string cause) => NetworkErrors.About(_uri, reason, cause);

    private sealed class BusyException(string answer, TimeSpan retryAfter) : HttpRequestException(answer)
    {
        public TimeSpan RetryAfter => retryAfter;
    }
}
