using System.Globalization;

namespace Footlight.Pivot;

/// <summary>The calendar's periods, from a second to a millennium.</summary>
internal static class DatePeriods
{
    private static readonly Period[] FinestFirst =
    [
        new(TimeSpan.TicksPerSecond, 0),
        new(5 * TimeSpan.TicksPerSecond, 0),
        new(TimeSpan.TicksPerMinute, 0),
        new(5 * TimeSpan.TicksPerMinute, 0),
        new(TimeSpan.TicksPerHour, 0),
        new(TimeSpan.TicksPerDay, 0),
        new(0, 1),
        new(0, 12),
        new(0, 120),
        new(0, 1_200),
        new(0, 12_000),
    ];

    private static readonly int[] TickSeconds =
    [
        1,
        5,
        15,
        60,
        300,
        900,
        3600,
        3 * 3600,
        6 * 3600,
        86_400,
        2 * 86_400,
        7 * 86_400,
        14 * 86_400,
    ];
    private static readonly int[] TickMonths =
    [
        1,
        3,
        6,
        12,
        24,
        60,
        120,
        240,
        600,
        1_200,
        2_400,
        6_000,
        12_000,
        60_000,
    ];
    private static readonly Period[] TickPeriods =
    [
        .. TickSeconds.Select(seconds => new Period(seconds * TimeSpan.TicksPerSecond, 0)),
        .. TickMonths.Select(months => new Period(0, months)),
    ];

    /// <summary>
    /// The edges, in ticks, of the shortest periods of which at most <paramref name="most"/> cover two dates.
    /// </summary>
    public static long[] Edges(long min, long max, int most, bool wholeDays)
    {
        var period = FinestFirst
            .Where(period => !wholeDays || period.Ticks is 0 or TimeSpan.TicksPerDay)
            .FirstOrDefault(period => period.IndexOf(max) - period.IndexOf(min) < most, FinestFirst[^1]);
        var first = period.IndexOf(min);
        return
        [
            .. Enumerable.Range(0, (int)(period.IndexOf(max) - first) + 2).Select(step => period.StartOf(first + step)),
        ];
    }

    /// <summary>
    /// A name such as "Mar 2024" if the range is exactly one period. A brief name leaves out what its neighbours share.
    /// </summary>
    public static string? NameOf(KeyRange range, bool brief = false)
    {
        if (range.First < 0 || range.First > DateTime.MaxValue.Ticks)
            return null;
        var start = new DateTime(range.First);
        var culture =
            CultureInfo.CurrentCulture.Calendar is GregorianCalendar
                ? CultureInfo.CurrentCulture
                : CultureInfo.InvariantCulture;
        foreach (var period in FinestFirst)
        {
            var index = period.IndexOf(range.First);
            if (period.StartOf(index) != range.First || period.StartOf(index + 1) - 1 != range.Last)
                continue;
            return period switch
            {
                { Months: > 12 } => $"{start.Year}–{new DateTime(range.Last).Year}",
                { Months: 12 } => start.Year.ToString(culture),
                { Months: 1 } => start.ToString("MMM yyyy", culture),
                { Ticks: TimeSpan.TicksPerDay } => start.ToString(brief ? "d MMM" : "d MMM yyyy", culture),
                { Ticks: >= TimeSpan.TicksPerMinute } => start.ToString(brief ? "t" : "g", culture),
                _ => start.ToString(brief ? "T" : "G", culture),
            };
        }
        return null;
    }

    /// <summary>
    /// The starts of at most <paramref name="most"/> round periods between two dates, each with a name.
    /// </summary>
    public static List<(long Ticks, string Name)> Marks(long min, long max, int most)
    {
        var period = TickPeriods.FirstOrDefault(
            period => period.IndexOf(max) - period.IndexOf(min) <= most,
            TickPeriods[^1]
        );
        var culture =
            CultureInfo.CurrentCulture.Calendar is GregorianCalendar
                ? CultureInfo.CurrentCulture
                : CultureInfo.InvariantCulture;
        var marks = new List<(long, string)>();
        for (var index = period.IndexOf(min); index <= period.IndexOf(max); index++)
        {
            var start = period.StartOf(index);
            if (start < min)
                continue;
            var format = period switch
            {
                { Months: >= 12 } => "yyyy",
                { Months: > 0 } => "MMM yyyy",
                { Ticks: >= TimeSpan.TicksPerDay } => marks.Count == 0 ? "d MMM yyyy" : "d MMM",
                _ when start % TimeSpan.TicksPerDay == 0 => "d MMM",
                { Ticks: >= TimeSpan.TicksPerMinute } => "t",
                _ => "T",
            };
            marks.Add((start, new DateTime(start).ToString(format, culture)));
        }
        return marks;
    }

    /// <summary>A fixed number of ticks, or else of months.</summary>
    private readonly record struct Period(long Ticks, int Months)
    {
        public long IndexOf(long ticks) =>
            Months == 0 ? ticks / Ticks : (new DateTime(ticks).Year * 12 + new DateTime(ticks).Month - 1) / Months;

        public long StartOf(long index)
        {
            if (Months == 0)
                return index * Ticks;
            var (year, month) = Math.DivRem((int)index * Months, 12);
            return year switch
            {
                < 1 => 0,
                > 9999 => DateTime.MaxValue.Ticks + 1,
                _ => new DateTime(year, month + 1, 1).Ticks,
            };
        }
    }
}
