namespace Footlight.Media;

/// <summary>
/// What a video decoder has been given lately, and the frames that it made of that, with none missing. A seek that
/// lands within it need not start the decoder over.
/// </summary>
internal sealed class DecodeHistory : IDisposable
{
    private const long MaxPixels = 40L * 1920 * 1080;
    private const int MaxFrames = 120;
    private const int MaxKeyFrames = 2 * MaxFrames;

    private readonly List<VideoFrame> _frames = [];
    private readonly List<KeyPacket> _keys = [];
    private long _sent;

    /// <summary>How far back the frames go that there is room for.</summary>
    public static TimeSpan SpanFor(TrackFormat track) =>
        track.UsualFrameDuration * (CapacityFor(track.Width, track.Height) - 2);

    public void AddPacket(Packet packet)
    {
        if (packet is { IsKey: true, Time: { } time })
            _keys.Add(new KeyPacket(time, packet.Size, _sent));
        if (_keys.Count > MaxKeyFrames)
            _keys.RemoveAt(0);
        _sent++;
    }

    /// <summary>The frame stays the caller's.</summary>
    public void AddFrame(VideoFrame frame)
    {
        if (_keys.Count == 0 || frame.Position < _keys[0].Time)
            return;
        _frames.Add(frame.Clone());
        DropFirst(_frames.Count - CapacityFor(frame.Width, frame.Height));
    }

    /// <summary>How many packets the decoder has had from this key frame on, or null if it has not had that.</summary>
    public long? CountFrom(Packet key) =>
        _sent - _keys.FindLast(sent => sent.Time == key.Time && sent.Size == key.Size)?.Number;

    /// <summary>
    /// The frames from the one that shows at a position on, for the caller to dispose. None if it is earlier.
    /// </summary>
    public List<VideoFrame> CopyFrom(TimeSpan position) =>
        IndexAt(position) is >= 0 and var first ? _frames[first..].ConvertAll(frame => frame.CloneAsNew()) : [];

    /// <summary>Keeps the frame that shows at a position, and those after it.</summary>
    public void DropBefore(TimeSpan position) => DropFirst(IndexAt(position));

    public void DropFrames() => DropFirst(_frames.Count);

    public void Clear()
    {
        DropFrames();
        _keys.Clear();
    }

    public void Dispose() => Clear();

    private static int CapacityFor(int width, int height) =>
        (int)Math.Clamp(MaxPixels / Math.Max(1L, (long)width * height), 2, MaxFrames);

    private int IndexAt(TimeSpan position) =>
        _frames.FindLastIndex(frame => frame.Position <= position + Timestamps.Rounding);

    private void DropFirst(int count)
    {
        for (; count > 0; count--)
        {
            _frames[0].Dispose();
            _frames.RemoveAt(0);
        }
    }

    private sealed record KeyPacket(TimeSpan Time, int Size, long Number);
}
