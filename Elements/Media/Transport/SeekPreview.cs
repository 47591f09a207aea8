using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Platform;
using Avalonia.Threading;
using Avalonia.VisualTree;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Shows the time, the chapter and a thumbnail of the place on the seek bar that the pointer is over.
/// </summary>
internal sealed class SeekPreview
{
    private const double ThumbnailSide = 176;

    // Above the bar, for a thumbnail and two lines of text.
    private const double LeastRoom = 150;

    private readonly MediaTransportControls _bar;
    private readonly Slider _slider;
    private readonly Control _panel;
    private readonly Image? _image;
    private readonly TextBlock? _chapter;
    private readonly TextBlock? _time;
    private readonly TranslateTransform _offset = new();

    // The source is let go a while after the pointer has left, since it often comes straight back.
    private readonly DispatcherTimer _releaseTimer = new() { Interval = TimeSpan.FromSeconds(3) };
    private Thumbnailer? _thumbnailer;
    private (MediaSource?, int?) _subject;
    private int _opening;
    private double _x;

    private SeekPreview(MediaTransportControls bar, Slider slider, Control panel, INameScope parts)
    {
        _bar = bar;
        _slider = slider;
        _panel = panel;
        _image = parts.Find("PART_PreviewImage") as Image;
        _chapter = parts.Find("PART_PreviewChapterText") as TextBlock;
        _time = parts.Find("PART_PreviewTimeText") as TextBlock;
        _image?.IsVisible = false;
        panel.IsVisible = false;
        panel.RenderTransform = _offset;
        panel.SizeChanged += (_, _) => FollowPointer();
        slider.AddHandler(InputElement.PointerMovedEvent, OnPointerMoved, RoutingStrategies.Tunnel);
        slider.PointerExited += (_, _) => Hide();
        slider.DetachedFromVisualTree += (_, _) => Release();
        _releaseTimer.Tick += (_, _) => Release();
    }

    private MediaPlayer Player => _bar.Media.ActivePlayer;

    /// <summary>Null where the template lacks the parts.</summary>
    public static SeekPreview? Attach(MediaTransportControls bar, INameScope parts) =>
        parts.Find("PART_SeekSlider") is Slider slider && parts.Find("PART_SeekPreview") is Control panel
            ? new SeekPreview(bar, slider, panel, parts)
            : null;

    /// <summary>Forgets the thumbnails of a source or a track that no longer plays.</summary>
    public void Refresh()
    {
        if (_subject != (Player.PresentSource, Player.VideoStreamIndex))
            Release();
        _subject = (Player.PresentSource, Player.VideoStreamIndex);
    }

    private void OnPointerMoved(object? sender, PointerEventArgs e)
    {
        _x = Math.Clamp(e.GetPosition(_slider).X, 0, _slider.Bounds.Width);
        var track = _slider.FindDescendantOfType<Track>();
        var seconds = track?.ValueFromPoint(e.GetPosition(track))
            ?? double.Lerp(_slider.Minimum, _slider.Maximum, _x / _slider.Bounds.Width);
        if (!double.IsFinite(seconds))
            return;
        var position = TimeSpan.FromSeconds(seconds);
        var chapters = _bar.Media.MediaInfo?.Chapters ?? [];
        _chapter?.Text = chapters.Where(chapter => chapter.Time <= position).MaxBy(chapter => chapter.Time)?.Text;
        _chapter?.IsVisible = !string.IsNullOrEmpty(_chapter.Text);
        _time?.Text = TransportTimeline.Of(_bar.Media).Describe(position);
        _panel.IsVisible = true;
        _releaseTimer.Stop();
        FollowPointer();
        RequestThumbnail(position);
    }

    private void FollowPointer()
    {
        if (_panel.GetVisualParent() is not { } parent || _slider.TranslatePoint(default, parent) is not { } start)
            return;
        var left = Math.Min(_x - _panel.Bounds.Width / 2, _slider.Bounds.Width - _panel.Bounds.Width);
        _offset.X = Math.Round(start.X + Math.Max(0, left) - _panel.Bounds.X);
    }

    private void RequestThumbnail(TimeSpan position)
    {
        if (_image is null || _bar.Bounds.Top < LeastRoom || !Thumbnailer.CanPreview(Player))
        {
            ShowThumbnail(null);
            return;
        }
        var opening = _opening;
        var side = (int)(ThumbnailSide * (TopLevel.GetTopLevel(_bar)?.RenderScaling ?? 1));
        _thumbnailer ??= new Thumbnailer(Player, side, thumbnail => _bar.Dispatcher.Post(() =>
            {
                if (opening == _opening)
                    ShowThumbnail(thumbnail);
            }));
        _thumbnailer.Request(position);
    }

    private unsafe void ShowThumbnail(Thumbnail? thumbnail)
    {
        if (_image is null)
            return;
        using var before = _image.Source as Bitmap;
        _image.Source = null;
        _image.IsVisible = thumbnail is not null;
        if (thumbnail is null)
            return;
        var size = new PixelSize(thumbnail.Width, thumbnail.Height);
        var dpi = new Vector(96, 96);
        fixed (byte* pixels = thumbnail.Bgra)
            _image.Source = new Bitmap(
                PixelFormat.Bgra8888,
                AlphaFormat.Unpremul,
                (nint)pixels,
                size,
                dpi,
                size.Width * 4
            );
    }

    private void Hide()
    {
        _panel.IsVisible = false;
        _releaseTimer.IsEnabled = _thumbnailer is not null;
    }

    private void Release()
    {
        _releaseTimer.Stop();
        _panel.IsVisible = false;
        _thumbnailer?.Dispose();
        _thumbnailer = null;
        _opening++;
        ShowThumbnail(null);
    }
}
