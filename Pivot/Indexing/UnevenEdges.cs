using System.Globalization;

namespace Footlight.Pivot;

/// <summary>The edges of logarithmic and of quantile bins. Each is null where the numbers do not allow them.</summary>
internal static class UnevenEdges
{
    // So that a few tiny numbers do not take half of the bins.
    private const double ShareInFirstBin = 0.02;

    private static readonly (int[] Multiples, int Decades)[] FinestFirst =
    [
        ([1, 2, 5], 1),
        ([1, 3], 1),
        ([1], 1),
        ([1], 2),
        ([1], 3),
        ([1], 10),
        ([1], 100),
    ];

    /// <summary>The negative numbers share one bin, and zero is in the next.</summary>
    public static List<double>? Logarithmic(NumberSample sample, int most, bool isWhole)
    {
        var zeroOrLess = sample.Sorted.ToArray().Count(number => number <= 0);
        var positive = sample.Sorted[zeroOrLess..];
        if (positive.IsEmpty || sample.Max > 1e200)
            return null;
        var low = Math.Max(positive[(int)(positive.Length * ShareInFirstBin)], 1e-200);

        foreach (var (multiples, decades) in FinestFirst)
        {
            var first = (int)Math.Floor(Math.Log10(low) / decades) - 1;
            var ladder = Enumerable
                .Range(first, 410 / decades + 3)
                .SelectMany(step => multiples.Select(multiple => Round(multiple, step * decades)));
            var edges = new List<double>();
            foreach (var edge in ladder)
            {
                if (edge <= low)
                    edges.Clear();
                edges.Add(edge);
                if (edge > sample.Max)
                    break;
            }

            if (sample.Min < edges[0] && !(isWhole && sample.Min >= 1 && edges[0] <= 1))
                edges.Insert(0, 0);
            if (sample.Min < 0)
                edges.Insert(0, Floor(sample.Min, 1));
            if (edges.Count - 1 <= most)
                return edges;
        }
        return null;
    }

    /// <summary>Each edge has as few digits as keep it near its quantile.</summary>
    public static List<double>? Quantiles(NumberSample sample, int most, bool isWhole)
    {
        if (sample.Sorted.IsEmpty || Math.Max(-sample.Min, sample.Max) > 1e200)
            return null;
        var count = Math.Min(most, 10);
        var edges = new List<double>();
        for (var bin = 0; bin < count; bin++)
        {
            var value = bin == 0 ? sample.Min : sample.At((double)bin / count);
            var least = bin == 0 ? value - (sample.At(1.0 / count) - value) : sample.At((bin - 0.2) / count);
            var edge = Enumerable
                .Range(1, 15)
                .Select(digits => Floor(value, digits))
                .FirstOrDefault(round => round >= least, value);
            if (edges.Count == 0 || edge > edges[^1])
                edges.Add(edge);
        }

        // One value, usually zero, may be most of them. The rest must still be parted from it.
        var above = sample.Sorted.ToArray().Where(number => number > edges[^1]).ToArray();
        if (edges.Count == 1 && above.Length > 0)
            edges.AddRange(
                Enumerable.Range(0, count / 2).Select(part => above[above.Length * part / (count / 2)]).Distinct()
            );

        var slack = sample.Max - edges[^1];
        var end = Enumerable
            .Range(2, 14)
            .Select(digits => -Floor(-Math.BitIncrement(sample.Max), digits))
            .FirstOrDefault(round => round - sample.Max <= slack, Math.BitIncrement(sample.Max));
        edges.Add(isWhole ? Math.Ceiling(end) : end);
        return edges;
    }

    /// <summary>The greatest number of so many significant digits that is not above a value.</summary>
    private static double Floor(double value, int digits)
    {
        if (Math.Abs(value) < 1e-200)
            return value;
        var power = (int)Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1;
        var steps = (long)Math.Round(value / Round(1, power));
        return Round(steps, power) <= value ? Round(steps, power) : Round(steps - 1, power);
    }

    /// <summary>Through decimal text, so that it is the number that people would write.</summary>
    private static double Round(long multiple, int power) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{multiple}e{power}"), CultureInfo.InvariantCulture);
}
