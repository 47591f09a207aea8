using Avalonia.Controls;
using Avalonia.Markup.Xaml;

namespace Footlight.Elements;

/// <summary>The control themes of the panes.</summary>
internal sealed partial class PaneThemes : ResourceDictionary
{
    public PaneThemes() => AvaloniaXamlLoader.Load(this);
}
