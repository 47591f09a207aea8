namespace Footlight.Media;

/// <summary>Decides when playing has to wait for a source to arrive, and when it may go on.</summary>
internal sealed class BufferGauge(OpenMedia media, Demuxer demuxer)
{
    private static readonly TimeSpan Starved = TimeSpan.FromMilliseconds(100), LeastToResume = TimeSpan.FromMilliseconds(300);

    public bool IsBuffering { get; private set; } = media.Input.IsSlow;

    public double BufferingProgress { get; private set; }

    public double DownloadProgress { get; private set; }

    public void Restart() => IsBuffering = media.Input.IsSlow;

    public void Update(TimeSpan position, PlaybackSettings settings, bool isSeeking)
    {
        var wanted = settings.BufferingTime.AtLeast(LeastToResume);
        var speed = Math.Max(1, settings.Rate);
        // A download reads well past what it needs, to ride out a stall.
        demuxer.ReadAhead = media.Input.IsSlow || IsBuffering ? (wanted * 2).AtLeast(TimeSpan.FromSeconds(30)) : TimeSpan.FromSeconds(speed);
        if (media.Input.FilePath is not null && !media.Input.IsSlow)
        {
            BufferingProgress = DownloadProgress = 1;
            return;
        }

        var until = demuxer.BufferedUntil ?? position;
        var ahead = until - position;
        IsBuffering = !demuxer.IsResting && (IsBuffering ? ahead < wanted : !isSeeking && ahead < Starved);
        BufferingProgress = IsBuffering ? Percent(ahead / wanted) : 1;
        DownloadProgress = !media.Input.IsSlow || (demuxer.HasEnded && demuxer.Failure is null) ? 1 : Percent(until / media.Duration ?? 0);
    }

    private static double Percent(double fraction) => Math.Floor(Math.Clamp(fraction, 0, 1) * 100) / 100;
}
