using Avalonia.Controls;

namespace Footlight.Elements;

/// <summary>A stack that makes its rows as they are scrolled to, since a table can have a thousand properties. Unlike a virtualising list, it keeps them.</summary>
internal sealed class GrowingStack : StackPanel
{
    private const int RowsAtOnce = 40;
    private const double Lead = 400;

    private IEnumerator<Control>? _rest;
    private double _seenTo;

    public GrowingStack()
    {
        SizeChanged += (_, _) => GrowIfNearEnd();
        EffectiveViewportChanged += (_, e) =>
        {
            _seenTo = e.EffectiveViewport.Bottom;
            GrowIfNearEnd();
        };
    }

    public void Show(IEnumerable<Control> rows)
    {
        Children.Clear();
        _rest = rows.GetEnumerator();
        Grow();
    }

    private void GrowIfNearEnd()
    {
        if (IsEffectivelyVisible && IsMeasureValid && _seenTo + Lead > Bounds.Height)
            Grow();
    }

    private void Grow()
    {
        for (var made = 0; made < RowsAtOnce && _rest?.MoveNext() == true; made++)
            Children.Add(_rest.Current);
    }
}
