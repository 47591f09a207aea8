using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Layout;
using Avalonia.Media;
using Avalonia.Threading;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>A histogram with two handles, over a box for typing each end.</summary>
internal sealed class RangeEditor : StackPanel
{
    private const double HandleWidth = 14;

    private readonly PivotSession _session;
    private readonly PivotProperty _property;
    private readonly Histogram _histogram = new() { Height = 62, Margin = new Thickness(HandleWidth / 2, 0) };
    private readonly End _lower,
        _upper;
    private readonly TextBlock _logarithmic;
    private RangeScale? _scale;
    private RangeCondition _range = new(null, null);
    private RangeCondition? _dragged;
    private object _drag = new();
    private bool _isFollowing;

    public RangeEditor(PivotSession session, PivotViewerStrings strings, PivotProperty property)
    {
        _session = session;
        _property = property;
        Spacing = 8;
        Margin = new Thickness(6, 2, 6, 4);
        _lower = NewEnd(strings.From, isUpper: false);
        _upper = NewEnd(strings.To, isUpper: true);
        _logarithmic = Chrome.Text(strings.LogarithmicScale, "pivot-muted", "pivot-small");
        _logarithmic.VerticalAlignment = VerticalAlignment.Top;
        _logarithmic.HorizontalAlignment = HorizontalAlignment.Right;
        var dash = Chrome.Text("–", "pivot-muted");
        Grid.SetColumn(dash, 1);
        Grid.SetColumn(_upper.Box, 2);
        Children.Add(new Panel { Children = { _histogram, _logarithmic, _lower.Handle, _upper.Handle } });
        Children.Add(
            new Grid
            {
                ColumnDefinitions = new("*,Auto,*"),
                ColumnSpacing = 6,
                Children = { _lower.Box, dash, _upper.Box },
            }
        );
    }

    public void Show(FacetCounts facet, IReadOnlyList<FilterCondition> conditions)
    {
        var column = (ScalarColumn)facet.Column;
        var bins = facet.Groups.Bins!;
        IsVisible = bins.Count > 0;
        if (!IsVisible)
            return;
        _logarithmic.IsVisible = Grouping.HistogramScale(column) == PivotScale.Logarithmic;
        var scale = _scale = new RangeScale(column, bins);
        _range = scale.Hull(conditions);
        var (lower, upper) = scale.PositionsOf(_range);
        _histogram.Show(facet.Counts[1..(bins.Count + 1)], lower, upper);

        _isFollowing = true;
        foreach (
            var (end, position, bound, extreme) in new[]
            {
                (_lower, lower, _range.Lower, column.Min),
                (_upper, upper, _range.Upper, column.Max),
            }
        )
        {
            end.Handle.Maximum = bins.Count;
            // A handle in the hand stays with the pointer, though its value is rounded.
            if (!end.IsHeld)
                end.Handle.Value = position;
            var shown = bound is { } given ? scale.Write(given, end.IsUpper) : "";
            // The answer to the other box can arrive while this one is being typed in.
            if (shown != end.Shown || !end.Box.IsFocused)
                end.Box.Text = shown;
            end.Shown = shown;
            end.Box.PlaceholderText = scale.Write(
                new RangeBound(
                    ScalarText.Of(
                        column,
                        column.IsDate ? extreme / TimeSpan.TicksPerDay * TimeSpan.TicksPerDay : extreme
                    )
                ),
                end.IsUpper
            );
        }
        // Where the handles meet, the one that can move away is on top.
        _lower.Handle.ZIndex = lower > bins.Count / 2.0 ? 1 : 0;
        _isFollowing = false;
    }

    private End NewEnd(string name, bool isUpper)
    {
        name = $"{_property.DisplayName}: {name}";
        var handle = new Slider
        {
            SmallChange = 1,
            LargeChange = 5,
            VerticalAlignment = VerticalAlignment.Bottom,
            Classes = { "pivot" },
        }.Named(name, tip: false);
        // From the right, a minus sign would follow its number.
        var box = new TextBox { Classes = { "pivot", "pivot-small" }, FlowDirection = FlowDirection.LeftToRight };
        var end = new End(handle, box.Named(name, tip: false), isUpper);
        handle.ValueChanged += (_, _) => OnMoved(end);
        handle.AddHandler(Thumb.DragStartedEvent, (_, _) =>
        {
            _drag = new object();
            end.IsHeld = true;
        });
        handle.AddHandler(Thumb.DragCompletedEvent, (_, _) => end.IsHeld = false);
        end.Box.LostFocus += (_, _) => OnTyped(end);
        end.Box.KeyDown += (_, e) =>
        {
            if (e.Key == Key.Enter)
                OnTyped(end);
        };
        return end;
    }

    private void OnMoved(End end)
    {
        if (_isFollowing)
            return;
        if (_lower.Handle.Value > _upper.Handle.Value)
        {
            end.Handle.Value = (end.IsUpper ? _lower : _upper).Handle.Value;
            return;
        }
        // Pointer events can come faster than a million cards can be laid out, and only the last counts.
        if (_dragged is null)
            Dispatcher.UIThread.Post(ApplyDrag, DispatcherPriority.Background);
        _dragged = With(
            _dragged ?? _range,
            end,
            end.IsUpper ? _scale!.UpperAt(end.Handle.Value) : _scale!.LowerAt(end.Handle.Value)
        );
    }

    private void ApplyDrag()
    {
        var range = _dragged!;
        _dragged = null;
        Ask(range, _drag);
    }

    private void OnTyped(End end)
    {
        var text = end.Box.Text?.Trim() ?? "";
        if (text == end.Shown)
            return;
        var bound = _scale!.Read(text, end.IsUpper);
        if (bound is null && text.Length > 0)
            end.Box.Text = end.Shown;
        else
            Ask(With(_range, end, bound), null);
    }

    private static RangeCondition With(RangeCondition range, End end, RangeBound? bound) =>
        end.IsUpper ? range with { Upper = bound } : range with { Lower = bound };

    private void Ask(RangeCondition range, object? gesture)
    {
        // The other end may be set before the answer to this one has come.
        _range = range;
        var missing = _session.State.ConditionsOf(_property.Id).OfType<MissingCondition>();
        _session.Navigate(
            _session.State.WithFilter(
                _property.Id,
                [.. range is { Lower: null, Upper: null } ? [] : new[] { range }, .. missing]
            ),
            gesture
        );
    }

    private sealed record End(Slider Handle, TextBox Box, bool IsUpper)
    {
        public string Shown { get; set; } = "";

        public bool IsHeld { get; set; }
    }
}
