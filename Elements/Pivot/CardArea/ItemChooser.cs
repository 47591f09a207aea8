using Avalonia.Input;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Carries out a click or a key on a place of the view, which is a card or a row of the table, and knows the place that
/// the keyboard is on.
/// </summary>
internal sealed class ItemChooser(PivotSession session, ICardsHost host, Viewport viewport)
{
    private readonly SelectionCursor _cursor = new(session);
    private int _preferredPlace = -1;

    /// <summary>The cursor is on another item, or on another of its cards, which is to be brought into view.</summary>
    public event Action? Moved;

    public int? CursorItem => _cursor.Item;

    public int? OutlinedItem => _cursor.ShownItem;

    /// <summary>The item at each place.</summary>
    public int[] Items => IsTable ? session.Snapshot.Order : viewport.Layout.Items;

    public bool IsTable => session.Snapshot.Query.Layout == PivotLayout.Table;

    /// <summary>Of an item's several cards, the one that was last chosen, or else the first.</summary>
    public int? CursorPlace => CursorItem is { } item ? PlaceOf(item) : null;

    public static bool HasCommand(KeyModifiers modifiers) =>
        (modifiers & (KeyModifiers.Control | KeyModifiers.Meta)) != 0;

    public int? PlaceOf(int item)
    {
        var items = Items;
        if ((uint)_preferredPlace < (uint)items.Length && items[_preferredPlace] == item)
            return _preferredPlace;
        return Array.IndexOf(items, item) is >= 0 and var first ? first : null;
    }

    /// <summary>For a click, or the space bar.</summary>
    public void Press(int place, KeyModifiers modifiers)
    {
        var toggles = host.TogglesSelection || HasCommand(modifiers);
        var letsGo = toggles && !session.AllowsManySelected && session.OpenedItem == Items[place];
        if (letsGo && host.TogglesSelection)
            session.SelectItem(null);
        else
            Step(place, StepFor(modifiers, toggles ? SelectionStep.Toggle : SelectionStep.Only));
    }

    /// <summary>For a key that moves.</summary>
    public void MoveTo(int place, KeyModifiers modifiers)
    {
        var onlyMoves = host.TogglesSelection || HasCommand(modifiers);
        Step(place, StepFor(modifiers, onlyMoves ? SelectionStep.Move : SelectionStep.Only));
    }

    /// <summary>For a rubber band or a lasso.</summary>
    public void Sweep(ItemSet items, bool adds) => session.Gather(adds ? session.SelectedSet.Union(items) : items);

    private SelectionStep StepFor(KeyModifiers modifiers, SelectionStep withoutShift)
    {
        if (!session.AllowsManySelected)
            return SelectionStep.Only;
        if (!modifiers.HasFlag(KeyModifiers.Shift))
            return withoutShift;
        return HasCommand(modifiers) ? SelectionStep.AddRange : SelectionStep.Range;
    }

    private void Step(int place, SelectionStep step)
    {
        _preferredPlace = place;
        _cursor.Step(Items[place], step, anchor => Between(PlaceOf(anchor) ?? place, place));
        Moved?.Invoke();
    }

    private ItemSet Between(int first, int last) =>
        IsTable
            ? ItemSet.Of(Items.AsSpan(Math.Min(first, last)..(Math.Max(first, last) + 1)))
            : viewport.Layout.ItemsBetween(first, last);
}
