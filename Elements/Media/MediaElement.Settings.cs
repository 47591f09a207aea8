using Avalonia;
using Avalonia.Controls;
using Avalonia.Data;
using Avalonia.Media;
using Footlight.Audio;
using Footlight.Media;
using NAudio.Wave;

namespace Footlight.Elements;

// Declares the styled properties, which the app sets. PlayerConnection carries them to the player.
public sealed partial class MediaElement
{
    /// <summary>Defines the <see cref="Source"/> property.</summary>
    public static readonly StyledProperty<Uri?> SourceProperty = AvaloniaProperty.Register<MediaElement, Uri?>(
        nameof(Source)
    );

    /// <summary>Defines the <see cref="Player"/> property.</summary>
    public static readonly StyledProperty<MediaPlayer?> PlayerProperty = AvaloniaProperty.Register<
        MediaElement,
        MediaPlayer?
    >(nameof(Player));

    /// <summary>Defines the <see cref="AutoPlay"/> property.</summary>
    public static readonly StyledProperty<bool> AutoPlayProperty = AvaloniaProperty.Register<MediaElement, bool>(
        nameof(AutoPlay),
        true
    );

    /// <summary>Defines the <see cref="PlaybackRate"/> property.</summary>
    public static readonly StyledProperty<double> PlaybackRateProperty = AvaloniaProperty.Register<
        MediaElement,
        double
    >(nameof(PlaybackRate), 1, defaultBindingMode: BindingMode.TwoWay, coerce: Clamp(0.25, 16, e => e.PlaybackRate));

    /// <summary>Defines the <see cref="Volume"/> property.</summary>
    public static readonly StyledProperty<double> VolumeProperty = AvaloniaProperty.Register<MediaElement, double>(
        nameof(Volume),
        0.5,
        defaultBindingMode: BindingMode.TwoWay,
        coerce: Clamp(0, 1, e => e.Volume)
    );

    /// <summary>Defines the <see cref="Balance"/> property.</summary>
    public static readonly StyledProperty<double> BalanceProperty = AvaloniaProperty.Register<MediaElement, double>(
        nameof(Balance),
        coerce: Clamp(-1, 1, e => e.Balance)
    );

    /// <summary>Defines the <see cref="IsMuted"/> property.</summary>
    public static readonly StyledProperty<bool> IsMutedProperty = AvaloniaProperty.Register<MediaElement, bool>(
        nameof(IsMuted),
        defaultBindingMode: BindingMode.TwoWay
    );

    /// <summary>Defines the <see cref="IsLooping"/> property.</summary>
    public static readonly StyledProperty<bool> IsLoopingProperty = AvaloniaProperty.Register<MediaElement, bool>(
        nameof(IsLooping)
    );

    /// <summary>Defines the <see cref="AudioDelay"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> AudioDelayProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeSpan
    >(nameof(AudioDelay));

    /// <summary>Defines the <see cref="AudioDevice"/> property.</summary>
    public static readonly StyledProperty<AudioDevice?> AudioDeviceProperty = AvaloniaProperty.Register<
        MediaElement,
        AudioDevice?
    >(nameof(AudioDevice));

    /// <summary>Defines the <see cref="TimeStretchEngine"/> property.</summary>
    public static readonly StyledProperty<TimeStretchEngine> TimeStretchEngineProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeStretchEngine
    >(nameof(TimeStretchEngine));

    /// <summary>Defines the <see cref="AudioEffect"/> property.</summary>
    public static readonly StyledProperty<Func<ISampleProvider, ISampleProvider>?> AudioEffectProperty =
        AvaloniaProperty.Register<MediaElement, Func<ISampleProvider, ISampleProvider>?>(nameof(AudioEffect));

    /// <summary>Defines the <see cref="BufferingTime"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> BufferingTimeProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeSpan
    >(nameof(BufferingTime), new PlaybackSettings().BufferingTime);

    /// <summary>Defines the <see cref="NetworkTimeout"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> NetworkTimeoutProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeSpan
    >(nameof(NetworkTimeout), NetworkOptions.Default.Timeout);

    /// <summary>Defines the <see cref="HardwareDecoding"/> property.</summary>
    public static readonly StyledProperty<HardwareDecodingMode> HardwareDecodingProperty = AvaloniaProperty.Register<
        MediaElement,
        HardwareDecodingMode
    >(nameof(HardwareDecoding));

    /// <summary>Defines the <see cref="TargetLiveDelay"/> property.</summary>
    public static readonly StyledProperty<TimeSpan?> TargetLiveDelayProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeSpan?
    >(nameof(TargetLiveDelay));

