using Avalonia;
using Avalonia.Input;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Turns pointer and touch on the cards into moves of the camera and changes of selection.</summary>
internal sealed class CardGestures
{
    private const double DragThreshold = 5;
    private const double NotchFactor = 1.35;
    private const double VelocityWindow = 0.1;

    // In a bucket's region, cards narrower than this are clicked as the bucket.
    private const int NarrowestPicked = 8;

    private readonly CardsView _view;
    private readonly Viewport _viewport;
    private readonly PivotSession _session;
    private readonly ICardsHost _host;
    private readonly Queue<(double Time, Point Position)> _trail = [];
    private IPointer? _pointer;
    private Point _last;
    private int _clicks;
    private KeyModifiers _modifiers;
    private double _pinchScale = 1;

    public CardGestures(CardsView view, PivotSession session, ICardsHost host)
    {
        _view = view;
        _viewport = view.Viewport;
        _session = session;
        _host = host;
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
    }

    private void Zoom(double factor, PointerEventArgs e, bool atOnce)
    {
        if (_view.Chooser.IsTable)
            return;
        _viewport.ZoomBy(factor, e.GetPosition(_view).ToSKPoint(), atOnce);
        e.Handled = true;
    }

    private void OnPinch(object? sender, PinchEventArgs e)
    {
        LetGo();
        _viewport.ZoomBy(e.Scale / _pinchScale, e.ScaleOrigin.ToSKPoint(), atOnce: true);
        _pinchScale = e.Scale;
        e.Handled = true;
    }

    private void OnPressed(object? sender, PointerPressedEventArgs e)
    {
        if (!e.GetCurrentPoint(_view).Properties.IsLeftButtonPressed || _pointer is not null)
            return;
        _view.Focus(NavigationMethod.Pointer);
        if (_view.Chooser.IsTable)
            return;
        e.Pointer.Capture(_view);
        _pointer = e.Pointer;
        _last = e.GetPosition(_view);
        _clicks = e.ClickCount;
        _modifiers = e.KeyModifiers;
        _trail.Clear();
    }

    private void OnMoved(object? sender, PointerEventArgs e)
    {
        var position = e.GetPosition(_view);
        if (e.Pointer != _pointer)
        {
            Hover(_viewport.Now < _viewport.Scene.End ? null : _viewport.HitTest(position.ToSKPoint())?.Item);
            return;
        }
        if (!_view.IsHeld && Point.Distance(position, _last) < DragThreshold)
            return;
        if (!_view.IsHeld && ToolForDrag() is var tool and not SelectionTool.None)
            _view.Sweep.Start(tool, _last);
        _view.IsHeld = true;
        if (_view.Sweep.IsActive)
        {
            _view.Sweep.MoveTo(position);
            return;
        }
        _viewport.Drag((position - _last).ToSKPoint());
        _last = position;
        _trail.Enqueue((_viewport.Now, position));
        ForgetOldTrail();
    }

    /// <summary>With every card in view there is nowhere to pan to, so a plain drag is a rubber band.</summary>
    private SelectionTool ToolForDrag()
    {
        if (!_session.AllowsManySelected)
            return SelectionTool.None;
        if (_view.Tool != SelectionTool.None)
            return _view.Tool;
        if (ItemChooser.HasCommand(_modifiers))
            return SelectionTool.Lasso;
        var isHome = _viewport.Scene.Camera.To == Camera.Home;
        return isHome || _modifiers.HasFlag(KeyModifiers.Shift) ? SelectionTool.Box : SelectionTool.None;
    }

    private void OnReleased(object? sender, PointerReleasedEventArgs e)
    {
        if (e.Pointer != _pointer)
            return;
        var wasDrag = _view.IsHeld;
        var swept = _view.Sweep.IsActive ? _view.Sweep.Pick() : null;
        LetGo();
        ForgetOldTrail();
        if (swept is not null)
            _view.Chooser.Sweep(swept, adds: _modifiers != KeyModifiers.None);
        else if (!wasDrag)
            Click(_last.ToSKPoint());
        else if (_trail.Count > 1 && _trail.Peek() is var (time, start) && _viewport.Now - time > 0.01)
            _viewport.Fling(((_last - start) / (_viewport.Now - time)).ToSKPoint());
    }

    /// <summary>Ends a drag, and drops what it was drawing.</summary>
    public void LetGo()
    {
        _pointer = null;
        _view.Sweep.Cancel();
        _view.IsHeld = false;
    }

    private void ForgetOldTrail()
    {
        while (_trail.TryPeek(out var oldest) && oldest.Time < _viewport.Now - VelocityWindow)
            _trail.Dequeue();
    }

    private void Hover(int? item) => _viewport.Scene = _viewport.Scene with { Hovered = item };

    private void Click(SKPoint point)
    {
        var card = _viewport.HitTest(point);
        var bucket = _viewport.BucketAt(point);
        var gathers = _session.AllowsManySelected && (_modifiers != KeyModifiers.None || _host.TogglesSelection);
        if (_clicks > 1 && !gathers)
        {
            // The first click set the cards moving, so the second counts for the same item wherever it lands.
            if (_clicks == 2 && _session.OpenedItem is { } opened)
                _host.Activate(_session.Revision[opened]);
            return;
        }
        // Cards that can lie on each other are small however few they are.
        var isForBucket = bucket is not null && !gathers && _viewport.Layout.Spread <= 1;
        if (card is { } hit && (!isForBucket || hit.Pixels.Width >= NarrowestPicked * _viewport.Scene.Scale))
            Pick(hit.Item, bucket?.Start ?? 0);
        else if (gathers)
            return;
        else if (_session.OpenedItem is not null || _session.GatheredItems is not null)
            _session.SelectItem(null);
        else if (bucket is not null)
            _session.DrillInto(bucket);
    }

    private void Pick(int item, int searchFrom)
    {
        var cards = _viewport.Layout.Items;
        var card = Array.IndexOf(cards, item, Math.Min(searchFrom, cards.Length));
        if (card < 0)
            card = Array.IndexOf(cards, item);
        // A card that is flying out is not in the layout.
        if (card >= 0)
            _view.Chooser.Press(card, _modifiers);
    }
}
