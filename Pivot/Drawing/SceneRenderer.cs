using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Draws scenes on a canvas. Skia takes most of a microsecond for a card, so the cards go into a frame of our own, in
/// bands across the cores, and Skia gets one image. Any thread may call it.
/// </summary>
internal sealed class SceneRenderer
{
    private const int PixelsWorthABand = 100_000;
    private const double MostPixels = 1 << 26;

    private readonly Lock _gate = new();
    private readonly BandPainter[] _painters =
    [
        .. Enumerable.Range(0, Math.Min(Environment.ProcessorCount, 4)).Select(_ => new BandPainter()),
    ];
    private readonly MapPainter _map = new();
    private uint[] _pixels = [];

    /// <summary>What a map's backdrop last threw, if one has.</summary>
    public PivotException? Failure => _map.Failure;

    /// <param name="canvas">The canvas, under any transform. Only what its clip shows is painted.</param>
    /// <param name="scene">The scene.</param>
    /// <param name="time">The moment to show.</param>
    /// <param name="drawsAtOnce">
    /// Whether the canvas has done with an image when the call that draws it returns, as a surface has and a document
    /// has not.
    /// </param>
    /// <param name="opacity">From 0 to 1.</param>
    public void Draw(SKCanvas canvas, Scene scene, double time, bool drawsAtOnce, double opacity = 1)
    {
        var matrix = canvas.TotalMatrix;
        var bounds = SKRect.Create(scene.Layout.Size);
        var shown = SKRect.Intersect(canvas.LocalClipBounds, bounds);
        var scale = (float)
            Math.Min(double.Hypot(matrix.ScaleX, matrix.SkewY), Math.Sqrt(MostPixels / (shown.Width * shown.Height)));
        if (shown.Width * scale < 0.5 || shown.Height * scale < 0.5 || !float.IsFinite(scale))
            return;

        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(bounds);
        using var fade = opacity < 1 ? new SKPaint { ColorF = new SKColorF(0, 0, 0, (float)opacity) } : null;
        if (fade is not null)
            canvas.SaveLayer(fade);
        canvas.Scale(1 / scale);
        var window = SKRectI.Ceiling(SKMatrix.CreateScale(scale, scale).MapRect(shown), outwards: true);
        lock (_gate)
        {
            var painters = _painters[
                ..Math.Clamp(window.Width * window.Height / PixelsWorthABand, 1, _painters.Length)
            ];
            // The pictures are sharp only at the scale that they were made for: not under a magnifier, nor in a
            // document.
            var defer = !drawsAtOnce || Math.Abs(scale / scene.Scale - 1) > 0.01;
            Present(
                canvas,
                Paint(painters, scene, time, scale, window, defer),
                window.Location,
                scene.Palette.Background.Alpha == 255,
                drawsAtOnce
            );
            DrawDeferred(canvas, painters);
        }
        if (scene.Hovered != scene.Selected)
            Outline(canvas, scene, scene.Hovered, time, scale, 1.5f, scene.Palette.MutedText);
        Outline(canvas, scene, scene.Selected, time, scale, 3, scene.Palette.Accent);
    }

    private static void DrawDeferred(SKCanvas canvas, BandPainter[] painters)
    {
        var cards = painters.SelectMany(painter => painter.Deferred).Distinct().ToLookup(card => card.IsDimmed);
        if (cards.Contains(true))
        {
            using var dim = new SKPaint { ColorF = new SKColorF(0, 0, 0, BandPainter.Dimmed) };
            canvas.SaveLayer(dim);
            foreach (var card in cards[true])
                card.Drawing.Draw(canvas, card.Pixels);
            canvas.Restore();
        }
        foreach (var card in cards[false])
            card.Drawing.Draw(canvas, card.Pixels);
    }

