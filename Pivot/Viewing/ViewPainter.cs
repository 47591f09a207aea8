using System.Globalization;
using System.Threading.Channels;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Draws a view once, at rest, with Skia alone: cards, the layout's labels, and the legend.</summary>
internal sealed class ViewPainter(PivotView view, PivotDrawingOptions options) : ICardRenderer
{
    private const float LegendHeight = 36;

    private readonly PivotPalette _palette = PaletteOf(options);
    private readonly DefaultCard _card = new(
        view.Collection,
        view.Coloring,
        PaletteOf(options),
        new CardShape(view.Collection.Pictures?.AspectRatio ?? 1),
        WordsOf(options)
    );

    private bool IsTable => PivotLayout.For(view.State, view.Layouts) == PivotLayout.Table;

    private float Legend => view.Coloring.Legend.Count == 0 ? 0 : LegendHeight;

    public int CountPages(SKSize size)
    {
        if (!IsTable)
            return 1;
        var sheets = SheetsFor(size.Width);
        var rowCount = sheets[0].RowsIn(RoomIn(size).Height);
        return (int)Math.Clamp((view.InScopeCount + rowCount - 1L) / rowCount * sheets.Count, 1, int.MaxValue);
    }

    public int? LevelFor(float width) => _card.LevelFor(width);

    public CardDrawing Draw(int item, int level, Pixmap? photo) => new(_card.SizeOf(level), canvas =>
        {
            var size = _card.SizeOf(level);
            using var outline = new SKRoundRect(SKRect.Create(size), size.Width * CardShape.Rounding);
            canvas.ClipRoundRect(outline, antialias: true);
            _card.Paint(new SkiaCardSurface(canvas), item, level, photo);
        });

    public async Task DrawAsync(SKCanvas canvas, SKSize size, CancellationToken cancellation)
    {
        var viewport = new Viewport(TimeProvider.System) { IsAnimated = false };
        viewport.SetPalette(_palette);
        var room = RoomIn(size);
        var surface = new SkiaCardSurface(canvas);
        var legendRoom = SKRect.Create(16, size.Height - Legend, size.Width - 32, Legend);
        if (IsTable)
        {
            DrawTable(canvas, size, SKRect.Create(room));
            WriteLegend(surface, legendRoom);
            return;
        }

        var scale = Math.Max(float.Hypot(canvas.TotalMatrix.ScaleX, canvas.TotalMatrix.SkewY), 0.01f);
        var layout = view.Arrange(
            new LayoutSettings(room, _card.Shape, scale)
            {
                Words = WordsOf(options),
                OtherValues = options.OtherValues,
                SumOf = options.SumOf,
                MeanOf = options.MeanOf,
            },
            cancellation: cancellation
        );
        if (layout.Problem is { } problem)
            view.Warn(problem.Message);
        viewport.Show(layout, view.Coloring);

        if (
            layout.Map is { } map
            && await MapLoader.LoadAsync(map.Backdrop, viewport.Scene.MapAtRest!, cancellation).ConfigureAwait(true)
                is { } failure
        )
            view.Warn(failure.Message);
        cancellation.ThrowIfCancellationRequested();

        var arrivals = Channel.CreateUnbounded<bool>();
        var photos = view.Collection.Pictures is { } source
            ? new PhotoLoader(source, _ => arrivals.Writer.TryWrite(true))
            : null;
        var cache = new CardPictureCache(this, photos);
        using var stop = cancellation.Register(() => photos?.Want([]));
        while (cache.Work(viewport.Scene, 0, fades: false, TimeSpan.MaxValue) is var worked && !cache.IsComplete)
        {
            if (!worked)
                await arrivals.Reader.ReadAsync(cancellation).ConfigureAwait(true);
        }

        surface.Fill(SKRect.Create(size), _palette.Background);
        var renderer = new SceneRenderer();
        renderer.Draw(
            canvas,
            viewport.Scene with
            {
                Pictures = cache.Pictures,
                Selected = view.Selected.Count > 1 ? null : view.State.Selection,
                Marked = view.Selected.Count > 1 ? view.Selected : null,
            },
            0,
            drawsAtOnce: false
        );
        cache.Clear();
        if (renderer.Failure is { } fault)
            view.Warn(fault.Message);
        WriteLabels(surface, layout);
        WriteRulers(canvas, viewport.Scene);
        WriteNotes(surface, layout);
        WriteLegend(surface, legendRoom);
    }

    private static PivotPalette PaletteOf(PivotDrawingOptions options) =>
        options.IsDark ? PivotPalette.Dark : PivotPalette.Light;

