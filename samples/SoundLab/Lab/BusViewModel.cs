using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using NAudio.Effects;

namespace SoundLab;

/// <summary>The controls of one <see cref="SoundBus"/>.</summary>
internal sealed partial class BusViewModel(SoundBus bus) : ObservableObject
{
    public SoundBus Bus => bus;

    public double Volume
    {
        get => bus.Volume;
        set
        {
            // The slider writes back what a fade has told it, which would end the fade.
            if ((float)value != bus.Volume)
                bus.Volume = (float)value;
            OnPropertyChanged();
        }
    }

    [ObservableProperty]
    public partial bool IsPaused { get; set; }

    [ObservableProperty]
    public partial bool HasReverb { get; set; }

    partial void OnIsPausedChanged(bool value) => bus.IsPaused = value;

    partial void OnHasReverbChanged(bool value) => bus.Effects = value ? [new ReverbEffect()] : [];

    [RelayCommand]
    private void Fade()
    {
        bus.FadeTo(bus.Volume > 0 ? 0 : 1, InstanceViewModel.FadeTime);
        OnPropertyChanged(nameof(Volume));
    }
}
