using System.Collections.ObjectModel;
using Avalonia;
using Avalonia.Data;
using Avalonia.Interactivity;
using Avalonia.Media;
using Footlight.Audio;
using Footlight.Media;

namespace Footlight.Elements;

// The properties and events, and how each maps to the player's. What the element does is in MediaElement.cs.
public sealed partial class MediaElement
{
    // First, because the definitions below add to it.
    private static readonly List<Action<MediaElement>> Mirrors = [];

    /// <summary>Defines the <see cref="Source"/> property.</summary>
    public static readonly StyledProperty<Uri?> SourceProperty = AvaloniaProperty.Register<MediaElement, Uri?>(nameof(Source));

    /// <summary>Defines the <see cref="AutoPlay"/> property.</summary>
    public static readonly StyledProperty<bool> AutoPlayProperty = AvaloniaProperty.Register<MediaElement, bool>(nameof(AutoPlay), true);

    /// <summary>Defines the <see cref="PlaybackRate"/> property.</summary>
    public static readonly StyledProperty<double> PlaybackRateProperty = AvaloniaProperty.Register<MediaElement, double>(nameof(PlaybackRate), 1, defaultBindingMode: BindingMode.TwoWay, coerce: Clamp(0.25, 16, e => e.PlaybackRate));

    /// <summary>Defines the <see cref="Volume"/> property.</summary>
    public static readonly StyledProperty<double> VolumeProperty = AvaloniaProperty.Register<MediaElement, double>(nameof(Volume), 0.5, defaultBindingMode: BindingMode.TwoWay, coerce: Clamp(0, 1, e => e.Volume));

    /// <summary>Defines the <see cref="Balance"/> property.</summary>
    public static readonly StyledProperty<double> BalanceProperty = AvaloniaProperty.Register<MediaElement, double>(nameof(Balance), coerce: Clamp(-1, 1, e => e.Balance));

