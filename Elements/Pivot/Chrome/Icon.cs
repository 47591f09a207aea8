using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Layout;
using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>Strokes on a square of 16 units, in the colour of the text around them, and growing with it.</summary>
internal sealed class Icon : Control
{
    public const string Right = "M6,3 L11,8 6,13";
    public const string Up = "M3,10 L8,5 13,10";
    public const string Down = "M3,6 L8,11 13,6";
    public const string Close = "M4,4 L12,12 M12,4 L4,12";
    public const string Search = "M7,2 A5,5 0 1 0 7.01,2 Z M10.7,10.7 L14.5,14.5";
    public const string ByCount = "M3,4 H13 M3,8 H10 M3,12 H6";
    public const string ByName = "M1.5,12 L4.5,4 7.5,12 M2.6,9.5 H6.4 M9.5,4 H14.5 L9.5,12 H14.5";

    public static readonly StyledProperty<string?> DataProperty = AvaloniaProperty.Register<Icon, string?>(
        nameof(Data)
    );

    private const double Side = 16;

    private Geometry? _geometry;

    static Icon()
    {
        AffectsRender<Icon>(DataProperty, TextElement.ForegroundProperty);
        AffectsMeasure<Icon>(TextElement.FontSizeProperty);
        VerticalAlignmentProperty.OverrideDefaultValue<Icon>(VerticalAlignment.Center);
        HorizontalAlignmentProperty.OverrideDefaultValue<Icon>(HorizontalAlignment.Center);
    }

    /// <summary>SVG path data.</summary>
    public string? Data
    {
        get => GetValue(DataProperty);
        set => SetValue(DataProperty, value);
    }

    public override void Render(DrawingContext context)
    {
        if (_geometry is null)
            return;
        var pen = new Pen(TextElement.GetForeground(this), 1.4, lineCap: PenLineCap.Round, lineJoin: PenLineJoin.Round);
        using (context.PushTransform(Matrix.CreateScale(Bounds.Width / Side, Bounds.Height / Side)))
            context.DrawGeometry(null, pen, _geometry);
    }

    protected override Size MeasureOverride(Size availableSize) => new Size(Side, Side) * Em.ScaleOf(this);

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == DataProperty)
            _geometry = Data is { } data ? StreamGeometry.Parse(data) : null;
    }
}