    /// <summary>Defines the <see cref="SubtitleDelay"/> property.</summary>
    public static readonly StyledProperty<TimeSpan> SubtitleDelayProperty = AvaloniaProperty.Register<
        MediaElement,
        TimeSpan
    >(nameof(SubtitleDelay));

    /// <summary>Defines the <see cref="SubtitleScale"/> property.</summary>
    public static readonly StyledProperty<double> SubtitleScaleProperty = AvaloniaProperty.Register<
        MediaElement,
        double
    >(nameof(SubtitleScale), 1, coerce: Clamp(0.25, 4, e => e.SubtitleScale));

    /// <summary>Defines the <see cref="SubtitleStyle"/> property.</summary>
    public static readonly StyledProperty<SubtitleStyle?> SubtitleStyleProperty = AvaloniaProperty.Register<
        MediaElement,
        SubtitleStyle?
    >(nameof(SubtitleStyle));

    /// <summary>Defines the <see cref="Stretch"/> property.</summary>
    public static readonly StyledProperty<Stretch> StretchProperty = AvaloniaProperty.Register<MediaElement, Stretch>(
        nameof(Stretch),
        Stretch.Uniform
    );

    /// <summary>Defines the <see cref="Background"/> property.</summary>
    public static readonly StyledProperty<IBrush?> BackgroundProperty =
        Border.BackgroundProperty.AddOwner<MediaElement>();

    /// <summary>Defines the <see cref="PosterSource"/> property.</summary>
    public static readonly StyledProperty<IImage?> PosterSourceProperty = AvaloniaProperty.Register<
        MediaElement,
        IImage?
    >(nameof(PosterSource));

    /// <summary>Defines the <see cref="Strings"/> property.</summary>
    public static readonly StyledProperty<MediaElementStrings?> StringsProperty = AvaloniaProperty.Register<
        MediaElement,
        MediaElementStrings?
    >(nameof(Strings));

    /// <summary>Defines the <see cref="ScreenSaverInhibition"/> property.</summary>
    public static readonly StyledProperty<ScreenSaverInhibition> ScreenSaverInhibitionProperty =
        AvaloniaProperty.Register<MediaElement, ScreenSaverInhibition>(nameof(ScreenSaverInhibition));

    /// <summary>Defines the <see cref="AreTransportControlsEnabled"/> property.</summary>
    public static readonly StyledProperty<bool> AreTransportControlsEnabledProperty = AvaloniaProperty.Register<
        MediaElement,
        bool
    >(nameof(AreTransportControlsEnabled));

    /// <summary>Defines the <see cref="IsFullScreen"/> property.</summary>
    public static readonly StyledProperty<bool> IsFullScreenProperty = AvaloniaProperty.Register<MediaElement, bool>(
        nameof(IsFullScreen),
        defaultBindingMode: BindingMode.TwoWay
    );

    // Those that change only what is shown. Last, because it needs the definitions above.
    private static readonly AvaloniaProperty[] ShownProperties =
    [
        StretchProperty,
        BackgroundProperty,
        PosterSourceProperty,
        StringsProperty,
        SubtitleScaleProperty,
        SubtitleStyleProperty,
        ScreenSaverInhibitionProperty,
    ];

    /// <summary>
    /// A path, or a file:, avares:, http:, https: or rtsp: address. Setting it closes the last source, and null only
    /// does that.
    /// </summary>
    /// <remarks>
    /// A path is taken as written; a relative one is sought beside the app, then in the working directory.
    /// </remarks>
    public Uri? Source
    {
        get => GetValue(SourceProperty);
        set => ChangeSource(value);
    }

