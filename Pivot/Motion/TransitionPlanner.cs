using System.Numerics;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Pairs the cards, from wherever they are at this moment, with their places in a new layout.</summary>
internal sealed class TransitionPlanner : IDisposable
{
    private const int None = -1;
    private const double PhaseSeconds = 0.7;
    private const double PhaseOffset = 0.2;

    private readonly CardLayout _layout;
    private readonly SKPoint _middle;
    private readonly SKSize _toOffScreen;

    // The cards on show. Pairing reads these out of order, so each array is no wider than it must be.
    private readonly Cell[] _cells;
    private readonly int[] _items;
    private readonly byte[] _shades;
    private readonly ulong[] _isClaimed;

    // For each item, its first card on show that has no place yet.
    private readonly int[] _firstOfItem;

    // For each card of the layout, the card on show that becomes it.
    private readonly int[] _sources;

    // For each of the layout's chunks, the cards before it that have no source.
    private readonly int[] _joinersBefore;
    private int _count;

    private int _joining;

    private TransitionPlanner(CardLayout layout, int cardsNow, int itemCount)
    {
        _layout = layout;
        _middle = new SKPoint(layout.Size.Width / 2, layout.Size.Height / 2);
        _toOffScreen = new SKSize(_middle.X + layout.CellWidth, _middle.Y + layout.CellHeight);
        _cells = SpareArrays<Cell>.Rent(cardsNow);
        _items = SpareArrays<int>.Rent(cardsNow);
        _shades = SpareArrays<byte>.Rent(cardsNow);
        _isClaimed = new ulong[Bits.WordsFor(cardsNow)];
        _joinersBefore = new int[Chunks.CountFor(layout.Items.Length) + 1];
        _sources = SpareArrays<int>.Rent(layout.Items.Length);
        _firstOfItem = SpareArrays<int>.Rent(itemCount);
        _firstOfItem.AsSpan(0, itemCount).Fill(None);
    }

    /// <param name="current">What is on show.</param>
    /// <param name="layout">Where the cards are to go.</param>
    /// <param name="coloring">The colours of the collection's items.</param>
    /// <param name="renumbered">
    /// If the collection has changed, each earlier item's index now, or a negative one if it is gone.
    /// </param>
    /// <param name="now">The time.</param>
    public static Transition Plan(
        Transition current,
        CardLayout layout,
        Coloring coloring,
        int[]? renumbered,
        double now
    )
    {
        var flights = current.FlightsAt(now);
        using var planner = new TransitionPlanner(layout, flights.Sum(flight => flight.Count), coloring.ItemCount);
        foreach (var flight in flights)
            planner.Locate(flight, now, renumbered);
        planner.Pair();

        // Cards in mid-air must not stop to wait for their phase, or a slider being dragged would hold them still.
        var wasMoving = now < current.End;
        var leaving = planner._count - Bits.Count(planner._isClaimed);
        var staying = layout.Items.Length - planner._joining;
        var start = now;
        Flight Phase(int count, float width, bool hasOwnWidths, float? fromWidth)
        {
            var easing = wasMoving ? Easing.Out(now, PhaseSeconds) : Easing.InOut(start, PhaseSeconds);
            start += count > 0 ? PhaseOffset : 0;
            return new Flight(count, width, easing, isStaggered: !wasMoving, hasOwnWidths, fromWidth);
        }

        var hasOwnWidths = !layout.Cells.Widths.IsEmpty;
        float? widthNow = wasMoving || flights[^1].ToWidths is not null ? null : flights[^1].ToWidth;
        var leavers = Phase(
            leaving,
            Math.Min(flights[^1].ToWidth, layout.CellWidth) / 2,
            hasOwnWidths: false,
            widthNow
        );
        var stayers = Phase(staying, layout.CellWidth, hasOwnWidths, widthNow);
        var joiners = Phase(planner._joining, layout.CellWidth, hasOwnWidths, hasOwnWidths ? null : layout.CellWidth);
        planner.SendOff(leavers);
        Chunks.ForEach(layout.Items.Length, (first, end) => planner.BringIn(first, end, stayers, joiners, coloring));
        return new Transition(leavers, stayers, joiners);
    }

    public void Dispose()
    {
        SpareArrays<Cell>.Return(_cells);
        SpareArrays<int>.Return(_items);
        SpareArrays<byte>.Return(_shades);
        SpareArrays<int>.Return(_sources);
        SpareArrays<int>.Return(_firstOfItem);
    }

    /// <summary>Notes where a flight's cards are. Those out of sight are forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(Flight flight, double now, int[]? renumbered)
    {
        var cells = default(CellBatch);
        var whole = new Projection(Camera.Home, 1, _layout.Shape);
        for (var first = 0; first < flight.Count; first += Flight.Batch)
        {
            flight.Place(now, first, ref cells);
            for (
                var inSight = cells.Project(whole, SKRect.Create(_layout.Size)) & flight.RealCards(first);
                inSight != 0;
                inSight &= inSight - 1
            )
            {
                var lane = BitOperations.TrailingZeroCount(inSight);
                var item = flight.Items[first + lane];
                if (renumbered is not null)
                    item = item >= 0 ? renumbered[item] : int.MinValue;
                _cells[_count] = new Cell(cells.X[lane], cells.Y[lane], cells.Width[lane]);
                _items[_count] = item;
                _shades[_count++] = flight.Shades[first + lane];
            }
        }
    }

