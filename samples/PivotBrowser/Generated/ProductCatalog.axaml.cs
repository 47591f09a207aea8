using Footlight.Elements;

namespace PivotBrowser;

/// <summary>Any number of made-up products on default cards, bound as an app's own objects would be.</summary>
internal sealed partial class ProductCatalog : PivotViewer
{
    public ProductCatalog() => InitializeComponent();
}
