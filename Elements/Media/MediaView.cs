using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Controls.Documents;
using Avalonia.Input;
using Avalonia.Media;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// All that a MediaElement shows: picture, subtitle, status and transport controls. Full screen moves it as one.
/// </summary>
internal sealed class MediaView : Panel
{
    // Play, mute and full screen fit in this.
    private const double NarrowestBar = 132;

    // Most sources open sooner, even an app's first, which must load FFmpeg and which a sign would only slow.
    private static readonly TimeSpan BufferingSignDelay = TimeSpan.FromSeconds(1);
    private static readonly Lazy<Cursor> NoCursor = new(() => new Cursor(StandardCursorType.None));

    private readonly MediaElement _element;
    private readonly VideoSurface _surface;

    // The surface draws subtitles. This is never seen, and tells a screen reader of them.
    private readonly TextBlock _subtitle = new()
    {
        Opacity = 0,
        IsHitTestVisible = false,
        [AutomationProperties.LiveSettingProperty] = AutomationLiveSetting.Polite,
    };
    private readonly OneShotTimer _bufferingTimer;
    private MediaStatusView? _status;
    private bool _isBufferingSignDue;
    private bool _isPosterDue = true;
    private bool _isAttached;

    public MediaView(MediaElement element, TimeProvider time, SynchronizationContext context)
    {
        _element = element;
        _surface = new VideoSurface(element.Feed);
        _surface.PlayerStopped += element.Refresh;
        _bufferingTimer = new OneShotTimer(time, context, BufferingSignDelay, () =>
        {
            _isBufferingSignDue = true;
            RefreshStatus();
        });
        Children.AddRange([_surface, _subtitle]);
    }

    public bool IsFullScreen
    {
        get;
        set
        {
            field = value;
            InvalidateMeasure();
            Refresh();
        }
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

    public void Refresh()
    {
        _isPosterDue = IsPosterDue();
        _surface.Poster = _isPosterDue ? _element.PosterSource : null;
        _surface.Background = IsFullScreen ? Brushes.Black : _element.Background;
        _surface.Stretch = _element.Stretch;
        _surface.Refresh();
        _subtitle.Text = _element.SubtitleText;
        _subtitle.IsVisible = _element.SubtitleText != "";
        RefreshSubtitleLook();
        RefreshStatus();
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        _surface.Measure(availableSize);
        var picture = _surface.DesiredSize;
        var isBarOnPicture = picture != default && !IsFullScreen;
        var barRoom = isBarOnPicture ? Math.Max(picture.Width, NarrowestBar) : double.PositiveInfinity;
        Controls?.Measure(availableSize.WithWidth(Math.Min(availableSize.Width, barRoom)));
        var bar = Controls?.DesiredSize ?? default;
        var aboveBar = availableSize.WithHeight(Math.Max(0, availableSize.Height - bar.Height));
        _status?.Measure(aboveBar);
        // Neither a subtitle nor a status changes the size, but with controls an error needs room to be seen.
        var error = Controls is not null && _element.HasFailed ? _status?.DesiredSize ?? default : default;
        var width = Math.Max(picture.Width, Math.Max(bar.Width, error.Width));
        return new Size(width, Math.Max(picture.Height, bar.Height + error.Height));
    }

    protected override Size ArrangeOverride(Size finalSize)
    {
        var whole = new Rect(finalSize);
        _surface.Arrange(whole);
        var picture = _surface.PictureBounds is { Width: > 0, Height: > 0 } bounds ? bounds : whole;
        if (Controls is { } controls)
        {
            // On the picture, unless that is too small for the bar.
            var least = new Size(NarrowestBar, controls.DesiredSize.Height).Constrain(finalSize);
            var size = new Size(Math.Max(picture.Width, least.Width), Math.Max(picture.Height, least.Height));
            controls.Arrange(IsFullScreen ? whole : whole.CenterRect(new Rect(size)));
        }
        var statusHeight = _element.HasFailed
            ? finalSize.Height - (Controls?.DesiredSize.Height ?? 0)
            : finalSize.Height;
        _status?.Arrange(whole.WithHeight(Math.Max(0, statusHeight)));
        _subtitle.Arrange(picture);
        RefreshSubtitleLook();
        return finalSize;
    }

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _isAttached = true;
        RefreshStatus();
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnDetachedFromVisualTree(e);
        _isAttached = false;
        RefreshStatus();
    }

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == TextElement.FontFamilyProperty)
            RefreshSubtitleLook();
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

    private bool IsPosterDue()
    {
        // Between two clips that play by themselves, the last frame stays.
        if (_element.CurrentState == MediaElementState.Opening)
            return _isPosterDue || !_element.AutoPlay;
        if (!_element.HasVideo || _element.CurrentState == MediaElementState.Stopped)
            return true;
        return _isPosterDue && !_element.IsPlaying && _element.Position == TimeSpan.Zero;
    }

    private void RefreshSubtitleLook()
    {
        var style = _element.SubtitleStyle ?? new SubtitleStyle();
        style = style with { FontFamily = style.FontFamily ?? TextElement.GetFontFamily(this) };
        var floor = Controls is { IsIdle: false, IsVisible: true } ? Controls.Bounds.Top : double.MaxValue;
        _surface.SubtitleLook = new SubtitleLook(style, _element.SubtitleScale, floor);
    }

    private void RefreshStatus()
    {
        var isWaiting =
            _isAttached
            && _element.ActivePlayer.CurrentState is MediaElementState.Opening or MediaElementState.Buffering;
        _isBufferingSignDue &= isWaiting;
        _bufferingTimer.SetRunning(isWaiting && !_isBufferingSignDue);
        // Made when it is first needed, which is seldom, so that its theme is no part of starting up.
        if (_status is null && (_isBufferingSignDue || _element.HasFailed))
        {
            _status = new MediaStatusView(_element);
            Children.Insert(Children.IndexOf(_subtitle) + 1, _status);
        }
        _status?.Update(_isBufferingSignDue);
    }

    private void OnControlsIdleChanged()
    {
        Cursor = Controls is { IsIdle: true } ? NoCursor.Value : null;
        InvalidateArrange();
    }
}
