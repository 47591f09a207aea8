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
using Avalonia.LogicalTree;
using Avalonia.Metadata;
using Avalonia.Styling;
using Avalonia.Threading;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Shows a collection as zoomable cards, which people filter, sort and graph by the items' properties.
/// </summary>
[TemplatePart(ViewerParts.Host, typeof(Decorator))]
[TemplatePart(ViewerParts.Toolbar, typeof(PivotToolbar))]
[TemplatePart(ViewerParts.FilterPane, typeof(PivotFilterPane))]
[TemplatePart(ViewerParts.CardArea, typeof(PivotCardArea))]
[TemplatePart(ViewerParts.DetailPane, typeof(PivotDetailPane))]
[TemplatePart(ViewerParts.SelectionBar, typeof(PivotSelectionBar))]
[TemplatePart(ViewerParts.StatusBar, typeof(PivotStatusBar))]
[PseudoClasses(":loading", ":updating", ":empty", ":filtered", ":has-selection", ":filters-open", ":narrow", ":tiny")]
public class PivotViewer : TemplatedControl, ICardsHost
{
    /// <summary>Defines <see cref="ItemsSource"/>.</summary>
    public static readonly StyledProperty<IEnumerable?> ItemsSourceProperty = AvaloniaProperty.Register<
        PivotViewer,
        IEnumerable?
    >(nameof(ItemsSource));

    /// <summary>Defines <see cref="IsAnimated"/>.</summary>
    public static readonly StyledProperty<bool> IsAnimatedProperty = AvaloniaProperty.Register<PivotViewer, bool>(
        nameof(IsAnimated),
        true
    );

