using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The search box, over a section for each property that can be filtered.</summary>
[TemplatePart("PART_SearchBox", typeof(TextBox))]
[TemplatePart("PART_Suggestions", typeof(ListBox))]
[TemplatePart("PART_Facets", typeof(Decorator))]
[PseudoClasses(":searchable", ":closed")]
public sealed class PivotFilterPane : PivotPane
{
    private const int OpenAtFirst = 3;

    private readonly GrowingStack _sections = new();
    private Decorator? _facets;
    private SearchBox? _search;
    private PivotProperty[] _properties = [];

    /// <summary>Creates a pane with no session.</summary>
    public PivotFilterPane()
    {
        AddHandler(
            PointerPressedEvent,
            (_, e) => HoldAbove((e.Source as Visual).FindAncestorOfType<FacetSection>()),
            RoutingStrategies.Tunnel
        );
        AddHandler(PointerReleasedEvent, (_, e) => LetGoIfOutside(e), RoutingStrategies.Tunnel);
        PointerExited += (_, e) =>
        {
            if (e.Pointer.Captured is null)
                LetGoIfOutside(e);
        };
    }

    /// <summary>A search was ended with Enter or a suggestion, so the keyboard may go to the cards.</summary>
    internal event Action? SearchAccepted;

    /// <summary>Follows the viewer's IsFilterPaneOpen.</summary>
    internal bool IsOpen
    {
        set => PseudoClasses.Set(":closed", !value);
    }

    /// <summary>Whether the viewer around it is short of width.</summary>
    internal bool IsCompact
    {
        get;
        set
        {
            if (field != value)
                InvalidateMeasure();
            field = value;
        }
    }

    private protected override double? UsualWidth => IsCompact ? 220 : 264;

    internal void FocusSearch()
    {
        ApplyTemplate();
        _search?.Focus();
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == IsVisibleProperty && IsVisible)
            Refresh();
    }

    private protected override void FindParts(INameScope parts)
    {
        _facets?.Child = null;
        _facets = parts.Find<Decorator>("PART_Facets");
        _facets?.Child = _sections;
        _search = null;
        if (parts.Find<TextBox>("PART_SearchBox") is not { } text)
            return;
        _search = new SearchBox(text, parts.Find<ListBox>("PART_Suggestions") ?? new ListBox(), Work, () =>
            SearchAccepted?.Invoke()
        );
        text.GotFocus += (_, _) => HoldAbove(null);
    }

    private protected override void Reset()
    {
        this.Named(Words.Filters, tip: false);
        _search?.Reset(Session, Words);
        _properties = [];
        _sections.Show([]);
    }

    private protected override void Show(PivotSession session)
    {
        var snapshot = session.Snapshot;
        PseudoClasses.Set(":searchable", snapshot.Search.IsPossible);
        _search?.Refresh();
        if (!IsVisible || _facets is null)
            return;
        var first = snapshot.State.FacetOrder;
        // As unsigned, the -1 of a property that is not among the first is the greatest place.
        PivotProperty[] properties =
        [
            .. snapshot
                .Facets.Select(facet => facet.Column.Property)
                .OrderBy(property => (uint)first.IndexOf(property.Id)),
        ];
        if (!properties.SequenceEqual(_properties))
        {
            _properties = properties;
            var sections = properties.Select((property, index) => NewSection(session, property, index));
            if (snapshot.Collection.Count > SnapshotBuilder.MostInline)
                Work.Add(_sections.ShowGraduallyAsync(sections));
            else
                _sections.Show(sections);
        }
        foreach (var section in _sections.Children.Cast<FacetSection>())
            section.Refresh();
    }

    private FacetSection NewSection(PivotSession session, PivotProperty property, int index)
    {
        var isOpen = index < OpenAtFirst || !session.State.ConditionsOf(property.Id).IsEmpty;
        var section = new FacetSection(session, Words, Work, property, isOpen);
        section.Refresh();
        return section;
    }

    /// <summary>
    /// A filter changes the length of the other lists, which must not move it from under the pointer.
    /// </summary>
    private void HoldAbove(FacetSection? used)
    {
        var above = used is null ? 0 : _sections.Children.IndexOf(used);
        foreach (var (index, section) in _sections.Children.Cast<FacetSection>().Index())
            section.Hold(index < above);
    }

    private void LetGoIfOutside(PointerEventArgs e)
    {
        if (!new Rect(Bounds.Size).Deflate(1).Contains(e.GetPosition(this)))
            HoldAbove(null);
    }
}
