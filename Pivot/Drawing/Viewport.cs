using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>How a layout follows the one on show.</summary>
internal enum LayoutChange
{
    /// <summary>The same source's cards go to other places.</summary>
    Rearrange,

    /// <summary>The same cards are in another room.</summary>
    Resize,

    /// <summary>They are another source's, and the view is cleared first.</summary>
    Replace,
}

/// <summary>
/// Turns layouts and gestures into scenes. One thread owns it; its scenes, its clock and <see cref="PlanAhead"/> are
/// for any.
/// </summary>
internal sealed class Viewport
{
    private const double GestureSeconds = 0.35;
    private const double CoastSeconds = 0.9;

    // Past this, single precision cannot place a card to a pixel.
    private const double DeepestZoom = 1e5;

    private readonly TimeProvider _time;
    private readonly long _origin;

    // Keeps the cells of the layout on show from being recycled while another thread compares them.
    private readonly Lock _cellsGate = new();
    private Coloring _coloring = new(0);
    private Plan? _plan;

    public Viewport(TimeProvider time)
    {
        _time = time;
        _origin = time.GetTimestamp();
        var layout = CardLayout.Empty(LayoutSettings.None);
        Scene = new Scene(
            layout,
            Transition.Still(layout, _coloring),
            CameraMove.Still(Camera.Home),
            PivotPalette.Light,
            _coloring.PixelsOfShades(PivotPalette.Light)
        );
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
            lock (_cellsGate)
            {
                Volatile.Write(ref field, value);
                if (before?.Layout != value.Layout)
                    before?.Layout.Cells.Recycle();
            }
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

    private double MostZoom =>
        Math.Clamp(Layout.ZoomFor(1.5 * GrowthToFill(Layout.Size, Layout.Cells.Narrowest)), 2, DeepestZoom);

    /// <summary>
    /// Sends the cards to a layout, and returns whether any has to move. It recycles the last layout's cells.
    /// </summary>
    /// <param name="layout">Where they are to go.</param>
    /// <param name="coloring">Their colours.</param>
    /// <param name="pictures">Their pictures.</param>
    /// <param name="renumbered">
    /// If the collection has changed, each earlier item's index now, or a negative one if it is gone.
    /// </param>
    public bool Show(
        CardLayout layout,
        Coloring coloring,
        IReadOnlyDictionary<int, CardPicture>? pictures = null,
        int[]? renumbered = null
    )
    {
        var moves = Moves(layout, renumbered);
        var animates =
            IsAnimated && Layout.Settings.HasRoom && layout.Settings.HasRoom && (moves || Now < Scene.Cards.End);

        // An edit that moves nothing must not interrupt a flight, nor the use of a live card.
        var cards =
            !moves && coloring.HasColorsOf(_coloring) ? Scene.Cards : Send(layout, coloring, renumbered, animates);
        var hasNewBackdrop =
            layout.Regions.Length != Layout.Regions.Length
            || (layout.Backdrop is not null && Layout.Backdrop is null)
            || (layout.Map is not null && layout.Map != Layout.Map)
            || layout.Rulers.Length != Layout.Rulers.Length;
        var fade = animates ? Easing.InOut(Now, GestureSeconds) : Easing.None;
        _coloring = coloring;
        Scene = Scene with
        {
            Layout = layout,
            Cards = cards,
            Coloring = coloring,
            TileFade = cards == Scene.Cards ? Scene.TileFade : TileFadeOf(cards),
            BackdropFade = hasNewBackdrop ? fade : Scene.BackdropFade,
            PixelOfShade = coloring.PixelsOfShades(Scene.Palette),
            Pictures = pictures,
            Hovered = moves ? null : Scene.Hovered,
            Live = cards == Scene.Cards ? Scene.Live : null,
        };
        return moves;
    }

    /// <summary>
    /// Plans the flight to a layout that is about to be shown, which for a million cards takes too long for the owner's
    /// thread. The plan is used if nothing else is shown first.
    /// </summary>
    /// <param name="layout">As for <see cref="Show"/>.</param>
    /// <param name="coloring">As for <see cref="Show"/>.</param>
    /// <param name="renumbered">As for <see cref="Show"/>.</param>
    /// <param name="change">How it will be shown.</param>
    public void PlanAhead(CardLayout layout, Coloring coloring, int[]? renumbered, LayoutChange change)
    {
        var scene = Hold(Scene);
        try
        {
            var now = Now;
            var isMoving = now < scene.Cards.End;
            var flies = change switch
            {
                LayoutChange.Resize => isMoving,
                LayoutChange.Rearrange => Moves(layout, renumbered) || (isMoving && !coloring.HasColorsOf(_coloring)),
                _ => true,
            };
            if (!flies || !IsAnimated || !layout.Settings.HasRoom)
                return;
            var from = change == LayoutChange.Replace ? null : scene.Cards;
            var cards = TransitionPlanner.Plan(
                from ?? Transition.Still(CardLayout.Empty(layout.Settings), coloring),
                layout,
                coloring,
                renumbered,
                now
            );
            var plan = new Plan(from, layout, cards, from is not null && isMoving ? null : now);
            Interlocked.Exchange(ref _plan, plan)?.Cards.Release();
        }
        finally
        {
            scene.Cards.Release();
        }
    }

    /// <summary>Shows the same cards in another room at once, as a window being resized needs.</summary>
    public void Resize(CardLayout layout)
    {
        var keepsMoving = IsAnimated && Now < Scene.Cards.End && layout.Settings.HasRoom;
        var cards = Send(layout, _coloring, null, keepsMoving);
        Scene = Scene with
        {
            Layout = layout,
            Cards = cards,
            TileFade = TileFadeOf(cards),
            Camera = CameraMove.Still(Scene.Camera.To.CarriedOver(Layout, layout).Within(layout)),
            Live = null,
        };
    }

    /// <summary>Empties the view at once, for another collection.</summary>
    public void Clear()
    {
        var empty = CardLayout.Empty(Layout.Settings);
        Scene = Scene with
        {
            Layout = empty,
            Cards = Transition.Still(empty, _coloring),
            Camera = CameraMove.Still(Camera.Home),
            Hovered = null,
            Selected = null,
            Marked = null,
            Live = null,
        };
    }

    /// <summary>
    /// For another thread: a scene that it was given, or the newest if that one's cards are gone. Release its cards
    /// afterwards.
    /// </summary>
    public Scene Hold(Scene scene)
    {
        while (!scene.Cards.TryHold())
            scene = Scene;
        return scene;
    }

    public void SetPalette(PivotPalette palette) =>
        Scene = Scene with { Palette = palette, PixelOfShade = _coloring.PixelsOfShades(palette) };

    /// <summary>The item whose card is under a point at this moment.</summary>
    public SeenCard? HitTest(SKPoint point) => CardPicker.At(Scene, Now, point);

    /// <summary>The bucket whose region is under a point.</summary>
    public PivotBucket? BucketAt(SKPoint point)
    {
        var camera = Scene.Camera.At(Now);
        return Array
            .FindLast(Layout.Regions, region =>
                region.Bucket is not null && camera.ToView(region.Bounds).Contains(point)
            )
            ?.Bucket;
    }

    /// <summary>
    /// Zooms about a point. Notches of a wheel add up, since each starts from where the last was heading.
    /// </summary>
    public void ZoomBy(double factor, SKPoint about, bool atOnce = false)
    {
        var target = Scene.Camera.At(Now).ZoomedAbout(about, Math.Clamp(Scene.Camera.To.Zoom * factor, 1, MostZoom));
        MoveCamera(target.Within(Layout), atOnce ? Easing.None : Easing.Out(Now, GestureSeconds));
    }

    public void ZoomToLevel(double level, SKPoint about) =>
        ZoomBy(Math.Pow(MostZoom, level) / Scene.Camera.To.Zoom, about);

    public void Drag(SKPoint by) => MoveCamera(Scene.Camera.At(Now).Dragged(by).Within(Layout), Easing.None);

    /// <summary>Coasts on from a drag that ended at a speed, in units a second.</summary>
    public void Fling(SKPoint velocity)
    {
        var easing = Easing.Out(Now, CoastSeconds);
        var seconds = (float)(CoastSeconds / easing.Linear);
        if (IsAnimated)
            MoveCamera(
                Scene.Camera.At(Now).Dragged(new SKPoint(velocity.X * seconds, velocity.Y * seconds)).Within(Layout),
                easing
            );
    }

    public void GoHome() => Fly(Camera.Home);

    /// <summary>
    /// Moves the camera no further than keeps it over the cards, which may have shrunk away from under it.
    /// </summary>
    public void StayOverCards()
    {
        var camera = Scene.Camera.To;
        var middle = new SKPoint(Layout.Size.Width / 2, Layout.Size.Height / 2);
        Fly(camera.ZoomedAbout(middle, Math.Min(camera.Zoom, MostZoom)).Within(Layout));
    }

    /// <summary>Brings a card, large, to the middle of the part of the view that is not covered.</summary>
    public void FlyTo(int card, SKRect uncovered, bool atOnce = false)
    {
        var cell = Layout.CellOf(card);
        if (!float.IsFinite(cell.MidX + cell.MidY))
            return;
        var zoom = Math.Clamp(Layout.ZoomFor(0.72 * GrowthToFill(uncovered.Size, cell.Width)), 1, DeepestZoom);
        var target = new Camera(cell.MidX - uncovered.MidX / zoom, cell.MidY - uncovered.MidY / zoom, zoom);
        if (atOnce)
            MoveCamera(target, Easing.None);
        else
            Fly(target);
    }

    /// <summary>Pans to a card that is out of sight, without zooming.</summary>
    public void Reveal(int card, SKRect uncovered)
    {
        var camera = Scene.Camera.To;
        var seen = camera.ToView(Layout.CellOf(card));
        if (float.IsFinite(seen.MidX + seen.MidY) && !uncovered.Contains(seen.MidX, seen.MidY))
            Fly(camera.Dragged(new SKPoint(uncovered.MidX - seen.MidX, uncovered.MidY - seen.MidY)).Within(Layout));
    }

    private static Easing TileFadeOf(Transition cards) =>
        cards.End <= Easing.None.End ? Easing.None : Easing.InOut(cards.End - GestureSeconds, GestureSeconds * 0.99);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool MovesAny(int[]? renumbered)
    {
        for (var item = 0; item < renumbered?.Length; item++)
        {
            if (renumbered[item] != item)
                return true;
        }
        return false;
    }

    private bool Moves(CardLayout layout, int[]? renumbered)
    {
        lock (_cellsGate)
            return layout.Shape != Layout.Shape || !layout.Cells.HasPlacesOf(Layout.Cells) || MovesAny(renumbered);
    }

    private Transition Send(CardLayout layout, Coloring coloring, int[]? renumbered, bool animates)
    {
        var plan = Interlocked.Exchange(ref _plan, null);
        var startsHere = plan?.From is null ? Scene.Cards.IsEmpty : plan.From == Scene.Cards;
        if (animates && plan?.Layout == layout && startsHere)
        {
            if (plan.AtRestSince is { } planned)
                plan.Cards.Postpone(Now - planned);
            return plan.Cards;
        }
        plan?.Cards.Release();
        return animates
            ? TransitionPlanner.Plan(Scene.Cards, layout, coloring, renumbered, Now)
            : Transition.Still(layout, coloring);
    }

    private double GrowthToFill(SKSize room, float cellWidth) =>
        cellWidth > 0 ? Math.Min(room.Width, room.Height / Layout.Shape.CellRatio) / cellWidth : 1;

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
            Scene = Scene with
            {
                Camera = IsAnimated ? new CameraMove(from, target, easing) : CameraMove.Still(target),
                Live = null,
            };
    }

    /// <summary>
    /// From some cards, or from none. If they were at rest when it was made, it can start whenever it is shown.
    /// </summary>
    private sealed record Plan(Transition? From, CardLayout Layout, Transition Cards, double? AtRestSince);
}
