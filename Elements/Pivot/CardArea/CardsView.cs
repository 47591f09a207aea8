using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Input;
using Avalonia.Media;
using Avalonia.Skia;
using Avalonia.Threading;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// The cards. It keeps a viewport in step with the session, has their pictures made between frames, and holds what lies
/// over them.
/// </summary>
internal sealed class CardsView : Panel, IZoomable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(6);

    private readonly PivotSession _session;
    private readonly ICardsHost _host;
    private readonly SceneView _scene;
    private readonly CardRecorder _recorder;
    private readonly Canvas _offScreen = new() { IsVisible = false };
    private readonly LiveCards _live = new();
    private readonly CardAdorner _adorner;
    private readonly AxisView[] _axes;
    private readonly Notice _notice;
    private readonly RulerView _rulers;
    private readonly CaptionView _captions;
    private readonly CardGestures _gestures;
    private readonly CardKeys _keys;
    private readonly MapLoader _map;
    private readonly Border _focusRing = new()
    {
        Classes = { "pivot-focus" },
        IsVisible = false,
        IsHitTestVisible = false,
    };
    private readonly DispatcherTimer _frames = new(DispatcherPriority.Render)
    {
        Interval = TimeSpan.FromMilliseconds(16),
    };
    private CardPictureCache _pictures;
    private TopLevel? _topLevel;
    private PivotSnapshot? _shown;
    private TaskCompletionSource? _settled;
    private int? _opened;
    private ItemTable? _table;
    private bool _isWorkPosted;

    public CardsView(PivotSession session, ICardsHost host, TimeProvider time)
    {
        _session = session;
        _host = host;
        Viewport = new Viewport(time);
        Focusable = ClipToBounds = true;
        FocusAdorner = null;
        FlowDirection = FlowDirection.LeftToRight;
        _recorder = new CardRecorder(NewFactory(), Redraw);
        _pictures = new CardPictureCache(_recorder, null);
        _scene = new SceneView(Viewport);
        _adorner = new CardAdorner(session, host, Viewport);
        _axes = [new AxisView(session, Viewport, PivotAxis.Y), new AxisView(session, Viewport, PivotAxis.X)];
        _notice = new Notice(session);
        _rulers = new RulerView(Viewport);
        _captions = new CaptionView(session, Viewport);
        _map = new MapLoader(OnMapLoaded);
        Sweep = new SweepView(Viewport);
        Chooser = new ItemChooser(session, host, Viewport);
        Children.AddRange([
            _scene,
            _recorder,
            _offScreen,
            _live,
            _rulers,
            .. _axes,
            _captions,
            Sweep,
            _adorner,
            _notice,
            _focusRing,
        ]);
        _gestures = new CardGestures(this, session, host);
        _keys = new CardKeys(this, session, host);
        Chooser.Moved += ShowCursor;
        ContextRequested += (_, e) => host.RequestContext(ItemFor(e), e);
        _frames.Tick += (_, _) => OnFrame();
        Viewport.Changed += OnSceneChanged;
        session.Changed += (_, _) => Refresh();
        session.ProgressChanged += OnProgress;
        session.PlanAheadIn(Viewport);
        ActualThemeVariantChanged += (_, _) => FollowPalette();
        ResourcesChanged += (_, _) => FollowPalette();
        Refresh();
    }

    public event Action? ZoomChanged;

    public Viewport Viewport { get; }

    public ItemChooser Chooser { get; }

    public SweepView Sweep { get; }

    public SelectionTool Tool { get; set; }

    /// <summary>The copies to the clipboard that are under way.</summary>
    public PendingWork Copying { get; } = new();

    /// <summary>Made when it is first the view.</summary>
    public ItemTable Table
    {
        get
        {
            if (_table is null)
                Children.Insert(Children.IndexOf(_notice), _table = new ItemTable(_session, Chooser, _host));
            return _table;
        }
    }

    public PivotViewerStrings Strings => _host.Strings ?? PivotViewerStrings.English;

    public IEnumerable<CardPicture> CachedPictures => _pictures.Pictures.Values;

    /// <summary>The viewer's direction. The scene itself is never mirrored, or its pictures would be.</summary>
    public FlowDirection Direction
    {
        get;
        set
        {
            if (field == value)
                return;
            field = value;
            Restyle();
        }
    }

    /// <summary>The part of the view that stays clear while an item is selected. Null for all of it.</summary>
    public Rect? Clearing
    {
        get;
        set
        {
            if (field == value)
                return;
            field = value;
            FlyToSelection(atOnce: Viewport.Now >= Viewport.Scene.End);
        }
    }

    /// <summary>The part of the view that neither the detail pane nor the labels cover.</summary>
    public SKRect Uncovered
    {
        get
        {
            var inside = Viewport.Layout.InsideAxes;
            var clear =
                _session.OpenedItem is not null && Clearing is { } clearing
                    ? SKRect.Intersect(inside, clearing.ToSKRect())
                    : inside;
            return clear is { Width: >= 1, Height: >= 1 } ? clear : SKRect.Create(Viewport.Layout.Size);
        }
    }

    public SKPoint Middle => new(Uncovered.MidX, Uncovered.MidY);

    public double ZoomLevel
    {
        get => Viewport.ZoomLevel;
        set => Viewport.ZoomToLevel(value, Middle);
    }

    /// <summary>Whether a finger or a button is holding the cards, so that they are not yet at rest.</summary>
    public bool IsHeld
    {
        get;
        set
        {
            field = value;
            PostWork();
        }
    }

    private bool IsAtRest => !IsHeld && Viewport.Now >= Viewport.Scene.End;

    public void ZoomToFit()
    {
        if (_session.OpenedItem is not null)
            _session.SelectItem(null);
        Viewport.GoHome();
    }

    /// <summary>Follows the session.</summary>
    public void Refresh()
    {
        var before = _shown;
        var snapshot = _shown = _session.Snapshot;
        var wasSelected = _opened;
        var selected = _opened = _session.OpenedItem;
        var isNewRevision = snapshot.Revision != before?.Revision;
        Viewport.IsAnimated = _host.IsAnimated;

        var isResize = snapshot.ChangeFrom(before) == LayoutChange.Resize;
        var moves = false;
        if (isResize)
            Viewport.Resize(snapshot.Layout);
        else if (snapshot != before)
            moves = Show(snapshot, before);
        ShowSelection();

        var isNewView =
            before is not null
            && !(snapshot.State.HasFiltersOf(before.State) && snapshot.State.HasOrderOf(before.State));
        var wasLetGo = wasSelected is not null && !isNewRevision && _session.GatheredItems is null;
        if (Chooser.IsTable)
            Viewport.GoHome();
        if (selected is not null && (moves || isResize || selected != wasSelected))
            FlyToSelection(atOnce: isResize);
        else if (selected is null && (isNewView || wasLetGo))
            Viewport.GoHome();
        else if (selected is null && moves)
            Viewport.StayOverCards();

        foreach (var axis in _axes)
            axis.Refresh();
        _live.Selected = selected;
        _notice.Refresh(Strings);
        _captions.Refresh();
        _rulers.Follow();
        PostWork();
        (ControlAutomationPeer.FromElement(this) as CardListPeer)?.Refresh();
        if (isNewRevision)
            SendSettings();
    }

    /// <summary>Follows a change of templates, font, direction or words.</summary>
    public void Restyle()
    {
        _recorder.Factory = NewFactory();
        _pictures.Invalidate();
        _live.Clear();
        Viewport.Scene = Viewport.Scene with { Live = null };
        _notice.Refresh(Strings);
        _rulers.InvalidateVisual();
        ShowSelection();
        SendSettings();
        PostWork();
    }

    /// <summary>Ends when the cards are at rest with their pictures, or are not on show.</summary>
    public Task SettleAsync()
    {
        PostWork();
        return (_settled ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
    }

    protected override AutomationPeer OnCreateAutomationPeer() => new CardListPeer(this, _session);

    protected override void OnGotFocus(FocusChangedEventArgs e)
    {
        base.OnGotFocus(e);
        _focusRing.IsVisible =
            e.Source == this && e.NavigationMethod is NavigationMethod.Tab or NavigationMethod.Directional;
    }

    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        _focusRing.IsVisible |= IsFocused && e.KeyModifiers == KeyModifiers.None && !IsModifier(e.Key);
        if (e.Source != this)
            return;
        if (e.Key == Key.Escape && Sweep.IsActive)
        {
            _gestures.LetGo();
            e.Handled = true;
        }
        else
        {
            e.Handled = _keys.Handle(e.Key, e.KeyModifiers);
        }
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        base.OnPointerPressed(e);
        _focusRing.IsVisible = false;
    }

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == IsFocusedProperty && !IsFocused)
            _focusRing.IsVisible = false;
        else if (_topLevel is not null && CardLook.Inherited.Contains(change.Property))
            Restyle();
    }

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        SendSettings();
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _topLevel = TopLevel.GetTopLevel(this);
        _topLevel?.ScalingChanged += OnScalingChanged;
        Viewport.SetPalette(PivotBrushes.PaletteOf(this, ActualThemeVariant));
        Restyle();
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        _topLevel?.ScalingChanged -= OnScalingChanged;
        _topLevel = null;
        _frames.Stop();
        _map.Follow(null);
        _pictures.Clear();
        PostWork();
        base.OnDetachedFromVisualTree(e);
    }

    private static bool IsModifier(Key key) =>
        key is Key.LeftCtrl or Key.RightCtrl or Key.LeftShift or Key.RightShift or Key.LWin or Key.RWin;

    /// <summary>Outlines the cursor's card, and dims those outside a selection of many.</summary>
    private void ShowSelection()
    {
        var scene = Viewport.Scene;
        var marked = _session.GatheredItems;
        Viewport.Scene = scene with
        {
            Selected = Chooser.OutlinedItem,
            Marked = marked,
            Live = ReferenceEquals(marked, scene.Marked) ? scene.Live : null,
        };
        _scene.IsVisible = !Chooser.IsTable;
        (Chooser.IsTable ? Table : _table)?.Refresh(NewLook());
    }

    private void ShowCursor()
    {
        ShowSelection();
        if (_session.OpenedItem is not null)
            FlyToSelection();
        else if (Chooser.IsTable)
            Table.Reveal(Chooser.CursorPlace);
        else if (Chooser.CursorPlace is { } card)
            Viewport.Reveal(card, Uncovered);
        (ControlAutomationPeer.FromElement(this) as CardListPeer)?.Refresh();
    }

    /// <summary>The item under the pointer, or for the Menu key the one that the keyboard is on.</summary>
    private int? ItemFor(ContextRequestedEventArgs request)
    {
        if (!request.TryGetPosition(this, out var point))
            return Chooser.CursorItem;
        if (!Chooser.IsTable)
            return Viewport.HitTest(point.ToSKPoint())?.Item;
        return Table.RowAt(point) is { } row ? Chooser.Items[row] : null;
    }

    private void OnMapLoaded(PivotException? problem)
    {
        Viewport.Scene = Viewport.Scene with { MapVersion = Viewport.Scene.MapVersion + 1 };
        if (problem is not null)
            _session.Report(problem);
    }

    /// <summary>Returns whether any card has to move.</summary>
    private bool Show(PivotSnapshot snapshot, PivotSnapshot? before)
    {
        var revision = snapshot.Revision;
        var renumbered = revision.DestinationsFrom(before?.Revision);
        if (renumbered is not null)
        {
            _recorder.Renumber(renumbered);
            _pictures.Renumber(renumbered);
            _live.Renumber(renumbered);
            foreach (var item in revision.Changed)
                _pictures.Invalidate(item);
        }
        else if (revision != before?.Revision)
        {
            Viewport.Clear();
            _live.Clear();
            StartPictures();
        }
        if (before?.Coloring.HasLegendOf(snapshot.Coloring) == false)
            _pictures.Invalidate();
        var moves = Viewport.Show(snapshot.Layout, snapshot.Coloring, _pictures.Pictures, renumbered);
        if (renumbered is not null)
            _live.Rebind(_recorder.Factory);
        return moves;
    }

    private CardFactory NewFactory() => new(_session, _host.ItemTemplates, NewLook());

    private CardLook NewLook() => CardLook.Of(this, Viewport.Scene.Palette, Direction, Strings.Vocabulary);

    private void FollowPalette()
    {
        if (
            _topLevel is null
            || PivotBrushes.PaletteOf(this, ActualThemeVariant) is var palette && palette == Viewport.Scene.Palette
        )
            return;
        Viewport.SetPalette(palette);
        Restyle();
    }

    private void OnProgress()
    {
        _notice.Refresh(Strings);
        if (_topLevel is not null && _session.Progress is not null)
            PaneWarmUp.Start(_offScreen);
    }

    private void OnScalingChanged(object? sender, EventArgs e) => SendSettings();

    private void SendSettings()
    {
        if (_topLevel is null)
            return;
        var ownScale = this.TransformToVisual(_topLevel) is { } matrix ? double.Hypot(matrix.M11, matrix.M12) : 1;
        var scale = _topLevel.RenderScaling * (ownScale > 0.1 ? ownScale : 1);
        _session.SetLayoutSettings(
            new LayoutSettings(
                new SKSize((float)Bounds.Width, (float)Bounds.Height),
                _recorder.Factory.Shape,
                (float)scale
            )
            {
                FontSize = (float)TextElement.GetFontSize(this),
                IsRightToLeft = Direction == FlowDirection.RightToLeft,
                Words = Strings.Vocabulary,
                OtherValues = Strings.OtherValues,
                SumOf = Strings.SumOf,
                MeanOf = Strings.MeanOf,
            }
        );
    }

    private void FlyToSelection(bool atOnce = false)
    {
        if (_opened is not { } item || Chooser.PlaceOf(item) is not { } place)
            return;
        if (Chooser.IsTable)
            Table.Reveal(place);
        else
            Viewport.FlyTo(place, Uncovered, atOnce);
    }

    private void StartPictures()
    {
        _pictures.Clear();
        _recorder.Factory = NewFactory();
        var hasFailed = false;
        var photos = _session.Collection.Pictures is { } source
            ? new PhotoLoader(source, problem => Dispatcher.Post(() => OnPhoto(problem), DispatcherPriority.Background))
            : null;
        _pictures = new CardPictureCache(_recorder, photos);

        void OnPhoto(PivotException? problem)
        {
            PostWork();
            if (problem is null || hasFailed)
                return;
            hasFailed = true;
            _session.Report(problem);
        }
    }

    private void Redraw(int item)
    {
        _pictures.Invalidate(item);
        PostWork();
    }

    private void OnSceneChanged()
    {
        _scene.Play(Math.Max(Viewport.Scene.End, _pictures.FadesEnd));
        if (Viewport.Scene.Live is null)
            _live.Hide();
        ZoomChanged?.Invoke();
        OnFrame();
    }

    /// <summary>Moves what is made of controls along with the scene.</summary>
    private void OnFrame()
    {
        var isMoving = Viewport.Now < Math.Max(Viewport.Scene.End, _pictures.FadesEnd);
        _frames.IsEnabled = isMoving && _topLevel is not null;
        foreach (var axis in _axes)
            axis.Follow();
        _rulers.Follow();
        _captions.Follow();
        _adorner.Follow(IsAtRest);
        PostWork();
    }

    private void PostWork()
    {
        if (!_isWorkPosted)
            Dispatcher.Post(Work, DispatcherPriority.Background);
        _isWorkPosted = true;
    }

    private void Work()
    {
        _isWorkPosted = false;
        var isShown = _topLevel is not null && IsEffectivelyVisible && Viewport.Layout.Settings.HasRoom;
        if (!IsHeld)
            _map.Follow(isShown ? Viewport.Scene : null);
        if (_scene.Failure is { } failure)
            _session.Report(failure);
        if (isShown && _pictures.Work(Viewport.Scene, Viewport.Now, Viewport.IsAnimated, Slice))
        {
            OnSceneChanged();
            return;
        }
        if (isShown && IsAtRest && Viewport.Scene.Live is null)
            Viewport.Scene = Viewport.Scene with { Live = _live.Show(Viewport.Scene, _recorder.Factory) };
        var isComplete = _pictures.IsComplete && Viewport.Now >= _pictures.FadesEnd && !_map.IsBusy;
        if (isShown && !(IsAtRest && isComplete))
            return;
        _settled?.SetResult();
        _settled = null;
    }
}
