using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Templates;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Threading;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>Searches as people type, and offers values to filter by instead.</summary>
internal sealed class SearchBox : StackPanel
{
    private const int MostSuggestions = 6;

    private readonly ViewerSession _session;
    private readonly Action _focusCards;
    private readonly TextBox _text = new() { Classes = { "pivot" } };
    private readonly ListBox _suggestions = new() { Classes = { "pivot" }, IsVisible = false, Focusable = false };
    private readonly DispatcherTimer _pause = new() { Interval = TimeSpan.FromMilliseconds(180) };
    private object _typing = new();
    private string _searched = "";

    public SearchBox(ViewerSession session, Action focusCards)
    {
        (_session, _focusCards, Margin) = (session, focusCards, new Thickness(12, 12, 12, 8));
        _text.Named(session.Strings.Search, tip: false).PlaceholderText = session.Strings.Search;
        _text.InnerLeftContent = new Border { Padding = new Thickness(9, 0, 0, 0), Child = Chrome.Icon(Chrome.SearchIcon).Styled("pivot-faint") };
        _text.TextChanged += (_, _) => OnTyped();
        _text.AddHandler(KeyDownEvent, (_, e) => e.Handled = OnKey(e.Key), RoutingStrategies.Tunnel);
        _pause.Tick += (_, _) => Search(suggests: true);
        _suggestions.ItemTemplate = new FuncDataTemplate<Suggestion?>((suggestion, _) => suggestion is null ? null : new DockPanel
        {
            Children = { Chrome.Text(suggestion.Property.DisplayName, "pivot-muted", "pivot-count").Docked(Dock.Right), Chrome.Text(Excerpt.Line(suggestion.Value)) },
        });
        _suggestions.Tapped += (_, _) => Accept();
        Children.AddRange([_text, _suggestions]);
    }

    private string Text => _text.Text?.Trim() ?? "";

    public void Refresh()
    {
        IsVisible = _session.View.Filters.Search.IsPossible;
        if (_session.State.Search == _searched)
            return;
        _text.Text = _searched = _session.State.Search;
        Finish();
    }

    public void FocusText()
    {
        _text.Focus();
        _text.SelectAll();
    }

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        // Later, so that the click which took the focus lands before the lists below move up.
        if (change.Property == IsKeyboardFocusWithinProperty && !IsKeyboardFocusWithin && _suggestions.IsVisible)
            DispatcherTimer.RunOnce(() => _suggestions.IsVisible &= IsKeyboardFocusWithin, TimeSpan.FromMilliseconds(300));
    }

    private void OnTyped()
    {
        _pause.Stop();
        if (Text != _searched)
            _pause.Start();
    }

    private void Search(bool suggests)
    {
        _pause.Stop();
        _searched = Text;
        _session.Explore(_session.State with { Search = _searched }, _typing);
        var found = suggests && IsKeyboardFocusWithin ? _session.View.Filters.Search.Suggest(_searched, MostSuggestions) : [];
        (_suggestions.ItemsSource, _suggestions.IsVisible) = (found, found.Count > 0);
    }

    private bool OnKey(Key key)
    {
        switch (key)
        {
            case Key.Down or Key.Up when _suggestions.IsVisible:
                _suggestions.SelectedIndex = Math.Clamp(_suggestions.SelectedIndex + (key == Key.Down ? 1 : -1), -1, _suggestions.ItemCount - 1);
                return true;
            case Key.Enter:
                Accept();
                return true;
            case Key.Escape when Text.Length > 0:
                _text.Text = "";
                Search(suggests: false);
                Finish();
                return true;
            default:
                return false;
        }
    }

    private void Accept()
    {
        var chosen = _suggestions.IsVisible ? _suggestions.SelectedItem as Suggestion : null;
        if (chosen is { Property.CanFilter: true })
        {
            _text.Text = _searched = "";
            _session.Explore(_session.State.WithValues(chosen.Property.Id, chosen.Value) with { Search = "" }, _typing);
        }
        else
        {
            _text.Text = chosen?.Value ?? Text;
            Search(suggests: false);
        }
        Finish();
        _focusCards();
    }

    /// <summary>Ends one search, so that the next is a step of its own in the history.</summary>
    private void Finish()
    {
        _pause.Stop();
        (_suggestions.IsVisible, _typing) = (false, new object());
    }
}
