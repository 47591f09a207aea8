using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace SoundLab;

/// <summary>The controls of one <see cref="SoundEffectInstance"/>.</summary>
internal sealed partial class InstanceViewModel(Pad pad) : ObservableObject
{
    public Pad Pad => pad;

    public SoundEffectInstance Sound { get; } = pad.Effect.CreateInstance();

    [ObservableProperty]
    public partial bool IsPlaying { get; private set; }

    [ObservableProperty]
    public partial bool IsLooped { get; set; }

    [ObservableProperty]
    public partial double Pitch { get; set; }

    [ObservableProperty]
    public partial double Volume { get; set; } = 1;

    [ObservableProperty]
    public partial double Pan { get; set; }

    public void Refresh() => IsPlaying = Sound.State == SoundState.Playing;

    partial void OnIsLoopedChanged(bool value) => Sound.IsLooped = value;

    partial void OnPitchChanged(double value) => Sound.Pitch = (float)value;

    partial void OnVolumeChanged(double value) => Sound.Volume = (float)value;

    partial void OnPanChanged(double value) => Sound.Pan = (float)value;

    [RelayCommand]
    private void PlayOrPause()
    {
        if (Sound.State == SoundState.Playing)
            Sound.Pause();
        else
            Sound.Play();
    }

    [RelayCommand]
    private void Stop() => Sound.Stop();
}
