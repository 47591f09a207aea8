using Avalonia;
using Avalonia.Input;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Turns pointer, touch and keys on the cards into moves of the camera and changes of selection.</summary>
internal sealed class StageGestures
{
    private const double DragThreshold = 5;
    private const double NotchFactor = 1.35;
    private const double VelocityWindow = 0.1;

    // In the graph, cards narrower than this are clicked as a column.
    private const int NarrowestPicked = 8;

    private readonly StageView _view;
    private readonly Stage _stage;
    private readonly PivotViewer _viewer;
    private readonly Queue<(double Time, Point Position)> _trail = [];
    private IPointer? _pointer;
    private Point _last;
    private int _clicks;
    private double _pinchScale = 1;

    public StageGestures(StageView view, PivotViewer viewer)
    {
        (_view, _stage, _viewer) = (view, view.Stage, viewer);
        view.GestureRecognizers.Add(new PinchGestureRecognizer());
        view.PointerPressed += OnPressed;
        view.PointerMoved += OnMoved;
        view.PointerReleased += OnReleased;
        view.PointerCaptureLost += (_, _) => LetGo();
        view.PointerExited += (_, _) => Hover(null);
        view.PointerWheelChanged += (_, e) => Zoom(Math.Pow(NotchFactor, e.Delta.Y), e, atOnce: false);
        view.PointerTouchPadGestureMagnify += (_, e) => Zoom(1 + e.Delta.X, e, atOnce: true);
        view.Pinch += OnPinch;
        view.PinchEnded += (_, _) => _pinchScale = 1;
        view.KeyDown += (_, e) => e.Handled = e.Source == view && e.KeyModifiers is KeyModifiers.None or KeyModifiers.Shift && OnKey(e.Key);
    }

    private ViewerSession Session => _viewer.Session;

    private SKPoint Middle => new(_view.Uncovered.MidX, _view.Uncovered.MidY);

    private void Zoom(double factor, PointerEventArgs e, bool atOnce)
    {
        _stage.ZoomBy(factor, e.GetPosition(_view).ToSKPoint(), atOnce);
        e.Handled = true;
    }

    private void OnPinch(object? sender, PinchEventArgs e)
    {
        LetGo();
        _stage.ZoomBy(e.Scale / _pinchScale, e.ScaleOrigin.ToSKPoint(), atOnce: true);
        (_pinchScale, e.Handled) = (e.Scale, true);
    }

    private void OnPressed(object? sender, PointerPressedEventArgs e)
    {
        if (!e.GetCurrentPoint(_view).Properties.IsLeftButtonPressed || _pointer is not null)
            return;
        _view.Focus(NavigationMethod.Pointer);
        e.Pointer.Capture(_view);
        (_pointer, _last, _clicks) = (e.Pointer, e.GetPosition(_view), e.ClickCount);
        _trail.Clear();
    }

    private void OnMoved(object? sender, PointerEventArgs e)
    {
        var position = e.GetPosition(_view);
        if (e.Pointer != _pointer)
        {
            Hover(_stage.Now < _stage.Scene.End ? null : _stage.HitTest(position.ToSKPoint())?.Item);
            return;
        }
        if (!_view.IsHeld && Point.Distance(position, _last) < DragThreshold)
            return;
        _view.IsHeld = true;
        _stage.Drag((position - _last).ToSKPoint());
        _last = position;
        _trail.Enqueue((_stage.Now, position));
        ForgetOldTrail();
    }

    private void OnReleased(object? sender, PointerReleasedEventArgs e)
    {
        if (e.Pointer != _pointer)
            return;
        var wasDrag = _view.IsHeld;
        LetGo();
        ForgetOldTrail();
        if (!wasDrag)
            Click(_last.ToSKPoint());
        else if (_trail.Count > 1 && _trail.Peek() is var (time, start) && _stage.Now - time > 0.01)
            _stage.Fling(((_last - start) / (_stage.Now - time)).ToSKPoint());
    }

    private void LetGo() => (_pointer, _view.IsHeld) = (null, false);

    private void ForgetOldTrail()
    {
        while (_trail.TryPeek(out var oldest) && oldest.Time < _stage.Now - VelocityWindow)
            _trail.Dequeue();
    }

    private void Hover(int? item) => _stage.Scene = _stage.Scene with { Hovered = item };

    private void Click(SKPoint point)
    {
        var (card, column) = (_stage.HitTest(point), _stage.ColumnAt(point));
        var buckets = _stage.Layout.Arrangement.Buckets;
        // The first click set the cards moving, so the second counts for the same item wherever it lands.
        if (_clicks == 2 && Session.Selection is { } selected)
            _viewer.Activate(selected);
        else if (_clicks > 1)
            return;
        else if (card is { } hit && (column < 0 || hit.Pixels.Width >= NarrowestPicked * _stage.Scene.Scale))
            Pick(hit.Item, column < 0 ? 0 : buckets![column].Start);
        else if (Session.Selection is not null)
            Session.Select((int?)null);
        else if (column >= 0)
            Session.DrillInto(buckets![column]);
    }

    private void Pick(int item, int searchFrom)
    {
        var cards = _stage.Layout.Arrangement.Cards;
        // A card that is flying out is not in the layout.
        if ((Array.IndexOf(cards, item, searchFrom) is >= 0 and var own ? own : Array.IndexOf(cards, item)) is >= 0 and var card)
            _view.SelectCard(card);
    }

    private bool OnKey(Key key)
    {
        var (card, count) = (_view.SelectedCard(), _stage.Layout.Arrangement.Cards.Length);
        int? Toward(int right, int down) => card is { } from ? _stage.Layout.Neighbour(from, right, down) : FirstInView();
        int? target = key switch
        {
            _ when count == 0 => null,
            Key.Left => Toward(-1, 0),
            Key.Right => Toward(1, 0),
            Key.Up => Toward(0, -1),
            Key.Down => Toward(0, 1),
            Key.Home => 0,
            Key.End => count - 1,
            Key.Enter or Key.Space when card is null => FirstInView(),
            _ => null,
        };
        if (target is { } next)
            _view.SelectCard(next);
        else if (key == Key.Enter && Session.Selection is { } selected)
            _viewer.Activate(selected);
        else if (key is Key.Add or Key.OemPlus or Key.Subtract or Key.OemMinus)
            _stage.ZoomBy(key is Key.Add or Key.OemPlus ? 2 : 0.5, Middle);
        else
            return false;
        return true;
    }

    /// <summary>The first card; or, zoomed in, the one in the middle of the view.</summary>
    private int FirstInView() =>
        _stage.Scene.Camera.To.Zoom > 1 && _stage.HitTest(Middle) is { } hit ? Math.Max(Array.IndexOf(_stage.Layout.Arrangement.Cards, hit.Item), 0) : 0;
}
