namespace Footlight.Media;

/// <summary>
/// A camera that sends JPEG pictures over HTTP. They have no times, so each is given that of its arrival.
/// </summary>
internal sealed class MotionJpegSource : IPacketSource
{
    // Pictures that come together, as after a stall, still need an order.
    private static readonly TimeSpan LeastInterval = TimeSpan.FromMilliseconds(1);

    private readonly MediaInput _input;
    private readonly JpegScanner _scanner;
    private readonly TrackFormat _track;
    private readonly long _firstArrival;
    private JpegPicture? _first;
    private TimeSpan _position;

    /// <param name="input">Disposed with this.</param>
    public MotionJpegSource(MediaInput input)
    {
        _input = input;
        _scanner = new JpegScanner(input.Stream!, input.Name);
        var first = _scanner.Read() ?? throw input.Error(MediaFailureReason.NotMedia, "It sent no JPEG picture.");
        _firstArrival = input.Network.Time.GetTimestamp();
        _first = first;
        PictureLimits.Check(input.Name, first.Width, first.Height);
        _track = new TrackFormat(CodecParameters.ForVideo("mjpeg", [], first.Width, first.Height, null), 0);
        Info = new SourceInfo(input.Name, "mpjpeg")
        {
            VideoTracks = [_track],
            DefaultTracks = new TrackSelection(0, null),
            IsLive = true,
            IsRealTime = true,
            IsSlow = true,
        };
    }

    public SourceInfo Info { get; }

    public void Select(TrackSelection tracks) { }

    public Packet? Read(CancellationToken interruption = default)
    {
        if ((_first ?? ReadOrReconnect(interruption)) is not { } picture)
            return null;
        if (_first is null)
            _position = _input.Network.Time.GetElapsedTime(_firstArrival).AtLeast(_position + LeastInterval);
        _first = null;
        var packet = Packet.Create(_track, picture.Bytes.Length, isKey: true);
        picture.Bytes.Span.CopyTo(packet.Bytes);
        packet.ShownAt = packet.DecodedAt = _position;
        return packet;
    }

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default) => _position;

    public void Dispose() => _input.Dispose();

    private JpegPicture? ReadOrReconnect(CancellationToken interruption)
    {
        _input.InterruptOn(interruption);
        var network = _input.Network;
        for (var waited = TimeSpan.Zero; waited < network.Timeout; waited += NetworkOptions.RetryInterval)
        {
            var picture = _scanner.Read();
            if (picture is not null || _scanner.HasEndedProperly || _input.Download!.KnownLength is not null)
                return picture;
            _input.Download.Disconnect();
            _input.WaitToRetry();
        }
        throw Info.Error(MediaFailureReason.Network, "The server stopped sending. Check the connection.");
    }
}
