using Footlight.Pivot;

namespace Footlight.Benchmarks;

/// <summary>
/// Items for the views: skewed fares, and places that crowd around a few hundred towns all over the world.
/// </summary>
internal static class Trip
{
    public static readonly (string Name, string State)[] Views =
    [
        ("scatter", "$view$=scatter&$x$=Distance&$y$=Fare"),
        ("scatter with sizes", "$view$=scatter&$x$=Day&$y$=Distance&$size$=Fare"),
        ("bands", "$view$=scatter&$x$=Carrier&$y$=Fare"),
        ("cross-table", "$view$=scatter&$x$=Carrier&$y$=Class"),
        ("map", "$view$=map"),
        ("treemap", "$view$=treemap&$facet0$=Carrier&$size$=Fare"),
        ("graph of sums", "$view$=2&$facet0$=Day&$size$=Fare&$aggregate$=sum"),
    ];

    public static ViewerState StateOf(string text) => ViewerState.Parse(text) with { ColorBy = "Class" };

    public static PivotCollection Generate(int count)
    {
        var random = new Random(19);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        string[] carriers = [.. Enumerable.Range(0, 40).Select(number => $"Carrier {number}")];
        string[] classes = ["Basic", "Economy", "Premium", "Business", "First"];
        return new PivotCollectionBuilder<int>()
            .Add(new("Carrier", PivotPropertyType.Text), _ => carriers[random.Next(random.Next(carriers.Length) + 1)])
            .Add(new("Class", PivotPropertyType.Text), _ => classes[random.Next(classes.Length)])
            .Add(new("Fare", PivotPropertyType.Number), _ => Math.Round(Math.Exp(5 + Normal()), 2))
            .Add(new("Distance", PivotPropertyType.Number), _ => random.Next(50, 9000))
            .Add(new("Day", PivotPropertyType.DateTime), _ => new DateTime(2016, 1, 1).AddDays(random.Next(3650)))
            .Add(new("Longitude", PivotPropertyType.Number), trip => trip % 300 * 7919 % 320 - 160 + 2 * Normal())
            .Add(new("Latitude", PivotPropertyType.Number), trip => trip % 300 * 104_729 % 110 - 50 + 2 * Normal())
            .Build(Enumerable.Range(0, count));
    }
}
