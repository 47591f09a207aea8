using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Controls.Primitives;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>What a drag over the cards draws to select them.</summary>
internal enum SelectionTool
{
    None,
    Box,
    Lasso,
}

/// <summary>The cards' camera and their tool, as the status bar works them.</summary>
internal interface IZoomable
{
    event Action? ZoomChanged;

    /// <summary>From 0, with every card in view, to 1.</summary>
    double ZoomLevel { get; set; }

    SelectionTool Tool { get; set; }

    void ZoomToFit();
}

/// <summary>
/// The bar under the cards: the legend, where a click on a colour filters by it, and in a viewer's template the zoom
/// and the tools that select.
/// </summary>
[TemplatePart("PART_Legend", typeof(Panel))]
[TemplatePart("PART_BoxButton", typeof(ToggleButton))]
[TemplatePart("PART_LassoButton", typeof(ToggleButton))]
[TemplatePart("PART_ZoomSlider", typeof(Slider))]
[TemplatePart("PART_FitButton", typeof(Button))]
public sealed class PivotStatusBar : PivotPane
{
    private const double WidestLabel = 180;

    private Panel? _legend;
    private Slider? _zoom;
    private Button? _fit;
    private ToggleButton? _box;
    private ToggleButton? _lasso;
    private Coloring? _coloring;
    private PivotPalette? _palette;
    private bool _isFollowing;

    /// <summary>Creates a bar with no session.</summary>
    public PivotStatusBar()
    {
        ActualThemeVariantChanged += (_, _) => FollowPalette();
        ResourcesChanged += (_, _) => FollowPalette();
    }

    internal IZoomable? Cards
    {
        get;
        set
        {
            field?.ZoomChanged -= FollowZoom;
            field = value;
            field?.ZoomChanged += FollowZoom;
            FollowZoom();
            ShowTools();
        }
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == FontSizeProperty)
            RemakeLegend();
    }

    private protected override void FindParts(INameScope parts)
    {
        _legend = parts.Find<Panel>("PART_Legend");
        _box = FindTool(parts, "PART_BoxButton", SelectionTool.Box);
        _lasso = FindTool(parts, "PART_LassoButton", SelectionTool.Lasso);
        _fit = FindButton(parts, "PART_FitButton", _ => Cards?.ZoomToFit());
        _zoom = parts.Find<Slider>("PART_ZoomSlider");
        if (_zoom is not null)
        {
            _zoom.Maximum = 1;
            _zoom.SmallChange = 0.05;
            _zoom.LargeChange = 0.2;
            _zoom.ValueChanged += (_, e) =>
            {
                if (!_isFollowing)
                    Cards?.ZoomLevel = e.NewValue;
            };
        }
        FollowZoom();
    }

    private protected override void Reset()
    {
        _coloring = null;
        _zoom?.Named(Words.Zoom);
        _fit?.Named(Words.ZoomToFit);
        _box?.Named(Words.BoxSelect);
        _lasso?.Named(Words.LassoSelect);
    }

    private protected override void Show(PivotSession session)
    {
        var coloring = session.Snapshot.Coloring;
        var isShown = _coloring?.HasLegendOf(coloring) == true;
        _coloring = coloring;
        if (!isShown)
        {
            var palette = _palette = PivotBrushes.PaletteOf(this, ActualThemeVariant);
            _legend?.Children.Clear();
            _legend?.Children.AddRange(coloring.Legend.Select(entry => EntryOf(session, entry, coloring, palette)));
        }
        ShowFilter(session.Snapshot.State, coloring);
        ShowTools();
    }

    /// <summary>Where lines of the legend have been ticked, the others fade.</summary>
    private void ShowFilter(ViewerState state, Coloring coloring)
    {
        var ticked = coloring.Column is { } column ? state.ConditionsOf(column.Property.Id) : [];
        var lines = coloring.Legend.Select(entry => entry.Condition).ToArray();
        var hasOthers = ticked.Except(lines).Any();
        var isExact = !ticked.IsEmpty && (!hasOthers || coloring.Column is TextColumn);
        foreach (var (button, line) in (_legend?.Children ?? []).Zip(lines))
            button.Classes.Set("filtered-out", isExact && !(line is null ? hasOthers : ticked.Contains(line)));
    }

    private void ShowTools()
    {
        var hasCards = Session?.FittedState.ViewName != ViewNames.Table;
        _zoom?.IsEnabled = hasCards;
        _fit?.IsEnabled = hasCards;
        foreach (var (button, tool) in new[] { (_box, SelectionTool.Box), (_lasso, SelectionTool.Lasso) })
        {
            button?.IsVisible = Cards is not null && Session?.AllowsManySelected == true;
            button?.IsEnabled = hasCards;
            button?.IsChecked = Cards?.Tool == tool;
        }
    }

    private ToggleButton? FindTool(INameScope parts, string name, SelectionTool tool)
    {
        var button = parts.Find<ToggleButton>(name);
        button?.IsCheckedChanged += (_, _) =>
        {
            if (button.IsChecked == true)
                Cards?.Tool = tool;
            else if (Cards?.Tool == tool)
                Cards.Tool = SelectionTool.None;
            ShowTools();
        };
        return button;
    }

    private void FollowPalette()
    {
        if (_palette is not null && _palette != PivotBrushes.PaletteOf(this, ActualThemeVariant))
            RemakeLegend();
    }

    private void RemakeLegend()
    {
        _coloring = null;
        Refresh();
    }

    private void FollowZoom()
    {
        _isFollowing = true;
        _zoom?.Value = Cards?.ZoomLevel ?? 0;
        _isFollowing = false;
        _zoom?.IsVisible = Cards is not null;
        _fit?.IsVisible = Cards is not null;
    }

    private Button EntryOf(PivotSession session, LegendEntry entry, Coloring coloring, PivotPalette palette)
    {
        var column = coloring.Column!;
        var label = Chrome.Text(
            entry.Condition is null
                ? Words.OtherValues
                : FilterWording.DescribeBriefly(column, entry.Condition, Words.Vocabulary)
        );
        label.MaxWidth = WidestLabel * Em.ScaleOf(this);
        var side = Math.Round(10 * Em.ScaleOf(this));
        var swatch = new Border
        {
            Width = side,
            Height = side,
            CornerRadius = new CornerRadius(3),
            Background = PivotBrushes.Of(coloring.ColorOf(entry.Color, palette)),
        };

        var button = Chrome.Button(
            Chrome.Row(6, swatch, label),
            () => session.Navigate(_coloring!.Toggle(session.State, entry)),
            "pivot-legend"
        );

        return button.Named(label.Text!, tip: false);
    }
}
