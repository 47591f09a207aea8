namespace Footlight.Media.Tests;

/// <summary>
/// Holds real answers to a speed on fake time. It is at the reader's end, so that no byte is under way while time
/// moves.
/// </summary>
internal sealed class SlowLink(Func<double> bitsPerSecond, Func<TimeProvider> time)
    : DelegatingHandler(new SocketsHttpHandler())
{
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var response = await base.SendAsync(request, cancellationToken);
        var whole = response.Content;
        response.Content = new StreamContent(
            new Body(await whole.ReadAsByteArrayAsync(cancellationToken), bitsPerSecond, time())
        );
        foreach (var (name, values) in whole.Headers)
            response.Content.Headers.Add(name, values);
        return response;
    }

    private sealed class Body(byte[] bytes, Func<double> bitsPerSecond, TimeProvider time) : MemoryStream(bytes)
    {
        private DateTimeOffset _due = time.GetUtcNow();

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            var count = Read(buffer.Span[..Math.Min(buffer.Length, 4096)]);
            _due += TimeSpan.FromSeconds(8 * count / bitsPerSecond());
            if (_due - time.GetUtcNow() is { TotalMilliseconds: >= 1 } wait)
                await Task.Delay(wait, time, cancellationToken);
            return count;
        }
    }
}
