using Avalonia.Markup.Xaml;
using Avalonia.Styling;

namespace Footlight.Elements;

/// <summary>The look of the panes' parts, by their classes.</summary>
internal sealed partial class PivotViewerStyles : Styles
{
    public PivotViewerStyles() => AvaloniaXamlLoader.Load(this);
}
