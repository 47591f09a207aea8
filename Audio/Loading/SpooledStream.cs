namespace Footlight.Audio;

/// <summary>
/// Makes a stream that cannot seek into one that can, by keeping what has been read: in memory at first, and then
/// in a file that goes when this is disposed. It reads no further than it is asked to.
/// </summary>
/// <param name="source">Read from its position on, and left open.</param>
/// <param name="length">The source's length, where it is known. Otherwise asking for it reads to the end.</param>
internal sealed class SpooledStream(Stream source, long? length = null) : ReadOnlyStream
{
    private const int MostBytesInMemory = 4 << 20;

    private readonly byte[] _piece = new byte[64 * 1024];
    private Stream _spool = new MemoryStream();
    private long _spooled;

    /// <summary>Told the size as it grows, so that it can throw at a limit.</summary>
    public Action<long>? CheckSize { get; init; }

    /// <summary>The temporary file, once there is one.</summary>
    public string? FilePath => (_spool as FileStream)?.Name;

    public override bool CanSeek => true;

    public override long Length => length ??= SpoolPast(long.MaxValue);

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        if (SpoolPast(position) <= position)
            return 0;
        _spool.Position = position;
        return _spool.Read(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _spool.Dispose();
        base.Dispose(disposing);
    }

    private long SpoolPast(long position)
    {
        while (_spooled <= position && source.Read(_piece) is > 0 and var count)
        {
            CheckSize?.Invoke(_spooled + count);
            if (_spooled + count > MostBytesInMemory && _spool is MemoryStream memory)
            {
                _spool = CreateTemporaryFile();
                memory.WriteTo(_spool);
            }
            _spool.Position = _spooled;
            _spool.Write(_piece, 0, count);
            _spooled += count;
        }
        return _spooled;
    }

    /// <summary>A file with no buffer, which is deleted when it is closed.</summary>
    public static FileStream CreateTemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
}
