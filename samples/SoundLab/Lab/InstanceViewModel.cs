using Avalonia.Threading;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace SoundLab;

/// <summary>The controls of one <see cref="SoundEffectInstance"/>.</summary>
internal sealed partial class InstanceViewModel : ObservableObject
{
    public static readonly TimeSpan FadeTime = TimeSpan.FromSeconds(2);

    public InstanceViewModel(Pad pad)
    {
        Pad = pad;
        Sound = pad.Effect.CreateInstance();
        Sound.Ended += (_, _) => Dispatcher.UIThread.Post(() => EndCount++);
    }

    public Pad Pad { get; }

    public SoundEffectInstance Sound { get; }

    /// <summary>From 0 to 1.</summary>
    public double Playhead => Sound.Position / TimeSpan.FromTicks(Math.Max(1, Pad.Effect.Duration.Ticks));

    public string Status => EndCount == 0 ? $"{Sound.Bus}" : $"{Sound.Bus} · ended {EndCount}×";

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Status))]
    public partial int EndCount { get; private set; }

    /// <summary>The part of the sound that repeats, from 0 to 1.</summary>
    public (double From, double To) Loop
    {
        get
        {
            double frames = Math.Max(1, Pad.Effect.FrameCount);
            return (Sound.LoopStart / frames, (Sound.LoopStart + Sound.LoopLength) / frames);
        }
    }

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

    public void Refresh()
    {
        IsPlaying = Sound.State == SoundState.Playing;
        OnPropertyChanged(nameof(Playhead));
    }

    public void Seek(double share) => Sound.Position = Pad.Effect.Duration * share;

    public void SetLoop(double from, double to)
    {
        int frames = Pad.Effect.FrameCount;
        int start = Math.Min((int)(from * frames), Math.Max(0, frames - 1));
        Sound.SetLoop(start, (int)(to * frames) - start);
        IsLooped = true;
        if (Playhead < from || Playhead >= to)
            Seek(from);
    }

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

    [RelayCommand]
    private void FadeOut() => Sound.FadeOut(FadeTime);
}
