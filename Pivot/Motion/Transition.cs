namespace Footlight.Pivot;

/// <summary>
/// The cards on their way to a layout, in three overlapping phases: leavers fly out, stayers move, joiners fly in.
/// Its stage holds it while it is current; another thread must hold it while it reads the flights.
/// </summary>
internal sealed class Transition
{
    private readonly Flight[] _all;
    private readonly Flight[] _landed;
    private int _holders = 1;

    public Transition(CardLayout layout, Flight leavers, params Flight[] arrivals)
    {
        (Layout, _all, _landed) = (layout, [leavers, .. arrivals], arrivals);
        End = _all.Max(flight => flight.Count > 0 ? flight.Easing.End : Easing.None.End);
    }

    public CardLayout Layout { get; }

    public double End { get; }

    /// <summary>The flights to draw at a time, from back to front.</summary>
    public Flight[] FlightsAt(double time) => time < _all[0].Easing.End ? _all : _landed;

    /// <summary>False if the last holder has let go, and the flights are gone.</summary>
    public bool TryHold()
    {
        for (var holders = _holders; holders > 0; holders = Volatile.Read(ref _holders))
        {
            if (Interlocked.CompareExchange(ref _holders, holders + 1, holders) == holders)
                return true;
        }
        return false;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
            Array.ForEach(_all, flight => flight.Recycle());
    }

    /// <summary>The cards at rest in a layout.</summary>
    public static Transition Still(CardLayout layout, Coloring coloring)
    {
        var items = layout.Arrangement.Cards;
        var cards = new Flight(items.Length, layout.CellWidth, Easing.None, isStaggered: false);
        items.CopyTo(cards.Items, 0);
        layout.WriteCorners(cards.ToX, cards.ToY);
        for (var card = 0; card < items.Length; card++)
            cards.Shades[card] = coloring.ShadeOf(items[card]);
        return new Transition(layout, new Flight(0, 0, Easing.None, isStaggered: false), cards);
    }
}
