using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>A default card as a control, at the size that its level is painted at.</summary>
internal sealed class DefaultCardView : Control
{
    private readonly Action<ICardSurface> _paint;
    private readonly FontFamily _font;

    public DefaultCardView(DefaultCard card, int item, int level, Pixmap? photo, FontFamily font)
    {
        (_paint, _font) = (surface => card.Paint(surface, item, level, photo), font);
        (Width, Height, UseLayoutRounding) = (card.SizeOf(level).Width, card.SizeOf(level).Height, false);
        CardFactory.MakeScalable(this);
    }

    public override void Render(DrawingContext context)
    {
        using (context.PushClip(new RoundedRect(new Rect(Bounds.Size), Bounds.Width * DefaultCard.Rounding)))
            _paint(new AvaloniaCardSurface(context, _font, TextElement.GetFontFeatures(this)));
    }
}
