using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Media;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Draws the rows of a table that are in view. It scrolls itself, so no row is ever a control.</summary>
internal sealed class TableRowsView : Control, ILogicalScrollable
{
    private TableRows? _rows;
    private CardLook? _look;

    public TableRowsView()
    {
        ClipToBounds = true;
        // Or its text would be mirrored. The surface changes the sides instead.
        FlowDirection = FlowDirection.LeftToRight;
    }

    public event EventHandler? ScrollInvalidated;

    public TableSheet? Sheet { get; private set; }

    public double RowHeight => Sheet?.RowHeight ?? 1;

    public Size Extent => new(Sheet?.Width ?? 0, RowHeight * (_rows?.Order.Length ?? 0));

    public Size Viewport => Bounds.Size;

    public Vector Offset
    {
        get;
        set
        {
            var most = new Vector(Extent.Width - Viewport.Width, Extent.Height - Viewport.Height);
            value = Vector.Max(Vector.Min(value, most), default);
            if (field == value)
                return;
            field = value;
            InvalidateVisual();
            RaiseScrollInvalidated(EventArgs.Empty);
        }
    }

    public bool CanHorizontallyScroll { get; set; }

    public bool CanVerticallyScroll { get; set; }

    public bool IsLogicalScrollEnabled => true;

    public Size ScrollSize => new(3 * RowHeight, 3 * RowHeight);

    public Size PageScrollSize => Viewport;

    /// <summary>With nulls, it lets the items go.</summary>
    public void Show(TableSheet? sheet, TableRows? rows, CardLook? look)
    {
        if (sheet == Sheet && rows == _rows && look == _look)
            return;
        Sheet = sheet;
        _rows = rows;
        _look = look;
        Fit();
    }

    public int? RowAt(Point point)
    {
        var row = (int)((point.Y + Offset.Y) / RowHeight);
        return new Rect(Viewport).Contains(point) && row < _rows?.Order.Length ? row : null;
    }

    public void RaiseScrollInvalidated(EventArgs e) => ScrollInvalidated?.Invoke(this, e);

    public bool BringIntoView(Control target, Rect targetRect) => false;

    public Control? GetControlInDirection(NavigationDirection direction, Control? from) => null;

    public override void Render(DrawingContext context)
    {
        if (Sheet is null || _rows is null || _look is null)
            return;
        var room = SKRect.Create((float)Bounds.Width, (float)Bounds.Height);
        var surface = new AvaloniaCardSurface(context, _look, TextElement.GetFontFeatures(this), room.Width);
        Sheet.PaintRows(surface, room, _rows with { Top = Offset.Y, Left = (float)Offset.X }, _look.Palette);
    }

    protected override void OnSizeChanged(SizeChangedEventArgs e)
    {
        base.OnSizeChanged(e);
        Fit();
    }

    private void Fit()
    {
        Sheet?.Fit((float)Bounds.Width);
        // Setting it keeps it within the new extent.
        Offset = new Vector(Offset.X, Offset.Y);
        InvalidateVisual();
        RaiseScrollInvalidated(EventArgs.Empty);
    }
}
