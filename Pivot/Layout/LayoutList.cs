using System.Collections.ObjectModel;

namespace Footlight.Pivot;

/// <summary>The layouts on offer, at first the built-in ones. Each has a name of its own.</summary>
internal sealed class LayoutList(Action? changed = null)
    : Collection<PivotLayout>(
        new List<PivotLayout>
        {
            PivotLayout.Grid,
            PivotLayout.Graph,
            PivotLayout.Scatter,
            PivotLayout.Map,
            PivotLayout.Treemap,
            PivotLayout.Table,
        }
    )
{
    public IEnumerable<string> Names => this.Select(layout => layout.Name);

    protected override void InsertItem(int index, PivotLayout item)
    {
        RequireNewName(item, replaced: null);
        base.InsertItem(index, item);
        changed?.Invoke();
    }

    protected override void SetItem(int index, PivotLayout item)
    {
        RequireNewName(item, this[index]);
        base.SetItem(index, item);
        changed?.Invoke();
    }

    protected override void RemoveItem(int index)
    {
        base.RemoveItem(index);
        changed?.Invoke();
    }

    protected override void ClearItems()
    {
        base.ClearItems();
        changed?.Invoke();
    }

    private void RequireNewName(PivotLayout item, PivotLayout? replaced)
    {
        ArgumentNullException.ThrowIfNull(item);
        if (item.Name != replaced?.Name && Names.Contains(item.Name))
            throw new ArgumentException($"There is already a layout named '{item.Name}'.", nameof(item));
    }
}
