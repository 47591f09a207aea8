using Avalonia;
using Avalonia.Data;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>A property that the element and the player both have, and that outlasts a source.</summary>
/// <param name="Property">The element's property.</param>
/// <param name="IsSetByApp">
/// Whether the element has a value, a binding's or a style's, rather than a default or a copy.
/// </param>
/// <param name="CopyToPlayer">Gives the player the element's value.</param>
/// <param name="CopyFromPlayer">Gives the element the player's value, without breaking a binding.</param>
internal sealed record PlayerSetting(
    AvaloniaProperty Property,
    Func<MediaElement, bool> IsSetByApp,
    Action<MediaElement, MediaPlayer> CopyToPlayer,
    Action<MediaElement, MediaPlayer> CopyFromPlayer
)
{
    public static readonly IReadOnlyList<PlayerSetting> All =
    [
        Of(MediaElement.AutoPlayProperty, p => p.AutoPlay, (p, value) => p.AutoPlay = value),
        Of(MediaElement.PlaybackRateProperty, p => p.PlaybackRate, (p, value) => p.PlaybackRate = value),
        Of(MediaElement.VolumeProperty, p => p.Volume, (p, value) => p.Volume = value),
        Of(MediaElement.BalanceProperty, p => p.Balance, (p, value) => p.Balance = value),
        Of(MediaElement.IsMutedProperty, p => p.IsMuted, (p, value) => p.IsMuted = value),
        Of(MediaElement.IsLoopingProperty, p => p.IsLooping, (p, value) => p.IsLooping = value),
        Of(MediaElement.AudioDelayProperty, p => p.AudioDelay, (p, value) => p.AudioDelay = value),
        Of(MediaElement.SubtitleDelayProperty, p => p.SubtitleDelay, (p, value) => p.SubtitleDelay = value),
        Of(MediaElement.AudioDeviceProperty, p => p.AudioDevice, (p, value) => p.AudioDevice = value),
        Of(MediaElement.TimeStretchEngineProperty, p => p.TimeStretchEngine, (p, value) => p.TimeStretchEngine = value),
        Of(MediaElement.AudioEffectProperty, p => p.AudioEffect, (p, value) => p.AudioEffect = value),
        Of(MediaElement.BufferingTimeProperty, p => p.BufferingTime, (p, value) => p.BufferingTime = value),
        Of(MediaElement.TargetLiveDelayProperty, p => p.TargetLiveDelay, (p, value) => p.TargetLiveDelay = value),
        Of(MediaElement.NetworkTimeoutProperty, p => p.NetworkTimeout, (p, value) => p.NetworkTimeout = value),
        Of(MediaElement.HardwareDecodingProperty, p => p.HardwareDecoding, (p, value) => p.HardwareDecoding = value),
    ];

    /// <summary>
    /// Whether a property is bound but has its default, which is all that shows of a binding with no source.
    /// </summary>
    public static bool IsBoundToDefault(AvaloniaObject element, AvaloniaProperty property) =>
        property.GetMetadata(element) is IStyledPropertyMetadata metadata
        && Equals(element.GetValue(property), metadata.DefaultValue)
        && BindingOperations.GetBindingExpressionBase(element, property) is not null;

    private static bool AwaitsDataContext(MediaElement element, AvaloniaProperty property) =>
        element.DataContext is null && IsBoundToDefault(element, property);

    private static PlayerSetting Of<T>(StyledProperty<T> property, Func<MediaPlayer, T> get, Action<MediaPlayer, T> set)
    {
        void CopyFromPlayer(MediaElement element, MediaPlayer player)
        {
            var value = get(player);
            if (!EqualityComparer<T>.Default.Equals(value, element.GetValue(property)))
                element.SetCurrentValue(property, value);
        }

        return new PlayerSetting(
            property,
            element => element.GetBaseValue(property).HasValue && !AwaitsDataContext(element, property),
            (element, player) => set(player, element.GetValue(property)),
            CopyFromPlayer
        );
    }
}
