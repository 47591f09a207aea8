using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>A part of the viewer that follows the session.</summary>
internal interface IPane
{
    void Refresh();
}

/// <summary>Lays the viewer's panes out around the cards, and answers the keys that work anywhere in it.</summary>
internal sealed class PivotShell : DockPanel
{
    private const double NarrowWidth = 1040;
    private const double TinyWidth = 620;

    private readonly PivotViewer _viewer;
    private readonly ViewerSession _session;
    private readonly Panel _center = new();
    private readonly DockPanel _main = new();
    private IPane[] _panes = [];
    private FilterPane? _filters;
    private PivotViewerStrings? _strings;

    public PivotShell(PivotViewer viewer)
    {
        (_viewer, _session) = (viewer, viewer.Session);
        Styles.Add(new PivotViewerStyles());
        Stage = new StageView(viewer);
        _center.Children.Add(Stage);
        _main.Children.Add(_center);
        Children.Add(_main);
        _session.Changed += Refresh;
        _session.ProgressChanged += () => Array.ForEach([.. _panes.OfType<Notice>()], notice => notice.Refresh());
        Stage.Stage.Changed += () => Array.ForEach([.. _panes.OfType<StatusBar>()], bar => bar.FollowZoom());
        Stage.SizeChanged += (_, e) => _panes.OfType<DetailPane>().Single().FitTo(e.NewSize);
        viewer.PropertyChanged += OnViewerChanged;
        Refresh();
    }

    public StageView Stage { get; }

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        Classes.Set("pivot-narrow", e.NewSize.Width < NarrowWidth);
        Classes.Set("pivot-tiny", e.NewSize.Width < TinyWidth);
    }

    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        var state = _session.State;
        var isCommand = e.KeyModifiers is KeyModifiers.Control or KeyModifiers.Meta;
        Action? action = e.Key switch
        {
            Key.F when isCommand => FocusSearch,
            Key.D1 or Key.NumPad1 when isCommand => () => _session.Explore(state with { View = PivotViewKind.Grid }),
            Key.D2 or Key.NumPad2 when isCommand => () => _session.Explore(state with { View = PivotViewKind.Graph }),
            Key.Left when e.KeyModifiers == KeyModifiers.Alt => _session.GoBack,
            Key.Right when e.KeyModifiers == KeyModifiers.Alt => _session.GoForward,
            Key.Escape when _session.Selection is not null => () => _session.Select((int?)null),
            Key.Escape when Stage.Stage.Scene.Camera.To != Camera.Home => Stage.Stage.GoHome,
            Key.Escape when !Stage.IsFocused => () => Stage.Focus(),
            _ => null,
        };
        action?.Invoke();
        e.Handled |= action is not null;
    }

    private void FocusSearch()
    {
        _viewer.SetCurrentValue(PivotViewer.IsFilterPaneOpenProperty, true);
        _filters!.Search.FocusText();
    }

    private void OnViewerChanged(object? sender, AvaloniaPropertyChangedEventArgs change)
    {
        if (change.Property == TemplatedControl.FontFamilyProperty)
            Stage.Restyle();
        else if (change.Property == PivotViewer.IsAnimatedProperty || change.Property == PivotViewer.IsFilterPaneOpenProperty
            || change.Property == PivotViewer.DetailTemplateProperty || change.Property == PivotViewer.DetailContentTemplateProperty)
            Refresh();
    }

    private void Refresh()
    {
        var hadFocus = IsKeyboardFocusWithin;
        if (_strings != _session.Strings)
            BuildPanes();
        Stage.Refresh();
        _filters!.IsVisible = _viewer.IsFilterPaneOpen && _session.Collection.Columns.Count > 0;
        foreach (var pane in _panes)
            pane.Refresh();
        // A button that removes itself, as a filter's does, must not leave the keyboard with nowhere to go.
        if (hadFocus && TopLevel.GetTopLevel(this)?.FocusManager.GetFocusedElement() is not Control { IsEffectivelyVisible: true, IsEffectivelyEnabled: true })
            Stage.Focus();
    }

    private void BuildPanes()
    {
        foreach (var old in _panes.Cast<Control>())
            ((Panel)old.Parent!).Children.Remove(old);
        _strings = _session.Strings;
        _filters = new FilterPane(_session, () => Stage.Focus());
        var (toolbar, status, notice, details) = (new Toolbar(_viewer), new StatusBar(_session, Stage), new Notice(_session), new DetailPane(_viewer));
        Children.InsertRange(0, [toolbar.Docked(Dock.Top), _filters.Docked(Dock.Left)]);
        _main.Children.Insert(0, status.Docked(Dock.Bottom));
        details.FitTo(Stage.Bounds.Size);
        _center.Children.AddRange([notice, details]);
        _panes = [toolbar, _filters, status, notice, details];
    }
}
