using Avalonia.Controls;

namespace Footlight.Elements.Tests;

internal sealed partial class Boots : UserControl
{
    public Boots() => InitializeComponent();
}
