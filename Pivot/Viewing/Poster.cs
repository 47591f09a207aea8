using System.Globalization;
using System.Threading.Channels;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Draws a view once, at rest, with Skia alone: cards, the graph's labels, and the legend.</summary>
internal sealed class Poster(PivotView view, PivotDrawingOptions options) : ICardArtist
{
    private const float LegendHeight = 36;

    private readonly PivotPalette _palette = PaletteOf(options);
    private readonly DefaultCard _card = new(view.Collection, view.Coloring, PaletteOf(options), new CardShape(view.Collection.Pictures?.AspectRatio ?? 1));

    public int? LevelFor(float width) => _card.LevelFor(width);

    public CardDrawing Draw(int item, int level, Pixmap? photo) => new(_card.SizeOf(level), canvas =>
    {
        var size = _card.SizeOf(level);
        using var outline = new SKRoundRect(SKRect.Create(size), size.Width * DefaultCard.Rounding);
        canvas.ClipRoundRect(outline, antialias: true);
        _card.Paint(new SkiaCardSurface(canvas), item, level, photo);
    });

    public async Task DrawAsync(SKCanvas canvas, SKSize size, CancellationToken cancellation)
    {
        var legend = view.Coloring.Legend.Count == 0 ? 0 : LegendHeight;
        var stage = new Stage(TimeProvider.System) { IsAnimated = false };
        stage.SetPalette(_palette);
        stage.Resize(new SKSize(size.Width, Math.Max(size.Height - legend, 1)), Math.Max(float.Hypot(canvas.TotalMatrix.ScaleX, canvas.TotalMatrix.SkewY), 0.01f));
        stage.Show(view.Arrangement, view.Coloring, _card.Shape);

        var arrivals = Channel.CreateUnbounded<bool>();
        var photos = view.Collection.Pictures is { } source ? new PhotoLoader(source, _ => arrivals.Writer.TryWrite(true)) : null;
        var cache = new CardPictureCache(this, photos);
        using var stop = cancellation.Register(() => photos?.Want([]));
        while (cache.Work(stage.Scene, 0, fades: false, TimeSpan.MaxValue) is var worked && !cache.IsComplete)
        {
            if (!worked)
                await arrivals.Reader.ReadAsync(cancellation).ConfigureAwait(true);
        }

        var surface = new SkiaCardSurface(canvas);
        surface.Fill(SKRect.Create(size), _palette.Background);
        new SceneRenderer().Draw(canvas, stage.Scene with { Pictures = cache.Pictures, Selected = view.State.Selection }, 0, drawsAtOnce: false);
        cache.Clear();
        WriteAxis(surface, stage.Layout);
        WriteLegend(surface, SKRect.Create(16, size.Height - legend, size.Width - 32, legend));
    }

    private static PivotPalette PaletteOf(PivotDrawingOptions options) => options.IsDark ? PivotPalette.Dark : PivotPalette.Light;

    private void WriteAxis(SkiaCardSurface surface, CardLayout layout)
    {
        foreach (var (bucket, column) in (view.Arrangement.Buckets ?? []).Zip(layout.Columns))
        {
            var label = SKRect.Create(column.Left + 2, column.Bottom + 2, column.Width - 4, 34);
            surface.Write(bucket.Label(view.SortColumn!, options.NoValue), label, new CardFont(13, _palette.Text, true, SKTextAlign.Center));
            surface.Write(bucket.Count.ToString("N0", CultureInfo.CurrentCulture), label with { Top = label.Bottom, Bottom = label.Bottom + 16 }, new CardFont(12, _palette.MutedText, Align: SKTextAlign.Center));
        }
    }

    private void WriteLegend(SkiaCardSurface surface, SKRect room)
    {
        var coloring = view.Coloring;
        foreach (var (index, entry) in coloring.Legend.Index())
        {
            var pitch = Math.Min(room.Width / coloring.Legend.Count, 160);
            var left = room.Left + index * pitch;
            surface.Fill(SKRect.Create(left, room.MidY - 6, 12, 12), coloring.ColorOf(entry.Color, _palette));
            var label = entry.Condition is null ? options.OtherValues : FilterWording.Describe(coloring.Column!, entry.Condition, options.NoValue);
            surface.Write(label, SKRect.Create(left + 18, room.MidY - 10, pitch - 24, 20), new CardFont(13, _palette.Text));
        }
    }
}
