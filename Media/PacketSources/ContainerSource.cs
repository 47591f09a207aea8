using System.Runtime.ExceptionServices;

namespace Footlight.Media;

/// <summary>The packets of a container that FFmpeg reads: a file, a download, a radio or a camera.</summary>
internal sealed class ContainerSource : IPacketSource
{
    // A timestamp further past the end is from a damaged packet, and could have playback wait for hours.
    private static readonly TimeSpan CredibleOverrun = TimeSpan.FromSeconds(10);

    private readonly MediaInput _input;
    private readonly bool _ownsInput;
    private readonly Container _container;
    private readonly ContainerContents _contents;
    private readonly PacketReader _reader;
    private readonly RadioTitles? _titles;
    private TimeSpan _readUntil;

    /// <param name="input">Disposed with this, unless only a part of it is read.</param>
    /// <param name="part">The part of the input that holds the container, or null for all.</param>
    public ContainerSource(MediaInput input, Stream? part = null)
    {
        _input = input;
        _ownsInput = part is null;
        _container = new Container(input, part: part);
        try
        {
            _contents = new ContainerContents(_container, input, part);
            _reader = new PacketReader(_container, _contents, part ?? input.Stream);
            Info = _contents.Describe(_reader.MeasureDuration, _reader.MeasureTrackEnds);
            if (input.Download is { IsRadio: true } radio)
            {
                _titles = new RadioTitles(radio, _container);
                Info = Info with { StationName = radio.StationName, Link = _titles.Link };
            }
        }
        catch
        {
            _reader?.Dispose();
            _container.Dispose();
            throw;
        }
    }

    public SourceInfo Info { get; }

    public void Select(TrackSelection tracks) =>
        _reader.Select(
            Info.VideoTracks.ElementAtOrDefault(tracks.Video ?? -1),
            Info.AudioTracks.ElementAtOrDefault(tracks.Audio ?? -1)
        );

    public Packet? Read(CancellationToken interruption = default)
    {
        Packet? packet;
        _input.InterruptOn(interruption);
        try
        {
            packet = Info.IsLive && _input.Stream is null ? ReadOrReconnect() : _reader.Read();
        }
        finally
        {
            _input.InterruptOn(default);
        }

        if (packet is null)
            CheckEnd();
        else if (packet.Track.Kind != TrackKind.Subtitle)
            MendTimes(packet);
        return packet;
    }

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default) =>
        _readUntil = _reader.Seek(target);

    public void Dispose()
    {
        _reader.Dispose();
        _container.Dispose();
        if (_ownsInput)
            _input.Dispose();
    }

    private void MendTimes(Packet packet)
    {
        var end = _input.IsGrowing ? null : Info.Duration;
        var latest = (end ?? TimeSpan.MaxValue / 2) + CredibleOverrun;
        if (packet.ShownAt >= latest)
            packet.ShownAt = null;
        if (packet.DecodedAt >= latest)
            packet.DecodedAt = null;
        if ((packet.Time ?? TimeSpan.Zero) + packet.Duration >= latest)
            packet.Duration = TimeSpan.Zero;
        if (packet.Track.IsAudio && _container.FormatName.StartsWith("mov,", StringComparison.Ordinal))
            packet.CutAt = Mp4Padding.FindStart(packet, _contents.Origin, Info.Metadata);
        _readUntil = _readUntil.AtLeast(packet.Time);
        _titles?.Note(packet);
    }

    // Some formats give an error where they end, so it counts only if the stated end is still far off.
    private void CheckEnd()
    {
        if (_container.Damage is not { } damage)
            return;
        var cause = $"It is too damaged to read beyond {_readUntil:hh\\:mm\\:ss} ({damage}).";
        if (Info.Duration - _readUntil > TimeSpan.FromSeconds(1))
            throw Info.Error(MediaFailureReason.DecodingFailed, cause);
        FFmpegLog.Warn($"{Info.Name}: {cause}");
    }

    // A camera has no end: when its packets stop, the connection was lost.
    private Packet ReadOrReconnect()
    {
        var network = _input.Network;
        long? lostAt = null;
        for (var attempt = 0; ; attempt++)
        {
            MediaException? failure = null;
            try
            {
                if (attempt > 0)
                    _container.Reconnect();
                if (_reader.Read() is { } packet)
                    return packet;
            }
            catch (MediaException e)
            {
                failure = e;
            }
            lostAt ??= network.Time.GetTimestamp();
            if (network.Time.GetElapsedTime(lostAt.Value) >= network.Timeout)
            {
                failure ??= Info.Error(MediaFailureReason.Network, "The server stopped sending. Check the connection.");
                ExceptionDispatchInfo.Throw(failure);
            }
            if (attempt > 0)
                _input.WaitToRetry();
        }
    }
}
