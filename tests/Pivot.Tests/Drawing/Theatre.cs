using Microsoft.Extensions.Time.Testing;
using SkiaSharp;

namespace Footlight.Pivot.Tests;

/// <summary>A view on a stage, with a clock that the test moves.</summary>
internal sealed class Theatre
{
    private readonly FakeTimeProvider _time = new();

    public Theatre(PivotCollection collection, string state = "", int width = 400, int height = 300)
    {
        (View, Stage) = (new PivotView(collection), new Stage(_time) { IsAnimated = false });
        Stage.Resize(new SKSize(width, height), 1);
        Show(state);
        Stage.IsAnimated = true;
    }

    public PivotView View { get; }

    public Stage Stage { get; }

    public List<SeenCard> Cards => Stage.Scene.CardsIn(SKRect.Create(Stage.Layout.Size), Stage.Now, 1);

    public void Show(string state)
    {
        View.State = ViewerState.Parse(state);
        Stage.Show(View.Arrangement, View.Coloring, new CardShape(1));
    }

    public void Wait(double seconds) => _time.Advance(TimeSpan.FromSeconds(seconds));

    public SKRectI CardOf(int item) => Stage.Scene.CardsOf(item, Stage.Now, 1).Single();

    public Pixmap Draw() => Pixmap.Paint((int)Stage.Layout.Size.Width, (int)Stage.Layout.Size.Height, canvas => new SceneRenderer().Draw(canvas, Stage.Scene, Stage.Now, drawsAtOnce: true));
}
