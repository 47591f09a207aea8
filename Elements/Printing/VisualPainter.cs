using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Media;
using Avalonia.VisualTree;

namespace Footlight.Elements;

/// <summary>Draws a tree of visuals a second time, for a page or a magnifier. Unlike a VisualBrush, it can leave things out.</summary>
internal sealed class VisualPainter
{
    // How far a shadow or a glyph may reach outside its control.
    private const double Overhang = 64;

    public Func<Visual, bool> Omits { get; init; } = _ => false;

    /// <summary>A visual more opaque than this is drawn fully opaque.</summary>
    public double OpacityThreshold { get; init; } = 1;

    public bool DrawsEffects { get; init; } = true;

    /// <summary>Draws a visual in its own coordinates, skipping what lies outside an area of them.</summary>
    public void Draw(DrawingContext context, Visual visual, Rect area)
    {
        var bounds = new Rect(visual.Bounds.Size);
        var isSeen = bounds.Inflate(Overhang).Intersects(area);
        if (!isSeen && visual.ClipToBounds)
            return;

        using var text = TextOptions.GetTextOptions(visual) is var textOptions && textOptions != default ? context.PushTextOptions(textOptions) : default;
        using var render = RenderOptionsOf(visual) is var renderOptions && renderOptions != default ? context.PushRenderOptions(renderOptions) : default;
        using var opacity = visual.Opacity < 1 && visual.Opacity <= OpacityThreshold ? context.PushOpacity(visual.Opacity) : default;
        using var edge = !visual.ClipToBounds ? default : visual is Border border ? context.PushClip(new RoundedRect(bounds, border.CornerRadius)) : context.PushClip(bounds);
        using var clip = visual.Clip is { } geometry ? context.PushGeometryClip(geometry) : default;
        using var mask = visual.OpacityMask is { } brush ? context.PushOpacityMask(brush, bounds) : default;
        using var effect = DrawsEffects && visual.Effect is not null ? context.PushEffect(visual.Effect, bounds) : default;
        if (isSeen)
            visual.Render(context);
        foreach (var child in visual.GetVisualChildren().Where(child => child is { IsVisible: true, Opacity: > 0 } && !Omits(child)).OrderBy(child => child.ZIndex))
        {
            if (PlaceOf(child, visual) is not { } place || !place.TryInvert(out var inverse))
                continue;
            using (context.PushTransform(place))
                Draw(context, child, area.TransformToAABB(inverse));
        }
    }

    // Layout leaves an adorner at its layer's origin, and the compositor moves it to what it adorns.
    private static Matrix? PlaceOf(Visual child, Visual parent) => parent is AdornerLayer && AdornerLayer.GetAdornedElement(child) is { } adorned
        ? child.TransformToVisual(parent) * adorned.TransformToVisual(parent)
        : child.TransformToVisual(parent);

    private static RenderOptions RenderOptionsOf(Visual visual) => new()
    {
        BitmapInterpolationMode = RenderOptions.GetBitmapInterpolationMode(visual),
        BitmapBlendingMode = RenderOptions.GetBitmapBlendingMode(visual),
        EdgeMode = RenderOptions.GetEdgeMode(visual),
        RequiresFullOpacityHandling = RenderOptions.GetRequiresFullOpacityHandling(visual),
    };
}
