using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Skia;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// What lies over the hovered or selected card: the app's commands on a large one, and the hovered item's name.
/// </summary>
internal sealed class CardAdorner : Canvas
{
    private const double NarrowestWithCommands = 72;
    private const double Inset = 6;

    private readonly PivotSession _session;
    private readonly ICardsHost _host;
    private readonly Viewport _viewport;
    private readonly WrapPanel _commands = new()
    {
        Orientation = Orientation.Horizontal,
        ItemSpacing = 4,
        LineSpacing = 4,
        ItemsAlignment = WrapPanelItemsAlignment.End,
    };
    private readonly TextBlock _name = Chrome.Text("", "pivot-strong");
    private readonly StackPanel _values = new();
    private readonly Border _tip;
    private (ItemsRevision Revision, int Item, bool IsSelected)? _commandsFor;

    public CardAdorner(PivotSession session, ICardsHost host, Viewport viewport)
    {
        _session = session;
        _host = host;
        _viewport = viewport;
        _tip = new Border
        {
            Child = new StackPanel { Children = { _name, _values } },
            Classes = { "pivot-tip" },
            IsHitTestVisible = false,
            IsVisible = false,
        };
        Children.AddRange([_commands, _tip]);
    }

    public void Follow(bool isAtRest)
    {
        var scene = _viewport.Scene;
        _commands.IsVisible = false;
        _tip.IsVisible = false;
        if (!isAtRest || (scene.Hovered ?? scene.Selected) is not { } item || item >= _session.Collection.Count)
            return;
        var view = SKRectI.Create((int)(Bounds.Width * scene.Scale), (int)(Bounds.Height * scene.Scale));
        if (
            scene.CardsOf(item, double.MaxValue, scene.Scale).Find(view.IntersectsWith) is not { IsEmpty: false } pixels
        )
            return;

        var card = scene.InUnits(pixels).ToAvaloniaRect();
        if (card.Width >= NarrowestWithCommands)
            ShowCommands(item, card.Intersect(new Rect(Bounds.Size)));
        // The detail pane names the item that is open.
        if (scene.Hovered is not null && item != _session.OpenedItem)
            ShowName(_session.Collection[item], card);
    }

    private void ShowCommands(int item, Rect card)
    {
        if (_commandsFor != (_session.Revision, item, _session.SelectedSet.Contains(item)))
        {
            _commandsFor = (_session.Revision, item, _session.SelectedSet.Contains(item));
            var commands = _host.CommandsFor(_session.Revision[item], _session.SelectedSet.Contains(item));
            _commands.Children.Clear();
            _commands.Children.AddRange(
                commands.Select(command =>
                    new Button
                    {
                        Classes = { "pivot", "pivot-command" },
                        Content = command.Icon ?? Chrome.Text(command.DisplayName),
                        CommandParameter = _commandsFor.Value.Revision[item],
                        Command = command.Command,
                    }.Named(command.DisplayName)
                )
            );
        }
        _commands.IsVisible = true;
        _commands.Width = Math.Max(card.Width - 2 * Inset, 0);
        SetLeft(_commands, card.Left + Inset);
        SetTop(_commands, card.Top + Inset);
    }

    private void ShowName(PivotItem item, Rect card)
    {
        var query = _session.Snapshot.Query;
        var words = (_host.Strings ?? PivotViewerStrings.English).Vocabulary;
        _name.Write(Excerpt.Line(item.Title)).IsVisible = item.Title.Length > 0;
        _values.Children.Clear();
        _values.Children.AddRange(
            ItemCaption
                .ValuesOf(item, query.State, query.Layout, words)
                .Select(line => Chrome.Text($"{line.Name}: {line.Value}", "pivot-muted", "pivot-small"))
        );
        _tip.IsVisible = _name.IsVisible || _values.Children.Count > 0;
        _tip.Child!.InvalidateMeasure();
        _tip.InvalidateMeasure();
        _tip.Measure(Size.Infinity);
        var size = _tip.DesiredSize;
        SetLeft(_tip, Math.Max(Math.Min(card.Center.X - size.Width / 2, Bounds.Width - size.Width), 0));
        var above = card.Top - size.Height - Inset;
        SetTop(_tip, above >= 0 ? above : Math.Min(card.Bottom + 3 * Inset, Bounds.Height - size.Height));
    }
}
