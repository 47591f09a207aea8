using System.Collections.ObjectModel;
using System.Globalization;
using Avalonia.Media;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace SoundLab;

internal sealed record DeviceChoice(string Name, AudioDevice? Device);

internal sealed partial class LabViewModel : ObservableObject
{
    private const int KeyedPads = 9;
    private static readonly DeviceChoice DefaultDevice = new("Default device", null);
    private static readonly IBrush[] Palette =
    [
        .. "#FFB454 #FF7A70 #F585C5 #B79CFF #6CB6FF #4FD6D0 #7DDB8A #D4DB6A".Split(' ').Select(Brush.Parse),
    ];

    private readonly SignalChain _chain;
    private readonly SpectrumAnalyzer _analyzer;
    private readonly SoundBus _music;
    private readonly SoundBus _effects;
    private readonly SoundBus _voice;

    // When each pad that may still be sounding was struck, by the mixer's clock.
    private readonly List<(Pad Pad, TimeSpan At)> _strikes = [];
    private Task _deviceCheck = Task.CompletedTask;
    private volatile bool _hasDevice = true;

    public LabViewModel(SignalChain chain, IEnumerable<Pad> files)
    {
        _chain = chain;
        _analyzer = new SpectrumAnalyzer(chain.Mixer);
        _music = chain.Mixer.CreateBus("Music");
        _effects = chain.Mixer.CreateBus("Effects");
        _voice = chain.Mixer.CreateBus("Voice");
        Buses = [new(_music), new(_effects), new(_voice)];
        Recorder = new RecorderViewModel(take => Selected = Add(new Pad(take), _voice), error => Error = error);
        Pad[] instruments = [.. Instruments.CreatePads()];
        foreach (var pad in files.Concat(instruments))
            Add(pad);
        Selected = Pads[0];
        Instances.Add(new InstanceViewModel(Pads[0]) { IsLooped = true, Volume = 0.9 });
        Instances.Add(
            new InstanceViewModel(instruments.First(pad => pad.Name == "Drone")) { IsLooped = true, Volume = 0.3 }
        );
        Instances.Add(new InstanceViewModel(instruments.First(pad => pad.Name == "Bell")) { Pitch = -1, Pan = 0.4 });
    }

    public ObservableCollection<Pad> Pads { get; } = [];

    public ObservableCollection<InstanceViewModel> Instances { get; } = [];

    public BusViewModel[] Buses { get; }

    public RecorderViewModel Recorder { get; }

    public ObservableCollection<DeviceChoice> Devices { get; } = [DefaultDevice];

    [ObservableProperty]
    public partial DeviceChoice? Device { get; set; } = DefaultDevice;

    [ObservableProperty]
    public partial Pad Selected { get; private set; }

    /// <summary>The tempo as a power of two, so that the slider's middle is normal speed.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Tempo))]
    public partial double TempoOctaves { get; set; }

    public double Tempo => Math.Round(Math.Pow(2, TempoOctaves), 2);

    [ObservableProperty]
    public partial double Volume { get; set; } = 1;

    /// <summary>Where the selected sound is being played, from 0 to 1.</summary>
    [ObservableProperty]
    public partial double[] Playheads { get; private set; } = [];

    [ObservableProperty]
    public partial float[] Spectrum { get; private set; } = [];

    [ObservableProperty]
    public partial SoundLevels Levels { get; private set; }

    [ObservableProperty]
    public partial int Voices { get; private set; }

    [ObservableProperty]
    public partial string Latency { get; private set; } = "";

    [ObservableProperty]
    public partial int Underruns { get; private set; }

    [ObservableProperty]
    public partial string? Error { get; private set; }

