using System.Buffers.Binary;

namespace Footlight.Media.Tests;

internal static class TurnedClip
{
    /// <summary>The quarters clip with a display matrix in its track header, as a phone writes it.</summary>
    public static MemoryStream Create(int a, int b, int c, int d)
    {
        var bytes = File.ReadAllBytes(Clips.Quarters);
        var matrix = bytes.AsSpan(bytes.AsSpan().LastIndexOf("tkhd"u8) + 44);
        foreach (var (index, value) in new[] { (0, a), (1, b), (3, c), (4, d) })
            BinaryPrimitives.WriteInt32BigEndian(matrix[(4 * index)..], value << 16);
        return new MemoryStream(bytes);
    }
}
