namespace Footlight.Media;

internal static class TimeSpanBounds
{
    public static TimeSpan AtLeast(this TimeSpan time, TimeSpan least) => time < least ? least : time;

    public static TimeSpan AtMost(this TimeSpan time, TimeSpan? most) => time > most ? most.Value : time;
}