    /// <summary>Defines <see cref="IsFilterPaneOpen"/>.</summary>
    public static readonly StyledProperty<bool> IsFilterPaneOpenProperty = AvaloniaProperty.Register<PivotViewer, bool>(
        nameof(IsFilterPaneOpen),
        true,
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="Strings"/>.</summary>
    public static readonly StyledProperty<PivotViewerStrings?> StringsProperty = AvaloniaProperty.Register<
        PivotViewer,
        PivotViewerStrings?
    >(nameof(Strings));

    /// <summary>Defines <see cref="DetailTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailTemplateProperty = AvaloniaProperty.Register<
        PivotViewer,
        IDataTemplate?
    >(nameof(DetailTemplate));

    /// <summary>Defines <see cref="DetailContentTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailContentTemplateProperty = AvaloniaProperty.Register<
        PivotViewer,
        IDataTemplate?
    >(nameof(DetailContentTemplate));

    /// <summary>Defines <see cref="State"/>.</summary>
    public static readonly DirectProperty<PivotViewer, ViewerState> StateProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        ViewerState
    >(
        nameof(State),
        viewer => viewer.State,
        (viewer, value) => viewer.State = value,
        ViewerState.Empty,
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="Filter"/>.</summary>
    public static readonly DirectProperty<PivotViewer, string> FilterProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        string
    >(
        nameof(Filter),
        viewer => viewer.Filter,
        (viewer, value) => viewer.Filter = value,
        "",
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="View"/>.</summary>
    public static readonly DirectProperty<PivotViewer, PivotViewerView> ViewProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        PivotViewerView
    >(
        nameof(View),
        viewer => viewer.View,
        (viewer, value) => viewer.View = value,
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="SortPivotProperty"/>.</summary>
    public static readonly DirectProperty<PivotViewer, PivotViewerProperty?> SortPivotPropertyProperty =
        AvaloniaProperty.RegisterDirect<PivotViewer, PivotViewerProperty?>(
            nameof(SortPivotProperty),
            viewer => viewer.SortPivotProperty,
            (viewer, value) => viewer.SortPivotProperty = value,
            defaultBindingMode: BindingMode.TwoWay
        );

    /// <summary>Defines <see cref="SelectedItem"/>.</summary>
    public static readonly DirectProperty<PivotViewer, object?> SelectedItemProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        object?
    >(
        nameof(SelectedItem),
        viewer => viewer.SelectedItem,
        (viewer, value) => viewer.SelectedItem = value,
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="SelectedIndex"/>.</summary>
    public static readonly DirectProperty<PivotViewer, int> SelectedIndexProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        int
    >(
        nameof(SelectedIndex),
        viewer => viewer.SelectedIndex,
        (viewer, value) => viewer.SelectedIndex = value,
        -1,
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines <see cref="SelectionMode"/>.</summary>
    public static readonly StyledProperty<SelectionMode> SelectionModeProperty = AvaloniaProperty.Register<
        PivotViewer,
        SelectionMode
    >(nameof(SelectionMode));

    /// <summary>Defines <see cref="SelectedItems"/>.</summary>
    public static readonly DirectProperty<PivotViewer, IList?> SelectedItemsProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        IList?
    >(nameof(SelectedItems), viewer => viewer.SelectedItems, (viewer, value) => viewer.SelectedItems = value);

    /// <summary>Defines <see cref="ContextItem"/>.</summary>
    public static readonly DirectProperty<PivotViewer, object?> ContextItemProperty = AvaloniaProperty.RegisterDirect<
        PivotViewer,
        object?
    >(nameof(ContextItem), viewer => viewer.ContextItem);

    /// <summary>Defines <see cref="ColorScheme"/>.</summary>
    public static readonly StyledProperty<PivotColorScheme?> ColorSchemeProperty = AvaloniaProperty.Register<
        PivotViewer,
        PivotColorScheme?
    >(nameof(ColorScheme));

    /// <summary>Defines <see cref="InScopeItems"/>.</summary>
    public static readonly DirectProperty<PivotViewer, IReadOnlyList<object?>> InScopeItemsProperty =
        AvaloniaProperty.RegisterDirect<PivotViewer, IReadOnlyList<object?>>(nameof(InScopeItems), viewer =>
            viewer.InScopeItems
        );

    /// <summary>Defines <see cref="FilterDescription"/>.</summary>
    public static readonly DirectProperty<PivotViewer, string> FilterDescriptionProperty =
        AvaloniaProperty.RegisterDirect<PivotViewer, string>(nameof(FilterDescription), viewer =>
            viewer.FilterDescription
        );

    private static readonly AvaloniaProperty[] PassedToParts =
    [
        IsFilterPaneOpenProperty,
        DetailTemplateProperty,
        DetailContentTemplateProperty,
        BoundsProperty,
        FontSizeProperty,
    ];

    private readonly AvaloniaList<PivotViewerProperty> _properties = [];
    private readonly AvaloniaList<PivotViewerItemTemplate> _templates = [];
    private readonly Dictionary<string, PivotViewerView> _views = [];
    private readonly BindingHost _bindings = new();
    private readonly BindingRefusals _refusals;
    private readonly SelectedItemsLink _selectedItems;
    private readonly ItemFeed _feed;
    private readonly TimeProvider _time;
    private PivotViewerProperty? _undeclaredSort;
    private ViewerParts? _parts;
    private Announced _announced;
    private bool _hadFocus;
    private bool _isRebinding;
    private IList? _listBeforeRebinding;
    private BoundSelection? _bound;

    static PivotViewer()
    {
        FocusableProperty.OverrideDefaultValue<PivotViewer>(true);
        IsTabStopProperty.OverrideDefaultValue<PivotViewer>(false);
    }

    /// <summary>Creates a viewer with no items.</summary>
    public PivotViewer()
        : this(TimeProvider.System) { }

    internal PivotViewer(TimeProvider time)
    {
        _time = time;
        DefaultTheme.Apply<PivotBrushes>(this);
        DefaultTheme.Apply<ChromeThemes>(this);
        DefaultTheme.Apply<PivotViewerTheme>(this);
        LogicalChildren.Add(_bindings);
        var thread = new AvaloniaSynchronizationContext(Dispatcher, DispatcherPriority.Normal);
        Session = new PivotSession(thread) { AllowsManySelected = false };
        _selectedItems = new SelectedItemsLink(Session, Dispatcher);
        _feed = new ItemFeed(
            Session,
            thread,
            new AvaloniaSynchronizationContext(Dispatcher, DispatcherPriority.Background),
            Declare
        );
        _refusals = new BindingRefusals(this, () =>
            Session is { IsLoading: false, IsUpdating: false, IsSelectionPending: false }
        );
        _announced = Current();
        _properties.CollectionChanged += (_, _) => _feed.Reload(ItemsSource);
        _templates.CollectionChanged += (_, _) => Cards?.Restyle();
        Session.Changed += (_, _) => _hadFocus = IsKeyboardFocusWithin;
        Session.Announced += Announce;
        Session.ProblemReported += OnProblem;
        SetPseudoClasses();
    }

    /// <summary>The selected item, or items, have changed.</summary>
    public event EventHandler? SelectionChanged;

    /// <summary>The filters or the search have changed.</summary>
    public event EventHandler? FilterChanged;

    /// <summary>The layout has changed.</summary>
    public event EventHandler? ViewChanged;

    /// <summary>The property to sort by has changed.</summary>
    public event EventHandler? SortPivotPropertyChanged;

    /// <summary>A card was double-clicked, or Enter was pressed on the selected one.</summary>
    public event EventHandler<PivotViewerItemEventArgs>? ItemDoubleClick;

    /// <summary>
    /// A card or a row was right-clicked, or the Menu key was pressed on it. Any context menu opens next.
    /// </summary>
    public event EventHandler<PivotViewerContextEventArgs>? ItemContextRequested;

    /// <summary>A card is hovered or selected, and large enough for buttons.</summary>
    public event EventHandler<PivotViewerCommandsRequestedEventArgs>? CommandsRequested;

    /// <summary>A link in the detail pane was clicked.</summary>
    public event EventHandler<PivotViewerLinkEventArgs>? LinkClicked;

    /// <summary>
    /// A value, a template, a picture or a part of a state could not be used. Each problem is raised once, and logged.
    /// </summary>
    public event EventHandler<PivotViewerProblemEventArgs>? ProblemReported;

    /// <summary>
    /// The items: any sequence, a DataView or a <see cref="PivotCollection"/>. They are read soon after, not at once;
    /// see <see cref="SettleAsync"/>.
    /// </summary>
    public IEnumerable? ItemsSource
    {
        get => GetValue(ItemsSourceProperty);
        set => SetValue(ItemsSourceProperty, value);
    }

    /// <summary>
    /// The items' properties. With none, they are inferred. A <see cref="PivotCollection"/> brings its own.
    /// </summary>
    public IList<PivotViewerProperty> PivotProperties => _properties;

    /// <summary>The cards' looks at each size. With none, the viewer draws its default cards.</summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IList<PivotViewerItemTemplate> ItemTemplates => _templates;

    /// <summary>Whether cards and camera move smoothly. When false, every change shows at once.</summary>
    public bool IsAnimated
    {
        get => GetValue(IsAnimatedProperty);
        set => SetValue(IsAnimatedProperty, value);
    }

    /// <summary>Whether the filter pane shows.</summary>
    public bool IsFilterPaneOpen
    {
        get => GetValue(IsFilterPaneOpenProperty);
        set => SetValue(IsFilterPaneOpenProperty, value);
    }

    /// <summary>The viewer's own words. Null means English.</summary>
    public PivotViewerStrings? Strings
    {
        get => GetValue(StringsProperty);
        set => SetValue(StringsProperty, value);
    }

    /// <summary>Replaces the detail pane's title and list of values. The selected item is its data.</summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IDataTemplate? DetailTemplate
    {
        get => GetValue(DetailTemplateProperty);
        set => SetValue(DetailTemplateProperty, value);
    }

    /// <summary>
    /// Adds content at the top of the detail pane. It is built for each item selected, and leaves the tree with the
    /// selection.
    /// </summary>
    [InheritDataTypeFromItems(nameof(ItemsSource))]
    public IDataTemplate? DetailContentTemplate
    {
        get => GetValue(DetailContentTemplateProperty);
        set => SetValue(DetailContentTemplateProperty, value);
    }

    /// <summary>
    /// Everything that is asked: filters, search, sort, view, colour and selection. In XAML it is given as its text.
    /// </summary>
    public ViewerState State
    {
        get => Session.State;
        set
        {
            value ??= ViewerState.Empty;
            if (_bound is null)
                Session.State = value;
            else
                _bound.State = value;
            CheckLater(StateProperty, value, () => State == value);
        }
    }

    /// <summary>
    /// The filters and the search, in the state's text form. Malformed text is reported, and changes nothing.
    /// </summary>
    public string Filter
    {
        get => State.FilterText;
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
            Session.State = State.WithFiltersOf(filters);
            CheckLater(FilterProperty, value ?? "", () => State.HasFiltersOf(filters));
        }
    }

    /// <summary>The layouts on offer, at first the built-in ones. The toolbar has a button for each.</summary>
    public IList<PivotLayout> Layouts => Session.Layouts;

    /// <summary>The layout in rows.</summary>
    public PivotViewerView GridView => ViewNamed(PivotLayout.Grid.Name);

    /// <summary>The layout in stacked columns.</summary>
    public PivotViewerView GraphView => ViewNamed(PivotLayout.Graph.Name);

    /// <summary>
    /// The layout in use: <see cref="GridView"/>, <see cref="GraphView"/>, or one that stands for another of
    /// <see cref="Layouts"/>.
    /// </summary>
    public PivotViewerView View
    {
        get => ViewNamed(State.ViewName);
        set => Session.State = State with { ViewName = (value ?? GridView).Name };
    }

    /// <summary>
    /// The property that orders the cards and makes the graph's columns. Setting null returns to the first that can be
    /// filtered.
    /// </summary>
    public PivotViewerProperty? SortPivotProperty
    {
        get
        {
            var sortedBy = Session.SortProperty;
            var id = State.SortBy ?? sortedBy?.Id;
            if (
                Session.Revision.Objects is not null
                && _properties.FirstOrDefault(property => property.Id == id) is { } declared
            )
                return declared;
            if (sortedBy?.Id != _undeclaredSort?.Id)
                _undeclaredSort = sortedBy is null ? null : PivotViewerProperty.For(sortedBy);
            return _undeclaredSort;
        }
        set
        {
            if (value != SortPivotProperty)
                Session.State = State with { SortBy = value?.Id };
            CheckLater(SortPivotPropertyProperty, value, () => value is null || value.Id == SortPivotProperty?.Id);
        }
    }

    /// <summary>
    /// The selected item. One that is not in scope selects nothing, and a binding is told so. One that has not been
    /// read yet waits.
    /// </summary>
    public object? SelectedItem
    {
        get => Session.SelectedItem;
        set
        {
            if (_bound is null)
                Session.SelectedItem = value;
            else
                _bound.Item = value;
            CheckLater(SelectedItemProperty, value, () => Equals(value, SelectedItem));
        }
    }

    /// <summary>Whether many items can be selected, whether a click toggles, and whether one always is.</summary>
    public SelectionMode SelectionMode
    {
        get => GetValue(SelectionModeProperty);
        set => SetValue(SelectionModeProperty, value);
    }

    /// <summary>
    /// The selected items. It is the session's <see cref="PivotSelection"/>, unless the app gives a list of its own,
    /// which the viewer then follows and keeps up to date.
    /// </summary>
    public IList? SelectedItems
    {
        get => _selectedItems.List ?? Session.SelectedItems;
        set
        {
            var before = SelectedItems;
            var list = value == Session.SelectedItems ? null : value;
            if (list == _selectedItems.List)
                return;
            _selectedItems.List = list;
            if (list is not null && !_isRebinding)
                _selectedItems.Read();
            RaisePropertyChanged(SelectedItemsProperty, before, SelectedItems);
        }
    }

    /// <summary>
    /// The item that a context menu was last asked for on, for the menu to bind to. Null if it was on none.
    /// </summary>
    public object? ContextItem
    {
        get;
        private set => SetAndRaise(ContextItemProperty, ref field, value);
    }

    /// <summary>The colours that cards take when they are coloured by a property. Null means the default.</summary>
    public PivotColorScheme? ColorScheme
    {
        get => GetValue(ColorSchemeProperty);
        set => SetValue(ColorSchemeProperty, value);
    }

    /// <summary>The selected item's place in <see cref="InScopeItems"/>, or -1.</summary>
    public int SelectedIndex
    {
        get => Session.StandingSelection is { } item ? Session.WaitForSnapshot().PlaceOf(item) : -1;
        set
        {
            var isWaiting = Session.PendingSelection is { Place: not null } || (Session.IsLoading && value >= 0);
            if (_bound is not null)
                _bound.Index = value;
            else if (value != SelectedIndex || isWaiting)
                Session.Select(value < 0 ? null : new SelectionRequest(Place: value));
            CheckLater(SelectedIndexProperty, value, () => value == SelectedIndex);
        }
    }

    /// <summary>
    /// The items that pass the filters, in order. It is replaced, never changed. While a large collection is being
    /// filtered or sorted, reading it waits for the result; its change is announced only when there is one.
    /// </summary>
    public IReadOnlyList<object?> InScopeItems => Session.WaitForSnapshot().InScopeItems;

    /// <summary>
    /// The filters in words, such as "Make: Ford, Dodge · Price: 5 – 10". With none, the collection's name.
    /// </summary>
    public string FilterDescription
    {
        get
        {
            var strings = Strings ?? PivotViewerStrings.English;
            var filters = string.Join(
                " · ",
                strings.DescribeFilters(Session).Select(filter => $"{filter.Name}: {filter.Values}")
            );
            return filters.Length > 0 ? filters : Collection.Name ?? strings.AllItems;
        }
    }

    /// <summary>
    /// The values that were read from the items, for a <see cref="PivotView"/> or an export. It is replaced when they
    /// change.
    /// </summary>
    public PivotCollection Collection => Session.Collection;

    /// <summary>
    /// What the viewer shows, for an app's own panes to bind to. It is the same for the viewer's whole life.
    /// </summary>
    public PivotSession Session { get; }

    /// <summary>Made for the first template that has a place for them.</summary>
    internal CardsView? Cards { get; private set; }

    bool ICardsHost.TogglesSelection => SelectionMode.HasFlag(SelectionMode.Toggle);

    /// <inheritdoc/>
    protected override Type StyleKeyOverride => typeof(PivotViewer);

    /// <summary>The <see cref="State"/> as text, fit for a link.</summary>
    public string SerializeViewerState() => State.ToString();

    /// <summary>
    /// Sets the <see cref="State"/> from its text. Parts that do not fit the collection are reported and ignored.
    /// </summary>
    /// <exception cref="PivotException">The text is malformed.</exception>
    public void SetViewerState(string viewerState)
    {
        var state = ViewerState.Parse(viewerState);
        // The same number may still be selected in the items that are being replaced.
        if (Session.IsLoading && SelectionRequest.Of(state) is { } request)
            Session.Select(request);
        State = state;
    }

    /// <summary>
    /// Waits until the items have been read, filtered and sorted and, in a window, the cards are at rest with their
    /// pictures.
    /// </summary>
    public async Task SettleAsync(CancellationToken cancellationToken = default)
    {
        do
        {
            await _feed.Working.WaitAsync(cancellationToken);
            await Session.GetSnapshotAsync(cancellationToken);
            await (_parts?.Working ?? Task.CompletedTask).WaitAsync(cancellationToken);
            await Dispatcher.Yield(DispatcherPriority.Background);
            await (Cards?.SettleAsync() ?? Task.CompletedTask).WaitAsync(cancellationToken);
        } while (_feed.HasWork || Session.IsUpdating || _parts?.HasWork == true);
    }

    /// <summary>
    /// Makes a control that shows a card as the viewer would at some width, to print or to show elsewhere. Its height
    /// follows.
    /// </summary>
    /// <param name="index">The item's place in <see cref="InScopeItems"/>.</param>
    /// <param name="width">The card's width.</param>
    /// <param name="theme">The theme to show it in, such as the light one for paper. Null means the viewer's.</param>
    /// <param name="cancellationToken">
    /// Stops the loading of the item's picture. Without a picture to load, the task has ended on return.
    /// </param>
    public Task<Control> CreateCardAsync(
        int index,
        double width,
        ThemeVariant? theme = null,
        CancellationToken cancellationToken = default
    )
    {
        var snapshot = Session.WaitForSnapshot();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)snapshot.Order.Length, nameof(index));
        if (width is not (> 0 and < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(width), width, "The width must be finite, and above zero.");
        theme ??= ActualThemeVariant;
        var look = CardLook.Of(
            this,
            PivotBrushes.PaletteOf(this, theme),
            FlowDirection,
            (Strings ?? PivotViewerStrings.English).Vocabulary
        );
        return new CardFactory(Session, _templates, look) { Coloring = snapshot.Coloring }.CreateAsync(
            snapshot.Order[index],
            width,
            theme,
            cancellationToken
        );
    }

    void ICardsHost.Activate(object? item) => ItemDoubleClick?.Invoke(this, new PivotViewerItemEventArgs(item));

    void ICardsHost.RequestContext(int? item, ContextRequestedEventArgs request)
    {
        ContextItem = item is { } index ? Session.Revision[index] : null;
        if (item is null)
            return;
        var asked = new PivotViewerContextEventArgs(ContextItem, Session.SelectedSet.Contains(item.Value));
        ItemContextRequested?.Invoke(this, asked);
        request.Handled |= asked.Handled;
    }

    IList<PivotViewerCommand> ICardsHost.CommandsFor(object? item, bool isSelected)
    {
        var request = new PivotViewerCommandsRequestedEventArgs(item, isSelected);
        CommandsRequested?.Invoke(this, request);
        return request.Commands;
    }

    internal void RaiseLinkClicked(PivotViewerLinkEventArgs click) => LinkClicked?.Invoke(this, click);

    /// <inheritdoc/>
    protected override void OnApplyTemplate(TemplateAppliedEventArgs e)
    {
        base.OnApplyTemplate(e);
        _parts?.Disconnect();
        _parts = new ViewerParts(this, e.NameScope, () => Cards ??= new CardsView(Session, this, _time));
    }

    /// <inheritdoc/>
    protected override void OnAttachedToLogicalTree(LogicalTreeAttachmentEventArgs e)
    {
        base.OnAttachedToLogicalTree(e);
        if (e.Root is TopLevel window)
            PivotBrushes.LendTo(window);
    }

    /// <inheritdoc/>
    protected override void OnDataContextBeginUpdate()
    {
        base.OnDataContextBeginUpdate();
        // The bindings move to the new view model one by one. What one sets must not be written through another to the
        // old.
        _isRebinding = true;
        _listBeforeRebinding = _selectedItems.List;
    }

    /// <inheritdoc/>
    protected override void OnDataContextEndUpdate()
    {
        base.OnDataContextEndUpdate();
        var bound = _bound = new BoundSelection();
        BoundSelection.Ask(this, StateProperty, SelectedItemProperty, SelectedIndexProperty);
        _bound = null;
        bound.Apply(Session, _selectedItems, hadList: _listBeforeRebinding is { } old && old != _selectedItems.List);
        _listBeforeRebinding = null;
        _isRebinding = false;
        Announce();
    }

    /// <inheritdoc/>
    protected override void OnGotFocus(FocusChangedEventArgs e)
    {
        base.OnGotFocus(e);
        if (e.Source == this)
            _parts?.Cards?.Focus(e.NavigationMethod);
    }

    /// <inheritdoc/>
    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        if (e.Handled || _parts?.ActionFor(e) is not { } action)
            return;
        action();
        e.Handled = true;
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        var property = change.Property;
        if (property == ItemsSourceProperty)
        {
            ContextItem = null;
            _feed.Reload(ItemsSource);
        }
        else if (property == SelectionModeProperty)
        {
            Session.AllowsManySelected = SelectionMode.HasFlag(SelectionMode.Multiple);
            Session.RequiresSelection = SelectionMode.HasFlag(SelectionMode.AlwaysSelected);
        }
        else if (property == ColorSchemeProperty)
        {
            Session.ColorScheme = ColorScheme ?? PivotColorScheme.Default;
        }
        else if (property == IsAnimatedProperty)
        {
            Cards?.Refresh();
        }
        else if (property == StringsProperty)
        {
            _parts?.Update();
            Cards?.Restyle();
            Announce();
        }
        else if (PassedToParts.Contains(property))
        {
            _hadFocus = IsKeyboardFocusWithin;
            _parts?.Update();
            SetPseudoClasses();
            KeepFocus();
        }
    }

    private IReadOnlyList<PropertySource> Declare(object? sample)
    {
        _bindings.Clear();
        return [.. _properties.Select(property => property.ToSource(sample, _bindings))];
    }

    private PivotViewerView ViewNamed(string name) =>
        _views.TryGetValue(name, out var view) ? view : _views[name] = new PivotViewerView(name);

    private void OnProblem(object? sender, PivotException problem)
    {
        Logger.TryGet(LogEventLevel.Warning, LogArea.Control)?.Log(this, "{Problem}", problem.Message);
        ProblemReported?.Invoke(this, new PivotViewerProblemEventArgs(problem));
    }

    /// <summary>
    /// If a value was not taken at once, sees later whether it has been, and otherwise announces the one in force.
    /// </summary>
    private void CheckLater<T>(DirectPropertyBase<T> property, T asked, Func<bool> isTaken)
    {
        if (isTaken())
            return;
        _refusals.Note(property, () =>
        {
            if (!isTaken())
                RaisePropertyChanged(property, asked, GetValue(property));
        });
    }

    private void SetPseudoClasses()
    {
        PseudoClasses.Set(":loading", Session.IsLoading);
        PseudoClasses.Set(":updating", Session.IsUpdating);
        PseudoClasses.Set(":empty", Session.Snapshot.Order.Length == 0);
        PseudoClasses.Set(":filtered", !Session.FittedState.HasFiltersOf(ViewerState.Empty));
        PseudoClasses.Set(":has-selection", Session.Selection is not null);
        PseudoClasses.Set(":filters-open", IsFilterPaneOpen);
        WidthClasses.Set(this, PseudoClasses);
    }

    /// <summary>
    /// A button that removes itself, as a filter's does, must not leave the keyboard with nowhere to go.
    /// </summary>
    private void KeepFocus()
    {
        var focused = TopLevel.GetTopLevel(this)?.FocusManager.GetFocusedElement();
        if (_hadFocus && focused is not Control { IsEffectivelyVisible: true, IsEffectivelyEnabled: true })
            _parts?.Cards?.Focus();
        _hadFocus = false;
    }

    /// <summary>
    /// The properties' values, without waiting: those that need a snapshot keep their last until it has come.
    /// </summary>
    private Announced Current()
    {
        var selected = Session.Selection is { } item ? Session.Revision[item] : null;
        var isPlaceOpen =
            Session.PendingSelection is { Place: not null }
            || (Session.IsUpdating && Session.StandingSelection is not null);
        var index = isPlaceOpen ? _announced.SelectedIndex : SelectedIndex;
        var inScope = Session.IsUpdating ? _announced.InScope : InScopeItems;
        return new Announced(
            State,
            Filter,
            View,
            SortPivotProperty,
            SelectedItem,
            selected,
            index,
            inScope,
            FilterDescription,
            Session.SelectedSet,
            Session.Collection
        );
    }

    /// <summary>
    /// Every property has its new value before any is announced, so that a handler sees them all agree.
    /// </summary>
    private void Announce()
    {
        SetPseudoClasses();
        KeepFocus();
        if (_isRebinding)
            return;
        var before = _announced;
        var now = _announced = Current();
        Raise(StateProperty, values => values.State);
        Raise(InScopeItemsProperty, values => values.InScope);
        Raise(FilterDescriptionProperty, values => values.Description);
        Raise(FilterProperty, values => values.Filter, FilterChanged);
        Raise(ViewProperty, values => values.View, ViewChanged);
        Raise(SortPivotPropertyProperty, values => values.Sort, SortPivotPropertyChanged);
        Raise(SelectedIndexProperty, values => values.SelectedIndex);
        Raise(SelectedItemProperty, values => values.SelectedItem);
        _selectedItems.Write();
        if (!now.HasSelectionOf(before))
            SelectionChanged?.Invoke(this, EventArgs.Empty);
        _refusals.Post();

        // A handler may change the state again. What is announced after that must be the newest value, or a two-way
        // binding would undo it.
        void Raise<T>(DirectPropertyBase<T> property, Func<Announced, T> value, EventHandler? handler = null)
        {
            if (Equals(value(before), value(now)))
                return;
            RaisePropertyChanged(property, value(before), value(_announced));
            handler?.Invoke(this, EventArgs.Empty);
        }
    }

    /// <summary>
    /// What listeners were last told. The selected card's item differs from SelectedItem only while that waits to be
    /// read.
    /// </summary>
    private sealed record Announced(
        ViewerState State,
        string Filter,
        PivotViewerView View,
        PivotViewerProperty? Sort,
        object? SelectedItem,
        object? SelectedCard,
        int SelectedIndex,
        IReadOnlyList<object?> InScope,
        string Description,
        ItemSet Selected,
        PivotCollection Collection
    )
    {
        /// <summary>
        /// Items keep their selection as they move to other indexes, so only the count says much then.
        /// </summary>
        public bool HasSelectionOf(Announced other) =>
            Equals(SelectedCard, other.SelectedCard)
            && (
                Collection == other.Collection
                    ? Selected.Equals(other.Selected)
                    : Selected.Count == other.Selected.Count
            );
    }
}
