using System.Collections.ObjectModel;
using Avalonia;
using Avalonia.Data;
using Footlight.Media;

namespace Footlight.Elements;

// Declares the properties whose values live in the player. PropertyPublisher raises their changes.
public sealed partial class MediaElement
{
    // First, because the definitions below add to it.
    private static readonly List<Action<MediaElement>> Mirrors = [];

    // Changes are raised in this order: the duration before the position, which a slider would clamp.
    /// <summary>Defines the <see cref="NaturalDuration"/> property.</summary>
    public static readonly DirectProperty<MediaElement, TimeSpan> NaturalDurationProperty = Mirror(
        nameof(NaturalDuration),
        e => e.NaturalDuration
    );

    /// <summary>Defines the <see cref="LiveWindow"/> property.</summary>
    public static readonly DirectProperty<MediaElement, LiveWindow?> LiveWindowProperty = Mirror(
        nameof(LiveWindow),
        e => e.LiveWindow
    );

    /// <summary>Defines the <see cref="Position"/> property.</summary>
    public static readonly DirectProperty<MediaElement, TimeSpan> PositionProperty = Mirror(
        nameof(Position),
        e => e.Position,
        unset: TimeSpan.MinValue
    );

    /// <summary>Defines the <see cref="AudioStreamIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> AudioStreamIndexProperty = Mirror(
        nameof(AudioStreamIndex),
        e => e.AudioStreamIndex,
        unset: int.MinValue
    );

    /// <summary>Defines the <see cref="VideoStreamIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> VideoStreamIndexProperty = Mirror(
        nameof(VideoStreamIndex),
        e => e.VideoStreamIndex,
        unset: int.MinValue
    );

    /// <summary>Defines the <see cref="SubtitleStreamIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> SubtitleStreamIndexProperty = Mirror(
        nameof(SubtitleStreamIndex),
        e => e.SubtitleStreamIndex,
        unset: int.MinValue
    );

    /// <summary>Defines the <see cref="VariantIndex"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int?> VariantIndexProperty = Mirror(
        nameof(VariantIndex),
        e => e.VariantIndex,
        unset: int.MinValue
    );

    /// <summary>Defines the <see cref="CurrentVariant"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaVariant?> CurrentVariantProperty = Mirror(
        nameof(CurrentVariant),
        e => e.CurrentVariant
    );

    /// <summary>Defines the <see cref="LiveDelay"/> property.</summary>
    public static readonly DirectProperty<MediaElement, TimeSpan?> LiveDelayProperty = Mirror(nameof(LiveDelay), e =>
        e.LiveDelay
    );

    /// <summary>Defines the <see cref="StreamTitle"/> property.</summary>
    public static readonly DirectProperty<MediaElement, string?> StreamTitleProperty = Mirror(nameof(StreamTitle), e =>
        e.StreamTitle
    );

    /// <summary>Defines the <see cref="CurrentState"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaElementState> CurrentStateProperty = Mirror(
        nameof(CurrentState),
        e => e.CurrentState
    );

    /// <summary>Defines the <see cref="IsPlaying"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> IsPlayingProperty = Mirror(nameof(IsPlaying), e =>
        e.IsPlaying
    );

    /// <summary>Defines the <see cref="HasVideo"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> HasVideoProperty = Mirror(nameof(HasVideo), e =>
        e.HasVideo
    );

    /// <summary>Defines the <see cref="Error"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaException?> ErrorProperty = Mirror(nameof(Error), e =>
        e.Error
    );

    /// <summary>Defines the <see cref="MediaInfo"/> property.</summary>
    public static readonly DirectProperty<MediaElement, MediaInfo?> MediaInfoProperty = Mirror(nameof(MediaInfo), e =>
        e.MediaInfo
    );

    /// <summary>Defines the <see cref="NaturalVideoWidth"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> NaturalVideoWidthProperty = Mirror(
        nameof(NaturalVideoWidth),
        e => e.NaturalVideoWidth
    );

    /// <summary>Defines the <see cref="NaturalVideoHeight"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> NaturalVideoHeightProperty = Mirror(
        nameof(NaturalVideoHeight),
        e => e.NaturalVideoHeight
    );

    /// <summary>Defines the <see cref="CanSeek"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> CanSeekProperty = Mirror(nameof(CanSeek), e => e.CanSeek);

    /// <summary>Defines the <see cref="CanPause"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> CanPauseProperty = Mirror(nameof(CanPause), e =>
        e.CanPause
    );

    /// <summary>Defines the <see cref="AudioStreamCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, int> AudioStreamCountProperty = Mirror(
        nameof(AudioStreamCount),
        e => e.AudioStreamCount
    );

    /// <summary>Defines the <see cref="BufferingProgress"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> BufferingProgressProperty = Mirror(
        nameof(BufferingProgress),
        e => e.BufferingProgress
    );

    /// <summary>Defines the <see cref="DownloadProgress"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> DownloadProgressProperty = Mirror(
        nameof(DownloadProgress),
        e => e.DownloadProgress
    );

    /// <summary>Defines the <see cref="SubtitleText"/> property.</summary>
    public static readonly DirectProperty<MediaElement, string> SubtitleTextProperty = Mirror(nameof(SubtitleText), e =>
        e.SubtitleText
    );

    /// <summary>Defines the <see cref="IsDecodingOnGPU"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> IsDecodingOnGPUProperty = Mirror(
        nameof(IsDecodingOnGPU),
        e => e.IsDecodingOnGPU
    );

    /// <summary>Defines the <see cref="RenderedFramesPerSecond"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> RenderedFramesPerSecondProperty = Mirror(
        nameof(RenderedFramesPerSecond),
        e => e.RenderedFramesPerSecond
    );

    /// <summary>Defines the <see cref="DroppedFramesPerSecond"/> property.</summary>
    public static readonly DirectProperty<MediaElement, double> DroppedFramesPerSecondProperty = Mirror(
        nameof(DroppedFramesPerSecond),
        e => e.DroppedFramesPerSecond
    );

    /// <summary>Defines the <see cref="DecoderName"/> property.</summary>
    public static readonly DirectProperty<MediaElement, string?> DecoderNameProperty = Mirror(nameof(DecoderName), e =>
        e.DecoderName
    );

    /// <summary>Defines the <see cref="RenderedFrameCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, long> RenderedFrameCountProperty = Mirror(
        nameof(RenderedFrameCount),
        e => e.RenderedFrameCount
    );

    /// <summary>Defines the <see cref="DroppedFrameCount"/> property.</summary>
    public static readonly DirectProperty<MediaElement, long> DroppedFrameCountProperty = Mirror(
        nameof(DroppedFrameCount),
        e => e.DroppedFrameCount
    );

    /// <summary>Defines the <see cref="AreTransportControlsShowing"/> property.</summary>
    public static readonly DirectProperty<MediaElement, bool> AreTransportControlsShowingProperty = Mirror(
        nameof(AreTransportControlsShowing),
        e => e.AreTransportControlsShowing
    );

    /// <summary>
    /// The position, from 0 at the earliest timestamp. Setting it seeks to the exact frame, if <see cref="CanSeek"/>.
    /// </summary>
    /// <remarks>Set with no source, or supplied by a new DataContext, it is where the next source starts.</remarks>
    public TimeSpan Position
    {
        get => Read(PositionProperty, Released?.Position ?? ActivePlayer.Position);
        set => Write(PositionProperty, value < TimeSpan.Zero ? TimeSpan.Zero : value);
    }

    /// <inheritdoc cref="MediaPlayer.AudioStreamIndex"/>
    public int? AudioStreamIndex
    {
        get => Read(AudioStreamIndexProperty, Released?.AudioStreamIndex ?? ActivePlayer.AudioStreamIndex);
        set => Write(AudioStreamIndexProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.VideoStreamIndex"/>
    public int? VideoStreamIndex
    {
        get => Read(VideoStreamIndexProperty, Released?.VideoStreamIndex ?? ActivePlayer.VideoStreamIndex);
        set => Write(VideoStreamIndexProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.SubtitleStreamIndex"/>
    public int? SubtitleStreamIndex
    {
        get => Read(SubtitleStreamIndexProperty, Released?.SubtitleStreamIndex ?? ActivePlayer.SubtitleStreamIndex);
        set => Write(SubtitleStreamIndexProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.VariantIndex"/>
    public int? VariantIndex
    {
        get => Read(VariantIndexProperty, Released?.VariantIndex ?? ActivePlayer.VariantIndex);
        set => Write(VariantIndexProperty, value);
    }

    /// <inheritdoc cref="MediaPlayer.CurrentVariant"/>
    public MediaVariant? CurrentVariant => ActivePlayer.CurrentVariant;

    /// <inheritdoc cref="MediaPlayer.LiveWindow"/>
    public LiveWindow? LiveWindow => ActivePlayer.LiveWindow;

    /// <inheritdoc cref="MediaPlayer.LiveDelay"/>
    public TimeSpan? LiveDelay => ActivePlayer.LiveDelay;

    /// <inheritdoc cref="MediaPlayer.StreamTitle"/>
    public string? StreamTitle => ActivePlayer.StreamTitle;

    /// <inheritdoc cref="MediaPlayer.CurrentState"/>
    public MediaElementState CurrentState => StandIn?.CurrentState ?? ActivePlayer.CurrentState;

    /// <inheritdoc cref="MediaPlayer.IsPlaying"/>
    public bool IsPlaying => CurrentState is MediaElementState.Playing or MediaElementState.Buffering;

    /// <inheritdoc cref="MediaPlayer.HasVideo"/>
    public bool HasVideo => StandIn?.HasVideo ?? ActivePlayer.HasVideo;

    /// <summary>
    /// What <see cref="MediaFailed"/> carried, until the source is changed or tried again; otherwise null.
    /// </summary>
    public MediaException? Error { get; private set; }

    /// <inheritdoc cref="MediaPlayer.MediaInfo"/>
    public MediaInfo? MediaInfo => StandIn?.MediaInfo ?? ActivePlayer.MediaInfo;

    /// <inheritdoc cref="MediaPlayer.NaturalDuration"/>
    public TimeSpan NaturalDuration => StandIn?.NaturalDuration ?? ActivePlayer.NaturalDuration;

    /// <inheritdoc cref="MediaPlayer.NaturalVideoWidth"/>
    public int NaturalVideoWidth => StandIn?.NaturalVideoWidth ?? ActivePlayer.NaturalVideoWidth;

    /// <inheritdoc cref="MediaPlayer.NaturalVideoHeight"/>
    public int NaturalVideoHeight => StandIn?.NaturalVideoHeight ?? ActivePlayer.NaturalVideoHeight;

    /// <inheritdoc cref="MediaPlayer.CanSeek"/>
    public bool CanSeek => StandIn?.CanSeek ?? ActivePlayer.CanSeek;

    /// <inheritdoc cref="MediaPlayer.CanPause"/>
    public bool CanPause => StandIn?.CanPause ?? ActivePlayer.CanPause;

    /// <inheritdoc cref="MediaPlayer.AudioStreamCount"/>
    public int AudioStreamCount => StandIn?.AudioStreamCount ?? ActivePlayer.AudioStreamCount;

    /// <inheritdoc cref="MediaPlayer.BufferingProgress"/>
    public double BufferingProgress => StandIn?.BufferingProgress ?? ActivePlayer.BufferingProgress;

    /// <inheritdoc cref="MediaPlayer.DownloadProgress"/>
    public double DownloadProgress => StandIn?.DownloadProgress ?? ActivePlayer.DownloadProgress;

    /// <inheritdoc cref="MediaPlayer.SubtitleText"/>
    public string SubtitleText => ActivePlayer.SubtitleText;

    /// <inheritdoc cref="MediaPlayer.IsDecodingOnGPU"/>
    public bool IsDecodingOnGPU => ActivePlayer.IsDecodingOnGPU;

    /// <inheritdoc cref="MediaPlayer.RenderedFramesPerSecond"/>
    public double RenderedFramesPerSecond => ActivePlayer.RenderedFramesPerSecond;

    /// <inheritdoc cref="MediaPlayer.DroppedFramesPerSecond"/>
    public double DroppedFramesPerSecond => ActivePlayer.DroppedFramesPerSecond;

    /// <inheritdoc cref="MediaPlayer.DecoderName"/>
    public string? DecoderName => ActivePlayer.DecoderName;

    /// <inheritdoc cref="MediaPlayer.RenderedFrameCount"/>
    public long RenderedFrameCount => ActivePlayer.RenderedFrameCount;

    /// <inheritdoc cref="MediaPlayer.DroppedFrameCount"/>
    public long DroppedFrameCount => ActivePlayer.DroppedFrameCount;

    /// <inheritdoc cref="MediaPlayer.Playlist"/>
    public MediaPlaylist Playlist => ActivePlayer.Playlist;

    /// <inheritdoc cref="MediaPlayer.Markers"/>
    public ObservableCollection<TimelineMarker> Markers => ActivePlayer.Markers;

    /// <inheritdoc cref="MediaPlayer.RequestHeaders"/>
    public IDictionary<string, string> RequestHeaders => ActivePlayer.RequestHeaders;

    /// <summary>
    /// False while the transport controls are off or hiding, so that an app's own overlays can hide with them.
    /// </summary>
    public bool AreTransportControlsShowing => _view.Controls is { IsIdle: false };

    /// <summary>Registers a read-only property whose value lives in the player.</summary>
    private static DirectProperty<MediaElement, T> Mirror<T>(string name, Func<MediaElement, T> get) =>
        Register(name, get, null, default!);

    /// <summary>
    /// Registers a property that belongs to the source. A binding with no value writes the one that stands for that.
    /// </summary>
    private static DirectProperty<MediaElement, T> Mirror<T>(string name, Func<MediaElement, T> get, T unset)
    {
        DirectProperty<MediaElement, T> property = null!;
        property = Register(name, get, Set, unset);
        return property;

        void Set(MediaElement element, T value)
        {
            if (Equals(value, unset))
                element._connection.FindValue(property)!.LoseBinding();
            else
                element.Write(property, value);
        }
    }

    private static DirectProperty<MediaElement, T> Register<T>(
        string name,
        Func<MediaElement, T> get,
        Action<MediaElement, T>? set,
        T unset
    )
    {
#pragma warning disable AVP1001 // Called only by the fields' initializers.
        var property = AvaloniaProperty.RegisterDirect(
            name,
            get,
            set,
            unset,
            set is null ? BindingMode.OneWay : BindingMode.TwoWay
        );
#pragma warning restore AVP1001
        Mirrors.Add(element => element._publisher.Publish(property, get(element)));
        return property;
    }
}
