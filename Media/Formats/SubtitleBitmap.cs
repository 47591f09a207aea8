using System.IO.Compression;

namespace Footlight.Media;

/// <summary>
/// One picture of a PGS, DVD or DVB cue. It is kept compressed, since most are read long before they show.
/// </summary>
internal sealed class SubtitleBitmap
{
    private readonly byte[] _compressed;
    private readonly uint[] _palette = new uint[256];

    public SubtitleBitmap(int x, int y, int width, ReadOnlySpan<byte> indexes, ReadOnlySpan<uint> argbPalette)
    {
        X = x;
        Y = y;
        Width = width;
        Height = indexes.Length / width;
        argbPalette.CopyTo(_palette);
        using var compressed = new MemoryStream();
        using (var deflate = new DeflateStream(compressed, CompressionLevel.Fastest))
            deflate.Write(indexes);
        _compressed = compressed.ToArray();
    }

    public int X { get; }

    public int Y { get; }

    public int Width { get; }

    public int Height { get; }

    public int Bytes => _compressed.Length + _palette.Length * sizeof(uint);

    /// <summary>Writes the rows, with no padding, and with alpha that is not premultiplied.</summary>
    public void CopyTo(Span<uint> argb)
    {
        using var inflate = new DeflateStream(new MemoryStream(_compressed), CompressionMode.Decompress);
        Span<byte> row = stackalloc byte[Width];
        for (var y = 0; y < Height; y++)
        {
            inflate.ReadExactly(row);
            for (var x = 0; x < row.Length; x++)
                argb[y * Width + x] = _palette[row[x]];
        }
    }
}
