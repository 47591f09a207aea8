using System.Globalization;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>Every word that a <see cref="PivotViewer"/> shows or speaks, other than the data's own.</summary>
public sealed class PivotViewerStrings
{
    /// <summary>The search box's hint.</summary>
    public string Search { get; set; } = "Search";

    /// <summary>The name of a collection that has none of its own.</summary>
    public string AllItems { get; set; } = "All items";

    /// <summary>The filter pane's name, and its button.</summary>
    public string Filters { get; set; } = "Filters";

    /// <summary>The button that clears one filter.</summary>
    public string Clear { get; set; } = "Clear";

    /// <summary>The button that clears every filter.</summary>
    public string ClearAll { get; set; } = "Clear all";

    /// <summary>The button that returns to the last state.</summary>
    public string Back { get; set; } = "Back";

    /// <summary>The button that undoes Back.</summary>
    public string Forward { get; set; } = "Forward";

    /// <summary>The caption of the list of properties to sort by.</summary>
    public string SortBy { get; set; } = "Sort";

    /// <summary>The direction button, while the smallest come first.</summary>
    public string Ascending { get; set; } = "Ascending";

    /// <summary>The direction button, while the largest come first.</summary>
    public string Descending { get; set; } = "Descending";

    /// <summary>The caption of the list of properties to colour by.</summary>
    public string ColorBy { get; set; } = "Color";

    /// <summary>That list's entry for no colours.</summary>
    public string NoColor { get; set; } = "None";

    /// <summary>The button for the grid.</summary>
    public string GridView { get; set; } = "Grid view";

    /// <summary>The button for the graph.</summary>
    public string GraphView { get; set; } = "Graph view";

    /// <summary>The button for the scatter plot.</summary>
    public string ScatterView { get; set; } = "Scatter view";

    /// <summary>The button for the map.</summary>
    public string MapView { get; set; } = "Map view";

    /// <summary>The button for the treemap.</summary>
    public string TreemapView { get; set; } = "Treemap view";

    /// <summary>The button for the table.</summary>
    public string TableView { get; set; } = "Table view";

    /// <summary>The caption of the list of properties to plot across.</summary>
    public string XBy { get; set; } = "X";

    /// <summary>The caption of the list of properties to plot upwards.</summary>
    public string YBy { get; set; } = "Y";

    /// <summary>The same as <see cref="XBy"/>, on a map.</summary>
    public string Longitude { get; set; } = "Longitude";

    /// <summary>The same as <see cref="YBy"/>, on a map.</summary>
    public string Latitude { get; set; } = "Latitude";

    /// <summary>The caption of the list of numbers to size cards by.</summary>
    public string SizeBy { get; set; } = "Size";

    /// <summary>That list's entry for cards of one size.</summary>
    public string NoSize { get; set; } = "Equal";

    /// <summary>The caption of the list of what the graph's columns stand for.</summary>
    public string Aggregate { get; set; } = "Height";

    /// <summary>That list's entry for the number of items.</summary>
    public string AggregateCount { get; set; } = "Count";

    /// <summary>Names a sum.</summary>
    public string Sum { get; set; } = "Sum";

    /// <summary>Names a mean.</summary>
    public string Mean { get; set; } = "Mean";

    /// <summary>Stands between Sum or Mean and the list of numbers.</summary>
    public string AggregateOf { get; set; } = "of";

    /// <summary>The title of the graph's axis of sums. {0} is the property's name.</summary>
    public string SumOf { get; set; } = "Sum of {0}";

    /// <summary>The title of the graph's axis of means.</summary>
    public string MeanOf { get; set; } = "Mean of {0}";

    /// <summary>The name of a list of scales. {0} is the caption before it.</summary>
    public string ScaleOf { get; set; } = "{0} scale";

    /// <summary>The scale that suits the numbers.</summary>
    public string AutomaticScale { get; set; } = "Auto";

    /// <summary>The scale of equal steps.</summary>
    public string LinearScale { get; set; } = "Linear";

    /// <summary>The scale of equal ratios.</summary>
    public string LogarithmicScale { get; set; } = "Log";

    /// <summary>The scale of equal counts.</summary>
    public string QuantileScale { get; set; } = "Quantile";

    /// <summary>Says how many items have no place in the view. {0} is their number.</summary>
    public string NotShown { get; set; } = "{0:N0} not shown: no value to plot";

    /// <summary>The button that makes a drag draw a rubber band.</summary>
    public string BoxSelect { get; set; } = "Select with a box (Shift+drag)";

    /// <summary>The button that makes a drag draw a lasso.</summary>
    public string LassoSelect { get; set; } = "Select with a lasso (Ctrl+drag)";

    /// <summary>The count of a selection of many. {0} is their number.</summary>
    public string SelectedCount { get; set; } = "{0:N0} selected";

