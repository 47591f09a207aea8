using Avalonia;
using Avalonia.Media;
using Avalonia.Skia;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>What the viewer has chosen for subtitles, as any thread may read it.</summary>
/// <param name="Style">With its font filled in.</param>
/// <param name="Scale">Of the text's usual size.</param>
/// <param name="Floor">The top of the transport controls, which subtitles at the foot keep above.</param>
internal sealed record SubtitleLook(SubtitleStyle Style, double Scale, double Floor);

/// <summary>All that decides how one screenful of subtitles is laid out, but for the cues.</summary>
/// <param name="Look">The viewer's choices.</param>
/// <param name="Picture">Where the whole frame lies.</param>
/// <param name="Visible">The part of that which is not cropped.</param>
/// <param name="VideoSize">The frame's stored pixels, upright.</param>
/// <param name="Zoom">The screen's pixels to one unit.</param>
internal sealed record SubtitleStage(SubtitleLook Look, Rect Picture, Rect Visible, PixelSize VideoSize, double Zoom);

/// <summary>One screenful of subtitles, ready to be drawn with each frame that it shows on.</summary>
internal interface ISubtitleLayer : IDisposable
{
    void Draw(ImmediateDrawingContext context);
}

/// <summary>Draws subtitles from any thread, and keeps what it has laid out while they stay the same.</summary>
internal sealed class SubtitlePainter
{
    // A magnifier draws at a size of its own.
    private const int MaxLayers = 2;

    private readonly List<(SubtitleScreen Screen, SubtitleStage Stage, ISubtitleLayer Layer)> _kept = [];

    public static double ZoomOf(ImmediateDrawingContext context)
    {
        if (context.TryGetFeature<ISkiaSharpApiLeaseFeature>() is not { } skia)
            return 1;
        using var lease = skia.Lease();
        var matrix = lease.SkCanvas.TotalMatrix;
        return Math.Round(new Vector(matrix.SkewX, matrix.ScaleY).Length, 4);
    }

    public void Draw(ImmediateDrawingContext context, SubtitleScreen screen, SubtitleStage stage)
    {
        if (stage is not { Visible: { Width: >= 1, Height: >= 1 }, Zoom: > 0 })
            return;
        lock (_kept)
        {
            var layer = _kept.Find(kept => kept.Stage == stage && kept.Screen.LooksLike(screen)).Layer;
            if (layer is null)
            {
                layer = LayOut(screen, stage);
                if (_kept.Count == MaxLayers)
                {
                    _kept[0].Layer.Dispose();
                    _kept.RemoveAt(0);
                }
                _kept.Add((screen, stage, layer));
            }
            using (context.PushClip(stage.Visible))
                layer.Draw(context);
        }
    }

    public void ReleaseMemory()
    {
        lock (_kept)
        {
            _kept.ForEach(kept => kept.Layer.Dispose());
            _kept.Clear();
        }
    }

    private static ISubtitleLayer LayOut(SubtitleScreen screen, SubtitleStage stage)
    {
        if (screen.Renderer is not null)
            return ImageLayer.OfAss(screen, stage);
        return screen.Cues[^1].Picture is { } picture ? ImageLayer.Of(picture, stage) : new TextLayer(screen, stage);
    }
}
