using Avalonia;
using Avalonia.Controls;
using Avalonia.Data;
using Avalonia.Diagnostics;
using Avalonia.Input;
using Avalonia.LogicalTree;
using Avalonia.Media;
using Avalonia.VisualTree;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// The panes and the card area of a viewer's template: binds them to the viewer, and answers the keys that work
/// anywhere in it.
/// </summary>
internal sealed class ViewerParts
{
    public const string Host = "PART_Host";
    public const string Toolbar = "PART_Toolbar";
    public const string FilterPane = "PART_FilterPane";
    public const string CardArea = "PART_CardArea";
    public const string DetailPane = "PART_DetailPane";
    public const string StatusBar = "PART_StatusBar";
    public const string SelectionBar = "PART_SelectionBar";

    private readonly PivotViewer _viewer;
    private readonly PivotPane[] _panes;
    private readonly PivotCardArea? _area;

    public ViewerParts(PivotViewer viewer, INameScope names, Func<CardsView> cards)
    {
        _viewer = viewer;
        var root = viewer.GetVisualChildren().OfType<ILogical>().FirstOrDefault();
        // By name for one in a flyout, which is not in the tree yet.
        object?[] parts =
        [
            .. new[] { Toolbar, FilterPane, CardArea, DetailPane, SelectionBar, StatusBar }.Select(names.Find),
            .. root?.GetSelfAndLogicalDescendants() ?? [],
        ];
        if (!parts.Any(part => part is PivotPane or PivotCardArea) && names.Find<Decorator>(Host) is { } host)
        {
            host.Child = UsualLayout();
            parts = [.. host.GetLogicalDescendants()];
        }

        _area = parts.OfType<PivotCardArea>().FirstOrDefault();
        _area?.Cards = cards();
        _panes = [.. parts.OfType<PivotPane>().Distinct()];
        Update();
        foreach (var pane in _panes)
            Connect(pane);
    }

    public CardsView? Cards => _area?.Cards;

    public bool HasWork => Work.Any(work => !work.IsEmpty);

    public Task Working => Task.WhenAll(Work.Select(work => work.WhenAll()));

    private IEnumerable<PendingWork> Work =>
        _panes.Select(pane => pane.Work).Append(Cards?.Copying).OfType<PendingWork>();

    /// <summary>Passes the viewer's properties on. A value that the template gives a pane is left alone.</summary>
    public void Update()
    {
        foreach (var pane in _panes)
        {
            Pass(pane, PivotPane.StringsProperty, _viewer.Strings);
            if (pane is PivotToolbar)
                pane.SetCurrentValue(PivotToolbar.IsFilterPaneOpenProperty, _viewer.IsFilterPaneOpen);
            if (pane is PivotFilterPane filters)
            {
                filters.IsCompact = WidthClasses.IsNarrow(_viewer);
                filters.IsOpen = _viewer.IsFilterPaneOpen;
            }
            if (pane is PivotDetailPane)
            {
                Pass(pane, PivotDetailPane.DetailTemplateProperty, _viewer.DetailTemplate);
                Pass(pane, PivotDetailPane.DetailContentTemplateProperty, _viewer.DetailContentTemplate);
            }
        }
    }

    /// <summary>For when the template is replaced.</summary>
    public void Disconnect()
    {
        _area?.Cards = null;
        foreach (var pane in _panes)
        {
            pane.Session = null;
            (pane as PivotStatusBar)?.Cards = null;
        }
    }

    /// <summary>What a key does, if anything.</summary>
    public Action? ActionFor(KeyEventArgs e)
    {
        var session = _viewer.Session;
        var isCommand = e.KeyModifiers is KeyModifiers.Control or KeyModifiers.Meta;
        var backKey = _viewer.FlowDirection == FlowDirection.RightToLeft ? Key.Right : Key.Left;
        return e.Key switch
        {
            Key.F when isCommand && _panes.OfType<PivotFilterPane>().FirstOrDefault() is { } filters => () =>
                FocusSearch(filters),
            >= Key.D1 and <= Key.D9 when isCommand => ShowLayout(e.Key - Key.D1),
            >= Key.NumPad1 and <= Key.NumPad9 when isCommand => ShowLayout(e.Key - Key.NumPad1),
            Key.Left or Key.Right when e.KeyModifiers == KeyModifiers.Alt => e.Key == backKey
                ? session.GoBack
                : session.GoForward,
            Key.Escape when session.OpenedItem is not null || session.GatheredItems is not null => () =>
                session.SelectItem(null),
            Key.Escape when Cards is { } cards && cards.Viewport.Scene.Camera.To != Camera.Home => cards
                .Viewport
                .GoHome,
            Key.Escape when Cards is { IsFocused: false } cards => () => cards.Focus(NavigationMethod.Tab),
            _ => null,
        };
    }

    /// <summary>What the default template has inside its PART_Host, for a template that has only that.</summary>
    private static Grid UsualLayout() =>
        new()
        {
            RowDefinitions = new("Auto,*,Auto"),
            ColumnDefinitions = new("Auto,*"),
            Children =
            {
                new PivotToolbar { Name = Toolbar, [Grid.ColumnSpanProperty] = 2 },
                new PivotFilterPane
                {
                    Name = FilterPane,
                    [Grid.RowProperty] = 1,
                    [Grid.RowSpanProperty] = 2,
                },
                new PivotCardArea
                {
                    Name = CardArea,
                    Overlay = new PivotDetailPane { Name = DetailPane },
                    [Grid.RowProperty] = 1,
                    [Grid.ColumnProperty] = 1,
                },
                new PivotSelectionBar
                {
                    Name = SelectionBar,
                    [Grid.RowProperty] = 1,
                    [Grid.ColumnProperty] = 1,
                },
                new PivotStatusBar
                {
                    Name = StatusBar,
                    [Grid.RowProperty] = 2,
                    [Grid.ColumnProperty] = 1,
                },
            },
        };

    private static void Pass<T>(PivotPane pane, StyledProperty<T?> property, T? value)
        where T : class
    {
        var isOwn = pane.GetDiagnostic(property).Priority <= BindingPriority.Template;
        if (!isOwn)
            pane.SetCurrentValue(property, value);
    }

    private void Connect(PivotPane pane)
    {
        switch (pane)
        {
            case PivotToolbar toolbar:
                toolbar.PropertyChanged += (_, change) =>
                {
                    if (change.Property == PivotToolbar.IsFilterPaneOpenProperty)
                        _viewer.SetCurrentValue(PivotViewer.IsFilterPaneOpenProperty, toolbar.IsFilterPaneOpen);
                };
                break;
            case PivotFilterPane filters:
                filters.SearchAccepted += () => Cards?.Focus();
                break;
            case PivotDetailPane details:
                details.LinkClicked += (_, click) => _viewer.RaiseLinkClicked(click);
                break;
            case PivotStatusBar status:
                status.Cards = Cards;
                break;
        }
        pane.Session = _viewer.Session;
    }

    private Action? ShowLayout(int index)
    {
        var session = _viewer.Session;
        return index < session.Layouts.Count
            ? () => session.Navigate(session.State.InView(session.Layouts[index].Name))
            : null;
    }

    private void FocusSearch(PivotFilterPane filters)
    {
        _viewer.SetCurrentValue(PivotViewer.IsFilterPaneOpenProperty, true);
        filters.FocusSearch();
    }
}
