using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media.Imaging;
using Avalonia.Platform.Storage;
using Footlight.Elements;
using Footlight.Media;

namespace VideoPlayer;

internal sealed partial class MainWindow : Window
{
    private readonly Options _options;

    public MainWindow(Options options)
    {
        InitializeComponent();
        _options = options;
        Player.Playlist.IsRepeating = options.Loops;
        Player.Playlist.CurrentItemChanged += (_, _) => ShowTitle();
        Player.Playlist.ItemFailed += OnItemFailed;
        Play(options.Sources);
        if (options.Subtitles is { } subtitles)
            Player.AddSubtitles(new SubtitleSource(subtitles));
        Player.PlaybackRate = options.Rate;
        Player.Position = options.Start;
        Player.IsFullScreen = options.IsFullScreen;
        AddHandler(DragDrop.DropEvent, (_, e) => Open(e.DataTransfer.TryGetFiles() ?? []));
        Loaded += (_, _) => Player.Focus();
        Closing += (_, _) =>
            FinalStats = Player.Error is not null
                ? null
                : new Stats(
                    Player.NaturalDuration.TotalSeconds,
                    Player.NaturalVideoWidth,
                    Player.NaturalVideoHeight,
                    Player.RenderedFrameCount,
                    Player.DroppedFrameCount,
                    Player.DecoderName,
                    Player.IsDecodingOnGPU
                );
    }

    public Stats? FinalStats { get; private set; }

    /// <summary>Of the sources that were opened last.</summary>
    public Failures Failures { get; } = new();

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

    private static bool IsSubtitles(Uri file) =>
        Path.GetExtension(file.LocalPath).ToUpperInvariant() is ".SRT" or ".VTT" or ".ASS" or ".SSA";

    /// <summary>Plays the media among some files, and adds the subtitles among them to what then plays.</summary>
    private void Open(IEnumerable<IStorageItem> items)
    {
        var files = items
            .Select(item => item.TryGetLocalPath())
            .OfType<string>()
            .Select(Options.ToUri)
            .ToLookup(IsSubtitles);
        if (files[false].Any())
            Play([.. files[false]]);
        foreach (var file in Player.CurrentState == MediaElementState.Closed ? [] : files[true])
            Player.AddSubtitles(new SubtitleSource(file));
    }

    private void Play(IReadOnlyList<Uri> sources)
    {
        Failures.Clear();
        Notice.IsVisible = false;
        Player.Close();
        Player.Playlist.Clear();
        Player.IsLooping = _options.Loops && sources.Count == 0;
        foreach (var source in sources)
            Player.Playlist.Add(new MediaSource(source));
        if (sources.Count == 0)
            Player.Source = Options.Demo;
        else
            Player.Playlist.CurrentIndex = 0;
        ShowTitle();
    }

    private void ShowTitle()
    {
        Cover.Source = null;
        var name = Player.Playlist.CurrentItem?.Address switch
        {
            { IsFile: true } file => Path.GetFileName(file.LocalPath),
            { } address => address.Host,
            null when Player.Source == Options.Demo => "Demo",
            null => null,
        };
        Title = name is null ? "Footlight" : $"{name} – Footlight";
    }

    private void ShowNotice(string heading, MediaException error)
    {
        NoticeHeading.Text = heading;
        NoticeText.Text = error.Message;
        Notice.IsVisible = true;
    }

    private async void OnOpenClicked(object? sender, RoutedEventArgs e)
    {
        var picker = new FilePickerOpenOptions { Title = "Open videos, songs or subtitles", AllowMultiple = true };
        Open(await StorageProvider.OpenFilePickerAsync(picker));
    }

    private void OnOpened(object? sender, RoutedEventArgs e)
    {
        // It has been tried again, and has worked.
        if (Player.Playlist.Count <= 1)
            Failures.Clear();
        if (Player.MediaInfo is not { VideoTrack: null, CoverArt: { IsEmpty: false } cover })
            return;
        using var image = SkiaSharp.SKBitmap.Decode(cover.Span);
        Cover.Source = image is null ? null : new Bitmap(new MemoryStream(cover.ToArray()));
    }

    private void OnEnded(object? sender, RoutedEventArgs e)
    {
        if (_options.ExitsAtEnd)
            Close();
    }

    private void OnFailed(object? sender, ExceptionRoutedEventArgs e)
    {
        // So that the Open button can be reached.
        Player.IsFullScreen = false;
        Notice.IsVisible = false;
        Failures.Add(e.ErrorException);
        OnEnded(sender, e);
    }

    private void OnItemFailed(object? sender, MediaFailedEventArgs e)
    {
        Failures.Add(e.ErrorException);
        ShowNotice("One file was skipped", e.ErrorException);
    }

    private void OnTrackFailed(object? sender, ExceptionRoutedEventArgs e) =>
        ShowNotice("One track cannot be played", e.ErrorException);

    private void OnDismissClicked(object? sender, RoutedEventArgs e)
    {
        Notice.IsVisible = false;
        Player.Focus();
    }
}
