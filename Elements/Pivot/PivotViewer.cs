using System.Collections;
using Avalonia;
using Avalonia.Collections;
using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Controls.Primitives;
using Avalonia.Controls.Templates;
using Avalonia.Data;
using Avalonia.Input;
using Avalonia.Logging;
using Avalonia.Metadata;
using Avalonia.Styling;
using Avalonia.Threading;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>Shows a collection as zoomable cards, which people filter, sort and graph by the items' properties.</summary>
[TemplatePart(HostPart, typeof(Decorator), IsRequired = true)]
public class PivotViewer : TemplatedControl
{
    /// <summary>Defines <see cref="ItemsSource"/>.</summary>
    public static readonly StyledProperty<IEnumerable?> ItemsSourceProperty = AvaloniaProperty.Register<PivotViewer, IEnumerable?>(nameof(ItemsSource));

    /// <summary>Defines <see cref="IsAnimated"/>.</summary>
    public static readonly StyledProperty<bool> IsAnimatedProperty = AvaloniaProperty.Register<PivotViewer, bool>(nameof(IsAnimated), true);

    /// <summary>Defines <see cref="IsFilterPaneOpen"/>.</summary>
    public static readonly StyledProperty<bool> IsFilterPaneOpenProperty =
        AvaloniaProperty.Register<PivotViewer, bool>(nameof(IsFilterPaneOpen), true, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="Strings"/>.</summary>
    public static readonly StyledProperty<PivotViewerStrings?> StringsProperty = AvaloniaProperty.Register<PivotViewer, PivotViewerStrings?>(nameof(Strings));

    /// <summary>Defines <see cref="DetailTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailTemplateProperty = AvaloniaProperty.Register<PivotViewer, IDataTemplate?>(nameof(DetailTemplate));

    /// <summary>Defines <see cref="DetailContentTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailContentTemplateProperty = AvaloniaProperty.Register<PivotViewer, IDataTemplate?>(nameof(DetailContentTemplate));

    /// <summary>Defines <see cref="State"/>.</summary>
    public static readonly DirectProperty<PivotViewer, ViewerState> StateProperty = AvaloniaProperty.RegisterDirect<PivotViewer, ViewerState>(
        nameof(State), viewer => viewer.State, (viewer, value) => viewer.State = value, ViewerState.Empty, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="Filter"/>.</summary>
    public static readonly DirectProperty<PivotViewer, string> FilterProperty = AvaloniaProperty.RegisterDirect<PivotViewer, string>(
        nameof(Filter), viewer => viewer.Filter, (viewer, value) => viewer.Filter = value, "", defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="View"/>.</summary>
    public static readonly DirectProperty<PivotViewer, PivotViewerView> ViewProperty = AvaloniaProperty.RegisterDirect<PivotViewer, PivotViewerView>(
        nameof(View), viewer => viewer.View, (viewer, value) => viewer.View = value, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="SortPivotProperty"/>.</summary>
    public static readonly DirectProperty<PivotViewer, PivotViewerProperty?> SortPivotPropertyProperty = AvaloniaProperty.RegisterDirect<PivotViewer, PivotViewerProperty?>(
        nameof(SortPivotProperty), viewer => viewer.SortPivotProperty, (viewer, value) => viewer.SortPivotProperty = value, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="SelectedItem"/>.</summary>
    public static readonly DirectProperty<PivotViewer, object?> SelectedItemProperty = AvaloniaProperty.RegisterDirect<PivotViewer, object?>(
        nameof(SelectedItem), viewer => viewer.SelectedItem, (viewer, value) => viewer.SelectedItem = value, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="SelectedIndex"/>.</summary>
    public static readonly DirectProperty<PivotViewer, int> SelectedIndexProperty = AvaloniaProperty.RegisterDirect<PivotViewer, int>(
        nameof(SelectedIndex), viewer => viewer.SelectedIndex, (viewer, value) => viewer.SelectedIndex = value, -1, defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines <see cref="InScopeItems"/>.</summary>
    public static readonly DirectProperty<PivotViewer, IReadOnlyList<object?>> InScopeItemsProperty =
        AvaloniaProperty.RegisterDirect<PivotViewer, IReadOnlyList<object?>>(nameof(InScopeItems), viewer => viewer.InScopeItems);

    /// <summary>Defines <see cref="FilterDescription"/>.</summary>
    public static readonly DirectProperty<PivotViewer, string> FilterDescriptionProperty =
        AvaloniaProperty.RegisterDirect<PivotViewer, string>(nameof(FilterDescription), viewer => viewer.FilterDescription);

    private const string HostPart = "PART_Host";

    private readonly AvaloniaList<PivotViewerProperty> _properties = [];
    private readonly AvaloniaList<PivotViewerItemTemplate> _templates = [];
    private readonly ItemFeed _feed;
    private Decorator? _host;
    private Shown _shown;

    /// <summary>Creates a viewer with no items.</summary>
    public PivotViewer() : this(TimeProvider.System)
    {
    }

    internal PivotViewer(TimeProvider time)
    {
        PivotViewerTheme.Install();
        var bindings = new BindingHost();
        LogicalChildren.Add(bindings);
        (_feed, Time) = (new ItemFeed(Session, _properties, bindings), time);
        _shown = new Shown(Session.State, "", GridView, null, null, -1, [], Session.Strings.AllItems, null, null);
        _properties.CollectionChanged += (_, _) => _feed.Reload(ItemsSource);
        _templates.CollectionChanged += (_, _) => Shell?.Stage.Restyle();
        Session.Published += Publish;
        Session.ProblemFound += OnProblem;
    }

    /// <summary>The selected item has changed.</summary>
    public event EventHandler? SelectionChanged;

    /// <summary>The filters or the search have changed.</summary>
    public event EventHandler? FilterChanged;

    /// <summary>The layout has changed between grid and graph.</summary>
    public event EventHandler? ViewChanged;

    /// <summary>The property to sort by has changed.</summary>
    public event EventHandler? SortPivotPropertyChanged;

    /// <summary>A card was double-clicked, or Enter was pressed on the selected one.</summary>
    public event EventHandler<PivotViewerItemEventArgs>? ItemDoubleClick;

    /// <summary>A card is hovered or selected, and large enough for buttons.</summary>
    public event EventHandler<PivotViewerCommandsRequestedEventArgs>? CommandsRequested;

    /// <summary>A link in the detail pane was clicked.</summary>
    public event EventHandler<PivotViewerLinkEventArgs>? LinkClicked;

    /// <summary>A value, a template, a picture or a part of a state could not be used. Each problem is raised once, and logged.</summary>
    public event EventHandler<PivotViewerProblemEventArgs>? ProblemReported;

    /// <summary>The items: any sequence, a DataView or a <see cref="PivotCollection"/>. They are read soon after, not at once; see <see cref="SettleAsync"/>.</summary>
    public IEnumerable? ItemsSource { get => GetValue(ItemsSourceProperty); set => SetValue(ItemsSourceProperty, value); }

    /// <summary>The items' properties. With none, they are inferred. A <see cref="PivotCollection"/> brings its own.</summary>
    public IList<PivotViewerProperty> PivotProperties => _properties;

    /// <summary>The cards' looks at each size. With none, the viewer draws its default cards.</summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IList<PivotViewerItemTemplate> ItemTemplates => _templates;

    /// <summary>Whether cards and camera move smoothly. When false, every change shows at once.</summary>
    public bool IsAnimated { get => GetValue(IsAnimatedProperty); set => SetValue(IsAnimatedProperty, value); }

    /// <summary>Whether the filter pane shows.</summary>
    public bool IsFilterPaneOpen { get => GetValue(IsFilterPaneOpenProperty); set => SetValue(IsFilterPaneOpenProperty, value); }

    /// <summary>The viewer's own words. Null means English.</summary>
    public PivotViewerStrings? Strings { get => GetValue(StringsProperty); set => SetValue(StringsProperty, value); }

    /// <summary>Replaces the detail pane's title and list of values. The selected item is its data.</summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IDataTemplate? DetailTemplate { get => GetValue(DetailTemplateProperty); set => SetValue(DetailTemplateProperty, value); }

    /// <summary>Adds content at the top of the detail pane. It is built for each item selected, and leaves the tree with the selection.</summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IDataTemplate? DetailContentTemplate { get => GetValue(DetailContentTemplateProperty); set => SetValue(DetailContentTemplateProperty, value); }

    /// <summary>Everything that is asked: filters, search, sort, view, colour and selection. In XAML it is given as its text.</summary>
    public ViewerState State { get => _shown.State; set => Session.Ask(value ?? ViewerState.Empty); }

    /// <summary>The filters and the search, in the state's text form. Malformed text is reported, and changes nothing.</summary>
    public string Filter
    {
        get => _shown.Filter;
        set
        {
            ViewerState filters;
            try
            {
                filters = ViewerState.Parse(value ?? "");
            }
            catch (PivotException problem)
            {
                Session.Report(problem);
                return;
            }
            State = Session.State.WithFiltersOf(filters);
        }
    }

    /// <summary>The layout in rows.</summary>
    public PivotViewerView GridView { get; } = new(PivotViewKind.Grid);

    /// <summary>The layout in stacked columns.</summary>
    public PivotViewerView GraphView { get; } = new(PivotViewKind.Graph);

    /// <summary>The layout in use: <see cref="GridView"/> or <see cref="GraphView"/>.</summary>
    public PivotViewerView View { get => _shown.View; set => State = Session.State with { View = value?.Kind ?? PivotViewKind.Grid }; }

    /// <summary>The property that orders the cards and makes the graph's columns. Setting null returns to the first that can be filtered.</summary>
    public PivotViewerProperty? SortPivotProperty
    {
        get => _shown.Sort;
        set => State = value == _shown.Sort ? Session.State : Session.State with { SortBy = value?.Id };
    }

    /// <summary>The selected item. One that is not in scope selects nothing.</summary>
    public object? SelectedItem
    {
        get => _shown.SelectedItem;
        set => Session.Select(edition => value is not null && Session.Selection is { } selected && edition[selected] == value ? selected : edition.IndexOf(value));
    }

    /// <summary>The selected item's place in <see cref="InScopeItems"/>, or -1.</summary>
    public int SelectedIndex
    {
        get => _shown.SelectedIndex;
        set => Session.Select(edition => (uint)value < (uint)edition.View.Order.Length ? edition.View.Order[value] : null);
    }

    /// <summary>The items that pass the filters, in order. It is replaced, never changed.</summary>
    public IReadOnlyList<object?> InScopeItems => _shown.InScope;

    /// <summary>The filters in words, such as "Make: Ford, Dodge · Price: 5 – 10". With none, the collection's name.</summary>
    public string FilterDescription => _shown.Description;

    /// <summary>The values that were read from the items, for a <see cref="PivotView"/> or an export. It is replaced when they change.</summary>
    public PivotCollection Collection => Session.Collection;

    internal ViewerSession Session { get; } = new();

    internal TimeProvider Time { get; }

    internal PivotShell? Shell => _host?.Child as PivotShell;

    /// <inheritdoc/>
    protected override Type StyleKeyOverride => typeof(PivotViewer);

    /// <summary>The <see cref="State"/> as text, fit for a link.</summary>
    public string SerializeViewerState() => State.ToString();

    /// <summary>Sets the <see cref="State"/> from its text. Parts that do not fit the collection are reported and ignored.</summary>
    /// <exception cref="PivotException">The text is malformed.</exception>
    public void SetViewerState(string viewerState) => State = ViewerState.Parse(viewerState);

    /// <summary>Waits until the items have been read and, in a window, the cards are at rest with their pictures.</summary>
    public async Task SettleAsync(CancellationToken cancellationToken = default)
    {
        do
        {
            await _feed.Working.WaitAsync(cancellationToken);
            await Dispatcher.Yield(DispatcherPriority.Background);
            if (Shell is { } shell)
                await shell.Stage.SettleAsync().WaitAsync(cancellationToken);
        }
        while (_feed.HasWork);
    }

    /// <summary>Makes a control that shows a card as the viewer would at some width, to print or to show elsewhere. Its height follows.</summary>
    /// <param name="index">The item's place in <see cref="InScopeItems"/>.</param>
    /// <param name="width">The card's width.</param>
    /// <param name="theme">The theme to show it in, such as the light one for paper. Null means the viewer's.</param>
    /// <param name="cancellationToken">Stops the loading of the item's picture. Without a picture to load, the task has ended on return.</param>
    public Task<Control> CreateCardAsync(int index, double width, ThemeVariant? theme = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)InScopeItems.Count, nameof(index));
        if (width is not (> 0 and < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(width), width, "The width must be finite, and above zero.");
        theme ??= ActualThemeVariant;
        return new CardFactory(Session, _templates, PivotViewerTheme.PaletteOf(this, theme), FontFamily).CreateAsync(Session.View.Order[index], width, theme, cancellationToken);
    }

    internal void Activate(int item) => ItemDoubleClick?.Invoke(this, new PivotViewerItemEventArgs(Session.Edition[item]));

    internal IList<PivotViewerCommand> CommandsFor(int item)
    {
        var request = new PivotViewerCommandsRequestedEventArgs(Session.Edition[item], item == Session.Selection);
        CommandsRequested?.Invoke(this, request);
        return request.Commands;
    }

    internal void Open(Uri link)
    {
        var click = new PivotViewerLinkEventArgs(link);
        LinkClicked?.Invoke(this, click);
        if (!click.Handled)
            _ = TopLevel.GetTopLevel(this)?.Launcher.LaunchUriAsync(link);
    }

    /// <inheritdoc/>
    protected override void OnApplyTemplate(TemplateAppliedEventArgs e)
    {
        base.OnApplyTemplate(e);
        var shell = Shell ?? new PivotShell(this);
        _host?.Child = null;
        _host = e.NameScope.Get<Decorator>(HostPart);
        _host.Child = shell;
    }

    /// <inheritdoc/>
    protected override void OnGotFocus(FocusChangedEventArgs e)
    {
        base.OnGotFocus(e);
        if (e.Source == this)
            Shell?.Stage.Focus(e.NavigationMethod);
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == ItemsSourceProperty)
            _feed.Reload(ItemsSource);
        else if (change.Property == StringsProperty)
            Session.Reword(Strings ?? new PivotViewerStrings());
    }

    private void OnProblem(PivotException problem)
    {
        Logger.TryGet(LogEventLevel.Warning, LogArea.Control)?.Log(this, "{Problem}", problem.Message);
        ProblemReported?.Invoke(this, new PivotViewerProblemEventArgs(problem));
    }

    /// <summary>Takes every property's new value before announcing any, so that a handler sees them all agree.</summary>
    private void Publish()
    {
        var (before, state, edition) = (_shown, Session.State, Session.Edition);
        var (order, sortedBy) = (edition.View.Order, edition.View.SortColumn?.Property);
        var sort = _properties.FirstOrDefault(property => edition.Items is not null && property.Id == (state.SortBy ?? sortedBy?.Id))
            ?? (sortedBy is null ? null : sortedBy.Id == before.Sort?.Id ? before.Sort : PivotViewerProperty.For(sortedBy));
        var filters = string.Join(" · ", Session.DescribeFilters().Select(filter => $"{filter.Name}: {filter.Values}"));
        var now = _shown = new Shown(
            state, state.FilterText, state.View == PivotViewKind.Graph ? GraphView : GridView, sort,
            Session.Selection is { } selected ? edition[selected] : null, Session.PlaceOfSelection(),
            order == before.Order && edition == before.Edition ? before.InScope : edition.ItemsAt(order),
            filters.Length > 0 ? filters : Session.Name, order, edition);

        // A handler may change the state again. What is announced after that must be the newest value, or a two-way binding would undo it.
        void Announce<T>(DirectPropertyBase<T> property, Func<Shown, T> value, EventHandler? handler = null)
        {
            if (Equals(value(before), value(now)))
                return;
            RaisePropertyChanged(property, value(before), value(_shown));
            handler?.Invoke(this, EventArgs.Empty);
        }
        Announce(StateProperty, shown => shown.State);
        Announce(InScopeItemsProperty, shown => shown.InScope);
        Announce(FilterDescriptionProperty, shown => shown.Description);
        Announce(FilterProperty, shown => shown.Filter, FilterChanged);
        Announce(ViewProperty, shown => shown.View, ViewChanged);
        Announce(SortPivotPropertyProperty, shown => shown.Sort, SortPivotPropertyChanged);
        Announce(SelectedIndexProperty, shown => shown.SelectedIndex);
        Announce(SelectedItemProperty, shown => shown.SelectedItem, SelectionChanged);
    }

    private sealed record Shown(
        ViewerState State, string Filter, PivotViewerView View, PivotViewerProperty? Sort, object? SelectedItem, int SelectedIndex,
        IReadOnlyList<object?> InScope, string Description, int[]? Order, Edition? Edition);
}
