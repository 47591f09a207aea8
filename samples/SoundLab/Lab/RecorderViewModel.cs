using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace SoundLab;

/// <summary>Records a <see cref="Microphone"/> into a sound.</summary>
internal sealed partial class RecorderViewModel(Action<SoundEffect> recorded, Action<string> failed) : ObservableObject
{
    private static readonly TimeSpan LongestTake = TimeSpan.FromMinutes(1);

    private readonly List<byte> _take = [];
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _takeCount;

    public ObservableCollection<Microphone> Microphones { get; } = [];

    [ObservableProperty]
    [NotifyCanExecuteChangedFor(nameof(RecordOrStopCommand))]
    public partial Microphone? Microphone { get; set; }

    [ObservableProperty]
    public partial bool IsRecording { get; private set; }

    [ObservableProperty]
    public partial string Action { get; private set; } = "Record";

    private bool HasMicrophone => Microphone is not null;

    public async Task RefreshDevicesAsync()
    {
        var present = await Task.Run(() => Microphone.All);
        foreach (var gone in Microphones.Except(present).Where(gone => gone != Microphone).ToList())
            Microphones.Remove(gone);
        foreach (var added in present.Except(Microphones).ToList())
            Microphones.Add(added);
        Microphone ??= Microphones.FirstOrDefault();
    }

    /// <summary>Takes what has been heard since the last call.</summary>
    public void Refresh()
    {
        if (!IsRecording || Microphone is not { } microphone)
            return;
        while (microphone.GetData(_buffer) is > 0 and var count)
            _take.AddRange(_buffer.AsSpan(0, count));
        var length = microphone.GetSampleDuration(_take.Count);
        Action = $"Stop {length.TotalSeconds:0.0} s";
        if (length >= LongestTake || microphone.State == MicrophoneState.Stopped)
            Finish(microphone);
    }

    [RelayCommand(CanExecute = nameof(HasMicrophone))]
    private async Task RecordOrStopAsync()
    {
        var microphone = Microphone!;
        if (IsRecording)
        {
            microphone.Stop();
            Refresh();
            return;
        }
        try
        {
            await Task.Run(microphone.Start);
            Microphone = microphone;
            IsRecording = true;
        }
        catch (NoMicrophoneConnectedException error)
        {
            failed(error.Message);
        }
    }

    private void Finish(Microphone microphone)
    {
        microphone.Stop();
        IsRecording = false;
        Action = "Record";
        if (_take.Count > 0)
            recorded(
                new SoundEffect([.. _take], microphone.SampleRate, AudioChannels.Mono) { Name = $"Take {++_takeCount}" }
            );
        _take.Clear();
    }
}