    /// <summary>The name of the list of numbers in the selection's bar.</summary>
    public string Measure { get; set; } = "Number to sum up";

    /// <summary>The button that filters to the selected items.</summary>
    public string KeepOnly { get; set; } = "Keep only";

    /// <summary>The button that filters the selected items out.</summary>
    public string Exclude { get; set; } = "Exclude";

    /// <summary>Names the filter that <see cref="KeepOnly"/> makes.</summary>
    public string Kept { get; set; } = "Kept";

    /// <summary>Names the filter that <see cref="Exclude"/> makes.</summary>
    public string Excluded { get; set; } = "Excluded";

    /// <summary>The button that copies the selected items.</summary>
    public string Copy { get; set; } = "Copy";

    /// <summary>The button that saves the selected items as CSV.</summary>
    public string Export { get; set; } = "Export…";

    /// <summary>The button that lets a selection of many go.</summary>
    public string SelectNone { get; set; } = "Select none";

    /// <summary>The zoom slider's name.</summary>
    public string Zoom { get; set; } = "Zoom";

    /// <summary>The button that zooms out.</summary>
    public string ZoomToFit { get; set; } = "Show all cards";

    /// <summary>The button that puts a check list's commonest values first.</summary>
    public string SortByCount { get; set; } = "Sort by count";

    /// <summary>The button that puts a check list in order.</summary>
    public string SortByName { get; set; } = "Sort by name";

    /// <summary>The lower end of a range.</summary>
    public string From { get; set; } = "From";

    /// <summary>The upper end of a range.</summary>
    public string To { get; set; } = "To";

    /// <summary>Stands for the items without a value.</summary>
    public string NoValue { get; set; } = "No value";

    /// <summary>
    /// Stands for true, in a property of only true and false. A state's text keeps the data's own spelling.
    /// </summary>
    public string True { get; set; } = bool.TrueString;

    /// <summary>Stands for false.</summary>
    public string False { get; set; } = bool.FalseString;

    /// <summary>The legend's entry for values without a colour of their own.</summary>
    public string OtherValues { get; set; } = "Other";

    /// <summary>The name of the area of cards, for screen readers.</summary>
    public string Cards { get; set; } = "Cards";

    /// <summary>The detail pane's name, for screen readers.</summary>
    public string Details { get; set; } = "Details";

    /// <summary>The button that selects the item before.</summary>
    public string Previous { get; set; } = "Previous";

    /// <summary>The button that selects the item after.</summary>
    public string Next { get; set; } = "Next";

    /// <summary>The button that closes the detail pane.</summary>
    public string Close { get; set; } = "Close";

    /// <summary>Shown while a large collection is read.</summary>
    public string Loading { get; set; } = "Loading…";

    /// <summary>Shown for an empty collection.</summary>
    public string NoItems { get; set; } = "Nothing to show";

    /// <summary>Shown when no item is in scope.</summary>
    public string NoResults { get; set; } = "No items match these filters";

    /// <summary>The count of a collection of one.</summary>
    public string OneItem { get; set; } = "1 item";

    /// <summary>The count when nothing is filtered. {0} is the number of items.</summary>
    public string ItemCount { get; set; } = "{0:N0} items";

    /// <summary>
    /// The count of the items in scope, and the selected item's place among them. {0} is the part and {1} the whole.
    /// </summary>
    public string PartCount { get; set; } = "{0:N0} of {1:N0}";

    internal static PivotViewerStrings English { get; } = new();

    internal Vocabulary Vocabulary => Vocabulary.Of(NoValue, True, False);

    internal static string Fill(string pattern, object value) =>
        string.Format(CultureInfo.CurrentCulture, pattern, value);

    internal string NameOf(PivotLayout layout) =>
        layout switch
        {
            _ when layout == PivotLayout.Grid => GridView,
            _ when layout == PivotLayout.Graph => GraphView,
            _ when layout == PivotLayout.Scatter => ScatterView,
            MapLayout when layout.DisplayName == layout.Name => MapView,
            _ when layout == PivotLayout.Treemap => TreemapView,
            _ when layout == PivotLayout.Table => TableView,
            _ => layout.DisplayName,
        };

    internal IEnumerable<(string Name, string Values, ViewerState Without)> DescribeFilters(PivotSession session) =>
        FilterWording.DescribeAll(
            session.Collection,
            session.FittedState,
            Vocabulary,
            new FilterNames(Search, Kept, Excluded)
        );

    internal string Count(int part, int whole)
    {
        if (part != whole)
            return Part(part, whole);
        return whole == 1 ? OneItem : string.Format(CultureInfo.CurrentCulture, ItemCount, whole);
    }

    internal string Part(int part, int whole) => string.Format(CultureInfo.CurrentCulture, PartCount, part, whole);
}
