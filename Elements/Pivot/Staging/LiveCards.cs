using Avalonia.Controls;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Real controls in place of the pictures of large cards at rest, so that what is in a template works.</summary>
internal sealed class LiveCards : Canvas
{
    private const float Narrowest = 160;
    private const int Most = 64;

    private List<Live> _cards = [];

    /// <summary>Returns the items that are now live. Cards that were before are kept, with whatever has been typed into them.</summary>
    public HashSet<int> Show(Stage stage, CardFactory factory)
    {
        var (scene, scale) = (stage.Scene, stage.Scene.Scale);
        var width = scene.Layout.CellWidth * scene.Camera.To.Zoom * CardShape.Fill;
        var seen = !factory.HasTemplates || width < Narrowest ? [] : scene.CardsIn(SKRect.Create(scene.Layout.Size.Width * scale, scene.Layout.Size.Height * scale), double.MaxValue, scale);
        var (earlier, level) = (_cards, factory.LevelFor(width) ?? 0);
        _cards = [];
        foreach (var (item, pixels) in seen.Count <= Most ? seen.Where(card => factory.TemplateFor(card.Item, level) is not null) : [])
        {
            var card = earlier.Find(other => other.Item == item && other.Level == level) ?? new Live(item, level, factory.Create(item, width));
            if (!earlier.Remove(card))
                Children.Add(card.Control);
            else if (card.Control.Child is TemplateCard kept)
                kept.Show(kept.DataContext, item, factory.Default);
            (card.Control.Width, card.Control.Height) = (pixels.Width / scale, pixels.Height / scale);
            SetLeft(card.Control, pixels.Left / scale);
            SetTop(card.Control, pixels.Top / scale);
            _cards.Add(card);
        }
        Children.RemoveAll(earlier.Select(card => card.Control));
        (Opacity, IsHitTestVisible) = (1, true);
        return [.. _cards.Select(card => card.Item)];
    }

    /// <summary>While the scene moves. Not by IsVisible, which would take the focus from a card.</summary>
    public void Hide() => (Opacity, IsHitTestVisible) = (0, false);

    /// <summary>Follows a change of the collection, or lets all the cards go.</summary>
    public void Follow(int[]? renumbered, bool keeps)
    {
        if (renumbered is not null)
            _cards = _cards.ConvertAll(card => card.Item < 0 ? card : card with { Item = renumbered[card.Item] });
        if (keeps)
            return;
        _cards = [];
        Children.Clear();
    }

    private sealed record Live(int Item, int Level, Viewbox Control);
}
