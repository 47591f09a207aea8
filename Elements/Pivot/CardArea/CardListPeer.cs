using Avalonia;
using Avalonia.Automation;
using Avalonia.Automation.Peers;
using Avalonia.Automation.Provider;
using Avalonia.Controls;
using Avalonia.Skia;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Shows the cards to screen readers as a list. It holds those around the selection, since there may be a million.
/// </summary>
internal sealed class CardListPeer(CardsView view, PivotSession session)
    : ControlAutomationPeer(view),
        ISelectionProvider
{
    private const int MostCards = 200;

    private List<CardPeer>? _cards;
    private string? _name;

    public bool CanSelectMultiple => session.AllowsManySelected;

    public bool IsSelectionRequired => session.RequiresSelection;

    private List<CardPeer> Cards
    {
        get
        {
            var order = session.Snapshot.Order;
            var start = Math.Max(
                Math.Min(session.Snapshot.PlaceOf(view.Chooser.CursorItem) - MostCards / 2, order.Length - MostCards),
                0
            );
            return _cards ??= [
                .. order.Skip(start).Take(MostCards).Select(item => new CardPeer(this, view, session, item)),
            ];
        }
    }

    public IReadOnlyList<AutomationPeer> GetSelection() => Cards.FindAll(card => card.IsSelected);

    public void Refresh()
    {
        _cards = null;
        InvalidateChildren();
        RaisePropertyChangedEvent(SelectionPatternIdentifiers.SelectionProperty, null, null);
        // The focus stays on the list, so its name is what gets spoken when the selection moves.
        var before = _name;
        if (GetName() != before)
            RaisePropertyChangedEvent(AutomationElementIdentifiers.NameProperty, before, _name);
    }

    protected override AutomationControlType GetAutomationControlTypeCore() => AutomationControlType.List;

    protected override string GetNameCore() =>
        _name = view.Chooser.CursorItem is { } item
            ? $"{session.Collection[item].Title}, "
                + $"{view.Strings.Part(session.Snapshot.PlaceOf(item) + 1, session.Snapshot.Order.Length)}"
            : $"{view.Strings.Cards}, {view.Strings.Count(session.Snapshot.Order.Length, session.Collection.Count)}";

    protected override IReadOnlyList<AutomationPeer> GetChildrenCore() => [.. Cards, .. base.GetChildrenCore() ?? []];

    private sealed class CardPeer(CardListPeer list, CardsView view, PivotSession session, int item)
        : UnrealizedElementAutomationPeer,
            ISelectionItemProvider
    {
        private readonly string _title = session.Collection[item].Title;
        private readonly ItemsRevision _revision = session.Revision;

        public bool IsSelected => session.SelectedSet.Contains(item);

        public ISelectionProvider SelectionContainer => list;

        public void Select()
        {
            // A screen reader may hold a peer for longer than its items last.
            if (_revision == session.Revision)
                session.SelectItem(item);
        }

        public void AddToSelection()
        {
            if (_revision == session.Revision)
                session.Gather(session.SelectedSet.Union(ItemSet.Of(item)), item);
        }

        public void RemoveFromSelection()
        {
            if (_revision == session.Revision && IsSelected)
                session.Gather(session.SelectedSet.Except(ItemSet.Of(item)));
        }

        protected override string GetNameCore() => _title;

        protected override AutomationControlType GetAutomationControlTypeCore() => AutomationControlType.ListItem;

        protected override string GetClassNameCore() => "Card";

        protected override AutomationPeer GetParentCore() => list;

        protected override bool IsContentElementCore() => true;

        protected override bool IsControlElementCore() => true;

        protected override string? GetAcceleratorKeyCore() => null;

        protected override string? GetAccessKeyCore() => null;

        protected override string? GetAutomationIdCore() => null;

        protected override AutomationPeer? GetLabeledByCore() => null;

        protected override Rect GetBoundingRectangleCore()
        {
            var scene = view.Viewport.Scene;
            var corner = TopLevel.GetTopLevel(view) is { } root
                ? view.TranslatePoint(default, root) ?? default
                : default;
            if (view.Chooser.IsTable)
                return view.Table.BoundsOf(session.Snapshot.PlaceOf(item)).Translate(corner);
            return scene.CardsOf(item, view.Viewport.Now, scene.Scale) is [var card, ..]
                ? scene.InUnits(card).ToAvaloniaRect().Translate(corner)
                : default;
        }
    }
}
