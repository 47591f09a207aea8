using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// What the host tells a layout: the room in its own units, the cards' proportions, and the pixels to a unit.
/// </summary>
internal sealed record LayoutSettings(SKSize Size, CardShape Shape, float Scale = 1)
{
    public const float UsualFontSize = 14;

    public static LayoutSettings None { get; } = new(SKSize.Empty, new CardShape(1));

    public float FontSize { get; init; } = UsualFontSize;

    public bool IsRightToLeft { get; init; }

    public Vocabulary Words { get; init; } = Vocabulary.English;

    /// <summary>The name of the bucket of rare values.</summary>
    public string OtherValues { get; init; } = "Other";

    /// <summary>Names the sum of a property, whose name is {0}.</summary>
    public string SumOf { get; init; } = "Sum of {0}";

    public string MeanOf { get; init; } = "Mean of {0}";

    public bool HasRoom => Size is { Width: > 0, Height: > 0 };

    /// <summary>
    /// The width of the labels at the left, and the height of those at the foot: two lines and a count.
    /// </summary>
    public SKSize AxisSize => new(MathF.Ceiling(7 * FontSize), MathF.Ceiling(4 * Math.Max(FontSize, 12)));
}