    /// <summary>Reads the meters.</summary>
    public void Refresh()
    {
        foreach (var instance in Instances)
            instance.Refresh();
        var now = _chain.Mixed.Position;
        _strikes.RemoveAll(strike => now - strike.At >= strike.Pad.Effect.Duration);
        double[] playheads =
        [
            .. _strikes
                .Where(strike => strike.Pad == Selected)
                .Select(strike => now - strike.At)
                .Concat(
                    Instances.Where(instance => instance.Pad == Selected).Select(instance => instance.Sound.Position)
                )
                .Where(position => position > TimeSpan.Zero)
                .Select(position => position / Selected.Effect.Duration),
        ];
        if (!playheads.SequenceEqual(Playheads))
            Playheads = playheads;
        _analyzer.Update();
        Spectrum = _analyzer.Levels;
        Levels = _chain.Mixer.Meter.GetLevels();
        Recorder.Refresh();
        Voices = _chain.Mixer.ActiveVoiceCount;
        Latency = HasDevice() ? $"{_chain.Output.Latency.TotalMilliseconds:0.0} ms" : "no device";
        Underruns = _chain.Output.UnderrunCount;
    }

    public async Task RefreshDevicesAsync()
    {
        var present = await Task.Run(AudioDevice.GetDevices);
        foreach (
            var gone in Devices
                .Where(choice => choice.Device is { } device && choice != Device && !present.Contains(device))
                .ToList()
        )
            Devices.Remove(gone);
        foreach (var choice in present.Select(device => new DeviceChoice(device.Name, device)).Except(Devices).ToList())
            Devices.Add(choice);
        await Recorder.RefreshDevicesAsync();
    }

    public async Task OpenAsync(IEnumerable<string> paths)
    {
        List<string> errors = [];
        foreach (string path in paths)
        {
            try
            {
                Selected = Add(await Task.Run(() => Pad.FromFile(path)));
            }
            catch (Exception error) when (SoundFile.IsRefusal(error))
            {
                errors.Add(error.Message);
            }
        }
        Error = errors.Count > 0 ? string.Join('\n', errors) : null;
    }

    partial void OnDeviceChanged(DeviceChoice? value) => _chain.Output.Device = value?.Device;

    partial void OnTempoOctavesChanged(double value) => _chain.Stretcher.Tempo = Tempo;

    partial void OnVolumeChanged(double value) => _chain.Mixer.Volume = (float)value;

    partial void OnSelectedChanged(Pad value)
    {
        foreach (var pad in Pads)
            pad.IsSelected = pad == value;
    }

    [RelayCommand]
    private void Strike(Pad pad)
    {
        _strikes.Add((pad, _chain.Mixed.Position));
        Selected = pad;
    }

    /// <summary>Plays the selected pad on eight beats, each at its exact frame.</summary>
    [RelayCommand]
    private void PlayBar()
    {
        int rate = _chain.Mixer.WaveFormat.SampleRate;
        long first = _chain.Mixer.Clock + rate / 10;
        for (int beat = 0; beat < 8; beat++)
        {
            long clock = first + beat * rate / 4;
            if (Selected.Effect.PlayAt(clock, volume: beat % 4 == 0 ? 1 : 0.5f, pitch: 0, pan: 0))
                _strikes.Add((Selected, TimeSpan.FromSeconds((double)clock / rate)));
        }
    }

    [RelayCommand]
    private void AddInstance() => Instances.Add(new InstanceViewModel(Selected));

    [RelayCommand]
    private void RemoveInstance(InstanceViewModel instance)
    {
        instance.Sound.Dispose();
        Instances.Remove(instance);
    }

    [RelayCommand]
    private void DismissError() => Error = null;

    // Finding out can take a second, so the meter shows the last answer while the next is on its way.
    private bool HasDevice()
    {
        if (_deviceCheck.IsCompleted)
        {
            _deviceCheck = Task.Run(async () =>
            {
                _hasDevice = _chain.Output.HasDevice;
                await Task.Delay(TimeSpan.FromSeconds(1));
            });
        }
        return _hasDevice;
    }

    private Pad Add(Pad pad, SoundBus? bus = null)
    {
        pad.Effect.Bus = bus ?? (pad.IsMusic || pad.Name == "Drone" ? _music : _effects);
        pad.Brush = Palette[Pads.Count % Palette.Length];
        pad.Key = Pads.Count < KeyedPads ? (Pads.Count + 1).ToString(CultureInfo.InvariantCulture) : null;
        Pads.Add(pad);
        return pad;
    }
}
