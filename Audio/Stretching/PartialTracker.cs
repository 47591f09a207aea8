using System.Runtime.CompilerServices;

namespace Footlight.Audio;

/// <summary>A peak of the spectrum, with the bins from the valley below it to the one above.</summary>
/// <param name="From">Its first bin.</param>
/// <param name="Peak">Its strongest bin.</param>
/// <param name="To">The bin after its last.</param>
/// <param name="Frequency">In bins.</param>
/// <param name="IsHeld">Whether it has kept its frequency for longer than a speaking voice does.</param>
internal readonly record struct Partial(int From, int Peak, int To, float Frequency, bool IsHeld);

/// <summary>Follows a sound's partials from one spectrum to the next, and tells music from speech by them.</summary>
internal sealed class PartialTracker(int sampleRate, int bins)
{
    private const double GlanceSeconds = 0.05;

    // Against the strongest partial: 50 dB down.
    private const float Faintest = 1e-5f;

    // Against the strongest of late. In the pauses of speech, fainter peaks of noise hold still by chance.
    private const float FaintestHeld = 1e-3f;
    private const float Silence = 1e-9f;

    // The share of recent power in held partials is about 0.02 in speech, and 0.3 in music.
    private const float MusicFrom = 0.15f;
    private const float MusicUntil = 0.1f;
    private const double MemorySeconds = 0.5;

    private readonly Partial[] _partials = new Partial[bins / 2 + 1];
    private PartialTrack[] _tracks = new PartialTrack[bins];
    private PartialTrack[] _nextTracks = new PartialTrack[bins];
    private int _count;
    private long? _firstPosition;
    private long _lastPosition;
    private double _heldPower;
    private double _power;
    private bool _soundsLikeMusic;
    private bool _hasHeldPartial;
    private float _loudest;

    public ReadOnlySpan<Partial> Partials => _partials.AsSpan(0, _count);

    /// <summary>Whether held notes carry the sound. It is assumed until there has been time to find any.</summary>
    public bool IsMusic =>
        _soundsLikeMusic || _lastPosition - _firstPosition < 1.5 * PartialTrack.SteadySeconds * sampleRate;

    /// <summary>Whether the last spectrum had anything that a plain splice would spoil.</summary>
    public bool HasNotes => _hasHeldPartial || IsMusic;

    /// <summary>
    /// Whether it needs the spectrum at a position. Until a note is spliced, a glance now and then will do.
    /// </summary>
    public bool IsDue(long position, bool isSplice) =>
        _firstPosition is null || (isSplice && HasNotes) || position - _lastPosition >= GlanceSeconds * sampleRate;

    public void Reset()
    {
        Array.Clear(_tracks);
        _firstPosition = null;
        _heldPower = _power = 0;
        _soundsLikeMusic = _hasHeldPartial = false;
        _loudest = 0;
    }

    /// <param name="power">The power in each bin.</param>
    /// <param name="position">The input frame where that spectrum was taken.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(ReadOnlySpan<float> power, long position)
    {
        float largest = StretchKernels.Largest(power);
        float kept = (float)Math.Exp(-Math.Abs(position - _lastPosition) / (MemorySeconds * sampleRate));
        _loudest = Math.Max(kept * _loudest, float.IsFinite(largest) ? largest : 0);
        float floor = (IsMusic ? Faintest * largest : FaintestHeld * _loudest) + Silence;
        float heldPower = 0;
        float allPower = 0;
        Array.Clear(_nextTracks);
        _count = 0;
        for (int peak = 1, taken = 0; peak < power.Length - 1; peak++)
        {
            if (!(power[peak] > floor && power[peak] > power[peak - 1] && power[peak] >= power[peak + 1]))
                continue;
            var (from, to) = Valleys(power, peak, taken);
            float frequency = peak + Offset(power[peak - 1], power[peak], power[peak + 1]);
            var track = _tracks[peak];
            track.Continue(frequency, power[peak], position);
            for (int bin = from; bin < to; bin++)
                _nextTracks[bin] = track;
            bool isHeld = track.IsHeld(position, sampleRate);
            _partials[_count++] = new Partial(from, peak, to, frequency, isHeld);
            allPower += power[peak];
            heldPower += isHeld ? power[peak] : 0;
            taken = to;
            peak = to - 1;
        }
        var spare = _tracks;
        _tracks = _nextTracks;
        _nextTracks = spare;
        _firstPosition ??= position;
        _lastPosition = position;
        _hasHeldPartial = heldPower > 0;
        Classify(heldPower, allPower, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int From, int To) Valleys(ReadOnlySpan<float> power, int peak, int taken)
    {
        int from = peak;
        while (from > taken && power[from - 1] < power[from])
            from--;
        int last = peak + 1;
        while (last + 1 < power.Length && power[last + 1] < power[last])
            last++;
        // The valley's own bin goes to its stronger side.
        bool keepsValley = last + 1 == power.Length || power[last - 1] > power[last + 1];
        return (from, keepsValley ? last + 1 : last);
    }

    // Exact for a steady sine under a Hann window.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Offset(float below, float peak, float above) =>
        2 * (MathF.Sqrt(above) - MathF.Sqrt(below)) / (MathF.Sqrt(below) + 2 * MathF.Sqrt(peak) + MathF.Sqrt(above));

    private void Classify(float heldPower, float allPower, float kept)
    {
        if (!float.IsFinite(allPower))
            return;
        _heldPower = kept * _heldPower + heldPower;
        _power = kept * _power + allPower + Silence;
        _soundsLikeMusic = _heldPower > _power * (_soundsLikeMusic ? MusicUntil : MusicFrom);
    }
}
