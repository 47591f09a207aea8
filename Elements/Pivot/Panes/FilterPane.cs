using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The search box, over a section for each property that can be filtered.</summary>
internal sealed class FilterPane : Border, IPane
{
    private const int OpenAtFirst = 3;

    private readonly ViewerSession _session;
    private readonly GrowingStack _sections = new();
    private PivotProperty[] _properties = [];

    public FilterPane(ViewerSession session, Action focusCards)
    {
        (_session, Search) = (session, new SearchBox(session, focusCards));
        this.Named(session.Strings.Filters, tip: false).Classes.Add("pivot-filters");
        Child = new DockPanel { Children = { Search.Docked(Dock.Top), new ScrollViewer { Content = _sections } } };
        AddHandler(PointerPressedEvent, (_, e) => HoldAbove((e.Source as Visual).FindAncestorOfType<FacetSection>()), RoutingStrategies.Tunnel);
        AddHandler(PointerReleasedEvent, (_, e) => LetGoIfOutside(e), RoutingStrategies.Tunnel);
        PointerExited += (_, e) =>
        {
            if (e.Pointer.Captured is null)
                LetGoIfOutside(e);
        };
        Search.GotFocus += (_, _) => HoldAbove(null);
    }

    public SearchBox Search { get; }

    public void Refresh()
    {
        if (!IsVisible)
            return;
        Search.Refresh();
        var facets = _session.View.Filters.Facets;
        PivotProperty[] properties = [.. facets.Select(facet => facet.Column.Property)];
        if (!properties.SequenceEqual(_properties))
        {
            _properties = properties;
            _sections.Show(properties.Select(NewSection));
        }
        foreach (var (section, facet) in _sections.Children.Cast<FacetSection>().Zip(facets))
            section.Show(facet);
    }

    private FacetSection NewSection(PivotProperty property, int index)
    {
        var section = new FacetSection(_session, property, isOpen: index < OpenAtFirst || !_session.State.ConditionsOf(property.Id).IsEmpty);
        section.Show(_session.View.Filters.Facets[index]);
        return section;
    }

    /// <summary>A filter changes the length of the other lists, which must not move it from under the pointer.</summary>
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
