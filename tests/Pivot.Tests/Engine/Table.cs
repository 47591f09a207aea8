namespace Footlight.Pivot.Tests;

/// <summary>Collections of a few named columns of numbers, dates or texts.</summary>
internal static class Table
{
    public static PivotCollection Of(params (string Id, Array Values)[] columns)
    {
        var builder = new PivotCollectionBuilder<int>();
        foreach (var (id, values) in columns)
        {
            var type = values switch
            {
                string[] => PivotPropertyType.Text,
                DateTime[] => PivotPropertyType.DateTime,
                _ => PivotPropertyType.Number,
            };
            builder.Add(new PivotProperty(id, type), row => values.GetValue(row));
        }
        return builder.Build(Enumerable.Range(0, columns[0].Values.Length));
    }

    public static T[] Column<T>(int count, Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];
}
