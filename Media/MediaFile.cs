using System.Runtime.CompilerServices;
using Footlight.Audio;

namespace Footlight.Media;

/// <summary>Reads from a source without playing it. These calls block, so keep them off the UI thread.</summary>
public static class MediaFile
{
    /// <summary>Reads the duration, tracks, tags and cover art.</summary>
    /// <exception cref="MediaException">The source cannot be opened, or is not media.</exception>
    public static MediaInfo Probe(string source, CancellationToken cancellationToken = default) =>
        Probe(Parse(source), cancellationToken);

    /// <summary>Reads the duration, tracks, tags and cover art. The stream is left open.</summary>
    /// <exception cref="MediaException">The stream cannot be read, or is not media.</exception>
    public static MediaInfo Probe(Stream stream, CancellationToken cancellationToken = default) =>
        Probe(new MediaSource(stream), cancellationToken);

    /// <inheritdoc cref="Probe(string, CancellationToken)"/>
    public static MediaInfo Probe(MediaSource source, CancellationToken cancellationToken = default)
    {
        using var packets = Open(source, cancellationToken);
        using var subtitles = new SubtitleTracks(packets.Info, source, NetworkOptions.Default);
        return new MediaInfo(packets.Info, subtitles.Tracks);
    }

    /// <summary>
    /// The exact frame that a player shows at a position. A photo has one frame, and a song has its cover art.
    /// </summary>
    /// <exception cref="MediaException">The source cannot be opened, or has no picture.</exception>
    public static VideoFrame GetFrame(
        string source,
        TimeSpan position,
        CancellationToken cancellationToken = default
    ) => GetFrame(Parse(source), position, cancellationToken);

    /// <summary>The exact frame that a player shows at a position. The stream is left open.</summary>
    /// <exception cref="MediaException">The stream cannot be read, or has no picture.</exception>
    public static VideoFrame GetFrame(
        Stream stream,
        TimeSpan position,
        CancellationToken cancellationToken = default
    ) => GetFrame(new MediaSource(stream), position, cancellationToken);

    /// <inheritdoc cref="GetFrame(string, TimeSpan, CancellationToken)"/>
    public static VideoFrame GetFrame(
        MediaSource source,
        TimeSpan position,
        CancellationToken cancellationToken = default
    )
    {
        var seek = new SeekRequest(position.AtLeast(TimeSpan.Zero).AtMost(Timestamps.Latest));
        return GetFrame(source, info => seek.AtMost(info.Duration), cancellationToken);
    }

    /// <summary>
    /// A frame to stand for the file, found quickly: the key frame before a tenth of the way in, a photo, or a song's
    /// cover art.
    /// </summary>
    /// <exception cref="MediaException">The source cannot be opened, or has no picture.</exception>
    public static VideoFrame GetThumbnail(string source, CancellationToken cancellationToken = default) =>
        GetThumbnail(Parse(source), cancellationToken);

    /// <inheritdoc cref="GetThumbnail(string, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static VideoFrame GetThumbnail(MediaSource source, CancellationToken cancellationToken = default) =>
        GetFrame(source, ThumbnailSeek, cancellationToken);

    /// <summary>
    /// Decodes the whole of a file's sound, in any format that FFmpeg reads. More than two channels are mixed down.
    /// </summary>
    /// <exception cref="MediaException">
    /// The source cannot be opened, has no sound, or is beyond the limits of a sound effect.
    /// </exception>
    public static SoundEffect LoadSoundEffect(string source, CancellationToken cancellationToken = default) =>
        LoadSoundEffect(Parse(source), cancellationToken);

    /// <summary>
    /// Decodes the whole of a stream's sound, in any format that FFmpeg reads. The stream is left open.
    /// </summary>
    /// <exception cref="MediaException">
    /// The stream cannot be read, has no sound, or is beyond the limits of a sound effect.
    /// </exception>
    public static SoundEffect LoadSoundEffect(Stream stream, CancellationToken cancellationToken = default) =>
        LoadSoundEffect(new MediaSource(stream), cancellationToken);

    /// <inheritdoc cref="LoadSoundEffect(string, CancellationToken)"/>
    public static SoundEffect LoadSoundEffect(MediaSource source, CancellationToken cancellationToken = default)
    {
        using var packets = Open(source, cancellationToken);
        var name = source.Location is FileLocation or RemoteLocation
            ? Path.GetFileNameWithoutExtension(source.Name)
            : "";
        return new SoundEffect(OfflineDecoding.DecodeSound(packets)) { Name = name };
    }

    private static MediaSource Parse(string source)
    {
        ArgumentException.ThrowIfNullOrEmpty(source);
        return new MediaSource(source);
    }

    private static IPacketSource Open(MediaSource source, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        return PacketSource.Open(source, source.AddTo(NetworkOptions.Default), cancellation);
    }

    private static VideoFrame GetFrame(
        MediaSource source,
        Func<SourceInfo, SeekRequest> choose,
        CancellationToken cancellation
    )
    {
        using var packets = Open(source, cancellation);
        var info = packets.Info;
        if (info.HasVideo)
            return OfflineDecoding.DecodeFrame(packets, choose(info));
        if (info.CoverArt is { } cover)
            return GetFrame(
                new MediaSource($"{source} (cover art)", () => new MemoryStream(cover)),
                TimeSpan.Zero,
                cancellation
            );
        throw info.IsNamedAsMediaOnly
            ? info.NothingDecoded("sound")
            : info.Error(MediaFailureReason.NotMedia, "It has sound but no picture.");
    }

    private static SeekRequest ThumbnailSeek(SourceInfo info)
    {
        var target = info is { CanSeek: true, Duration.TotalSeconds: > 1 } ? info.Duration.Value / 10 : TimeSpan.Zero;
        // The key frame may lie before a start that the app has set.
        return new SeekRequest(target, info.ClipStart > TimeSpan.Zero ? SeekKind.Exact : SeekKind.KeyFrame);
    }
}
