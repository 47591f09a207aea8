namespace Footlight.Pivot;

/// <summary>The settings of a state that a layout follows, so that the toolbar can offer them.</summary>
[Flags]
public enum PivotLayoutSettings
{
    /// <summary>None of these.</summary>
    None = 0,

    /// <summary><see cref="ViewerState.SortBy"/> and <see cref="ViewerState.IsDescending"/>.</summary>
    Sort = 1,

    /// <summary><see cref="ViewerState.BinScale"/>.</summary>
    Bins = 2,

    /// <summary><see cref="ViewerState.XBy"/> and <see cref="ViewerState.YBy"/>.</summary>
    Axes = 4,

    /// <summary><see cref="ViewerState.XScale"/> and <see cref="ViewerState.YScale"/>.</summary>
    AxisScales = 8,

    /// <summary><see cref="ViewerState.SizeBy"/>.</summary>
    Size = 16,

    /// <summary><see cref="ViewerState.Aggregate"/>, with the number that it is of.</summary>
    Aggregate = 32,
}

/// <summary>
/// Places the cards. Add one to a viewer's, a session's or a view's Layouts, and choose it with <c>$view$=</c> and its
/// name.
/// </summary>
public abstract class PivotLayout
{
    /// <summary>Creates a layout.</summary>
    /// <param name="name">
    /// Names it in a viewer state, so keep it stable: ASCII letters, digits and hyphens, a letter first.
    /// </param>
    protected PivotLayout(string name) => Name = ViewNames.Require(name);

    /// <summary>The cards in rows, fitted to the room.</summary>
    public static PivotLayout Grid { get; } = new GridLayout();

    /// <summary>The cards stacked in columns, by the values of the sort property.</summary>
    public static PivotLayout Graph { get; } = new GraphLayout();

    /// <summary>The cards plotted by two properties: a scatter plot, bands, or a cross-table.</summary>
    public static PivotLayout Scatter { get; } = new ScatterLayout();

    /// <summary>The cards at their longitude and latitude, over the built-in outlines.</summary>
    public static PivotLayout Map { get; } = new MapLayout(MapBackdrop.Outlines);

    /// <summary>The room parted among the values of the sort property, and each part among its items.</summary>
    public static PivotLayout Treemap { get; } = new TreemapLayout();

    /// <summary>A row for each item and a column for each property, in place of cards.</summary>
    public static PivotLayout Table { get; } = new TableLayout();

    /// <summary>What it follows, and the toolbar offers. By default, the sort.</summary>
    public PivotLayoutSettings Settings { get; init; } = PivotLayoutSettings.Sort;

    /// <summary>Its name in a viewer state.</summary>
    public string Name { get; }

    /// <summary>The name that people see. By default, <see cref="Name"/>.</summary>
    public string DisplayName
    {
        get => field ?? Name;
        init;
    }

    /// <summary>
    /// The toolbar's icon, as SVG path data that is stroked on a square of 16 units. Without one, the name shows.
    /// </summary>
    public string? Icon { get; init; }

    /// <summary>
    /// Places the cards as they stand with all in view. It is called whenever the items, the state or the room change,
    /// on any thread, so it must use nothing but the context. If it throws, that is reported and the grid stands in.
    /// </summary>
    public abstract void Arrange(PivotLayoutContext context);

    /// <summary>The state with the properties that the layout chooses where it names none.</summary>
    internal virtual ViewerState Complete(ViewerState state, PivotCollection collection) => state;

    /// <summary>Whether it has the properties that it needs. If not, the grid stands in.</summary>
    internal virtual bool CanShow(ViewerState state, PivotCollection collection) => true;

    /// <summary>The layout that a fitted state asks for.</summary>
    internal static PivotLayout For(ViewerState state, IEnumerable<PivotLayout> layouts) =>
        layouts.FirstOrDefault(layout => layout.Name == state.ViewName)
        ?? (state.View == PivotViewKind.Graph ? Graph : Grid);
}
