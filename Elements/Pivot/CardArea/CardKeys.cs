using Avalonia.Input;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>Turns keys on the cards, or on the table, into changes of selection and moves of the camera.</summary>
internal sealed class CardKeys(CardsView view, PivotSession session, ICardsHost host)
{
    private ItemChooser Chooser => view.Chooser;

    /// <summary>Returns whether the key meant anything.</summary>
    public bool Handle(Key key, KeyModifiers modifiers)
    {
        var hasCommand = ItemChooser.HasCommand(modifiers);
        if (modifiers.HasFlag(KeyModifiers.Alt))
            return false;
        if (hasCommand && key == Key.C && session.Selection is not null)
            view.Copying.Add(SelectionExport.CopyAsync(session, view));
        else if (hasCommand && !session.AllowsManySelected)
            return false;
        else if (hasCommand && key == Key.A)
            session.SelectedItems.SelectAll();
        else if (TargetOf(key) is { } target)
            Chooser.MoveTo(target, modifiers);
        else if (key == Key.Enter && !hasCommand && Chooser.CursorItem is { } item)
            host.Activate(session.Revision[item]);
        else if (key is Key.Enter or Key.Space && (Chooser.CursorPlace ?? FirstInView()) is { } place)
            Chooser.Press(
                place,
                key == Key.Space && session.GatheredItems is not null ? modifiers | KeyModifiers.Control : modifiers
            );
        else
            return !hasCommand && MoveView(key);
        return true;
    }

    private bool MoveView(Key key)
    {
        if (Chooser.IsTable && key is Key.Left or Key.Right)
            view.Table.ScrollSideways(key == Key.Right ? 1 : -1);
        else if (!Chooser.IsTable && key is Key.Add or Key.OemPlus or Key.Subtract or Key.OemMinus)
            view.Viewport.ZoomBy(key is Key.Add or Key.OemPlus ? 2 : 0.5, view.Middle);
        else
            return false;
        return true;
    }

    private int? TargetOf(Key key)
    {
        if (Chooser.Items.Length == 0)
            return null;
        var layout = view.Viewport.Layout;
        var last = Chooser.Items.Length - 1;
        int? Toward(int right, int down) =>
            Chooser.CursorPlace is { } from ? layout.Neighbour(from, right, down) : FirstInView();
        int? RowsOn(int rows) => Chooser.CursorPlace is { } from ? Math.Clamp(from + rows, 0, last) : FirstInView();
        return (Chooser.IsTable, key) switch
        {
            (true, Key.Up) => RowsOn(-1),
            (true, Key.Down) => RowsOn(1),
            (true, Key.PageUp) => RowsOn(-view.Table.RowsInView),
            (true, Key.PageDown) => RowsOn(view.Table.RowsInView),
            (true, Key.Home) => 0,
            (true, Key.End) => last,
            (false, Key.Left) => Toward(-1, 0),
            (false, Key.Right) => Toward(1, 0),
            (false, Key.Up) => Toward(0, -1),
            (false, Key.Down) => Toward(0, 1),
            (false, Key.Home or Key.End) => layout.EndCard(isLast: key == Key.End),
            _ => null,
        };
    }

    /// <summary>The top row; the first card; or, zoomed in, the card in the middle of the view.</summary>
    private int? FirstInView()
    {
        if (Chooser.IsTable)
            return Chooser.Items.Length > 0 ? Math.Min(view.Table.FirstRow, Chooser.Items.Length - 1) : null;
        var viewport = view.Viewport;
        var middle = viewport.Scene.Camera.To.Zoom > 1 ? viewport.HitTest(view.Middle) : null;
        return (middle is { } hit ? Chooser.PlaceOf(hit.Item) : null) ?? viewport.Layout.EndCard(isLast: false);
    }
}
