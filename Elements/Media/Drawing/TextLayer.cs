using Avalonia;
using Avalonia.Media;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Text cues, each in its place. Those that have the same place share a box.</summary>
internal sealed class TextLayer : ISubtitleLayer
{
    private const int MaxBoxes = 32;

    private readonly List<(CueLayout Text, Point Corner)> _boxes = [];

    public TextLayer(SubtitleScreen screen, SubtitleStage stage)
    {
        var area = stage.Visible;
        var usualSize = Math.Max(13, Math.Round(Math.Min(area.Height, area.Width * 0.75) * 0.046));
        foreach (var cues in screen.Texts.GroupBy(text => text.Placement).Take(MaxBoxes))
        {
            var lines = cues.SelectMany(cue => cue.Lines);
            var fontSize = usualSize * stage.Look.Scale;
            var text = new CueLayout(lines, cues.Key.AnchorX, stage.Look.Style, fontSize, area.Width * 0.92);
            _boxes.Add((text, Place(text.Size, cues.Key, stage, margin: usualSize)));
        }
    }

    public void Draw(ImmediateDrawingContext context) => _boxes.ForEach(box => box.Text.Draw(context, box.Corner));

    public void Dispose() => _boxes.ForEach(box => box.Text.Dispose());

    private static Point Place(Size size, CuePlacement placement, SubtitleStage stage, double margin)
    {
        var area = stage.Visible;
        var picture = stage.Picture;
        var x =
            picture.X + placement.X * picture.Width
            ?? double.Lerp(area.Left + margin, area.Right - margin, placement.AnchorX);
        var y =
            picture.Y + placement.Y * picture.Height
            ?? double.Lerp(area.Top + margin, area.Bottom - margin, placement.AnchorY);
        // The top of the controls is all but transparent.
        var floor = Math.Min(area.Bottom, stage.Look.Floor + margin / 2);
        var left = Math.Min(x - placement.AnchorX * size.Width, area.Right - size.Width);
        var top = Math.Min(y - placement.AnchorY * size.Height, floor - size.Height);
        return new Point(Math.Round(Math.Max(left, area.Left)), Math.Round(Math.Max(top, area.Top)));
    }
}
