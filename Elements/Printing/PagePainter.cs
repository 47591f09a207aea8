using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Controls.Shapes;
using Avalonia.Data;
using Avalonia.Layout;
using Avalonia.LogicalTree;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Media.Immutable;
using Avalonia.Skia.Helpers;
using Avalonia.VisualTree;
using Footlight.Elements.Interactivity;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Lays a page's visual out, if it needs that, and draws it on the job's next page.</summary>
internal static class PagePainter
{
    private static readonly StyledProperty<IBrush?>[] BrushProperties =
    [
        Border.BackgroundProperty,
        Border.BorderBrushProperty,
        TextElement.ForegroundProperty,
        Shape.FillProperty,
        Shape.StrokeProperty,
    ];

    public static async Task PaintAsync(PrintPageEventArgs page, PrinterFallbackSettings settings, IPrintSpool spool)
    {
        var visual = page.PageVisual
            ?? throw new PrintException(
                PrintFailureReason.NothingToPrint,
                "PrintPage gave no PageVisual. Set it before the handler returns, or in a task given to WaitFor; "
                    + "for a blank page, use an empty Panel."
            );
        if (visual is Control control && visual.GetVisualParent() is null)
            await PageWindow.Shared.LayOutAsync(control, page.PrintableArea, Paint);
        else
            Paint(AsShown(visual));

        void Paint(Visual content) =>
            spool.BeginPage(page.PrintableArea.Inflate(page.PageMargins), (canvas, scale) =>
                Draw(canvas, scale, content, page, settings)
            );
    }

    private static Visual AsShown(Visual visual)
    {
        // In full screen, a MediaElement's picture is no visual child of it.
        if (visual is MediaElement { IsFullScreen: true })
            visual = visual.GetLogicalChildren().OfType<MediaView>().Single();
        (visual as Layoutable)?.UpdateLayout();
        return visual is { IsVisible: true, Bounds: { Width: > 0, Height: > 0 } }
            ? visual
            : throw new PrintException(
                PrintFailureReason.NothingToPrint,
                $"The page's {visual.GetType().Name} is hidden or has no size. "
                    + "Show it first, or print a control that has no parent."
            );
    }

    private static void Draw(
        SKCanvas canvas,
        double scale,
        Visual visual,
        PrintPageEventArgs page,
        PrinterFallbackSettings settings
    )
    {
        var paper = new Rect(page.PrintableArea.Inflate(page.PageMargins) * scale);
        var drawing = new PageDrawing(visual, scale, page, settings);
        drawing.Arrange(paper);
        var overrides = MakeBrushesOpaque(visual, settings.OpacityThreshold);
        try
        {
            // It has drawn by the time that it returns.
            DrawingContextHelper
                .RenderAsync(canvas, drawing, paper, new Vector(96, 96) * scale)
                .GetAwaiter()
                .GetResult();
        }
        finally
        {
            overrides.ForEach(undo => undo?.Dispose());
        }
    }

    // A DrawingContext cannot be wrapped, so the brushes are overridden while the page is drawn, the way an animation
    // would.
    private static List<IDisposable?> MakeBrushesOpaque(Visual root, double threshold) =>
        threshold >= 1
            ? []
            :
            [
                .. from visual in root.GetSelfAndVisualDescendants()
                from property in BrushProperties
                let brush = visual.GetValue(property) as ISolidColorBrush
                where
                    brush is not null
                    && brush.Opacity * brush.Color.A / 255 is var opacity
                    && opacity > threshold
                    && opacity < 1
                select visual.SetValue(
                    property,
                    new ImmutableSolidColorBrush(Color.FromRgb(brush.Color.R, brush.Color.G, brush.Color.B)),
                    BindingPriority.Animation
                ),
            ];

    /// <summary>Draws a visual inside a page's margins, wherever that visual sits in its own tree.</summary>
    private sealed class PageDrawing(
        Visual visual,
        double scale,
        PrintPageEventArgs page,
        PrinterFallbackSettings settings
    ) : Control
    {
        public override void Render(DrawingContext context)
        {
            var painter = new VisualPainter
            {
                Omits = part => part is MediaTransportControls or Magnifier,
                // Skia's PDF paints the picture outside the shape that it should fill, and a faded one gets a hairline.
                Flattens = part => part is VideoFill,
                OpacityThreshold = settings.OpacityThreshold,
                DrawsEffects = !settings.ForceVector,
            };
            var size = visual.Bounds.Size;
            var fit = Stretch.Uniform.CalculateScaling(page.PrintableArea, size, StretchDirection.DownOnly);
            var toPaper =
                Matrix.CreateScale(fit)
                * Matrix.CreateTranslation(page.PageMargins.Left, page.PageMargins.Top)
                * Matrix.CreateScale(scale, scale);
            // Right-to-left content is laid out mirrored, and counts on an ancestor to turn it round.
            var isMirrored = visual.GetSelfAndVisualAncestors().Count(ancestor => ancestor.HasMirrorTransform) % 2 == 1;
            using (
                context.PushRenderOptions(
                    new RenderOptions { BitmapInterpolationMode = BitmapInterpolationMode.HighQuality }
                )
            )
            using (
                context.PushTextOptions(
                    new TextOptions
                    {
                        TextHintingMode = TextHintingMode.None,
                        BaselinePixelAlignment = BaselinePixelAlignment.Unaligned,
                    }
                )
            )
            using (context.PushTransform(isMirrored ? new Matrix(-1, 0, 0, 1, size.Width, 0) * toPaper : toPaper))
            using (context.PushClip(new Rect(size)))
                painter.Draw(context, visual, new Rect(size));
        }
    }
}
