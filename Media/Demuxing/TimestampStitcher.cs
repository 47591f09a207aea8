namespace Footlight.Media;

/// <summary>Joins the pieces of a broadcast whose timestamps jump, as at a splice or a reconnection, into one timeline.</summary>
internal sealed class TimestampStitcher
{
    private static readonly TimeSpan BackwardJump = TimeSpan.FromSeconds(0.5), ForwardJump = TimeSpan.FromSeconds(10), Slack = TimeSpan.FromSeconds(1);
    private readonly Dictionary<int, (TimeSpan Next, TimeSpan Offset)> _streams = [];
    private TimeSpan _newestOffset;

    public void Reset()
    {
        _streams.Clear();
        _newestOffset = TimeSpan.Zero;
    }

    /// <summary>What to add to a packet's times.</summary>
    public TimeSpan OffsetFor(int stream, TimeSpan decodedAt, TimeSpan duration)
    {
        var offset = _newestOffset;
        if (_streams.TryGetValue(stream, out var last))
        {
            var jump = decodedAt + last.Offset - last.Next;
            // Streams reach a splice one by one. Those that follow take the first one's offset, and so stay in step with it.
            if (jump >= -BackwardJump && jump <= ForwardJump)
                offset = last.Offset;
            else if (offset == last.Offset || (decodedAt + offset - last.Next).Duration() > Slack)
                offset = _newestOffset = last.Next - decodedAt;
        }
        _streams[stream] = (decodedAt + offset + duration, offset);
        return offset;
    }
}
