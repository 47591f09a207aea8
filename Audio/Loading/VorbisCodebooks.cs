using System.Numerics;
using NVorbis.Contracts;

namespace Footlight.Audio;

/// <summary>
/// Checks the sizes in a Vorbis set-up header's codebooks. NVorbis believes them, so a few damaged bytes would have it
/// take gigabytes, or never return.
/// </summary>
internal static class VorbisCodebooks
{
    // Of all the books together. The reference encoder's have a few hundred thousand.
    private const long MostValues = 1 << 22;

    public static void Check(IPacket header)
    {
        header.SkipBits(7 * 8);
        long values = 0;
        for (int books = Read(header, 8) + 1; books > 0; books--)
        {
            Expect(Read(header, 24) == 0x564342);
            int dimensions = Read(header, 16);
            int entries = Read(header, 24);
            values += (long)dimensions * entries;
            Expect(dimensions > 0 && values <= MostValues);
            SkipLengths(header, entries);
            SkipLookup(header, entries, dimensions);
        }
    }

    private static void SkipLengths(IPacket header, int entries)
    {
        bool isOrdered = Read(header, 1) == 1;
        if (isOrdered)
        {
            for (int length = Read(header, 5) + 1; entries > 0; length++)
            {
                Expect(length <= 32);
                entries -= Read(header, BitOperations.Log2((uint)entries) + 1);
            }
            return;
        }
        bool isSparse = Read(header, 1) == 1;
        for (; entries > 0; entries--)
        {
            if (!isSparse || Read(header, 1) == 1)
                Read(header, 5);
        }
    }

    private static void SkipLookup(IPacket header, int entries, int dimensions)
    {
        int kind = Read(header, 4);
        if (kind == 0)
            return;
        Expect(kind <= 2);
        // The least value and the step.
        Read(header, 32);
        Read(header, 32);
        int bits = Read(header, 4) + 1;
        Read(header, 1);
        int count = kind == 1 ? (int)(Math.Pow(entries, 1.0 / dimensions) + 1e-9) : entries * dimensions;
        for (; count > 0; count--)
            Read(header, bits);
    }

    private static int Read(IPacket header, int bits)
    {
        Expect(header.BitsRemaining >= bits);
        return (int)header.ReadBits(bits);
    }

    private static void Expect(bool isRight)
    {
        if (!isRight)
            throw AudioException.Damaged("Ogg Vorbis", "its codebooks are corrupt");
    }
}
