namespace Footlight.Media;

/// <summary>Makes a stream that cannot seek into one that can, by keeping what has been read in a temporary file.</summary>
internal sealed class SpooledStream(Stream inner, long? length) : ReadOnlyStream
{
    private readonly FileStream _spool = new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
    private readonly byte[] _buffer = new byte[64 * 1024];
    private long _spooled;

    public override bool CanSeek => true;

    public override long Length => length ??= SpoolPast(long.MaxValue);

    protected override int ReadAt(long position, Span<byte> buffer) =>
        SpoolPast(position) > position ? RandomAccess.Read(_spool.SafeFileHandle, buffer, position) : 0;

    protected override void Dispose(bool disposing)
    {
        _spool.Dispose();
        inner.Dispose();
        base.Dispose(disposing);
    }

    private long SpoolPast(long position)
    {
        while (_spooled <= position && inner.Read(_buffer) is > 0 and var count)
        {
            _spool.Write(_buffer, 0, count);
            _spooled += count;
        }
        return _spooled;
    }
}
