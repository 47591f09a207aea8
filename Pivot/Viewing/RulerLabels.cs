using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Writes a ruler's ticks and its title along its edge of the view.</summary>
internal static class RulerLabels
{
    public static void WriteTicks(ICardSurface surface, Scene scene, PivotRuler ruler, double time)
    {
        var inside = scene.Layout.InsideAxes;
        var size = scene.Layout.Settings.FontSize * 0.88f;
        var font = new CardFont(
            size,
            scene.Palette.MutedText,
            Align: ruler.Axis == PivotAxis.X ? SKTextAlign.Center : SKTextAlign.Right
        );
        foreach (var (place, text) in scene.TicksOf(ruler, time))
        {
            var box =
                ruler.Axis == PivotAxis.X
                    ? SKRect.Create((float)place - 5 * size, inside.Bottom + 2, 10 * size, 1.6f * size)
                    : SKRect.Create(
                        1.5f * size,
                        (float)place - 0.8f * size,
                        inside.Left - 1.5f * size - 8,
                        1.6f * size
                    );

            // Half a number is worse than none.
            var isCut = ruler.Axis == PivotAxis.X ? place + 0.3f * size * text.Length > inside.Right : box.Top < 0;
            if (!isCut)
                surface.Write(text, box, font);
        }
    }

    /// <summary>The title of the Y axis is written on a surface that is turned by <see cref="Upright"/>.</summary>
    public static void WriteTitle(ICardSurface surface, Scene scene, PivotRuler ruler)
    {
        var inside = scene.Layout.InsideAxes;
        var size = scene.Layout.Settings.FontSize * 0.92f;
        var box =
            ruler.Axis == PivotAxis.X
                ? SKRect.Create(inside.Left, inside.Bottom + 2 * size, inside.Width, 1.8f * size)
                : SKRect.Create(-inside.Bottom, 0.4f * size, inside.Height, 1.8f * size);
        surface.Write(
            Excerpt.Line(ruler.Title),
            box,
            new CardFont(size, scene.Palette.Text, IsBold: true, SKTextAlign.Center)
        );
    }

    /// <summary>The radians by which a ruler's title is turned about the view's corner.</summary>
    public static float Upright(PivotRuler ruler) => ruler.Axis == PivotAxis.X ? 0 : -MathF.PI / 2;
}
