using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>What stands in the middle when there are no cards: progress, or why there are none and the way back.</summary>
internal sealed class Notice : Border, IPane
{
    private readonly ViewerSession _session;
    private readonly Control _icon = new Viewbox { Width = 40, Child = Chrome.Icon(Chrome.SearchIcon).Styled("pivot-faint") };
    private readonly TextBlock _text = Chrome.Text("", "pivot-heading");
    private readonly ProgressBar _progress = new() { Maximum = 1, Width = 260, Classes = { "pivot" } };
    private readonly Button _clear;

    public Notice(ViewerSession session)
    {
        _session = session;
        _clear = Chrome.Button(Chrome.Text(session.Strings.ClearAll), session.ClearFilters, "pivot-chip").Named(session.Strings.ClearAll, tip: false);
        (_text.TextWrapping, _text.TextAlignment, _clear.HorizontalAlignment) = (TextWrapping.Wrap, TextAlignment.Center, HorizontalAlignment.Center);
        Classes.Add("pivot-notice");
        Child = new StackPanel { Spacing = 14, MaxWidth = 480, VerticalAlignment = VerticalAlignment.Center, Children = { _icon, _text, _progress.Named(session.Strings.Loading, tip: false), _clear } };
    }

    public void Refresh()
    {
        var (strings, progress) = (_session.Strings, _session.Progress);
        var isFilteredOut = progress is null && _session.Collection.Count > 0;
        IsVisible = progress is not null || (_session.View.InScopeCount == 0 && !_session.IsLoading);
        _text.Text = progress is not null ? strings.Loading : isFilteredOut ? strings.NoResults : _session.Edition.Failure ?? strings.NoItems;
        (_progress.IsVisible, _progress.Value, _clear.IsVisible, _icon.IsVisible) = (progress is not null, progress ?? 0, isFilteredOut, isFilteredOut);
        Classes.Set("loading", progress is not null);
    }
}
