using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Controls.Primitives;
using Avalonia.Data;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The bar across the top of a viewer: history, the filters in force, the layout and its settings.</summary>
[TemplatePart("PART_FilterButton", typeof(ToggleButton))]
[TemplatePart("PART_BackButton", typeof(Button))]
[TemplatePart("PART_ForwardButton", typeof(Button))]
[TemplatePart("PART_Name", typeof(TextBlock))]
[TemplatePart("PART_Count", typeof(TextBlock))]
[TemplatePart("PART_NotShown", typeof(TextBlock))]
[TemplatePart("PART_Filters", typeof(Panel))]
[TemplatePart("PART_ClearButton", typeof(Button))]
[TemplatePart("PART_SortCaption", typeof(TextBlock))]
[TemplatePart("PART_SortBox", typeof(ComboBox))]
[TemplatePart("PART_DirectionButton", typeof(Button))]
[TemplatePart("PART_ColorCaption", typeof(TextBlock))]
[TemplatePart("PART_ColorBox", typeof(ComboBox))]
[TemplatePart("PART_SortScaleBox", typeof(ComboBox))]
[TemplatePart("PART_XCaption", typeof(TextBlock))]
[TemplatePart("PART_XBox", typeof(ComboBox))]
[TemplatePart("PART_XScaleBox", typeof(ComboBox))]
[TemplatePart("PART_YCaption", typeof(TextBlock))]
[TemplatePart("PART_YBox", typeof(ComboBox))]
[TemplatePart("PART_YScaleBox", typeof(ComboBox))]
[TemplatePart("PART_AggregateCaption", typeof(TextBlock))]
[TemplatePart("PART_AggregateBox", typeof(ComboBox))]
[TemplatePart("PART_SizeCaption", typeof(TextBlock))]
[TemplatePart("PART_SizeBox", typeof(ComboBox))]
[TemplatePart("PART_ColorScaleBox", typeof(ComboBox))]
[TemplatePart("PART_Views", typeof(Panel))]
[PseudoClasses(":narrow", ":tiny", ":descending", ":sorts", ":axes", ":aggregates", ":sizes")]
public sealed class PivotToolbar : PivotPane
{
    /// <summary>Defines <see cref="IsFilterPaneOpen"/>.</summary>
    public static readonly StyledProperty<bool> IsFilterPaneOpenProperty = AvaloniaProperty.Register<
        PivotToolbar,
        bool
    >(nameof(IsFilterPaneOpen), true, defaultBindingMode: BindingMode.TwoWay);

    private ToggleButton? _filterButton;
    private Button? _back,
        _forward,
        _clear,
        _direction;
    private TextBlock? _name,
        _count,
        _notShown;
    private Panel? _chips,
        _views;
    private ViewChoices? _choices;
    private (PivotCollection? Collection, ViewerState State) _chipsOf = (null, ViewerState.Empty);
    private PivotLayout[] _layouts = [];

