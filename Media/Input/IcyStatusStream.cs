namespace Footlight.Media;

/// <summary>A connection on which SHOUTcast's "ICY 200 OK" reads as "HTTP/1.0 200 OK", which .NET accepts.</summary>
internal sealed class IcyStatusStream(Stream connection) : Stream
{
    private Memory<byte>? _head;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _head is { IsEmpty: true }
            ? connection.ReadAsync(buffer, cancellationToken)
            : ReadHeadAsync(buffer, cancellationToken);

    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer.AsMemory(offset, count)).AsTask().GetAwaiter().GetResult();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        connection.WriteAsync(buffer, cancellationToken);

    public override void Write(byte[] buffer, int offset, int count) => connection.Write(buffer, offset, count);

    public override Task FlushAsync(CancellationToken cancellationToken) => connection.FlushAsync(cancellationToken);

    public override void Flush() => connection.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        connection.Dispose();
        base.Dispose(disposing);
    }

    private async ValueTask<int> ReadHeadAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        if (_head is not { } head)
        {
            var first = new byte["ICY ".Length];
            var read = await connection
                .ReadAtLeastAsync(first, first.Length, false, cancellation)
                .ConfigureAwait(false);
            head = first is [(byte)'I', (byte)'C', (byte)'Y', (byte)' '] ? "HTTP/1.0 "u8.ToArray() : first[..read];
        }
        var count = Math.Min(head.Length, buffer.Length);
        head[..count].CopyTo(buffer);
        _head = head[count..];
        return count;
    }
}
