using Avalonia.Controls;
using Avalonia.Markup.Xaml;

namespace Footlight.Elements;

/// <summary>The default look of <see cref="MediaTransportControls"/>.</summary>
internal sealed partial class TransportTheme : ResourceDictionary
{
    public TransportTheme() => AvaloniaXamlLoader.Load(this);
}
