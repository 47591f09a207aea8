using System.Numerics;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>A card as it is seen at some moment, in pixels.</summary>
internal readonly record struct SeenCard(int Item, SKRectI Pixels, float CellWidth);

/// <summary>Everything needed to draw the cards at any time, on any thread. Only its pictures change.</summary>
internal sealed record Scene(
    CardLayout Layout,
    Transition Cards,
    CameraMove Camera,
    PivotPalette Palette,
    uint[] PixelOfShade
)
{
    /// <summary>The pixels to a unit that the pictures were made for.</summary>
    public float Scale => Layout.Settings.Scale;

    public IReadOnlyDictionary<int, CardPicture>? Pictures { get; init; }

    /// <summary>Fades in the layout's regions and its backdrop.</summary>
    public Easing BackdropFade { get; init; } = Easing.None;

    public int? Selected { get; init; }

    public int? Hovered { get; init; }

    /// <summary>The items of a selection of many. All other cards are dimmed.</summary>
    public ItemSet? Marked { get; init; }

    public Coloring Coloring { get; init; } = new(0);

    /// <summary>Fades in the layout's tiles, as their cards land.</summary>
    public Easing TileFade { get; init; } = Easing.None;

    /// <summary>Grows when the map's backdrop has more to show.</summary>
    public int MapVersion { get; init; }

    /// <summary>The items that the host shows as live controls, and that are left undrawn.</summary>
    public IReadOnlySet<int>? Live { get; init; }

    /// <summary>The time from which nothing moves.</summary>
    public double End => Math.Max(Cards.End, Camera.Easing.End);

    /// <summary>
    /// The width in pixels below which a card is only a colour. Looking pictures up is too slow for a crowd of specks.
    /// </summary>
    public int NarrowestPicture => Layout.Items.Length <= 20_000 ? 3 : 10;

    /// <summary>The width in units of the widest cell, where the camera comes to rest.</summary>
    public float WidestAtRest => Layout.CellWidth * (float)Layout.GrowthAt(Camera.To.Zoom);

    /// <summary>What the map shows where the camera comes to rest.</summary>
    public MapFrame? MapAtRest =>
        Layout.Map?.FrameOf(
            Camera.To.X,
            Camera.To.Y,
            Camera.To.Zoom,
            Scale,
            SKRectI.Ceiling(SKRect.Create(Layout.Size.Width * Scale, Layout.Size.Height * Scale)),
            Palette
        );

    /// <summary>The ticks of a ruler that are in view, at their places in the view.</summary>
    public List<Tick> TicksOf(PivotRuler ruler, double time)
    {
        var camera = Camera.At(time);
        var inside = Layout.InsideAxes;
        var isAcross = ruler.Axis == PivotAxis.X;
        var corner = isAcross ? camera.X : camera.Y;
        var (first, last) = isAcross ? (inside.Left, inside.Right) : (inside.Top, inside.Bottom);
        var spacing = Layout.Settings.FontSize * (isAcross ? 7.5 : 4);
        return ruler
            .TicksBetween(corner + first / camera.Zoom, corner + last / camera.Zoom, spacing / camera.Zoom)
            .ConvertAll(tick => tick with { Place = (tick.Place - corner) * camera.Zoom });
    }

    public SKRect InUnits(SKRectI pixels) => SKMatrix.CreateScale(1 / Scale, 1 / Scale).MapRect(pixels);

    /// <summary>The cards whose cells touch a window, and are at least some pixels wide, from back to front.</summary>
    public List<SeenCard> CardsIn(SKRect window, double time, float scale, float narrowest = 0)
    {
        var seen = new List<SeenCard>();
        var cells = default(CellBatch);
        var projection = new Projection(Camera.At(time), scale, Layout);
        foreach (var flight in Cards.FlightsAt(time))
        {
            for (var first = 0; first < flight.Count; first += Flight.Batch)
            {
                flight.Place(time, first, ref cells);
                for (
                    var rest = cells.Project(projection, window) & flight.RealCards(first);
                    rest != 0;
                    rest &= rest - 1
                )
                {
                    var lane = BitOperations.TrailingZeroCount(rest);
                    if (cells.Width[lane] >= narrowest)
                        seen.Add(
                            new SeenCard(
                                flight.Items[first + lane],
                                Layout.Shape.PixelsOf(cells.X[lane], cells.Y[lane], cells.Width[lane]),
                                cells.Width[lane]
                            )
                        );
                }
            }
        }
        return seen;
    }

    /// <summary>Where an item's cards are.</summary>
    public List<SKRectI> CardsOf(int item, double time, float scale)
    {
        var found = new List<SKRectI>();
        var cells = default(CellBatch);
        var projection = new Projection(Camera.At(time), scale, Layout);
        foreach (var flight in Cards.FlightsAt(time))
        {
            for (var card = -1; (card = Array.IndexOf(flight.Items, item, card + 1, flight.Count - card - 1)) >= 0; )
            {
                var lane = card % Flight.Batch;
                flight.Place(time, card - lane, ref cells);
                cells.Project(projection, SKRect.Empty);
                if (float.IsFinite(cells.X[lane] + cells.Y[lane]))
                    found.Add(Layout.Shape.PixelsOf(cells.X[lane], cells.Y[lane], cells.Width[lane]));
            }
        }
        return found;
    }
}
