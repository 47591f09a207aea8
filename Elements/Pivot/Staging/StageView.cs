using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Threading;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>The area of cards. It keeps a stage in step with the session, has the cards' pictures made between frames, and holds what lies over them.</summary>
internal sealed class StageView : Panel
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(6);

    private readonly PivotViewer _viewer;
    private readonly ViewerSession _session;
    private readonly CardStudio _studio;
    private readonly LiveCards _live = new();
    private readonly CardAdorner _adorner;
    private readonly GraphAxis _axis;
    private readonly DispatcherTimer _frames;
    private CardPictureCache _pictures;
    private TopLevel? _topLevel;
    private (Edition? Edition, Arrangement? Arrangement, Coloring? Coloring, ViewerState State) _followed = (null, null, null, ViewerState.Empty);
    private TaskCompletionSource? _settled;
    private int _preferredCard = -1;
    private bool _isWorkPosted;

    public StageView(PivotViewer viewer)
    {
        (_viewer, _session, Stage) = (viewer, viewer.Session, new Stage(viewer.Time));
        (Focusable, ClipToBounds, FlowDirection, FocusAdorner) = (true, true, FlowDirection.LeftToRight, null);
        _studio = new CardStudio(_session, NewFactory(), Redraw);
        _pictures = new CardPictureCache(_studio, null);
        (Scene, _adorner, _axis) = (new SceneView(Stage), new CardAdorner(viewer, Stage), new GraphAxis(_session, Stage));
        Children.AddRange([Scene, _studio, _live, _axis, _adorner]);
        _ = new StageGestures(this, viewer);
        _frames = new DispatcherTimer(DispatcherPriority.Render) { Interval = TimeSpan.FromMilliseconds(16) };
        _frames.Tick += (_, _) => OnFrame();
        Stage.Changed += OnSceneChanged;
        ActualThemeVariantChanged += (_, _) => FollowPalette();
        ResourcesChanged += (_, _) => FollowPalette();
    }

    public Stage Stage { get; }

    public SceneView Scene { get; }

    public IEnumerable<CardPicture> CachedPictures => _pictures.Pictures.Values;

    /// <summary>The part of the view that neither the detail pane nor the graph's labels cover.</summary>
    public SKRect Uncovered
    {
        get
        {
            var room = _session.Selection is null ? Bounds.Size : DetailPane.Uncovered(Bounds.Size);
            var foot = Stage.Layout.Columns.Count > 0 ? CardLayout.AxisHeight : 0;
            // The cards are never mirrored, but the pane is.
            var left = _viewer.FlowDirection == FlowDirection.RightToLeft ? Bounds.Width - room.Width : 0;
            return SKRect.Create((float)left, 0, (float)room.Width, (float)Math.Max(Math.Min(room.Height, Bounds.Height - foot), 1));
        }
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

    private bool IsAtRest => !IsHeld && Stage.Now >= Stage.Scene.End;

    /// <summary>Follows the session.</summary>
    public void Refresh()
    {
        var (before, edition, view) = (_followed, _session.Edition, _session.View);
        var isNewSource = edition != before.Edition && (edition.Destinations is null || before.Edition is null);
        var renumbered = edition == before.Edition || isNewSource ? null : edition.Destinations;
        _followed = (edition, view.Arrangement, view.Coloring, view.State);
        Stage.IsAnimated = _viewer.IsAnimated;

        if (isNewSource)
        {
            Stage.Clear();
            StartPictures();
        }
        else if (renumbered is not null)
        {
            _studio.Renumber(renumbered);
            _pictures.Renumber(renumbered);
            foreach (var item in edition.Changed)
                _pictures.Invalidate(item);
        }
        if (view.Coloring != before.Coloring && before.Coloring?.HasLegendOf(view.Coloring) == false)
            _pictures.Invalidate();

        var moves = (edition != before.Edition || view.Arrangement != before.Arrangement || view.Coloring != before.Coloring)
            && Stage.Show(view.Arrangement, view.Coloring, _studio.Factory.Shape, _pictures.Pictures, renumbered);
        _live.Follow(renumbered, keeps: !isNewSource);
        _axis.Refresh();

        Stage.Scene = Stage.Scene with { Selected = _session.Selection };
        if (_session.Selection is not null && (moves || view.State.Selection != before.State.Selection))
            FlyToSelection();
        else if (_session.Selection is null && (before.State.Selection is not null || !view.State.HasFiltersOf(before.State) || !view.State.HasOrderOf(before.State)))
            Stage.GoHome();
        PostWork();
        (ControlAutomationPeer.FromElement(this) as StagePeer)?.Refresh();
    }

    /// <summary>Follows a change of templates or font.</summary>
    public void Restyle()
    {
        _studio.Factory = NewFactory();
        _pictures.Invalidate();
        _live.Follow(null, keeps: false);
        Stage.Scene = Stage.Scene with { Live = null };
        if (_studio.Factory.Shape.AspectRatio != Stage.Layout.Shape.AspectRatio)
            Stage.Show(Stage.Layout.Arrangement, _session.View.Coloring, _studio.Factory.Shape, _pictures.Pictures);
        PostWork();
    }

    /// <summary>Ends when the cards are at rest with their pictures, or are not on show.</summary>
    public Task SettleAsync()
    {
        PostWork();
        return (_settled ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
    }

    /// <summary>The selected item's card. Of several, the one that was clicked, or else the first.</summary>
    public int? SelectedCard()
    {
        if (_session.Selection is not { } item)
            return null;
        var (cards, own) = (Stage.Layout.Arrangement.Cards, new List<int>());
        for (var card = -1; (card = Array.IndexOf(cards, item, card + 1)) >= 0;)
            own.Add(card);
        return own.Count == 0 ? null : own.Contains(_preferredCard) ? _preferredCard : own[0];
    }

    /// <summary>Selects a card's item, and flies to that very card.</summary>
    public void SelectCard(int card)
    {
        _preferredCard = card;
        _session.Select(Stage.Layout.Arrangement.Cards[card]);
        FlyToSelection();
    }

    protected override AutomationPeer OnCreateAutomationPeer() => new StagePeer(this, _session);

    protected override Size MeasureOverride(Size availableSize)
    {
        base.MeasureOverride(availableSize);
        // In a StackPanel or a ScrollViewer, where nothing else gives it a size.
        return new Size(double.IsFinite(availableSize.Width) ? 0 : 640, double.IsFinite(availableSize.Height) ? 0 : 480);
    }

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        Fit(this, e);
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _topLevel = TopLevel.GetTopLevel(this);
        _topLevel?.ScalingChanged += Fit;
        FollowPalette();
        Fit(this, e);
        OnSceneChanged();
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        _topLevel?.ScalingChanged -= Fit;
        _topLevel = null;
        _frames.Stop();
        _pictures.Clear();
        PostWork();
        base.OnDetachedFromVisualTree(e);
    }

    private CardFactory NewFactory() => new(_session, _viewer.ItemTemplates, Stage.Scene.Palette, _viewer.FontFamily);

    private void FollowPalette()
    {
        if (_topLevel is null || PivotViewerTheme.PaletteOf(this, ActualThemeVariant) is var palette && palette == Stage.Scene.Palette)
            return;
        Stage.SetPalette(palette);
        Restyle();
    }

    private void Fit(object? sender, EventArgs e)
    {
        var transform = _topLevel is null ? null : this.TransformToVisual(_topLevel);
        var scale = (_topLevel?.RenderScaling ?? 1) * (transform is { } matrix && double.Hypot(matrix.M11, matrix.M12) is > 0.1 and var own ? own : 1);
        Stage.Resize(new SKSize((float)Bounds.Width, (float)Bounds.Height), (float)scale);
        FlyToSelection(atOnce: true);
    }

    private void FlyToSelection(bool atOnce = false)
    {
        if (!Stage.Layout.Size.IsEmpty && SelectedCard() is { } card)
            Stage.FlyTo(card, Uncovered, atOnce);
    }

    private void StartPictures()
    {
        _pictures.Clear();
        _studio.Factory = NewFactory();
        var (dispatcher, hasFailed) = (Dispatcher.UIThread, false);
        var photos = _session.Collection.Pictures is not { } source ? null : new PhotoLoader(source, problem => dispatcher.Post(() =>
        {
            PostWork();
            if (problem is null || hasFailed)
                return;
            hasFailed = true;
            _session.Report(problem);
        }, DispatcherPriority.Background));
        _pictures = new CardPictureCache(_studio, photos);
    }

    private void Redraw(int item)
    {
        _pictures.Invalidate(item);
        PostWork();
    }

    private void OnSceneChanged()
    {
        Scene.Play(Math.Max(Stage.Scene.End, _pictures.FadesEnd));
        if (Stage.Scene.Live is null)
            _live.Hide();
        OnFrame();
    }

    /// <summary>Moves what is made of controls along with the scene.</summary>
    private void OnFrame()
    {
        var isMoving = Stage.Now < Math.Max(Stage.Scene.End, _pictures.FadesEnd);
        _frames.IsEnabled = isMoving && _topLevel is not null;
        _axis.Follow();
        _adorner.Follow(IsAtRest);
        PostWork();
    }

    private void PostWork()
    {
        if (!_isWorkPosted)
            Dispatcher.UIThread.Post(Work, DispatcherPriority.Background);
        _isWorkPosted = true;
    }

    private void Work()
    {
        _isWorkPosted = false;
        var isShown = _topLevel is not null && IsEffectivelyVisible && !Stage.Layout.Size.IsEmpty;
        if (isShown && _pictures.Work(Stage.Scene, Stage.Now, Stage.IsAnimated, Slice))
        {
            OnSceneChanged();
            return;
        }
        if (isShown && IsAtRest && Stage.Scene.Live is null)
            Stage.Scene = Stage.Scene with { Live = _live.Show(Stage, _studio.Factory) };
        if (isShown && !(IsAtRest && _pictures.IsComplete && Stage.Now >= _pictures.FadesEnd))
            return;
        _settled?.SetResult();
        _settled = null;
    }
}
