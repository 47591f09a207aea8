namespace Footlight.Media;

/// <summary>Follows one download from its request on.</summary>
internal sealed class DownloadMeter(TimeProvider time)
{
    // Long enough that one lost packet does not look like a dead link.
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(1.5);

    private readonly long _beganAt = time.GetTimestamp();
    private readonly Queue<Transfer> _marks = [];
    private Transfer _from;

    public Transfer Whole(long received) => new(received, time.GetElapsedTime(_beganAt));

    /// <summary>Notes the bytes so far, and returns the latest stretch.</summary>
    public Transfer Note(long received)
    {
        var now = Whole(received);
        while (_marks.TryPeek(out var mark) && now.Elapsed - mark.Elapsed >= Memory)
            _from = _marks.Dequeue();
        _marks.Enqueue(now);
        return new Transfer(received - _from.Bytes, now.Elapsed - _from.Elapsed);
    }
}