    private static Vocabulary WordsOf(PivotDrawingOptions options) =>
        Vocabulary.Of(options.NoValue, options.True, options.False);

    private static void WriteRulers(SKCanvas canvas, Scene scene)
    {
        var surface = new SkiaCardSurface(canvas);
        foreach (var ruler in scene.Layout.Rulers)
        {
            RulerLabels.WriteTicks(surface, scene, ruler, 0);
            using var restore = new SKAutoCanvasRestore(canvas);
            canvas.RotateRadians(RulerLabels.Upright(ruler));
            RulerLabels.WriteTitle(surface, scene, ruler);
        }
    }

    /// <summary>The pages go across the columns, and then down the rows.</summary>
    private void DrawTable(SKCanvas canvas, SKSize size, SKRect room)
    {
        var surface = new SkiaCardSurface(canvas);
        surface.Fill(SKRect.Create(size), _palette.Surface);
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(room);
        var sheets = SheetsFor(room.Width);
        var (down, across) = Math.DivRem(options.Page, sheets.Count);
        var sheet = sheets[across];
        var rowCount = sheet.RowsIn(room.Height);
        sheet.PaintHeader(surface, room with { Bottom = sheet.HeaderHeight }, _palette);
        var rows = new TableRows(view.Order, view.Coloring, view.Selected)
        {
            Top = (double)down * rowCount * sheet.RowHeight,
        };
        sheet.PaintRows(
            surface,
            SKRect.Create(0, sheet.HeaderHeight, room.Width, rowCount * sheet.RowHeight),
            rows,
            _palette
        );
    }

    private List<TableSheet> SheetsFor(float width) =>
        new TableSheet(view.Collection, 13, WordsOf(options)).Split(width);

    private SKSize RoomIn(SKSize size) => new(size.Width, Math.Max(size.Height - Legend, 1));

    /// <summary>The groups' captions, the count of what is not shown, and the map's credit.</summary>
    private void WriteNotes(SkiaCardSurface surface, CardLayout layout)
    {
        const float Height = 22;
        using var face = new SKFont(SKTypeface.Default, 12);
        void Write(string text, SKRect room, bool isAtEnd)
        {
            var width = Math.Min(face.MeasureText(text) + 16, room.Width);
            var box = SKRect.Create(
                isAtEnd ? room.Right - width : room.Left,
                isAtEnd ? room.Bottom - Height : room.Top,
                width,
                Height
            );
            surface.Fill(box, _palette.Surface.WithAlpha(230));
            surface.Write(text, SKRect.Inflate(box, -6, 0), new CardFont(face.Size, _palette.Text));
        }

        foreach (
            var region in layout.Regions.Where(region =>
                region is { Caption: not null, Bounds: { Width: > 60, Height: > 30 } }
            )
        )
            Write(region.Caption!, SKRect.Inflate(region.Bounds, -3, -3), isAtEnd: false);
        var unplaced =
            layout.UnplacedCount > 0
                ? string.Format(CultureInfo.CurrentCulture, options.NotShown, layout.UnplacedCount)
                : null;
        var note = string.Join(" · ", new[] { unplaced, layout.Map?.Backdrop.Credit }.OfType<string>());
        if (note.Length > 0)
            Write(note, SKRect.Inflate(layout.InsideAxes, -6, -6), isAtEnd: true);
    }

    private void WriteLabels(SkiaCardSurface surface, CardLayout layout)
    {
        const float NameHeight = 34;
        const float CountHeight = 16;
        var inside = layout.InsideAxes;
        foreach (var label in layout.Labels)
        {
            var height = label.Bucket is null ? NameHeight : NameHeight + CountHeight;
            var name =
                label.Axis == PivotAxis.X
                    ? SKRect.Create(label.Start + 2, inside.Bottom + 2, label.Length - 4, NameHeight)
                    : SKRect.Create(4, label.Start + (label.Length - height) / 2, inside.Left - 8, NameHeight);
            surface.Write(label.Text, name, new CardFont(13, _palette.Text, true, SKTextAlign.Center));
            if (label.Figure is { } count)
                surface.Write(
                    count,
                    SKRect.Create(name.Left, name.Bottom, name.Width, CountHeight),
                    new CardFont(12, _palette.MutedText, Align: SKTextAlign.Center)
                );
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
            var label = entry.Condition is null
                ? options.OtherValues
                : FilterWording.DescribeBriefly(coloring.Column!, entry.Condition, WordsOf(options));
            surface.Write(
                label,
                SKRect.Create(left + 18, room.MidY - 10, pitch - 24, 20),
                new CardFont(13, _palette.Text)
            );
        }
    }
}
