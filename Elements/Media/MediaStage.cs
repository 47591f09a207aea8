using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Media;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>All that a MediaElement shows: the picture, its subtitle and the transport controls. Full screen moves it as one.</summary>
internal sealed class MediaStage : Panel
{
    private static readonly Lazy<Cursor> NoCursor = new(() => new Cursor(StandardCursorType.None));
    private readonly TextBlock _subtitle = new() { Foreground = Brushes.White, TextAlignment = TextAlignment.Center, TextWrapping = TextWrapping.Wrap };
    private readonly Border _subtitleBox;

    public MediaStage(MediaPlayer player)
    {
        Surface = new VideoSurface(player);
        _subtitleBox = new Border { Child = _subtitle, Background = new SolidColorBrush(0xB8000000), IsVisible = false, IsHitTestVisible = false };
        _subtitle.Classes.Add("subtitle");
        AutomationProperties.SetLiveSetting(_subtitle, AutomationLiveSetting.Polite);
        Children.AddRange([Surface, _subtitleBox]);
    }

    public VideoSurface Surface { get; }

    public string Subtitle
    {
        set => (_subtitle.Text, _subtitleBox.IsVisible) = (value, value != "");
    }

    public MediaTransportControls? Controls
    {
        get;
        set
        {
            if (field is not null)
                Children.Remove(field);
            field = value;
            if (field is not null)
            {
                Children.Add(field);
                field.IdleChanged += OnControlsIdleChanged;
            }
            OnControlsIdleChanged();
        }
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        // A subtitle must not change the element's size.
        Surface.Measure(availableSize);
        Controls?.Measure(availableSize);
        var controls = Controls?.DesiredSize ?? default;
        return new Size(Math.Max(Surface.DesiredSize.Width, controls.Width), Math.Max(Surface.DesiredSize.Height, controls.Height));
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        Surface.Arrange(new Rect(finalSize));
        Controls?.Arrange(new Rect(finalSize));
        var picture = Surface.PictureBounds == default ? new Rect(finalSize) : Surface.PictureBounds;
        var fontSize = Math.Max(13, Math.Round(Math.Min(picture.Height, picture.Width * 0.75) * 0.046));
        (_subtitle.FontSize, _subtitleBox.Padding, _subtitleBox.CornerRadius) = (fontSize, new Thickness(fontSize * 0.45, fontSize * 0.15), new CornerRadius(fontSize * 0.2));
        _subtitleBox.Measure(new Size(picture.Width * 0.92, picture.Height));
        var size = _subtitleBox.DesiredSize;
        var bottom = Math.Min(picture.Bottom - fontSize, Controls is { IsIdle: false } ? Controls.Bounds.Top + fontSize * 0.5 : double.MaxValue);
        _subtitleBox.Arrange(new Rect(new Point(picture.Center.X - size.Width / 2, Math.Max(0, bottom - size.Height)), size));
        return finalSize;
    }

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        base.OnPointerMoved(e);
        Controls?.Wake();
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        base.OnPointerPressed(e);
        Controls?.Wake();
    }

    private void OnControlsIdleChanged()
    {
        Cursor = Controls is { IsIdle: true } ? NoCursor.Value : null;
        InvalidateArrange();
    }
}
