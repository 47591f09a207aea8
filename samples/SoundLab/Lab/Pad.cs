using Avalonia.Media;
using CommunityToolkit.Mvvm.ComponentModel;

namespace SoundLab;

/// <summary>A sound on a button.</summary>
internal sealed partial class Pad(SoundEffect effect, float[]? peaks = null) : ObservableObject
{
    private const int PeakCount = 600;
    private static readonly TimeSpan LongMusic = TimeSpan.FromSeconds(30);

    public SoundEffect Effect => effect;

    public string Name => effect.Name;

    public string Length => $"{effect.Duration.TotalSeconds:0.00} s{(IsMusic ? ", streamed" : "")}";

    public bool IsMusic { get; private init; }

    /// <summary>The loudest sample in each of equal slices of the sound.</summary>
    public float[] Peaks { get; } = peaks ?? MeasurePeaks(effect);

    /// <summary>The key that strikes the pad, if it has one.</summary>
    public string? Key { get; set; }

    public IBrush Brush { get; set; } = Brushes.White;

    [ObservableProperty]
    public partial bool IsSelected { get; set; }

    /// <summary>Long music is decoded once for its picture, and then streams from its file.</summary>
    public static Pad FromFile(string path)
    {
        var whole = SoundFile.Load(path);
        var pad = new Pad(whole);
        if (whole.Duration < LongMusic || SoundFile.TryStream(path) is not { } streamed)
            return pad;
        whole.Dispose();
        return new Pad(streamed, pad.Peaks) { IsMusic = true };
    }

    // A mixer that no device listens to is the way to an effect's samples.
    private static float[] MeasurePeaks(SoundEffect effect)
    {
        var mixer = effect.Mixer = new SoundMixer(voiceCount: 1);
        effect.Play();
        long frames = (long)(effect.Duration.TotalSeconds * mixer.WaveFormat.SampleRate);
        float[] peaks = new float[PeakCount];
        float[] slice = new float[2 * (frames / PeakCount + 1)];
        for (int i = 0; i < PeakCount; i++)
        {
            int samples = 2 * (int)(frames * (i + 1) / PeakCount - frames * i / PeakCount);
            foreach (float sample in slice.AsSpan(0, mixer.Read(slice.AsSpan(0, samples))))
                peaks[i] = Math.Max(peaks[i], Math.Abs(sample));
        }
        return peaks;
    }
}
