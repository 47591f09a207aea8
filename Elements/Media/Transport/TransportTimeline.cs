using System.Globalization;

namespace Footlight.Elements;

/// <summary>
/// The positions that the seek bar spans, and how they are written. Live ones count back from the end.
/// </summary>
internal readonly record struct TransportTimeline(TimeSpan Start, TimeSpan End, bool IsLive = false)
{
    // Buffering at the start, and the estimate of the window, each leave playing a little behind.
    private static readonly TimeSpan LiveSlack = TimeSpan.FromSeconds(8);

    public bool IsEmpty => End <= Start;

    public static TransportTimeline Of(MediaElement media) =>
        media.LiveWindow is var (start, end)
            ? new(start, end, IsLive: true)
            : new(TimeSpan.Zero, media.NaturalDuration);

    public bool IsBehind(TimeSpan position) => IsLive && End - position > LiveSlack;

    public string Describe(TimeSpan position) =>
        IsLive ? $"\u2212{Clock((End - position).Duration())}" : Clock(position);

    public string DescribeProgress(TimeSpan position)
    {
        if (IsLive)
            return IsBehind(position) ? Describe(position) : "";
        return IsEmpty ? Clock(position) : $"{Clock(position)} / {Clock(End)}";
    }

    private string Clock(TimeSpan time) =>
        Math.Max(time.TotalHours, (End - Start).TotalHours) >= 1
            ? string.Create(CultureInfo.InvariantCulture, $"{(long)time.TotalHours}:{time:mm\\:ss}")
            : time.ToString(@"m\:ss", CultureInfo.InvariantCulture);
}