    /// <summary>An item's cards pair up in order. If it needs more, they split from its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pair()
    {
        var firstOfItem = _firstOfItem;
        var nextOfItem = Chain();
        var items = _layout.Items;
        var sources = _sources;
        for (var place = 0; place < items.Length; place++)
        {
            var source = sources[place] = firstOfItem[items[place]];
            if (nextOfItem is not null && source != None && nextOfItem[source] != None)
                firstOfItem[items[place]] = nextOfItem[source];
        }
        for (var place = 0; place < items.Length; place++)
        {
            if (place % Chunks.Length == 0)
                _joinersBefore[place / Chunks.Length] = _joining;
            var source = sources[place];
            if (source == None)
                _joining++;
            else
                _isClaimed[source >> 6] |= 1UL << source;
        }
    }

    /// <summary>
    /// Notes each item's first card. Returns each card's next of the same item, or null if no item has two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Chain()
    {
        int[]? nextOfItem = null;
        var firstOfItem = _firstOfItem;
        var items = _items;
        for (var card = _count - 1; card >= 0; card--)
        {
            var item = items[card];
            if (item < 0)
                continue;
            if (firstOfItem[item] != None)
            {
                nextOfItem ??= [.. Enumerable.Repeat(None, _count)];
                nextOfItem[card] = firstOfItem[item];
            }
            firstOfItem[item] = card;
        }
        return nextOfItem;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendOff(Flight leavers)
    {
        for (int card = 0, next = 0; next < leavers.Count; card++)
        {
            if (Bits.Get(_isClaimed, card) != 0)
                continue;
            var cell = _cells[card];
            var away = OffScreen(cell.X, cell.Y, _items[card]);
            leavers.Items[next] = _items[card];
            leavers.Shades[next] = _shades[card];
            leavers.FromX[next] = cell.X;
            leavers.FromY[next] = cell.Y;
            leavers.FromWidths?[next] = cell.Width;
            leavers.ToX[next] = away.X;
            leavers.ToY[next] = away.Y;
            next++;
        }
    }

    /// <summary>Fills in the flights for one chunk of the layout's cards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BringIn(int first, int end, Flight stayers, Flight joiners, Coloring coloring)
    {
        const int AtOnce = 256;
        Span<Cell> origins = stackalloc Cell[AtOnce];
        var items = _layout.Items;
        var x = _layout.Cells.X;
        var y = _layout.Cells.Y;
        var widths = _layout.Cells.Widths;
        var joined = _joinersBefore[first / Chunks.Length];
        var stayed = first - joined;
        for (var place = first; place < end; place++)
        {
            if (place % AtOnce == 0)
                Gather(_sources.AsSpan(place, Math.Min(AtOnce, end - place)), origins);
            var joins = _sources[place] == None;
            var flight = joins ? joiners : stayers;
            var next = joins ? joined++ : stayed++;
            var width = flight.ToWidth;
            if (!widths.IsEmpty)
                flight.ToWidths![next] = width = widths[place];
            var from = origins[place % AtOnce];
            if (joins)
            {
                var away = OffScreen(x[place], y[place], items[place]);
                from = new Cell(away.X, away.Y, width);
            }
            flight.Items[next] = items[place];
            flight.Shades[next] = coloring.ShadeOf(items[place]);
            flight.ToX[next] = x[place];
            flight.ToY[next] = y[place];
            flight.FromX[next] = from.X;
            flight.FromY[next] = from.Y;
            flight.FromWidths?[next] = from.Width;
        }
    }

    /// <summary>A loop of its own, so that the processor waits for many scattered reads at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<int> cards, Span<Cell> cells)
    {
        var all = _cells;
        for (var index = 0; index < cards.Length && _count > 0; index++)
            cells[index] = all[Math.Max(cards[index], 0)];
    }

    /// <summary>A place out of sight, straight out from the centre, and further for some items than others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float X, float Y) OffScreen(float x, float y, int item)
    {
        var halfWidth = _middle.X;
        var halfHeight = _middle.Y;
        var right = x - halfWidth + 0.01f;
        var down = y - halfHeight + 0.01f;
        var toEdge = float.MaxNative(Math.Abs(right) / _toOffScreen.Width, Math.Abs(down) / _toOffScreen.Height);
        var reach = (1.05f + (int)((uint)item * 2654435761u >> 24) / 512f) / float.MaxNative(toEdge, 1e-9f);
        return (halfWidth + right * reach, halfHeight + down * reach);
    }

    private readonly record struct Cell(float X, float Y, float Width);
}
