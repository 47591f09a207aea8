using System.Globalization;

namespace Footlight.Elements;

/// <summary>The positions that the seek bar spans, and how they are written.</summary>
internal readonly record struct TransportTimeline(TimeSpan Start, TimeSpan End)
{
    public bool IsEmpty => End <= Start;

    public static TransportTimeline Of(MediaElement media) => new(TimeSpan.Zero, media.NaturalDuration);

    public string Describe(TimeSpan position) => Clock(position);

    public string DescribeProgress(TimeSpan position) =>
        IsEmpty ? Clock(position) : $"{Clock(position)} / {Clock(End)}";

    private string Clock(TimeSpan time) =>
        Math.Max(time.TotalHours, (End - Start).TotalHours) >= 1
            ? string.Create(CultureInfo.InvariantCulture, $"{(long)time.TotalHours}:{time:mm\\:ss}")
            : time.ToString(@"m\:ss", CultureInfo.InvariantCulture);
}
