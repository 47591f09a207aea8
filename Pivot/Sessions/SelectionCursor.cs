namespace Footlight.Pivot;

/// <summary>What a click or a key on an item does to the selection.</summary>
internal enum SelectionStep
{
    /// <summary>Selects it alone.</summary>
    Only,

    /// <summary>Adds it, or takes it out.</summary>
    Toggle,

    /// <summary>Selects those from the anchor to it.</summary>
    Range,

    /// <summary>Adds those from the anchor to it.</summary>
    AddRange,

    /// <summary>Only moves the cursor to it.</summary>
    Move,
}

/// <summary>
/// The item that the keyboard is on, and the anchor that ranges start from, as in a list box. Both go to the selected
/// item when anybody else changes the selection.
/// </summary>
internal sealed class SelectionCursor(PivotSession session)
{
    private ItemSet? _known;
    private int? _item;
    private int? _anchor;
    private bool _isStepping;
    private bool _hasStepped;

    public int? Item
    {
        get
        {
            CatchUp();
            return _item;
        }
    }

    /// <summary>The item to outline. Of many that were selected at a stroke, none stands out.</summary>
    public int? ShownItem => Item is var item && (_hasStepped || session.GatheredItems is null) ? item : null;

    /// <param name="item">The item that was clicked or moved to.</param>
    /// <param name="step">What is to be done.</param>
    /// <param name="rangeFrom">Gives the items from another item to this one.</param>
    public void Step(int item, SelectionStep step, Func<int, ItemSet> rangeFrom)
    {
        CatchUp();
        _hasStepped = true;
        _item = item;
        if (step is SelectionStep.Only or SelectionStep.Toggle || _anchor is null)
            _anchor = item;
        var items = step switch
        {
            SelectionStep.Toggle => session.SelectedSet.Toggle(ItemSet.Of(item)),
            SelectionStep.Range => rangeFrom(_anchor.Value),
            SelectionStep.AddRange => session.SelectedSet.Union(rangeFrom(_anchor.Value)),
            _ => session.SelectedSet,
        };
        var revision = session.Revision;
        _isStepping = true;
        try
        {
            if (step == SelectionStep.Only)
                session.SelectItem(item);
            else
                session.Gather(items, item);
        }
        finally
        {
            _isStepping = false;
            _known = session.Revision == revision ? session.SelectedSet : null;
        }
    }

    private void CatchUp()
    {
        if (_isStepping || ReferenceEquals(_known, session.SelectedSet))
            return;
        _known = session.SelectedSet;
        _hasStepped = false;
        _item = session.Selection;
        _anchor = _item;
    }
}
