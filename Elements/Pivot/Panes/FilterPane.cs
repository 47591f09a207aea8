using Avalonia.Controls;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The search box, over a section for each property that can be filtered.</summary>
internal sealed class FilterPane : Border, IPane
{
    private const int OpenAtFirst = 3;

    private readonly ViewerSession _session;
    private readonly StackPanel _sections = new();
    private PivotProperty[] _properties = [];

    public FilterPane(ViewerSession session, Action focusCards)
    {
        (_session, Search) = (session, new SearchBox(session, focusCards));
        this.Named(session.Strings.Filters, tip: false).Classes.Add("pivot-filters");
        Child = new DockPanel { Children = { Search.Docked(Dock.Top), new ScrollViewer { Content = _sections } } };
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
            _sections.Children.Clear();
            _sections.Children.AddRange(properties.Select((property, index) =>
                new FacetSection(_session, property, isOpen: index < OpenAtFirst || !_session.State.ConditionsOf(property.Id).IsEmpty)));
        }
        foreach (var (section, facet) in _sections.Children.Cast<FacetSection>().Zip(facets))
            section.Show(facet);
    }
}