    /// <summary>A player that the app owns, to show and drive in place of the element's own. Null by default.</summary>
    /// <remarks>
    /// It plays on as elements come and go. It gets only the settings that are set on the element, which takes the rest
    /// from it.
    /// </remarks>
    public MediaPlayer? Player
    {
        get => GetValue(PlayerProperty);
        set => SetValue(PlayerProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.AutoPlay"/>
    public bool AutoPlay
    {
        get => GetValue(AutoPlayProperty);
        set => SetValue(AutoPlayProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.PlaybackRate"/>
    public double PlaybackRate
    {
        get => GetValue(PlaybackRateProperty);
        set => SetValue(PlaybackRateProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.Volume"/>
    public double Volume
    {
        get => GetValue(VolumeProperty);
        set => SetValue(VolumeProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.Balance"/>
    public double Balance
    {
        get => GetValue(BalanceProperty);
        set => SetValue(BalanceProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.IsMuted"/>
    public bool IsMuted
    {
        get => GetValue(IsMutedProperty);
        set => SetValue(IsMutedProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.IsLooping"/>
    public bool IsLooping
    {
        get => GetValue(IsLoopingProperty);
        set => SetValue(IsLoopingProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.AudioDelay"/>
    public TimeSpan AudioDelay
    {
        get => GetValue(AudioDelayProperty);
        set => SetValue(AudioDelayProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.AudioDevice"/>
    public AudioDevice? AudioDevice
    {
        get => GetValue(AudioDeviceProperty);
        set => SetValue(AudioDeviceProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.TimeStretchEngine"/>
    public TimeStretchEngine TimeStretchEngine
    {
        get => GetValue(TimeStretchEngineProperty);
        set => SetValue(TimeStretchEngineProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.AudioEffect"/>
    public Func<ISampleProvider, ISampleProvider>? AudioEffect
    {
        get => GetValue(AudioEffectProperty);
        set => SetValue(AudioEffectProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.BufferingTime"/>
    public TimeSpan BufferingTime
    {
        get => GetValue(BufferingTimeProperty);
        set => SetValue(BufferingTimeProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.NetworkTimeout"/>
    public TimeSpan NetworkTimeout
    {
        get => GetValue(NetworkTimeoutProperty);
        set => SetValue(NetworkTimeoutProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.HardwareDecoding"/>
    public HardwareDecodingMode HardwareDecoding
    {
        get => GetValue(HardwareDecodingProperty);
        set => SetValue(HardwareDecodingProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.TargetLiveDelay"/>
    public TimeSpan? TargetLiveDelay
    {
        get => GetValue(TargetLiveDelayProperty);
        set => SetValue(TargetLiveDelayProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.SubtitleDelay"/>
    public TimeSpan SubtitleDelay
    {
        get => GetValue(SubtitleDelayProperty);
        set => SetValue(SubtitleDelayProperty, value);
    }

    /// <summary>The size of text subtitles, from 0.25 to 4 times the usual, which follows the picture's.</summary>
    public double SubtitleScale
    {
        get => GetValue(SubtitleScaleProperty);
        set => SetValue(SubtitleScaleProperty, value);
    }

    /// <summary>The font and colours of text subtitles. Null means white on a dark box.</summary>
    public SubtitleStyle? SubtitleStyle
    {
        get => GetValue(SubtitleStyleProperty);
        set => SetValue(SubtitleStyleProperty, value);
    }

    /// <summary>How the picture fills the element, as for an Image. Uniform by default.</summary>
    public Stretch Stretch
    {
        get => GetValue(StretchProperty);
        set => SetValue(StretchProperty, value);
    }

    /// <summary>Fills what the picture does not cover. Null by default.</summary>
    public IBrush? Background
    {
        get => GetValue(BackgroundProperty);
        set => SetValue(BackgroundProperty, value);
    }

    /// <summary>
    /// Shown in place of the picture until playing or a seek moves it, after Stop, and where there is no video.
    /// </summary>
    public IImage? PosterSource
    {
        get => GetValue(PosterSourceProperty);
        set => SetValue(PosterSourceProperty, value);
    }

    /// <summary>The element's own words. Null means English.</summary>
    public MediaElementStrings? Strings
    {
        get => GetValue(StringsProperty);
        set => SetValue(StringsProperty, value);
    }

    /// <summary>When the screensaver is held off while video plays. By default, in a full-screen window.</summary>
    public ScreenSaverInhibition ScreenSaverInhibition
    {
        get => GetValue(ScreenSaverInhibitionProperty);
        set => SetValue(ScreenSaverInhibitionProperty, value);
    }

    /// <summary>
    /// Shows <see cref="MediaTransportControls"/> over the picture, and has the element take their keys.
    /// </summary>
    public bool AreTransportControlsEnabled
    {
        get => GetValue(AreTransportControlsEnabledProperty);
        set => SetValue(AreTransportControlsEnabledProperty, value);
    }

    /// <summary>
    /// Makes the element fill the screen from wherever it sits in a layout. False, or Esc, puts it back.
    /// </summary>
    public bool IsFullScreen
    {
        get => GetValue(IsFullScreenProperty);
        set => SetValue(IsFullScreenProperty, value);
    }

    private static Func<AvaloniaObject, double, double> Clamp(
        double least,
        double most,
        Func<MediaElement, double> current
    ) => (element, value) => double.IsNaN(value) ? current((MediaElement)element) : Math.Clamp(value, least, most);
}
