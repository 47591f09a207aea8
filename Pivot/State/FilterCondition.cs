using System.Collections.Immutable;

namespace Footlight.Pivot;

/// <summary>One way for an item to pass a property's filter. Values are held as in the state's text, until a column gives them a type.</summary>
internal abstract record FilterCondition;

internal sealed record ValueCondition(string Value) : FilterCondition;

internal sealed record MissingCondition : FilterCondition;

internal readonly record struct RangeBound(string Value, bool IsInclusive = true);

/// <summary>At least one end is given.</summary>
internal sealed record RangeCondition(RangeBound? Lower, RangeBound? Upper) : FilterCondition;

/// <summary>Passes the items that meet any of its conditions.</summary>
internal sealed record PropertyFilter(string PropertyId, ImmutableArray<FilterCondition> Conditions)
{
    public bool Equals(PropertyFilter? other) => PropertyId == other?.PropertyId && Conditions.SequenceEqual(other.Conditions);

    public override int GetHashCode() => HashCode.Combine(PropertyId, Conditions.Length);
}
