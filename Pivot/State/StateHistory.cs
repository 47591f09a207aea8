namespace Footlight.Pivot;

/// <summary>
/// The states behind and ahead of the current one, as in a browser. A change of selection alone is not a step.
/// </summary>
internal sealed class StateHistory
{
    private const int Depth = 200;

    private readonly List<ViewerState> _behind = [];
    private readonly List<ViewerState> _ahead = [];
    private object? _gesture;

    public bool CanGoBack => _behind.Count > 0;

    public bool CanGoForward => _ahead.Count > 0;

    /// <summary>
    /// Notes a change. Changes in a row from the same <paramref name="gesture"/>, such as one drag of a slider, make
    /// one step.
    /// </summary>
    public void Record(ViewerState before, ViewerState after, object? gesture)
    {
        if (before with { Selection = null } == after with { Selection = null })
            return;
        if (gesture is null || gesture != _gesture)
            _behind.Add(before with { Selection = null });
        if (_behind.Count > Depth)
            _behind.RemoveAt(0);
        _ahead.Clear();
        _gesture = gesture;
    }

    public ViewerState Back(ViewerState current) => Step(_behind, _ahead, current);

    public ViewerState Forward(ViewerState current) => Step(_ahead, _behind, current);

    /// <summary>Changes every state that is kept, as when the items that they name have moved.</summary>
    public void Rewrite(Func<ViewerState, ViewerState> change)
    {
        foreach (var states in new[] { _behind, _ahead })
        {
            for (var index = 0; index < states.Count; index++)
                states[index] = change(states[index]);
        }
    }

    public void Clear()
    {
        _behind.Clear();
        _ahead.Clear();
        _gesture = null;
    }

    private ViewerState Step(List<ViewerState> from, List<ViewerState> to, ViewerState current)
    {
        if (from is not [.., var next])
            return current;
        from.RemoveAt(from.Count - 1);
        to.Add(current with { Selection = null });
        _gesture = null;
        return next;
    }
}
