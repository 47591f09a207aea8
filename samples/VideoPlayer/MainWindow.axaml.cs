using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media.Imaging;
using Avalonia.Platform.Storage;
using Footlight.Elements;

namespace VideoPlayer;

internal sealed partial class MainWindow : Window
{
    private readonly bool _exitsAtEnd;

    public MainWindow(Options options)
    {
        InitializeComponent();
        _exitsAtEnd = options.ExitsAtEnd;
        Open(options.Source);
        (Player.PlaybackRate, Player.Position, Player.IsFullScreen) = (options.Rate, options.Start, options.IsFullScreen);
        AddHandler(DragDrop.DropEvent, (_, e) => Open(e.DataTransfer.TryGetFile()));
        Loaded += (_, _) => Player.Focus();
        Closing += (_, _) => FinalStats = new Stats(Player.NaturalDuration.TotalSeconds, Player.NaturalVideoWidth, Player.NaturalVideoHeight,
            Player.RenderedFrameCount, Player.DroppedFrameCount, Player.DecoderName, Player.IsDecodingOnGPU);
    }

    public Stats? FinalStats { get; private set; }

    /// <summary>Why the last source failed, if it did.</summary>
    public string? Failure { get; private set; }

    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        if (e is { Key: Key.M, KeyModifiers: KeyModifiers.None, Handled: false })
            Magnifier.ToggleZoom();
        else if (e is { Key: Key.O, KeyModifiers: KeyModifiers.Control or KeyModifiers.Meta, Handled: false })
            OnOpenClicked(this, e);
        else
            return;
        e.Handled = true;
    }

    private void Open(IStorageItem? file)
    {
        if (file?.TryGetLocalPath() is { } path)
            Open(new Uri(path));
    }

    private void Open(Uri? source)
    {
        (Failure, Notice.IsVisible, Cover.Source) = (null, false, null);
        Title = $"{(source is null ? "Demo" : source.IsFile ? Path.GetFileName(source.LocalPath) : source.Host)} – Footlight";
        // So that the same file again starts over.
        Player.Source = null;
        if (source is null)
            Player.SetSource(Options.OpenDemo());
        else
            Player.Source = source;
    }

    private async void OnOpenClicked(object? sender, RoutedEventArgs e) =>
        Open(await StorageProvider.OpenFilePickerAsync(new FilePickerOpenOptions { Title = "Open a video or a song" }) is [var file, ..] ? file : null);

    private void OnOpened(object? sender, RoutedEventArgs e)
    {
        if (Player.MediaInfo is not { VideoTrack: null, CoverArt: { IsEmpty: false } cover })
            return;
        using var image = SkiaSharp.SKBitmap.Decode(cover.Span);
        Cover.Source = image is null ? null : new Bitmap(new MemoryStream(cover.ToArray()));
    }

    private void OnEnded(object? sender, RoutedEventArgs e)
    {
        if (_exitsAtEnd)
            Close();
    }

    private void OnFailed(object? sender, ExceptionRoutedEventArgs e)
    {
        Player.IsFullScreen = false;
        Tell("This cannot be played", Failure = e.ErrorException.Message);
        OnEnded(sender, e);
    }

    private void OnTrackFailed(object? sender, ExceptionRoutedEventArgs e) => Tell("One track cannot be played", e.ErrorException.Message);

    private void OnDismissClicked(object? sender, RoutedEventArgs e)
    {
        Notice.IsVisible = false;
        Player.Focus();
    }

    private void Tell(string title, string text) => (NoticeTitle.Text, NoticeText.Text, Notice.IsVisible) = (title, text, true);
}
