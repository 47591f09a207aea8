using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// The proportions of a card, and how it sits in its cell. A cell is a card and its share of the gaps.
/// </summary>
internal readonly record struct CardShape
{
    /// <summary>A card's width as a share of its cell's.</summary>
    public const float Fill = 0.94f;

    /// <summary>Cells narrower than this many pixels have no room for a gap, and their cards touch.</summary>
    public const float NarrowestWithGap = 4;

    /// <summary>The radius of a default card's corners, as a share of its width.</summary>
    public const float Rounding = 0.03f;

    private const float NarrowestUniform = 24;

    public CardShape(double aspectRatio)
    {
        AspectRatio = double.IsFinite(aspectRatio) ? (float)Math.Clamp(aspectRatio, 0.1, 10) : 1;
        CellRatio = Fill / AspectRatio + (1 - Fill);
    }

    /// <summary>A card's width over its height.</summary>
    public float AspectRatio { get; }

    /// <summary>A cell's height over its width.</summary>
    public float CellRatio { get; }

    /// <summary>
    /// The whole pixels of the card in a cell that is given in pixels. Large cards are all one size, so that a picture
    /// can be copied without scaling. Among small ones the gaps are, because uneven gaps show as a plaid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SKRectI PixelsOf(float x, float y, float width)
    {
        if (width < NarrowestUniform)
        {
            var left = Round(x);
            var top = Round(y);
            var gap = width < NarrowestWithGap ? 0 : 1;
            return new SKRectI(
                left,
                top,
                Math.Max(Round(x + width) - gap, left + 1),
                Math.Max(Round(y + width * CellRatio) - gap, top + 1)
            );
        }
        var inset = width * (1 - Fill) / 2;
        return SKRectI.Create(
            Round(x + inset),
            Round(y + inset),
            Round(width * Fill),
            Math.Max(Round(width * Fill / AspectRatio), 1)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Round(float value) => float.ConvertToIntegerNative<int>(MathF.Floor(value + 0.5f));
}
