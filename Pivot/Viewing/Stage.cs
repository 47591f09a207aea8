using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Turns arrangements and gestures into scenes. One thread owns it; its scenes and its clock are for any.</summary>
internal sealed class Stage
{
    private const double GestureSeconds = 0.35;
    private const double CoastSeconds = 0.9;

    private readonly TimeProvider _time;
    private readonly long _origin;
    private Coloring _coloring = new(0);

    public Stage(TimeProvider time)
    {
        (_time, _origin) = (time, time.GetTimestamp());
        var layout = new CardLayout(Arrangement.Empty, SKSize.Empty, new CardShape(1), 1);
        Scene = new Scene(Transition.Still(layout, _coloring), CameraMove.Still(Camera.Home), PivotPalette.Light, _coloring.PixelsOfShades(PivotPalette.Light));
    }

    public event Action? Changed;

    public Scene Scene
    {
        get => Volatile.Read(ref field);
        set
        {
            var before = field;
            if (before == value)
                return;
            Volatile.Write(ref field, value);
            if (before?.Cards != value.Cards)
                before?.Cards.Release();
            Changed?.Invoke();
        }
    }

    public bool IsAnimated { get; set; } = true;

    /// <summary>The time, in seconds.</summary>
    public double Now => _time.GetElapsedTime(_origin).TotalSeconds;

    public CardLayout Layout => Scene.Layout;

    /// <summary>Where the camera is heading, from 0 with every card in view to 1 at the closest.</summary>
    public double ZoomLevel => Math.Clamp(Math.Log(Scene.Camera.To.Zoom) / Math.Log(MostZoom), 0, 1);

    private double MostZoom => Math.Max(1.5 * ZoomToFill(Layout.Size), 2);

    /// <summary>Sends the cards to an arrangement, and returns whether any has to move.</summary>
    /// <param name="arrangement">The cards to show.</param>
    /// <param name="coloring">Their colours.</param>
    /// <param name="shape">Their shape.</param>
    /// <param name="pictures">Their pictures.</param>
    /// <param name="renumbered">If the collection has changed, as <see cref="ItemMatcher.Destinations"/>.</param>
    public bool Show(Arrangement arrangement, Coloring coloring, CardShape shape, IReadOnlyDictionary<int, CardPicture>? pictures = null, int[]? renumbered = null)
    {
        var layout = new CardLayout(arrangement, Layout.Size, shape, Scene.Scale);
        var moves = shape.AspectRatio != Layout.Shape.AspectRatio || !arrangement.HasPlacesOf(Layout.Arrangement)
            || (renumbered ?? []).Index().Any(item => item.Index != item.Item);
        var animates = IsAnimated && !layout.Size.IsEmpty && (moves || Now < Scene.Cards.End);

        // An edit that moves nothing must not interrupt a flight, nor the use of a live card.
        var cards = !moves && coloring.HasColorsOf(_coloring) ? Scene.Cards
            : animates ? TransitionPlanner.Plan(Scene.Cards, layout, coloring, renumbered, Now)
            : Transition.Still(layout, coloring);
        _coloring = coloring;
        Scene = Scene with
        {
            Cards = cards,
            Bands = layout.Columns.Count == Layout.Columns.Count ? Scene.Bands : animates ? Easing.InOut(Now, GestureSeconds) : Easing.None,
            PixelOfShade = coloring.PixelsOfShades(Scene.Palette),
            Pictures = pictures,
            Hovered = moves ? null : Scene.Hovered,
            Live = cards == Scene.Cards ? Scene.Live : null,
        };
        return moves;
    }

    /// <summary>Empties the stage at once, for another collection.</summary>
    public void Clear() => Scene = Scene with
    {
        Cards = Transition.Still(new CardLayout(Arrangement.Empty, Layout.Size, Layout.Shape, Scene.Scale), _coloring),
        Camera = CameraMove.Still(Camera.Home),
        Hovered = null,
        Selected = null,
        Live = null,
    };

    /// <summary>For another thread: a scene that it was given, or the newest if that one's cards are gone. Release its cards afterwards.</summary>
    public Scene Hold(Scene scene)
    {
        while (!scene.Cards.TryHold())
            scene = Scene;
        return scene;
    }

