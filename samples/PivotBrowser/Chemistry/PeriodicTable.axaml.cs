using Footlight.Elements;

namespace PivotBrowser;

/// <summary>The demo: the elements, with their properties and three sizes of card declared in XAML.</summary>
internal sealed partial class PeriodicTable : PivotViewer
{
    public PeriodicTable()
    {
        InitializeComponent();
        ItemsSource = Element.ReadAll();
    }
}