    /// <summary>The state of the button that shows and hides the filter pane.</summary>
    public bool IsFilterPaneOpen
    {
        get => GetValue(IsFilterPaneOpenProperty);
        set => SetValue(IsFilterPaneOpenProperty, value);
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == IsFilterPaneOpenProperty)
            _filterButton?.IsChecked = IsFilterPaneOpen;
        else if (change.Property == BoundsProperty || change.Property == FontSizeProperty)
            WidthClasses.Set(this, PseudoClasses);
    }

    private protected override void FindParts(INameScope parts)
    {
        _filterButton = parts.Find<ToggleButton>("PART_FilterButton");
        _filterButton?.IsChecked = IsFilterPaneOpen;
        _filterButton?.IsCheckedChanged += (_, _) =>
            SetCurrentValue(IsFilterPaneOpenProperty, _filterButton?.IsChecked == true);
        _back = FindButton(parts, "PART_BackButton", session => session.GoBack());
        _forward = FindButton(parts, "PART_ForwardButton", session => session.GoForward());
        _clear = FindButton(parts, "PART_ClearButton", session => session.ClearFilters());
        _direction = FindButton(parts, "PART_DirectionButton", _ =>
            Navigate(state => state with { IsDescending = !state.IsDescending })
        );
        _name = parts.Find<TextBlock>("PART_Name");
        _count = parts.Find<TextBlock>("PART_Count");
        _notShown = parts.Find<TextBlock>("PART_NotShown");

        _chips = parts.Find<Panel>("PART_Filters");
        _views = parts.Find<Panel>("PART_Views");
        _choices = new ViewChoices(parts, () => Session);
    }

    private protected override void Reset()
    {
        _chipsOf.Collection = null;
        _layouts = [];
        _chips?.Children.Clear();
        _views?.Children.Clear();
        _name?.Text = null;
        _count?.Text = null;
        _notShown?.IsVisible = false;
        _filterButton?.Named(Words.Filters);
        _back?.Named(Words.Back);
        _forward?.Named(Words.Forward);
        _choices?.Reset();
        _clear?.Named(Words.ClearAll, tip: false).IsVisible = false;
        _clear?.SetValue(ContentControl.ContentProperty, Words.ClearAll, BindingPriority.Style);
    }

    private protected override void Show(PivotSession session)
    {
        var collection = session.Collection;
        var state = session.FittedState;
        _back?.IsEnabled = session.CanGoBack;
        _forward?.IsEnabled = session.CanGoForward;
        _name?.Write(collection.Name ?? Words.AllItems);
        _count?.Write(HasContent(session) ? Words.Count(session.Snapshot.Order.Length, collection.Count) : "");
        var unplaced = session.Snapshot.Layout.UnplacedCount;
        _notShown?.Write(PivotViewerStrings.Fill(Words.NotShown, unplaced)).IsVisible = unplaced > 0;
        _direction?.Named(state.IsDescending ? Words.Descending : Words.Ascending);
        PseudoClasses.Set(":descending", state.IsDescending);

        var layout = PivotLayout.For(state, session.Layouts);
        PseudoClasses.Set(":sorts", layout.Settings.HasFlag(PivotLayoutSettings.Sort));
        PseudoClasses.Set(":axes", layout.Settings.HasFlag(PivotLayoutSettings.Axes));
        PseudoClasses.Set(":aggregates", layout.Settings.HasFlag(PivotLayoutSettings.Aggregate));
        PseudoClasses.Set(
            ":sizes",
            layout.Settings.HasFlag(PivotLayoutSettings.Size) || ViewChoices.IsSummed(state, layout)
        );
        _choices?.Show(collection, state, layout, Words);
        ShowViews(session);

        if (_chipsOf.Collection == collection && _chipsOf.State.HasFiltersOf(state))
            return;
        _chipsOf = (collection, state);
        _chips?.Children.Clear();
        _chips?.Children.AddRange(FilterChips.Of(session, Words));
        _clear?.IsVisible = !state.HasFiltersOf(ViewerState.Empty);
    }

    private void ShowViews(PivotSession session)
    {
        if (_views is null)
            return;
        if (!_layouts.SequenceEqual(session.Layouts))
        {
            _layouts = [.. session.Layouts];
            _views.Children.Clear();
            _views.Children.AddRange(_layouts.Select(ButtonFor));
        }
        foreach (var (button, layout) in _views.Children.Cast<ToggleButton>().Zip(_layouts))
        {
            button.IsChecked = layout.Name == session.FittedState.ViewName;
            button.IsEnabled = layout.CanShow(session.FittedState, session.Collection);
        }
    }

    private ToggleButton ButtonFor(PivotLayout layout)
    {
        var name = Words.NameOf(layout);
        var content = IconOf(layout) ?? (Control)Chrome.Text(name);
        return Chrome.Toggle(content, () => Navigate(state => state.InView(layout.Name)), "pivot-square").Named(name);
    }

    private Icon? IconOf(PivotLayout layout)
    {
        try
        {
            return layout.Icon is { } data ? Chrome.Icon(data) : null;
        }
        catch (Exception error) when (error is InvalidDataException or FormatException or NotSupportedException)
        {
            var message = $"The icon of the layout '{layout.Name}' is not path data: {error.Message}";
            Session?.Report(new PivotException(PivotFailureReason.InvalidData, message, error));
            return null;
        }
    }

    private void Navigate(Func<ViewerState, ViewerState> change) => Session?.Navigate(change(Session.State));
}
