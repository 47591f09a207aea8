namespace Footlight.Audio;

/// <summary>Tells a file's format by its first bytes, and makes a clip of it.</summary>
internal static class SoundLoader
{
    /// <summary>Reads from the stream's position, and leaves it open.</summary>
    public static SoundClip Load(Stream stream)
    {
        try
        {
            using var copy = stream.CanSeek ? null : new SpooledStream(stream) { CheckSize = CheckSpooledSize };
            var reader = Open(copy ?? stream);
            SoundLimits.CheckSize(reader.Info.Frames, reader.Info.Channels);
            return Decode(reader, 0, reader.Info.Frames).Build(reader.Info.Loop);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new AudioException(
                AudioFailureReason.ReadFailed,
                $"The sound could not be read: {error.Message}",
                error
            );
        }
    }

    public static SoundClip LoadFile(string path) => WithFile(path, Load);

    public static SoundClip StreamFile(string path) => WithFile(path, file =>
        {
            // A pipe cannot be read twice.
            if (!file.CanSeek)
                return Load(file);
            var reader = Open(file);
            SoundLimits.CheckStreamedLength(reader.Info.Frames);
            var chunks = new ChunkCache(reader, file, path);
            chunks.Load(0, 1);
            return chunks.Error is { InnerException: { } cause } ? throw cause : new SoundClip(reader.Info, chunks);
        });

    public static SoundBuilder Decode(ISoundReader reader, long from, long to)
    {
        int channels = reader.Info.KeptChannels;
        var builder = new SoundBuilder(reader.Info.SampleRate, channels, to - from);
        while (from < to)
        {
            var samples = reader.Read(from);
            int frames = (int)Math.Min(samples.Length / channels, to - from);
            builder.Append(samples[..(frames * channels)]);
            from += frames;
        }
        return builder;
    }

    /// <summary>The file stays open only for a clip that streams from it.</summary>
    private static SoundClip WithFile(string path, Func<Stream, SoundClip> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        FileStream? file = null;
        SoundClip? clip = null;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return clip = read(file);
        }
        catch (Exception error) when (error is AudioException or IOException or UnauthorizedAccessException)
        {
            throw AudioException.About(path, error);
        }
        finally
        {
            if (clip?.Chunks is null)
                file?.Dispose();
        }
    }

    private static ISoundReader Open(Stream stream)
    {
        var tags = new LoopTags();
        // Some taggers put one in front of any kind of file.
        bool isTagged = Id3Tag.Skip(stream, tags);
        long start = stream.Position;
        Span<byte> header = stackalloc byte[WavChunks.FileHeaderBytes];
        header = header[..stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)];
        if (header.IsEmpty && !isTagged)
            throw new AudioException(AudioFailureReason.InvalidData, "The file is empty. Copy or export it again.");
        if (WavReader.Recognises(header))
            return new WavReader(stream, header);
        if (header.StartsWith("OggS"u8))
            return OggFile.Open(stream, start, tags);
        if (ForeignFormats.Identify(header) is { } name)
            throw AudioException.Unsupported($"The file is {name}, not WAV, Ogg or MP3.");
        if (Mp3File.TryOpen(stream, start, tags) is { } reader)
            return reader;
        throw isTagged || Mp3Header.TryRead(header) is not null
            ? AudioException.Damaged("MP3", "it has no whole frame of sound")
            : AudioException.Unsupported("The file is not WAV, Ogg or MP3: it does not begin as any of them does.");
    }

    private static void CheckSpooledSize(long bytes)
    {
        if (bytes > SoundLimits.MaxDecodedBytes)
            throw SoundLimits.TooLarge();
    }
}
