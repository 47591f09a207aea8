using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Layout;
using Avalonia.Media;
using Avalonia.Media.Immutable;
using Avalonia.Styling;
using Footlight.Elements;

namespace PivotBrowser;

/// <summary>Pages of cards.</summary>
internal sealed class CardSheets : Sheets
{
    // Four across leaves even a card with a picture wide enough to show its name.
    private const int Columns = 4;
    private const double Gap = 12;
    private static readonly IBrush Edge = new ImmutableSolidColorBrush(0x30000000);

    private readonly Size _card;
    private readonly int _cardsPerPage;

    public CardSheets(PivotViewer viewer, double aspectRatio)
        : base(viewer)
    {
        var room = MeasureRoom();
        var width = (room.Width + Gap) / Columns - Gap;
        _card = new Size(width, Math.Min(width / aspectRatio, room.Height));
        _cardsPerPage = Columns * Math.Max(1, (int)((room.Height + Gap) / (_card.Height + Gap)));
    }

    public override int PageCount => Math.Max(1, (ItemCount + _cardsPerPage - 1) / _cardsPerPage);

    protected override async Task<Control> CreateBodyAsync(int page)
    {
        var first = page * _cardsPerPage;
        var cards = await Task.WhenAll(
            Enumerable
                .Range(first, Math.Min(_cardsPerPage, ItemCount - first))
                .Select(index => Viewer.CreateCardAsync(index, _card.Width, ThemeVariant.Light))
        );
        var grid = new UniformGrid
        {
            Columns = Columns,
            ColumnSpacing = Gap,
            RowSpacing = Gap,
            VerticalAlignment = VerticalAlignment.Top,
        };
        grid.Children.AddRange(
            cards.Select(card => new Panel
            {
                // A white card needs an edge on white paper.
                Children =
                {
                    new Viewbox
                    {
                        Width = _card.Width,
                        Height = _card.Height,
                        Child = card,
                    },
                    new Border
                    {
                        BorderBrush = Edge,
                        BorderThickness = new Thickness(0.6),
                        CornerRadius = new CornerRadius(5),
                    },
                },
            })
        );
        return grid;
    }
}
