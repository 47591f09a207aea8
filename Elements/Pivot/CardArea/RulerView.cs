using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Media;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>The ticks and titles of a layout's rulers. They stay at the view's edges, and follow the camera.</summary>
internal sealed class RulerView : Control
{
    private readonly Viewport _viewport;
    private (CardLayout Layout, Camera Camera, PivotPalette Palette)? _drawn;

    public RulerView(Viewport viewport)
    {
        _viewport = viewport;
        IsHitTestVisible = false;
    }

    public void Follow()
    {
        var scene = _viewport.Scene;
        IsVisible = scene.Layout.Rulers.Length > 0;
        var wanted = (scene.Layout, scene.Camera.At(_viewport.Now), scene.Palette);
        if (_drawn != wanted)
            InvalidateVisual();
        _drawn = wanted;
    }

    public override void Render(DrawingContext context)
    {
        var scene = _viewport.Scene;
        var look = CardLook.Of(this, scene.Palette, FlowDirection.LeftToRight, Vocabulary.English);
        var surface = new AvaloniaCardSurface(context, look, TextElement.GetFontFeatures(this), 0);
        var whole = SKRect.Create(scene.Layout.Size);
        var inside = scene.Layout.InsideAxes;
        foreach (var ruler in scene.Layout.Rulers)
            surface.Fill(
                ruler.Axis == PivotAxis.X ? whole with { Top = inside.Bottom } : whole with { Right = inside.Left },
                scene.Palette.Background
            );
        foreach (var ruler in scene.Layout.Rulers)
        {
            RulerLabels.WriteTicks(surface, scene, ruler, _viewport.Now);
            using (context.PushTransform(Matrix.CreateRotation(RulerLabels.Upright(ruler))))
                RulerLabels.WriteTitle(surface, scene, ruler);
        }
    }
}