    private static List<SKRectI> GridLines(Scene scene, double time, float scale)
    {
        var inside = SKRectI.Round(SKMatrix.CreateScale(scale, scale).MapRect(scene.Layout.InsideAxes));
        var thickness = Math.Max((int)scale, 1);
        var lines = new List<SKRectI>();
        foreach (var ruler in scene.Layout.Rulers)
        {
            foreach (var at in scene.TicksOf(ruler, time).Select(tick => (int)(tick.Place * scale)))
                lines.Add(
                    ruler.Axis == PivotAxis.X
                        ? inside with
                        {
                            Left = at,
                            Right = at + thickness,
                        }
                        : inside with
                        {
                            Top = at,
                            Bottom = at + thickness,
                        }
                );
        }
        return lines;
    }

    private Pixmap Paint(BandPainter[] painters, Scene scene, double time, float scale, SKRectI window, bool defer)
    {
        if (_pixels.Length < window.Width * window.Height)
            _pixels = GC.AllocateUninitializedArray<uint>(window.Width * window.Height);
        var frame = new Pixmap(window.Width, window.Height, _pixels);
        var map = _map.Paint(scene, time, scale, window);
        var gridLines = GridLines(scene, time, scale);
        int Edge(int band) => window.Top + window.Height * band / painters.Length;
        Parallel.For(0, painters.Length, band =>
        {
            painters[band]
                .Blitter.Begin(
                    frame,
                    window.Location,
                    new SKRectI(window.Left, Edge(band), window.Right, Edge(band + 1))
                );
            painters[band].PaintBackground(scene, time, scale, map, gridLines);
            if (scene.Layout.Backdrop is { } backdrop)
                frame.PaintRows(Edge(band) - window.Top, Edge(band + 1) - Edge(band), canvas =>
                {
                    canvas.Translate(-window.Left, -Edge(band));
                    DrawBackdrop(canvas, backdrop, scene, time, scale);
                });
            painters[band].PaintCards(scene, time, scale, defer);
        });
        return frame;
    }

    private static void DrawBackdrop(SKCanvas canvas, SKPicture backdrop, Scene scene, double time, float scale)
    {
        var camera = scene.Camera.At(time);
        canvas.Scale((float)(scale * camera.Zoom));
        canvas.Translate((float)-camera.X, (float)-camera.Y);
        var opacity = (float)scene.BackdropFade.ProgressAt(time);
        using var fade = opacity < 1 ? new SKPaint { ColorF = new SKColorF(0, 0, 0, opacity) } : null;
        canvas.DrawPicture(backdrop, fade);
    }

    private static unsafe void Present(SKCanvas canvas, Pixmap frame, SKPointI at, bool isOpaque, bool drawsAtOnce)
    {
        fixed (uint* pixels = frame.Pixels)
        {
            var info = frame.Info.WithAlphaType(isOpaque ? SKAlphaType.Opaque : SKAlphaType.Premul);
            using var image = drawsAtOnce
                ? SKImage.FromPixels(info, (nint)pixels)
                : SKImage.FromPixelCopy(info, (nint)pixels);
            using var paint = new SKPaint { BlendMode = isOpaque ? SKBlendMode.Src : SKBlendMode.SrcOver };
            canvas.DrawImage(image, at.X, at.Y, SKSamplingOptions.Default, paint);
        }
    }

    private static void Outline(
        SKCanvas canvas,
        Scene scene,
        int? item,
        double time,
        float scale,
        float thickness,
        SKColor color
    )
    {
        if (item is not { } outlined)
            return;
        using var paint = new SKPaint
        {
            Color = color,
            IsStroke = true,
            StrokeWidth = thickness * scale,
            IsAntialias = true,
        };
        var camera = scene.Camera.At(time);
        var tiles = Array.FindAll(time >= scene.TileFade.End ? scene.Layout.Tiles : [], tile => tile.Item == outlined);
        foreach (var tile in tiles)
            canvas.DrawRect(SKMatrix.CreateScale(scale, scale).MapRect(camera.ToView(tile.Bounds)), paint);
        foreach (var card in tiles.Length > 0 ? [] : scene.CardsOf(outlined, time, scale))
        {
            var clearance = paint.StrokeWidth / 2 + Math.Min(card.Width * 0.01f, 3 * scale);
            var radius = card.Width * CardShape.Rounding + clearance;
            canvas.DrawRoundRect(SKRect.Inflate(card, clearance, clearance), radius, radius, paint);
        }
    }
}
