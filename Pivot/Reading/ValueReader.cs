namespace Footlight.Pivot;

/// <summary>Gets one property's values out of an app's objects.</summary>
internal abstract class ValueReader
{
    /// <summary>Reads the items that are not of the type that this reader knows.</summary>
    public ValueReader? Fallback { get; set; }

    public abstract void Read(object item, ValueSink sink);
}

internal sealed class ValueReader<TItem, TValue>(Func<TItem, TValue> getter) : ValueReader
{
    public override void Read(object item, ValueSink sink)
    {
        if (item is TItem typed)
            sink.Add(getter(typed));
        else if (Fallback is not null)
            Fallback.Read(item, sink);
        else if (sink.Problem is null)
            sink.Fail(new InvalidCastException($"an item is a {item.GetType().Name}, not a {typeof(TItem).Name}."));
    }
}

/// <summary>A property, and the way to read it.</summary>
internal sealed record PropertySource(PivotProperty Property, ValueReader Reader);
