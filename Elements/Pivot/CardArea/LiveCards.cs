using Avalonia.Controls;
using Avalonia.Input;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// Real controls in place of the pictures of large cards at rest, so that what is in a template works.
/// </summary>
internal sealed class LiveCards : Canvas
{
    private const float Narrowest = 160;
    private const int Most = 64;

    private List<Live> _cards = [];

    public LiveCards()
    {
        GotFocus += (_, _) => SetTabStops();
        LostFocus += (_, _) => SetTabStops();
    }

    public int? Selected
    {
        get;
        set
        {
            field = value;
            SetTabStops();
        }
    }

    /// <summary>
    /// Returns the items that are now live. Cards that were before are kept, with whatever has been typed into them.
    /// </summary>
    public HashSet<int> Show(Scene scene, CardFactory factory)
    {
        var scale = scene.Scale;
        var earlier = _cards;
        _cards = [];
        foreach (var (item, pixels, cellWidth) in LargeCards(scene, factory))
        {
            var width = cellWidth / scale * CardShape.Fill;
            var level = factory.LevelFor(width) ?? 0;
            if (factory.TemplateFor(item, level) is null)
                continue;
            var card = earlier.Find(other => other.Item == item && other.Level == level)
                ?? new Live(item, level, factory.Create(item, width));
            if (!earlier.Remove(card))
                Children.Add(card.Control);
            card.Control.Width = pixels.Width / scale;
            card.Control.Opacity = scene.Marked?.Contains(item) == false ? BandPainter.Dimmed : 1;
            // Where cards overlap, as the scene has them.
            card.Control.ZIndex = _cards.Count;
            card.Control.Height = pixels.Height / scale;
            SetLeft(card.Control, pixels.Left / scale);
            SetTop(card.Control, pixels.Top / scale);
            _cards.Add(card);
        }
        Children.RemoveAll(earlier.Select(card => card.Control));
        Rebind(factory);
        SetTabStops();
        Opacity = 1;
        IsHitTestVisible = true;
        return [.. _cards.Select(card => card.Item)];
    }

    /// <summary>While the scene moves. Not by IsVisible, which would take the focus from a card.</summary>
    public void Hide()
    {
        Opacity = 0;
        IsHitTestVisible = false;
    }

    public void Renumber(int[] destinations) =>
        _cards = _cards.ConvertAll(card => card.Item < 0 ? card : card with { Item = destinations[card.Item] });

    public void Rebind(CardFactory factory)
    {
        foreach (var card in _cards)
        {
            if (card is { Item: >= 0, Control.Child: TemplateCard templated })
                factory.Rebind(templated, card.Item);
        }
    }

    public void Clear()
    {
        _cards = [];
        Children.Clear();
    }

    private static List<SeenCard> LargeCards(Scene scene, CardFactory factory)
    {
        var narrowestCell = Narrowest / CardShape.Fill;
        if (!factory.HasTemplates || scene.WidestAtRest < narrowestCell)
            return [];
        var view = SKRect.Create(scene.Layout.Size.Width * scene.Scale, scene.Layout.Size.Height * scene.Scale);
        var cards = scene.CardsIn(view, double.MaxValue, scene.Scale, narrowestCell * scene.Scale);
        return cards.Count <= Most ? cards : [];
    }

    /// <summary>
    /// Tab enters only the selected card, or stays in the one that was clicked into. The arrows lead to the others.
    /// </summary>
    private void SetTabStops()
    {
        foreach (var card in _cards)
        {
            var isEntered = card.Item == Selected || card.Control.IsKeyboardFocusWithin;
            KeyboardNavigation.SetTabNavigation(
                card.Control,
                isEntered ? KeyboardNavigationMode.Continue : KeyboardNavigationMode.None
            );
        }
    }

    private sealed record Live(int Item, int Level, Viewbox Control);
}
