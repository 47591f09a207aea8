namespace Footlight.Media;

/// <summary>Reads a manifest, a key or a segment into memory.</summary>
internal static class WholeFile
{
    public const int MaxManifestBytes = 16 << 20;

    /// <param name="stream">Read to its end.</param>
    /// <param name="limit">In bytes, a whole number of MiB.</param>
    /// <param name="name">What to call it in a message.</param>
    /// <param name="progress">Told the count of bytes so far.</param>
    public static byte[] Read(Stream stream, int limit, string name, Action<long>? progress = null)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[64 * 1024];
        while (stream.Read(buffer) is > 0 and var count)
        {
            CheckSize(bytes.Length + count, limit, name);
            bytes.Write(buffer, 0, count);
            progress?.Invoke(bytes.Length);
        }
        return bytes.ToArray();
    }

    public static void CheckSize(long? size, int limit, string name)
    {
        if (size > limit)
            throw MediaException.About(
                name,
                MediaFailureReason.LimitExceeded,
                $"The limit for it is {limit >> 20} MiB."
            );
    }

    public static string ToText(byte[] bytes) => IcyMetadata.Decode(bytes).TrimStart('\uFEFF');
}
