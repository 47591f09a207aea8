using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// Which of a collection's properties say most about its items, judged on a sample: for the suggested state, and for
/// the axes that a state leaves open.
/// </summary>
internal sealed class PropertyRanking
{
    private const int MostJudged = 60;
    private const int MostShown = 12;
    private const int MostAtAGlance = 7;

    private static readonly string[] Longitudes = ["longitude", "lon", "lng", "long", "longitud", "längengrad"];
    private static readonly string[] Latitudes = ["latitude", "lat", "latitud", "breitengrad"];
    private static readonly string[] Labels = ["id", "index", "key", "code", "zip", "unnamed", "rowid"];
    private static readonly ConditionalWeakTable<PivotCollection, PropertyRanking> Made = [];

    private PropertyRanking(PivotCollection collection)
    {
        Longitude = Coordinate(collection, Longitudes, -180, 360);
        Latitude = Coordinate(collection, Latitudes, -90, 90);
        var profiles = collection
            .Columns.Where(column => column.Property.CanFilter)
            .Take(MostJudged)
            .Select(column => new Profile(
                column,
                isLabel: column == Longitude || column == Latitude || IsLabel(column)
            ))
            .Where(profile => profile.Distinct > 1)
            .ToArray();

        // Rounded, so that of nearly equal ones the first declared wins.
        Column[] Best(Func<Profile, double> score) =>
            [
                .. profiles
                    .Where(profile => score(profile) > 0)
                    .OrderByDescending(profile => Math.Round(score(profile) * 8))
                    .Select(profile => profile.Column),
            ];
        Categories = Best(profile => profile.AsCategory);
        Measures = Best(profile => profile.AsMeasure);
        Filters = Best(profile => Math.Max(profile.AsCategory, 0.6 * profile.AsMeasure));
        // Money and counts are skewed, as years and ratings are not.
        Amount = Measures
            .Concat(collection.Columns)
            .OfType<ScalarColumn>()
            .Where(column => !column.IsDate && !column.Property.Options.HasFlag(PivotPropertyOptions.Private))
            .Take(MostJudged)
            .OrderByDescending(column => NumberSample.Of(column).SuitsLogarithm)
            .FirstOrDefault();
        PlacedShare =
            Longitude is null || Latitude is null
                ? 0
                : Math.Min(new Profile(Longitude, true).Filled, new Profile(Latitude, true).Filled);
    }

    /// <summary>Those that part the items into a few fair groups, the best first.</summary>
    public Column[] Categories { get; }

    /// <summary>The numbers and dates that vary, the best first.</summary>
    public Column[] Measures { get; }

    /// <summary>Those that are of most use to filter by, the best first.</summary>
    public Column[] Filters { get; }

    /// <summary>The number that is likeliest to be worth adding up.</summary>
    public ScalarColumn? Amount { get; }

    public ScalarColumn? Longitude { get; }

    public ScalarColumn? Latitude { get; }

    /// <summary>The share of the items that have a position.</summary>
    public double PlacedShare { get; }

    public static PropertyRanking Of(PivotCollection collection) =>
        Made.GetValue(collection, static collection => new PropertyRanking(collection));

    /// <summary>
    /// By a word of its name, and by its range. A few items may hold a mark for "unknown", such as 999.
    /// </summary>
    private static ScalarColumn? Coordinate(PivotCollection collection, string[] names, double min, double max)
    {
        bool Fits(ScalarColumn column) =>
            NumberSample.Of(column) is { Sorted.IsEmpty: false } sample
            && sample.At(0.05) >= min
            && sample.At(0.95) <= max;
        var numbers = collection.Columns.OfType<ScalarColumn>().Where(column => !column.IsDate).ToArray();
        return names
            .SelectMany(name =>
                numbers.Where(column => WordsOf(column).Contains(name)).OrderBy(column => column.Property.Id.Length)
            )
            .FirstOrDefault(Fits);
    }

    private static bool IsLabel(Column column) =>
        column.Property.Options.HasFlag(PivotPropertyOptions.Key) || WordsOf(column).Intersect(Labels).Any();

    /// <summary>
    /// The words of names such as "pickup_lat", "GPS Latitude" and "decimalLongitude", in lower case.
    /// </summary>
    private static string[] WordsOf(Column column)
    {
        var name = Excerpt.Of($"{column.Property.Id} {column.Property.DisplayName}", 200);
        var parted = name.Select(
            (sign, index) =>
                sign switch
                {
                    _ when !char.IsLetter(sign) => " ",
                    _ when index > 0 && char.IsUpper(sign) && char.IsLower(name[index - 1]) => $" {sign}",
                    _ => sign.ToString(),
                }
        );
        return string.Concat(parted).ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private sealed class Profile
    {
        public Profile(Column column, bool isLabel)
        {
            Column = column;
            int[] slots = [.. NumberSample.PlacesAmong(column.Count).Select(column.FirstSlot)];
            int[] counts =
            [
                .. slots
                    .Where(slot => !column.IsMissing(slot))
                    .CountBy(slot => column is TextColumn text ? text.Codes[slot] : ((ScalarColumn)column).Keys[slot])
                    .Select(value => value.Value)
                    .OrderDescending(),
            ];
            Distinct = counts.Length;
            if (Distinct == 0)
                return;

            double present = counts.Sum();
            Filled = present / slots.Length;
            var trust = isLabel ? 0.1 : 1;
            var bits = -counts.Sum(count => count / present * Math.Log2(count / present));
            var shown = counts.Take(MostAtAGlance).Sum() / present;
            var repeats = present >= 2 * Distinct;
            if (repeats && (column is TextColumn || Distinct <= MostShown))
                AsCategory =
                    trust * Filled * shown * shown * Math.Min(bits / 1.5, 1) * (column is TextColumn ? 1 : 0.7);
            if (column is ScalarColumn)
                AsMeasure = trust * Filled * Math.Min(bits / 5, 1);
        }

        public Column Column { get; }

        public int Distinct { get; }

        public double Filled { get; }

        public double AsCategory { get; }

        public double AsMeasure { get; }
    }
}
