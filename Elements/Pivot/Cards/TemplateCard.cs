using Avalonia.Controls;
using Avalonia.Layout;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>A template's content at the size that it is laid out at, under the strip that shows the item's colour.</summary>
internal sealed class TemplateCard : Panel
{
    private readonly Border _strip = new() { VerticalAlignment = VerticalAlignment.Bottom, IsHitTestVisible = false };

    /// <summary>Content with a size of its own keeps it; other content gets <paramref name="usualWidth"/>.</summary>
    public TemplateCard(Control content, double usualWidth, CardShape shape)
    {
        var (width, height) = (content.Width, content.Height * shape.AspectRatio);
        Width = double.MaxNumber(width, height) is > 0 and var own ? own : usualWidth;
        Height = Width / shape.AspectRatio;
        (ClipToBounds, UseLayoutRounding, DataContext) = (true, false, null);
        CardFactory.MakeScalable(this);
        Children.AddRange([content, _strip]);
    }

    public void Show(object? data, int item, DefaultCard colors)
    {
        DataContext = data;
        var strip = colors.StripOf(item, new SKSize((float)Width, (float)Height));
        (_strip.Height, _strip.Background) = strip is { } shown ? (shown.Rect.Height, AvaloniaCardSurface.BrushOf(shown.Color)) : (0, null);
    }
}
