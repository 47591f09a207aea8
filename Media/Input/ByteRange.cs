namespace Footlight.Media;

/// <summary>A part of a file: the offset of its first byte, and that of the byte after its last.</summary>
internal readonly record struct ByteRange(long Start, long End)
{
    public long Length => End - Start;
}
