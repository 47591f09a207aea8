using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Footlight.Pivot;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>The bar under the cards: the legend, where a click on a colour filters by it, and the zoom slider.</summary>
internal sealed class StatusBar : Border, IPane
{
    private readonly ViewerSession _session;
    private readonly Stage _stage;
    private readonly WrapPanel _legend = new() { VerticalAlignment = VerticalAlignment.Center };
    private readonly Slider _zoom = new() { Maximum = 1, SmallChange = 0.05, LargeChange = 0.2, Width = 130, Classes = { "pivot", "pivot-zoom" } };
    private (Coloring? Coloring, PivotPalette? Palette) _shown;
    private bool _isFollowing;

    public StatusBar(ViewerSession session, StageView view)
    {
        (_session, _stage) = (session, view.Stage);
        _zoom.Named(session.Strings.Zoom).ValueChanged += (_, e) =>
        {
            if (!_isFollowing)
                _stage.ZoomToLevel(e.NewValue, new SKPoint(view.Uncovered.MidX, view.Uncovered.MidY));
        };
        var fit = Chrome.IconButton(Chrome.FitIcon, session.Strings.ZoomToFit, () =>
        {
            session.Select((int?)null);
            _stage.GoHome();
        });
        Classes.Add("pivot-status");
        Child = new DockPanel { Children = { Chrome.Row(6, _zoom, fit).Docked(Dock.Right), _legend } };
    }

    public void Refresh()
    {
        IsVisible = _session.Collection.Columns.Count > 0;
        var (coloring, palette) = (_session.View.Coloring, _stage.Scene.Palette);
        if (_shown.Palette == palette && _shown.Coloring?.HasLegendOf(coloring) == true)
            return;
        _shown = (coloring, palette);
        _legend.Children.Clear();
        _legend.Children.AddRange(coloring.Legend.Select(entry => EntryOf(entry, coloring, palette)));
    }

    /// <summary>Follows the camera and the theme.</summary>
    public void FollowZoom()
    {
        _isFollowing = true;
        _zoom.Value = _stage.ZoomLevel;
        _isFollowing = false;
        if (_shown.Palette != _stage.Scene.Palette)
            Refresh();
    }

    private Button EntryOf(LegendEntry entry, Coloring coloring, PivotPalette palette)
    {
        var (strings, column) = (_session.Strings, coloring.Column!);
        var label = Chrome.Text(entry.Condition is null ? strings.OtherValues : FilterWording.Describe(column, entry.Condition, strings.NoValue));
        label.MaxWidth = 180;
        var swatch = new Border { Width = 10, Height = 10, CornerRadius = new CornerRadius(3), Background = AvaloniaCardSurface.BrushOf(coloring.ColorOf(entry.Color, palette)) };
        var button = Chrome.Button(Chrome.Row(6, swatch, label), () => _session.Explore(_session.State.WithToggled(column.Property.Id, entry.Condition!)), "pivot-legend");
        (button.IsHitTestVisible, button.Focusable) = (entry.Condition is not null, entry.Condition is not null);
        return button.Named(label.Text!, tip: false);
    }
}
