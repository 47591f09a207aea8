using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Footlight.Media;

/// <summary>Loads what a manifest names, as far as <see cref="References"/> allows. For one thread at a time.</summary>
internal sealed class ResourceLoader(MediaInput input)
{
    public const int MaxSegmentBytes = 256 << 20;

    private const int MaxKeyFileBytes = 1 << 20;
    private const int KeySize = 16;
    private const int MaxKeptHeaders = 32;
    private const int MaxKeptHeaderBytes = 1 << 20;

    private readonly Dictionary<Resource, byte[]> _headers = [];

    /// <summary>The source's, safe to show.</summary>
    public string Name => input.Name;

    public TimeProvider Time => input.Network.Time;

    /// <summary>Gives up a load, as closing does.</summary>
    public CancellationToken Interruption { get; set; }

    /// <summary>Also returns where any redirect led, which is what the manifest's own references start from.</summary>
    public (byte[] Bytes, Uri Address) LoadManifest(Resource manifest) =>
        Read(manifest, WholeFile.MaxManifestBytes, null);

    /// <summary>For a key or an initialization segment, which many segments share.</summary>
    public byte[] LoadHeader(Resource header, int limit = WholeFile.MaxManifestBytes)
    {
        if (_headers.TryGetValue(header, out var kept))
            return kept;
        var bytes = Decrypt(header, Read(header, limit, null).Bytes);
        if (_headers.Count == MaxKeptHeaders)
            _headers.Clear();
        if (bytes.Length <= MaxKeptHeaderBytes)
            _headers[header] = bytes;
        return bytes;
    }

    /// <summary>An encoder that starts over writes other headers under the same names.</summary>
    public void ForgetHeaders() => _headers.Clear();

    /// <param name="media">What to load.</param>
    /// <param name="progress">Told the bytes so far, and all of them where that is known.</param>
    /// <param name="limit">In bytes.</param>
    public byte[] LoadSegment(Resource media, Action<long, long?>? progress = null, int limit = MaxSegmentBytes) =>
        Decrypt(media, Read(media, limit, progress).Bytes);

    public void Wait(TimeSpan duration)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(input.Closing, Interruption);
        input.Network.Wait(duration, stop.Token);
    }

    private (byte[] Bytes, Uri Address) Read(Resource resource, int limit, Action<long, long?>? progress)
    {
        var address = References.Resolve(resource.Base, resource.Reference, Name);
        var name = NetworkErrors.NameOf(address);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(input.Closing, Interruption);
        stop.Token.ThrowIfCancellationRequested();
        WholeFile.CheckSize(resource.Range?.Length, limit, name);
        if (address.IsFile)
            return (ReadFile(address.LocalPath, resource.Range, limit), address);

        using var download = HttpReader.OpenReference(input.Http, address, resource.Range, stop.Token);
        var length = resource.Range?.Length ?? download.KnownLength;
        WholeFile.CheckSize(length, limit, name);
        return (WholeFile.Read(download, limit, name, count => progress?.Invoke(count, length)), download.Location);
    }

    private static byte[] ReadFile(string path, ByteRange? range, int limit)
    {
        try
        {
            using var file = LocalFile.Open(path, path);
            using var part = new StreamSlice(file, range?.Start ?? 0, range?.End ?? file.Length);
            WholeFile.CheckSize(part.Length, limit, path);
            return WholeFile.Read(part, limit, path);
        }
        catch (Exception e) when (e is IOException or NotSupportedException or ArgumentException)
        {
            throw MediaException.About(path, MediaFailureReason.ReadFailed, $"It could not be read: {e.Message}", e);
        }
    }

    private byte[] Decrypt(Resource resource, byte[] bytes)
    {
        if (resource.Key is null)
            return bytes;
        var key = LoadHeader(resource.Key, MaxKeyFileBytes);
        if (key.Length != KeySize)
            throw input.Error(MediaFailureReason.DecodingFailed, $"Its AES-128 key has {key.Length} bytes, not 16.");

        Span<byte> vector = stackalloc byte[KeySize];
        BinaryPrimitives.WriteUInt128BigEndian(vector, resource.InitializationVector);
        using var aes = Aes.Create();
        aes.Key = key;
        try
        {
            return aes.DecryptCbc(bytes, vector);
        }
        catch (CryptographicException e)
        {
            throw input.Error(MediaFailureReason.DecodingFailed, "Its AES-128 key does not decrypt a segment.", e);
        }
    }
}
