using System.Diagnostics.CodeAnalysis;

namespace Footlight.Pivot;

/// <summary>The most that a collection may hold.</summary>
internal static class PivotLimits
{
    public const int Items = 10_000_000;
    public const int Properties = 1_000;
    public const int Nesting = 64;
    public const int ValueLength = 1 << 20;

    [DoesNotReturn]
    public static void ThrowTooManyItems() => throw Exceeded("The collection has more than the limit of 10,000,000 items. Load a part of it.");

    [DoesNotReturn]
    public static void ThrowTooManyProperties() => throw Exceeded("The collection has more than the limit of 1,000 properties. Leave some out.");

    [DoesNotReturn]
    public static void ThrowValueTooLong() => throw Exceeded("A value is longer than the limit of 1 MiB. Shorten it, or leave its property out.");

    [DoesNotReturn]
    public static void ThrowListTooLarge() => throw Exceeded("A list is past the limit of 64 levels or 1,048,576 values. Shorten it, or leave its property out.");

    private static PivotException Exceeded(string message) => new(PivotFailureReason.LimitExceeded, message);
}
