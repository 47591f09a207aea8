using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>What lies over the hovered or selected card: the app's commands on a large one, the item's name beside a small one.</summary>
internal sealed class CardAdorner : Canvas
{
    private const double NarrowestWithCommands = 72;
    private const double Inset = 6;

    private readonly PivotViewer _viewer;
    private readonly Stage _stage;
    private readonly WrapPanel _commands = new() { Orientation = Orientation.Horizontal, ItemSpacing = 4, LineSpacing = 4, ItemsAlignment = WrapPanelItemsAlignment.End };
    private readonly TextBlock _name = Chrome.Text("");
    private readonly Border _tip;
    private (Edition Edition, int Item, bool IsSelected)? _commandsFor;

    public CardAdorner(PivotViewer viewer, Stage stage)
    {
        (_viewer, _stage) = (viewer, stage);
        _tip = new Border { Child = _name, Classes = { "pivot-tip" }, IsHitTestVisible = false, IsVisible = false };
        Children.AddRange([_commands, _tip]);
    }

    public void Follow(bool isAtRest)
    {
        var (scene, session) = (_stage.Scene, _viewer.Session);
        (_commands.IsVisible, _tip.IsVisible) = (false, false);
        if (!isAtRest || (scene.Hovered ?? scene.Selected) is not { } item || item >= session.Collection.Count)
            return;
        var view = SKRectI.Create((int)(Bounds.Width * scene.Scale), (int)(Bounds.Height * scene.Scale));
        if (scene.CardsOf(item, double.MaxValue, scene.Scale).Find(view.IntersectsWith) is not { IsEmpty: false } pixels)
            return;

        var card = scene.InUnits(pixels).ToAvaloniaRect();
        if (card.Width >= NarrowestWithCommands)
            ShowCommands(item, card.Intersect(new Rect(Bounds.Size)));
        else if (scene.Hovered is not null)
            ShowName(session.Collection[item].Title, card);
    }

    private void ShowCommands(int item, Rect card)
    {
        var session = _viewer.Session;
        if (_commandsFor != (session.Edition, item, item == session.Selection))
        {
            _commandsFor = (session.Edition, item, item == session.Selection);
            var commands = _viewer.CommandsFor(item);
            _commands.Children.Clear();
            _commands.Children.AddRange(commands.Select(command => new Button
            {
                Classes = { "pivot", "pivot-command" },
                Content = command.Icon ?? Chrome.Text(command.DisplayName),
                CommandParameter = _commandsFor.Value.Edition[item],
                Command = command.Command,
            }.Named(command.DisplayName)));
        }
        (_commands.IsVisible, _commands.Width) = (true, Math.Max(card.Width - 2 * Inset, 0));
        SetLeft(_commands, card.Left + Inset);
        SetTop(_commands, card.Top + Inset);
    }

    private void ShowName(string name, Rect card)
    {
        (_name.Text, _tip.IsVisible) = (Excerpt.Line(name), name.Length > 0);
        _tip.InvalidateMeasure();
        _tip.Measure(Size.Infinity);
        var size = _tip.DesiredSize;
        SetLeft(_tip, Math.Max(Math.Min(card.Center.X - size.Width / 2, Bounds.Width - size.Width), 0));
        SetTop(_tip, card.Top - size.Height - Inset >= 0 ? card.Top - size.Height - Inset : card.Bottom + 3 * Inset);
    }
}
