namespace Footlight.Audio;

/// <summary>Copies the rest of a stream that cannot seek: to memory, or when it is long to a file that goes when it is closed.</summary>
internal static class SeekableCopy
{
    private const int PieceBytes = 1 << 15;
    private const int MostBytesInMemory = 16 << 20;

    public static Stream Of(Stream stream)
    {
        Stream copy = new MemoryStream();
        try
        {
            if (!TryCopy(stream, copy, MostBytesInMemory))
            {
                var start = (MemoryStream)copy;
                copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
                start.WriteTo(copy);
                if (!TryCopy(stream, copy, SoundLimits.MaxDecodedBytes))
                    throw SoundLimits.TooLarge();
            }
            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>Returns false as soon as the copy is longer than some bytes.</summary>
    private static bool TryCopy(Stream stream, Stream copy, long mostBytes)
    {
        byte[] piece = new byte[PieceBytes];
        while (copy.Position <= mostBytes && stream.Read(piece) is > 0 and var count)
            copy.Write(piece, 0, count);
        return copy.Position <= mostBytes;
    }
}
