using System.Collections.Immutable;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The colours that cards take when they are coloured by a property. It never changes; use <c>with</c>.
/// </summary>
public sealed record PivotColorScheme
{
    /// <summary>How many of the categories' colours go to the commonest values.</summary>
    internal const int MostDistinct = 6;

    /// <summary>Colours that people with any of the three kinds of colour blindness can tell apart.</summary>
    public static PivotColorScheme Default { get; } = new();

    /// <summary>
    /// For the commonest texts, of which six get the first six. At most 12 are used, and rarer texts are grey.
    /// </summary>
    /// <remarks>The first six of the default are Masataka Okabe's and Kei Ito's.</remarks>
    public ImmutableArray<SKColor> Categories
    {
        get;
        init => field = Require(value);
    } =
    [
        0xFF0072B2,
        0xFFE69F00,
        0xFF009E73,
        0xFFCC79A7,
        0xFF56B4E9,
        0xFFD55E00,
        0xFF9977EE,
        0xFFFFCC00,
        0xFF881100,
        0xFF88EE99,
        0xFF771188,
        0xFFAA4411,
    ];

    /// <summary>The stops of the gradient for numbers and dates, from the least to the greatest.</summary>
    public ImmutableArray<SKColor> Ramp
    {
        get;
        init => field = Require(value);
    } = [0xFF51399B, 0xFF3566C0, 0xFF1E96B0, 0xFF35B779, 0xFFA9CF3C, 0xFFF6C62D];

    internal ImmutableDictionary<(string PropertyId, string Value), SKColor> Values { get; private init; } =
        ImmutableDictionary<(string, string), SKColor>.Empty;

    /// <summary>Gives one text of a property, or the 0 or 1 of a property of only those, a colour of its own.</summary>
    public PivotColorScheme WithColor(string propertyId, string value, SKColor color)
    {
        ArgumentNullException.ThrowIfNull(propertyId);
        ArgumentNullException.ThrowIfNull(value);
        return this with { Values = Values.SetItem((propertyId, value), color) };
    }

    internal SKColor OnRamp(double share)
    {
        var place = share * (Ramp.Length - 1);
        var below = (int)place;
        return PivotPalette.Mix(Ramp[below], Ramp[Math.Min(below + 1, Ramp.Length - 1)], place - below);
    }

    private static ImmutableArray<SKColor> Require(ImmutableArray<SKColor> value) =>
        value.IsDefaultOrEmpty ? throw new ArgumentException("Give at least one colour.", nameof(value)) : value;
}
