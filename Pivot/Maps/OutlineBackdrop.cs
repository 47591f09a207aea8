using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>The built-in land and borders, in greys of the viewer's theme.</summary>
internal sealed class OutlineBackdrop : MapBackdrop
{
    // The outlines are good to a few kilometres. Among streets they would put houses in the sea, so they fade away.
    private const double LargestWorld = 1.5e6;
    private const double FadedWorld = 6e6;

    public override void Draw(SKCanvas canvas, MapFrame frame)
    {
        var palette = frame.Palette;
        var land = PivotPalette.Mix(palette.Background, palette.Text, frame.IsDark ? 0.09 : 0.075);
        var fade = Math.Clamp((frame.WorldSize / frame.Scale - LargestWorld) / (FadedWorld - LargestWorld), 0, 1);
        if (fade == 1)
            return;

        // Filling with smooth edges takes several times as long, and the coast's own line hides the steps.
        using var fill = new SKPaint { Color = PivotPalette.Mix(land, palette.Background, fade) };
        using var line = new SKPaint
        {
            Color = PivotPalette.Mix(PivotPalette.Mix(palette.Background, palette.Text, 0.2), palette.Background, fade),
            IsStroke = true,
            IsAntialias = true,
        };
        var outlines = WorldOutlines.For(frame.WorldSize);
        var first = (int)Math.Floor(-frame.WorldLeft / frame.WorldSize) - 1;
        var last = (int)Math.Floor((frame.Size.Width - frame.WorldLeft) / frame.WorldSize) + 1;
        for (var copy = first; copy <= Math.Min(last, first + 16); copy++)
        {
            using var restore = new SKAutoCanvasRestore(canvas);
            canvas.Translate((float)(frame.WorldLeft + copy * frame.WorldSize), (float)frame.WorldTop);
            canvas.Scale((float)frame.WorldSize);
            var window = canvas.DeviceClipBounds;
            var seen = canvas.TotalMatrix.Invert().MapRect(window);
            foreach (var outline in outlines)
            {
                if (!outline.Bounds.IntersectsWithInclusive(seen))
                    continue;
                if (outline.Land is { } area)
                    canvas.DrawPath(area, fill);
                canvas.DrawPath(outline.Edge, line);
            }
        }
    }
}
