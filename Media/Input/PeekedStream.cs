using Footlight.Audio;

namespace Footlight.Media;

/// <summary>A stream whose first bytes can be looked at before it is read, though it may not be able to seek.</summary>
internal sealed class PeekedStream : ReadOnlyStream
{
    private const int HeadSize = 512;
    private readonly Stream _inner;
    private readonly byte[] _head = new byte[HeadSize];

    /// <param name="inner">Disposed with this.</param>
    /// <param name="waits">False takes only what has come, for a source that sends a little at a time.</param>
    public PeekedStream(Stream inner, bool waits)
    {
        _inner = inner;
        try
        {
            Array.Resize(ref _head, inner.ReadAtLeast(_head, waits ? HeadSize : 1, throwOnEndOfStream: false));
        }
        catch
        {
            inner.Dispose();
            throw;
        }
    }

    public ReadOnlySpan<byte> Head => _head;

    public override bool CanSeek => _inner.CanSeek;

    public override long Length => _inner.Length;

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        if (position < _head.Length)
        {
            var count = Math.Min(buffer.Length, _head.Length - (int)position);
            _head.AsSpan((int)position, count).CopyTo(buffer);
            return count;
        }
        if (CanSeek)
            _inner.Position = position;
        return _inner.Read(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _inner.Dispose();
        base.Dispose(disposing);
    }
}
