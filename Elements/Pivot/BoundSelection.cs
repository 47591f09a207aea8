using Avalonia;
using Avalonia.Data;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// What a new view model says is selected. Its bindings move one by one, and one whose value equals the last view
/// model's is silent, so they are all asked again when they have moved.
/// </summary>
internal sealed class BoundSelection
{
    public ViewerState? State { get; set; }

    public object? Item { get; set; }

    /// <summary>Null if it is not bound.</summary>
    public int? Index { get; set; }

    /// <summary>Has each binding set its property. Meanwhile the setters must only note their values here.</summary>
    public static void Ask(AvaloniaObject owner, params AvaloniaProperty[] properties)
    {
        foreach (var property in properties)
            BindingOperations.GetBindingExpressionBase(owner, property)?.UpdateTarget();
    }

    /// <summary>Where they disagree, a list counts most, then an item, then a state, and an index least.</summary>
    /// <param name="session">The session to select in.</param>
    /// <param name="list">The viewer's SelectedItems.</param>
    /// <param name="hadList">Whether the last view model had a list, and it was another.</param>
    public void Apply(PivotSession session, SelectedItemsLink list, bool hadList)
    {
        if (list.List is { Count: > 0 })
        {
            list.Read();
        }
        else if (Request() is { } request)
        {
            if (!IsMet(session, request))
                session.Select(request);
        }
        else if (
            (Index < 0 || hadList) && session.PendingSelection is null or { Place: not null } or { Items: not null }
        )
        {
            // Any other request was made in code or by a state's text, for the items that are on their way.
            session.Select(null);
        }
    }

    private static bool IsMet(PivotSession session, SelectionRequest request) =>
        session is { IsLoading: false, IsSelectionPending: false, Selection: { } selected }
        && request.Find(session.Revision, () => session.WaitForSnapshot().Order)[0] == selected;

    private SelectionRequest? Request()
    {
        if (Item is not null)
            return new SelectionRequest(Item);
        var byPlace = Index >= 0 ? new SelectionRequest(Place: Index) : null;
        return SelectionRequest.Of(State ?? ViewerState.Empty) ?? byPlace;
    }
}