    /// <summary>Defines the <see cref="IsMuted"/> property.</summary>
    public static readonly StyledProperty<bool> IsMutedProperty = AvaloniaProperty.Register<MediaElement, bool>(nameof(IsMuted), defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines the <see cref="IsLooping"/> property.</summary>
    public static readonly StyledProperty<bool> IsLoopingProperty = AvaloniaProperty.Register<MediaElement, bool>(nameof(IsLooping));

    /// <summary>Defines the <see cref="AudioDelay"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> AudioDelayProperty = AvaloniaProperty.Register<MediaElement, TimeSpan>(nameof(AudioDelay));

    /// <summary>Defines the <see cref="AudioDevice"/> property.</summary>
    public static readonly StyledProperty<AudioDevice?> AudioDeviceProperty = AvaloniaProperty.Register<MediaElement, AudioDevice?>(nameof(AudioDevice));

    /// <summary>Defines the <see cref="TimeStretchEngine"/> property.</summary>
    public static readonly StyledProperty<TimeStretchEngine> TimeStretchEngineProperty = AvaloniaProperty.Register<MediaElement, TimeStretchEngine>(nameof(TimeStretchEngine));

    /// <summary>Defines the <see cref="BufferingTime"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> BufferingTimeProperty = AvaloniaProperty.Register<MediaElement, TimeSpan>(nameof(BufferingTime), new PlaybackSettings().BufferingTime);

    /// <summary>Defines the <see cref="NetworkTimeout"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> NetworkTimeoutProperty = AvaloniaProperty.Register<MediaElement, TimeSpan>(nameof(NetworkTimeout), NetworkOptions.Default.Timeout);

    /// <summary>Defines the <see cref="HardwareDecoding"/> property.</summary>
    public static readonly StyledProperty<HardwareDecodingMode> HardwareDecodingProperty = AvaloniaProperty.Register<MediaElement, HardwareDecodingMode>(nameof(HardwareDecoding));

    /// <summary>Defines the <see cref="Stretch"/> property.</summary>
    public static readonly StyledProperty<Stretch> StretchProperty = AvaloniaProperty.Register<MediaElement, Stretch>(nameof(Stretch), Stretch.Uniform);

    /// <summary>Defines the <see cref="ScreenSaverInhibition"/> property.</summary>
    public static readonly StyledProperty<ScreenSaverInhibition> ScreenSaverInhibitionProperty = AvaloniaProperty.Register<MediaElement, ScreenSaverInhibition>(nameof(ScreenSaverInhibition));

    /// <summary>Defines the <see cref="AreTransportControlsEnabled"/> property.</summary>
    public static readonly StyledProperty<bool> AreTransportControlsEnabledProperty = AvaloniaProperty.Register<MediaElement, bool>(nameof(AreTransportControlsEnabled));

    /// <summary>Defines the <see cref="IsFullScreen"/> property.</summary>
    public static readonly StyledProperty<bool> IsFullScreenProperty = AvaloniaProperty.Register<MediaElement, bool>(nameof(IsFullScreen), defaultBindingMode: BindingMode.TwoWay);

    /// <summary>Defines the <see cref="Position"/> property.</summary>
    public static readonly DirectProperty<MediaElement, TimeSpan> PositionProperty = Mirror(nameof(Position), e => e.Position, (e, value) => e.Position = value);

    /// <summary>Defines the <see cref="AudioStreamIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> AudioStreamIndexProperty = Mirror(nameof(AudioStreamIndex), e => e.AudioStreamIndex, (e, value) => e.AudioStreamIndex = value);

    /// <summary>Defines the <see cref="SubtitleStreamIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> SubtitleStreamIndexProperty = Mirror(nameof(SubtitleStreamIndex), e => e.SubtitleStreamIndex, (e, value) => e.SubtitleStreamIndex = value);

    /// <summary>Defines the <see cref="CurrentState"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaElementState> CurrentStateProperty = Mirror(nameof(CurrentState), e => e.CurrentState);

    /// <summary>Defines the <see cref="MediaInfo"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaInfo?> MediaInfoProperty = Mirror(nameof(MediaInfo), e => e.MediaInfo);

    /// <summary>Defines the <see cref="NaturalDuration"/> property.</summary>
    public static readonly DirectProperty<MediaElement, TimeSpan> NaturalDurationProperty = Mirror(nameof(NaturalDuration), e => e.NaturalDuration);

    /// <summary>Defines the <see cref="NaturalVideoWidth"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> NaturalVideoWidthProperty = Mirror(nameof(NaturalVideoWidth), e => e.NaturalVideoWidth);

    /// <summary>Defines the <see cref="NaturalVideoHeight"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> NaturalVideoHeightProperty = Mirror(nameof(NaturalVideoHeight), e => e.NaturalVideoHeight);

    /// <summary>Defines the <see cref="CanSeek"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> CanSeekProperty = Mirror(nameof(CanSeek), e => e.CanSeek);

    /// <summary>Defines the <see cref="CanPause"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> CanPauseProperty = Mirror(nameof(CanPause), e => e.CanPause);

    /// <summary>Defines the <see cref="AudioStreamCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> AudioStreamCountProperty = Mirror(nameof(AudioStreamCount), e => e.AudioStreamCount);

    /// <summary>Defines the <see cref="BufferingProgress"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> BufferingProgressProperty = Mirror(nameof(BufferingProgress), e => e.BufferingProgress);

    /// <summary>Defines the <see cref="DownloadProgress"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> DownloadProgressProperty = Mirror(nameof(DownloadProgress), e => e.DownloadProgress);

    /// <summary>Defines the <see cref="SubtitleText"/> property.</summary>
    public static readonly DirectProperty<MediaElement, string> SubtitleTextProperty = Mirror(nameof(SubtitleText), e => e.SubtitleText);

    /// <summary>Defines the <see cref="IsDecodingOnGPU"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> IsDecodingOnGPUProperty = Mirror(nameof(IsDecodingOnGPU), e => e.IsDecodingOnGPU);

    /// <summary>Defines the <see cref="RenderedFramesPerSecond"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> RenderedFramesPerSecondProperty = Mirror(nameof(RenderedFramesPerSecond), e => e.RenderedFramesPerSecond);

    /// <summary>Defines the <see cref="DroppedFramesPerSecond"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> DroppedFramesPerSecondProperty = Mirror(nameof(DroppedFramesPerSecond), e => e.DroppedFramesPerSecond);

    /// <summary>Defines the <see cref="DecoderName"/> property.</summary>
    public static readonly DirectProperty<MediaElement, string?> DecoderNameProperty = Mirror(nameof(DecoderName), e => e.DecoderName);

    /// <summary>Defines the <see cref="RenderedFrameCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, long> RenderedFrameCountProperty = Mirror(nameof(RenderedFrameCount), e => e.RenderedFrameCount);

    /// <summary>Defines the <see cref="DroppedFrameCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, long> DroppedFrameCountProperty = Mirror(nameof(DroppedFrameCount), e => e.DroppedFrameCount);

    /// <summary>Defines the <see cref="AreTransportControlsShowing"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> AreTransportControlsShowingProperty = Mirror(nameof(AreTransportControlsShowing), e => e.AreTransportControlsShowing);

    /// <summary>Defines the <see cref="MediaOpened"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> MediaOpenedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(MediaOpened), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MediaEnded"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> MediaEndedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(MediaEnded), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MediaFailed"/> event.</summary>
    public static readonly RoutedEvent<ExceptionRoutedEventArgs> MediaFailedEvent = RoutedEvent.Register<MediaElement, ExceptionRoutedEventArgs>(nameof(MediaFailed), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="TrackFailed"/> event.</summary>
    public static readonly RoutedEvent<ExceptionRoutedEventArgs> TrackFailedEvent = RoutedEvent.Register<MediaElement, ExceptionRoutedEventArgs>(nameof(TrackFailed), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="CurrentStateChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> CurrentStateChangedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(CurrentStateChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="RateChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> RateChangedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(RateChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="BufferingProgressChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> BufferingProgressChangedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(BufferingProgressChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="DownloadProgressChanged"/> event.</summary>
    public static readonly RoutedEvent<RoutedEventArgs> DownloadProgressChangedEvent = RoutedEvent.Register<MediaElement, RoutedEventArgs>(nameof(DownloadProgressChanged), RoutingStrategies.Direct);

    /// <summary>Defines the <see cref="MarkerReached"/> event.</summary>
    public static readonly RoutedEvent<TimelineMarkerRoutedEventArgs> MarkerReachedEvent = RoutedEvent.Register<MediaElement, TimelineMarkerRoutedEventArgs>(nameof(MarkerReached), RoutingStrategies.Direct);

    static MediaElement()
    {
        Pass(AutoPlayProperty, (player, value) => player.AutoPlay = value);
        Pass(PlaybackRateProperty, (player, value) => player.PlaybackRate = value);
        Pass(VolumeProperty, (player, value) => player.Volume = value);
        Pass(BalanceProperty, (player, value) => player.Balance = value);
        Pass(IsMutedProperty, (player, value) => player.IsMuted = value);
        Pass(IsLoopingProperty, (player, value) => player.IsLooping = value);
        Pass(AudioDelayProperty, (player, value) => player.AudioDelay = value);
        Pass(AudioDeviceProperty, (player, value) => player.AudioDevice = value);
        Pass(TimeStretchEngineProperty, (player, value) => player.TimeStretchEngine = value);
        Pass(BufferingTimeProperty, (player, value) => player.BufferingTime = value);
        Pass(NetworkTimeoutProperty, (player, value) => player.NetworkTimeout = value);
        Pass(HardwareDecodingProperty, (player, value) => player.HardwareDecoding = value);
    }

    /// <inheritdoc cref="MediaPlayer.MediaOpened"/>
    public event EventHandler<RoutedEventArgs>? MediaOpened { add => AddHandler(MediaOpenedEvent, value); remove => RemoveHandler(MediaOpenedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.MediaEnded"/>
    public event EventHandler<RoutedEventArgs>? MediaEnded { add => AddHandler(MediaEndedEvent, value); remove => RemoveHandler(MediaEndedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.MediaFailed"/>
    public event EventHandler<ExceptionRoutedEventArgs>? MediaFailed { add => AddHandler(MediaFailedEvent, value); remove => RemoveHandler(MediaFailedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.TrackFailed"/>
    public event EventHandler<ExceptionRoutedEventArgs>? TrackFailed { add => AddHandler(TrackFailedEvent, value); remove => RemoveHandler(TrackFailedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.CurrentStateChanged"/>
    public event EventHandler<RoutedEventArgs>? CurrentStateChanged { add => AddHandler(CurrentStateChangedEvent, value); remove => RemoveHandler(CurrentStateChangedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.RateChanged"/>
    public event EventHandler<RoutedEventArgs>? RateChanged { add => AddHandler(RateChangedEvent, value); remove => RemoveHandler(RateChangedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.BufferingProgressChanged"/>
    public event EventHandler<RoutedEventArgs>? BufferingProgressChanged { add => AddHandler(BufferingProgressChangedEvent, value); remove => RemoveHandler(BufferingProgressChangedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.DownloadProgressChanged"/>
    public event EventHandler<RoutedEventArgs>? DownloadProgressChanged { add => AddHandler(DownloadProgressChangedEvent, value); remove => RemoveHandler(DownloadProgressChangedEvent, value); }

    /// <inheritdoc cref="MediaPlayer.MarkerReached"/>
    public event EventHandler<TimelineMarkerRoutedEventArgs>? MarkerReached { add => AddHandler(MarkerReachedEvent, value); remove => RemoveHandler(MarkerReachedEvent, value); }

    /// <summary>A path, or a file:, avares:, http:, https: or rtsp: address. Setting it closes the last source, and null only does that.</summary>
    /// <remarks>A path is taken as written; a relative one is sought beside the app, then in the working directory.</remarks>
    public Uri? Source { get => GetValue(SourceProperty); set => ChangeSource(value); }

    /// <inheritdoc cref="MediaPlayer.AutoPlay"/>
    public bool AutoPlay { get => GetValue(AutoPlayProperty); set => SetValue(AutoPlayProperty, value); }

    /// <inheritdoc cref="MediaPlayer.PlaybackRate"/>
    public double PlaybackRate { get => GetValue(PlaybackRateProperty); set => SetValue(PlaybackRateProperty, value); }

    /// <inheritdoc cref="MediaPlayer.Volume"/>
    public double Volume { get => GetValue(VolumeProperty); set => SetValue(VolumeProperty, value); }

    /// <inheritdoc cref="MediaPlayer.Balance"/>
    public double Balance { get => GetValue(BalanceProperty); set => SetValue(BalanceProperty, value); }

    /// <inheritdoc cref="MediaPlayer.IsMuted"/>
    public bool IsMuted { get => GetValue(IsMutedProperty); set => SetValue(IsMutedProperty, value); }

    /// <inheritdoc cref="MediaPlayer.IsLooping"/>
    public bool IsLooping { get => GetValue(IsLoopingProperty); set => SetValue(IsLoopingProperty, value); }

    /// <inheritdoc cref="MediaPlayer.AudioDelay"/>
    public TimeSpan AudioDelay { get => GetValue(AudioDelayProperty); set => SetValue(AudioDelayProperty, value); }

    /// <inheritdoc cref="MediaPlayer.AudioDevice"/>
    public AudioDevice? AudioDevice { get => GetValue(AudioDeviceProperty); set => SetValue(AudioDeviceProperty, value); }

    /// <inheritdoc cref="MediaPlayer.TimeStretchEngine"/>
    public TimeStretchEngine TimeStretchEngine { get => GetValue(TimeStretchEngineProperty); set => SetValue(TimeStretchEngineProperty, value); }

    /// <inheritdoc cref="MediaPlayer.BufferingTime"/>
    public TimeSpan BufferingTime { get => GetValue(BufferingTimeProperty); set => SetValue(BufferingTimeProperty, value); }

    /// <inheritdoc cref="MediaPlayer.NetworkTimeout"/>
    public TimeSpan NetworkTimeout { get => GetValue(NetworkTimeoutProperty); set => SetValue(NetworkTimeoutProperty, value); }

    /// <inheritdoc cref="MediaPlayer.HardwareDecoding"/>
    public HardwareDecodingMode HardwareDecoding { get => GetValue(HardwareDecodingProperty); set => SetValue(HardwareDecodingProperty, value); }

    /// <summary>How the picture fills the element, as for an Image. Uniform by default.</summary>
    public Stretch Stretch { get => GetValue(StretchProperty); set => SetValue(StretchProperty, value); }

    /// <summary>When the screensaver is held off while video plays. By default, in a full-screen window.</summary>
    public ScreenSaverInhibition ScreenSaverInhibition { get => GetValue(ScreenSaverInhibitionProperty); set => SetValue(ScreenSaverInhibitionProperty, value); }

    /// <summary>Shows <see cref="MediaTransportControls"/> over the picture, and has the element take their keys.</summary>
    public bool AreTransportControlsEnabled { get => GetValue(AreTransportControlsEnabledProperty); set => SetValue(AreTransportControlsEnabledProperty, value); }

    /// <summary>Makes the element fill the screen from wherever it sits in a layout. False, or Esc, puts it back.</summary>
    public bool IsFullScreen { get => GetValue(IsFullScreenProperty); set => SetValue(IsFullScreenProperty, value); }

    /// <inheritdoc cref="MediaPlayer.Position"/>
    public TimeSpan Position { get => Player.Position; set => Write(PositionProperty, () => Player.Position = value); }

    /// <inheritdoc cref="MediaPlayer.AudioStreamIndex"/>
    public int? AudioStreamIndex { get => Player.AudioStreamIndex; set => Write(AudioStreamIndexProperty, () => Player.AudioStreamIndex = value); }

    /// <inheritdoc cref="MediaPlayer.SubtitleStreamIndex"/>
    public int? SubtitleStreamIndex { get => Player.SubtitleStreamIndex; set => Write(SubtitleStreamIndexProperty, () => Player.SubtitleStreamIndex = value); }

    /// <inheritdoc cref="MediaPlayer.CurrentState"/>
    public MediaElementState CurrentState => Player.CurrentState;

    /// <inheritdoc cref="MediaPlayer.MediaInfo"/>
    public MediaInfo? MediaInfo => Player.MediaInfo;

    /// <inheritdoc cref="MediaPlayer.NaturalDuration"/>
    public TimeSpan NaturalDuration => Player.NaturalDuration;

    /// <inheritdoc cref="MediaPlayer.NaturalVideoWidth"/>
    public int NaturalVideoWidth => Player.NaturalVideoWidth;

    /// <inheritdoc cref="MediaPlayer.NaturalVideoHeight"/>
    public int NaturalVideoHeight => Player.NaturalVideoHeight;

    /// <inheritdoc cref="MediaPlayer.CanSeek"/>
    public bool CanSeek => Player.CanSeek;

    /// <inheritdoc cref="MediaPlayer.CanPause"/>
    public bool CanPause => Player.CanPause;

    /// <inheritdoc cref="MediaPlayer.AudioStreamCount"/>
    public int AudioStreamCount => Player.AudioStreamCount;

    /// <inheritdoc cref="MediaPlayer.BufferingProgress"/>
    public double BufferingProgress => Player.BufferingProgress;

    /// <inheritdoc cref="MediaPlayer.DownloadProgress"/>
    public double DownloadProgress => Player.DownloadProgress;

    /// <inheritdoc cref="MediaPlayer.SubtitleText"/>
    public string SubtitleText => Player.SubtitleText;

    /// <inheritdoc cref="MediaPlayer.IsDecodingOnGPU"/>
    public bool IsDecodingOnGPU => Player.IsDecodingOnGPU;

    /// <inheritdoc cref="MediaPlayer.RenderedFramesPerSecond"/>
    public double RenderedFramesPerSecond => Player.RenderedFramesPerSecond;

    /// <inheritdoc cref="MediaPlayer.DroppedFramesPerSecond"/>
    public double DroppedFramesPerSecond => Player.DroppedFramesPerSecond;

    /// <inheritdoc cref="MediaPlayer.DecoderName"/>
    public string? DecoderName => Player.DecoderName;

    /// <inheritdoc cref="MediaPlayer.RenderedFrameCount"/>
    public long RenderedFrameCount => Player.RenderedFrameCount;

    /// <inheritdoc cref="MediaPlayer.DroppedFrameCount"/>
    public long DroppedFrameCount => Player.DroppedFrameCount;

    /// <inheritdoc cref="MediaPlayer.Markers"/>
    public ObservableCollection<TimelineMarker> Markers => Player.Markers;

    /// <inheritdoc cref="MediaPlayer.RequestHeaders"/>
    public IDictionary<string, string> RequestHeaders => Player.RequestHeaders;

    /// <summary>False while the transport controls are off or hiding, so that an app's own overlays can hide with them.</summary>
    public bool AreTransportControlsShowing => _stage.Controls is { IsIdle: false };

    private static Func<AvaloniaObject, double, double> Clamp(double least, double most, Func<MediaElement, double> current) =>
        (element, value) => double.IsNaN(value) ? current((MediaElement)element) : Math.Clamp(value, least, most);

    private static void Pass<T>(StyledProperty<T> property, Action<MediaPlayer, T> set) =>
        property.Changed.AddClassHandler<MediaElement, T>((element, change) => set(element.Player, change.NewValue.Value));

    /// <summary>Registers a property whose value lives in the player.</summary>
    private static DirectProperty<MediaElement, T> Mirror<T>(string name, Func<MediaElement, T> get, Action<MediaElement, T>? set = null)
    {
#pragma warning disable AVP1001 // Called only by the fields' initializers.
        var property = AvaloniaProperty.RegisterDirect<MediaElement, T>(name, get, set, defaultBindingMode: set is null ? BindingMode.OneWay : BindingMode.TwoWay);
#pragma warning restore AVP1001
        Mirrors.Add(element => element.Publish(property, get(element)));
        return property;
    }
}
