using System.Buffers.Binary;

namespace Footlight.Media;

/// <summary>Looks at the headers of the units in an H.264 packet, as MP4 and Matroska store them: each behind a length of four bytes.</summary>
internal static class H264Units
{
    // A whole header: a slice that nothing refers to, and the units that only go with a picture.
    private const byte UnreferencedSlice = 1, Supplement = 6, Delimiter = 9, Filler = 12;

    /// <summary>True only if it is certain that no other frame needs this packet.</summary>
    public static bool AreUnreferenced(ReadOnlySpan<byte> packet)
    {
        var hasSlice = false;
        while (!packet.IsEmpty)
        {
            if (!BinaryPrimitives.TryReadInt32BigEndian(packet, out var length) || length < 2 || length > packet.Length - 4
                || packet[4] is not (UnreferencedSlice or Supplement or Delimiter or Filler))
            {
                return false;
            }
            hasSlice |= packet[4] == UnreferencedSlice;
            packet = packet[(4 + length)..];
        }
        return hasSlice;
    }
}
