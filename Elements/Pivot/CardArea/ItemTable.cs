using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Media;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>The table, which covers the cards while it is the view. The keyboard stays with them.</summary>
internal sealed class ItemTable : DockPanel
{
    private readonly PivotSession _session;
    private readonly ItemChooser _chooser;
    private readonly TableRowsView _rows = new();
    private readonly TableHeader _header;
    private Vocabulary? _words;
    private ViewerState? _state;
    private int? _unrevealed;

    public ItemTable(PivotSession session, ItemChooser chooser, ICardsHost host)
    {
        _session = session;
        _chooser = chooser;
        _header = new TableHeader(session, _rows);
        Children.Add(_header.Docked(Dock.Top));
        Children.Add(new ScrollViewer { Content = _rows, HorizontalScrollBarVisibility = ScrollBarVisibility.Auto });
        _rows.Tapped += (_, e) => Press(e);
        _rows.DoubleTapped += (_, e) =>
        {
            if (e.KeyModifiers != KeyModifiers.None || host.TogglesSelection)
                Press(e);
            else if (_rows.RowAt(e.GetPosition(_rows)) is { } row)
                host.Activate(session.Revision[chooser.Items[row]]);
        };
        _rows.SizeChanged += (_, _) => Reveal(_unrevealed);
    }

    public int FirstRow => (int)Math.Ceiling(_rows.Offset.Y / _rows.RowHeight);

    public int RowsInView => Math.Max((int)(_rows.Viewport.Height / _rows.RowHeight), 1);

    public void Refresh(CardLook look)
    {
        var snapshot = _session.Snapshot;
        IsVisible = _chooser.IsTable && snapshot.Order.Length > 0;
        if (!IsVisible)
        {
            _rows.Show(null, null, null);
            _state = null;
            return;
        }
        var fontSize = (float)TextElement.GetFontSize(this);
        var sheet = _rows.Sheet;
        if (sheet?.Collection != snapshot.Collection || sheet.FontSize != fontSize || _words != look.Words)
            sheet = new TableSheet(snapshot.Collection, fontSize, _words = look.Words);
        FlowDirection = look.Direction;
        Background = PivotBrushes.Of(look.Palette.Region);
        _rows.Show(
            sheet,
            new TableRows(snapshot.Order, snapshot.Coloring, _session.SelectedSet) { Cursor = _chooser.OutlinedItem },
            look
        );

        var before = _state;
        _state = snapshot.State;
        if (before is not null && before.HasFiltersOf(_state) && before.HasOrderOf(_state))
            return;
        // After a sort, people want the top. Coming from another view, they want what they had selected.
        _rows.Offset = _rows.Offset.WithY(0);
        Reveal(before is null ? _chooser.CursorPlace : null);
    }

    /// <summary>Scrolls no further than shows a row, now or when the table has been given its room.</summary>
    public void Reveal(int? row)
    {
        _unrevealed = _rows.Viewport.Height > 0 ? null : row;
        if (row is not { } shown || _unrevealed is not null)
            return;
        var top = shown * _rows.RowHeight;
        _rows.Offset = _rows.Offset.WithY(
            Math.Min(Math.Max(_rows.Offset.Y, top + _rows.RowHeight - _rows.Viewport.Height), top)
        );
    }

    /// <summary>To the right for 1, and to the left for -1.</summary>
    public void ScrollSideways(int direction) =>
        _rows.Offset += new Vector(
            _rows.ScrollSize.Width * (FlowDirection == FlowDirection.RightToLeft ? -direction : direction),
            0
        );

    /// <summary>The row at a point of the table.</summary>
    public int? RowAt(Point point) => _rows.RowAt(point.WithY(point.Y - _header.Bounds.Height));

    public Rect BoundsOf(int row) =>
        new(0, _header.Bounds.Height + row * _rows.RowHeight - _rows.Offset.Y, Bounds.Width, _rows.RowHeight);

    private void Press(TappedEventArgs e)
    {
        if (_rows.RowAt(e.GetPosition(_rows)) is { } row)
            _chooser.Press(row, e.KeyModifiers);
    }
}
