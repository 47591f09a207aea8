using Avalonia.Controls;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// The toolbar's lists: the properties and the scales that the layout in use follows, and the colour.
/// </summary>
internal sealed class ViewChoices
{
    private readonly Setting _sort;
    private readonly Setting _x;
    private readonly Setting _y;
    private readonly Setting _size;
    private readonly Setting _color;
    private readonly TextBlock? _aggregateCaption;
    private readonly PropertyChoice? _aggregate;
    private PivotCollection? _collection;
    private (ViewerState State, PivotLayout Layout)? _shown;

    public ViewChoices(INameScope parts, Func<PivotSession?> session)
    {
        _sort = Find(
            "Sort",
            (state, id) => state with { SortBy = id },
            (state, scale) => state with { BinScale = scale }
        );
        _x = Find(
            "X",
            (state, id) => WithAxes(state) with { XBy = id },
            (state, scale) => state with { XScale = scale }
        );
        _y = Find(
            "Y",
            (state, id) => WithAxes(state) with { YBy = id },
            (state, scale) => state with { YScale = scale }
        );
        _size = Find("Size", (state, id) => state with { SizeBy = id }, (state, _) => state);
        _color = Find(
            "Color",
            (state, id) => state with { ColorBy = id },
            (state, scale) => state with { ColorScale = scale }
        );
        _aggregateCaption = parts.Find<TextBlock>("PART_AggregateCaption");
        _aggregate = PropertyChoice.Find<PivotAggregate>(parts, "PART_AggregateBox", aggregate =>
            Navigate(state => WithAggregate(state, aggregate))
        );

        void Navigate(Func<ViewerState, ViewerState> change) => session()?.Navigate(change(session()!.State));

        Setting Find(
            string name,
            Func<ViewerState, string?, ViewerState> choose,
            Func<ViewerState, PivotScale, ViewerState> scale
        ) =>
            new(
                parts.Find<TextBlock>($"PART_{name}Caption"),
                PropertyChoice.Find(parts, $"PART_{name}Box", id => Navigate(state => choose(state, id))),
                PropertyChoice.Find<PivotScale>(parts, $"PART_{name}ScaleBox", value =>
                    Navigate(state => scale(state, value))
                )
            );
    }

    /// <summary>Whether the state has the graph show a sum or a mean.</summary>
    public static bool IsSummed(ViewerState state, PivotLayout layout) =>
        layout.Settings.HasFlag(PivotLayoutSettings.Aggregate)
        && state is { Aggregate: not PivotAggregate.Count, SizeBy: not null };

    public void Reset() => _shown = null;

    public void Show(PivotCollection collection, ViewerState state, PivotLayout layout, PivotViewerStrings words)
    {
        if (_collection == collection && _shown == (state, layout))
            return;
        _collection = collection;
        _shown = (state, layout);
        state = layout.Complete(state, collection);
        var isMap = layout is MapLayout;
        var isSummed = IsSummed(state, layout);
        var hasScales = layout.Settings.HasFlag(PivotLayoutSettings.AxisScales);
        var sortId = collection.SortColumnFor(state.SortBy)?.Property.Id;
        string[] scales = [words.AutomaticScale, words.LinearScale, words.LogarithmicScale, words.QuantileScale];

        _sort.Show(
            words.SortBy,
            Listed(sortId, property => property.CanFilter || property == collection.TitleProperty),
            sortId
        );
        _x.Show(isMap ? words.Longitude : words.XBy, Listed(state.XBy, IsForAxis), state.XBy);
        _y.Show(isMap ? words.Latitude : words.YBy, Listed(state.YBy, IsForAxis), state.YBy);
        _size.Show(
            isSummed ? words.AggregateOf : words.SizeBy,
            Listed(state.SizeBy, IsNumber),
            state.SizeBy,
            isSummed ? null : words.NoSize
        );
        _color.Show(words.ColorBy, Listed(state.ColorBy, property => property.CanFilter), state.ColorBy, words.NoColor);
        _sort.ShowScale(
            layout.Settings.HasFlag(PivotLayoutSettings.Bins) && HasScale(sortId),
            state.BinScale,
            scales,
            words
        );
        _x.ShowScale(hasScales && HasScale(state.XBy), OnAxis(state.XScale), scales[..^1], words);
        _y.ShowScale(hasScales && HasScale(state.YBy), OnAxis(state.YScale), scales[..^1], words);
        _color.ShowScale(HasScale(state.ColorBy), state.ColorScale, scales, words);

        _aggregateCaption?.Write(words.Aggregate);
        _aggregate?.Box.Named(words.Aggregate, tip: false).IsEnabled = collection.Properties.Any(IsNumber);
        _aggregate?.Show(
            isSummed ? state.Aggregate : PivotAggregate.Count,
            words.AggregateCount,
            words.Sum,
            words.Mean
        );

        IEnumerable<PivotProperty> Listed(string? chosenId, Func<PivotProperty, bool> suits) =>
            collection.Properties.Where(property => suits(property) || property.Id == chosenId);

        bool IsForAxis(PivotProperty property) => IsNumber(property) || (!isMap && property.CanFilter);

        bool HasScale(string? id) =>
            collection.Find(id) is ScalarColumn { IsDate: false } column && !Bins.IsFlag(column);
    }

    public static bool IsNumber(PivotProperty property) =>
        property.Type == PivotPropertyType.Number
        && (property.CanFilter || !property.Options.HasFlag(PivotPropertyOptions.Private));

    private static PivotScale OnAxis(PivotScale scale) => scale == PivotScale.Quantile ? PivotScale.Logarithmic : scale;

    /// <summary>Names the axes that the layout chose, or choosing one of them would change the other.</summary>
    private ViewerState WithAxes(ViewerState state) => _shown?.Layout.Complete(state, _collection!) ?? state;

    private ViewerState WithAggregate(ViewerState state, PivotAggregate aggregate)
    {
        var measure = aggregate == PivotAggregate.Count ? null : PropertyRanking.Of(_collection!).Amount?.Property.Id;
        return state with { Aggregate = aggregate, SizeBy = state.SizeBy ?? measure };
    }

    /// <summary>A caption, a list of properties and a list of scales, any of which a template may leave out.</summary>
    private sealed class Setting(TextBlock? caption, PropertyChoice? property, PropertyChoice? scale)
    {
        private string _name = "";

        public void Show(string name, IEnumerable<PivotProperty> properties, string? chosenId, string? none = null)
        {
            _name = name;
            caption?.Write(name);
            property?.Box.Named(name, tip: false);
            property?.Show(properties, chosenId, none);
        }

        public void ShowScale(bool applies, PivotScale chosen, string[] names, PivotViewerStrings words)
        {
            scale?.Box.Named(PivotViewerStrings.Fill(words.ScaleOf, _name)).IsVisible = applies;
            scale?.Show(chosen, names);
        }
    }
}
