using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Rendering.SceneGraph;
using Avalonia.Skia;
using Footlight.Elements;
using Footlight.Pivot;
using SkiaSharp;

namespace PivotBrowser;

/// <summary>The view itself, across the page: one for a chart or a map, and as many as a table needs.</summary>
internal sealed class ViewSheets : Sheets
{
    // Paper is read from closer than a screen, so the view is drawn larger than the page, and reduced.
    private const float Reduction = 1.4f;

    // The pixels to a unit of the view, for what is not drawn as vectors.
    private const float Sharpness = 2;

    private readonly PivotView _view;
    private readonly Size _room;
    private readonly SKSize _size;

    public ViewSheets(PivotViewer viewer, PivotView view)
        : base(viewer)
    {
        _view = view;
        PageSize = new Size(Math.Max(PageSize.Width, PageSize.Height), Math.Min(PageSize.Width, PageSize.Height));
        _room = MeasureRoom();
        _size = new SKSize((float)_room.Width * Reduction, (float)_room.Height * Reduction);
        PageCount = view.CountPages(_size);
    }

    public override int PageCount { get; }

    protected override async Task<Control> CreateBodyAsync(int page)
    {
        using var recorder = new SKPictureRecorder();
        var canvas = recorder.BeginRecording(SKRect.Create(_size.Width * Sharpness, _size.Height * Sharpness));
        canvas.Scale(Sharpness);
        await Task.Run(() => _view.DrawAsync(canvas, _size, new PivotDrawingOptions { Page = page }));
        var picture = recorder.EndRecording();
        var body = new PictureView(picture) { Width = _room.Width, Height = _room.Height };
        body.DetachedFromVisualTree += (_, _) => picture.Dispose();
        return body;
    }

    private sealed class PictureView(SKPicture picture) : Control
    {
        public override void Render(DrawingContext context) =>
            context.Custom(new Operation(picture, new Rect(Bounds.Size)));
    }

    private sealed class Operation(SKPicture picture, Rect bounds) : ICustomDrawOperation
    {
        public Rect Bounds => bounds;

        public bool HitTest(Point p) => false;

        public bool Equals(ICustomDrawOperation? other) => false;

        public void Render(ImmediateDrawingContext context)
        {
            using var lease = context.TryGetFeature<ISkiaSharpApiLeaseFeature>()?.Lease();
            var matrix = SKMatrix.CreateScale(1 / (Reduction * Sharpness), 1 / (Reduction * Sharpness));
            lease?.SkCanvas.DrawPicture(picture, in matrix);
        }

        public void Dispose() { }
    }
}
