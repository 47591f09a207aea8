using Footlight.Audio;

namespace Footlight.Media;

/// <summary>A file that is still being written. It ends only when it has not grown for the timeout.</summary>
/// <param name="file">Disposed with this.</param>
/// <param name="network">Has the timeout.</param>
/// <param name="closing">Gives up any wait.</param>
internal sealed class GrowingStream(Stream file, NetworkOptions network, CancellationToken closing) : ReadOnlyStream
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private long? _endedAt;

    /// <summary>Gives up a wait, as closing does.</summary>
    public CancellationToken Interruption { get; set; }

    public override bool CanSeek => file.CanSeek;

    public override long Length => file.Length;

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        if (CanSeek)
            file.Position = position;
        var began = network.Time.GetTimestamp();
        int count;
        while ((count = file.Read(buffer)) == 0 && position != _endedAt)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(closing, Interruption);
            network.Wait(PollInterval, stop.Token);
            if (network.Time.GetElapsedTime(began) >= network.Timeout)
                _endedAt = position;
        }
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }
}