    public void SetPalette(PivotPalette palette) => Scene = Scene with { Palette = palette, PixelOfShade = _coloring.PixelsOfShades(palette) };

    /// <summary>Lays the cards out again at once, as a window being resized needs.</summary>
    public void Resize(SKSize size, float scale)
    {
        if (size == Layout.Size && scale == Scene.Scale)
            return;
        var layout = new CardLayout(Layout.Arrangement, size, Layout.Shape, scale);
        var keepsMoving = IsAnimated && Now < Scene.Cards.End && !size.IsEmpty;
        Scene = Scene with
        {
            Cards = keepsMoving ? TransitionPlanner.Plan(Scene.Cards, layout, _coloring, null, Now) : Transition.Still(layout, _coloring),
            Camera = CameraMove.Still(Scene.Camera.To.Within(layout)),
            Scale = scale,
            Live = null,
        };
    }

    /// <summary>The item whose card is under a point at this moment.</summary>
    public SeenCard? HitTest(SKPoint point)
    {
        var pixel = new SKPoint(point.X * Scene.Scale, point.Y * Scene.Scale);
        return Scene.CardsIn(SKRect.Create(pixel, SKSize.Empty), Now, Scene.Scale) is [.., { Item: >= 0 } front] ? front : null;
    }

    /// <summary>The index of the graph's column under a point, or -1.</summary>
    public int ColumnAt(SKPoint point) => Layout.Columns.ToList().FindIndex(column => Scene.Camera.At(Now).ToView(column).Contains(point));

    /// <summary>Zooms about a point. Notches of a wheel add up, since each starts from where the last was heading.</summary>
    public void ZoomBy(double factor, SKPoint about, bool atOnce = false)
    {
        var target = Scene.Camera.At(Now).ZoomedAbout(about, Math.Clamp(Scene.Camera.To.Zoom * factor, 1, MostZoom));
        MoveCamera(target.Within(Layout), atOnce ? Easing.None : Easing.Out(Now, GestureSeconds));
    }

    public void ZoomToLevel(double level, SKPoint about) => ZoomBy(Math.Pow(MostZoom, level) / Scene.Camera.To.Zoom, about);

    public void Drag(SKPoint by) => MoveCamera(Scene.Camera.At(Now).Dragged(by).Within(Layout), Easing.None);

    /// <summary>Coasts on from a drag that ended at a speed, in units a second.</summary>
    public void Fling(SKPoint velocity)
    {
        var easing = Easing.Out(Now, CoastSeconds);
        var seconds = (float)(CoastSeconds / easing.Linear);
        if (IsAnimated)
            MoveCamera(Scene.Camera.At(Now).Dragged(new SKPoint(velocity.X * seconds, velocity.Y * seconds)).Within(Layout), easing);
    }

    public void GoHome() => Fly(Camera.Home);

    /// <summary>Brings a card, large, to the middle of the part of the view that is not covered.</summary>
    public void FlyTo(int card, SKRect uncovered, bool atOnce = false)
    {
        var (cell, zoom) = (Layout.CellOf(card), Math.Max(0.72 * ZoomToFill(uncovered.Size), 1));
        var target = new Camera(cell.MidX - uncovered.MidX / zoom, cell.MidY - uncovered.MidY / zoom, zoom);
        if (atOnce)
            MoveCamera(target, Easing.None);
        else
            Fly(target);
    }

    private double ZoomToFill(SKSize room) => Layout.CellWidth > 0 ? Math.Min(room.Width / Layout.CellWidth, room.Height / Layout.CellHeight) : 1;

    private void Fly(Camera target)
    {
        if (target == Scene.Camera.To && IsAnimated)
            return;
        var now = Now;
        var seconds = Math.Min(0.45 + 0.09 * Math.Abs(Math.Log2(target.Zoom / Scene.Camera.At(now).Zoom)), 1.2);
        MoveCamera(target, now < Scene.Camera.Easing.End ? Easing.Out(now, seconds) : Easing.InOut(now, seconds));
    }

    private void MoveCamera(Camera target, Easing easing)
    {
        var from = Scene.Camera.At(Now);
        if (from != target || Scene.Camera.To != target)
            Scene = Scene with { Camera = IsAnimated ? new CameraMove(from, target, easing) : CameraMove.Still(target), Live = null };
    }
}
