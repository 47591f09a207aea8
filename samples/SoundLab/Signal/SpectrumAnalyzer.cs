namespace SoundLab;

/// <summary>Turns a mixer's spectrum into bands that are evenly spaced in pitch, and lets them fall gently.</summary>
internal sealed class SpectrumAnalyzer(SoundMixer mixer)
{
    public const double LowestHertz = 30;
    public const double HighestHertz = 20000;
    public const int FloorDecibels = -80;
    private const int BandCount = 72;
    private const float FallPerUpdate = 0.035f;

    private readonly SoundMeter _meter = mixer.Meter;
    private readonly float[] _bins = new float[2048];

    /// <summary>From 0 at the floor to 1 at full scale. The array is replaced whenever it changes.</summary>
    public float[] Levels { get; private set; } = new float[BandCount];

    /// <summary>An amplitude on the scale of decibels, from 0 at the floor to 1 at full scale.</summary>
    public static float Height(float amplitude) => Math.Clamp(1 - 20 * MathF.Log10(amplitude) / FloorDecibels, 0, 1);

    public void Update()
    {
        _meter.GetSpectrum(_bins);
        if (_bins.AsSpan().ContainsAnyExcept(0f) || Levels.AsSpan().ContainsAnyExcept(0f))
            Levels = [.. Levels.Select((last, band) => Math.Max(Level(band), last - FallPerUpdate))];
    }

    private float Level(int band)
    {
        // A low band is narrower than a bin, and takes its level from between two.
        double centre = BinAt(band + 0.5);
        float peak = float.Lerp(_bins[(int)centre], _bins[(int)centre + 1], (float)(centre % 1));
        for (int bin = (int)Math.Ceiling(BinAt(band)); bin < BinAt(band + 1); bin++)
            peak = Math.Max(peak, _bins[bin]);
        return Height(peak);
    }

    private double BinAt(double band) =>
        LowestHertz
        * Math.Pow(HighestHertz / LowestHertz, band / BandCount)
        * 2
        * _bins.Length
        / mixer.WaveFormat.SampleRate;
}
