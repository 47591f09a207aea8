namespace Footlight.Audio;

/// <summary>
/// Makes each hop's sound. It cuts a grain from the input, has its partials aligned, fades into its first hop, and
/// keeps the rest to fade out of next time.
/// </summary>
internal sealed class GrainMixer
{
    // Splices fall between samples: rounding them would modulate a steady voice audibly.
    private const int DelayTaps = 16;
    private const int DelaySteps = 64;
    private static readonly float[] DelayFilters = DesignDelayFilters();

    private readonly int _channels;
    private readonly PartialAligner _partials;
    private readonly float[] _grain;
    private readonly float[] _incoming;
    private readonly float[] _outgoing;
    private readonly Crossfader _fader;
    private bool _hasOutgoing;

    public GrainMixer(int sampleRate, int channels, int longestHop)
    {
        _channels = channels;
        _partials = new PartialAligner(sampleRate, channels);
        _grain = new float[(2 * longestHop + DelayTaps) * channels];
        _incoming = new float[longestHop * channels];
        _outgoing = new float[longestHop * channels];
        _fader = new Crossfader(channels, longestHop);
    }

    /// <summary>The frames that are read on each side of the middle of a join.</summary>
    public int Margin => Math.Max(_partials.Margin, 2 * _outgoing.Length / _channels + DelayTaps);

    /// <summary>Whether the outgoing sound has no partial rotated.</summary>
    public bool IsAtRest => _partials.IsAtRest;

    public bool IsMusic => _partials.IsMusic;

    /// <summary>The nearest position at which a grain can start.</summary>
    public static double Round(double position) => Math.Round(position * DelaySteps) / DelaySteps;

    /// <summary>Says that the plain input is what plays.</summary>
    public void Reset()
    {
        if (_hasOutgoing)
            _partials.Reset();
        _hasOutgoing = false;
    }

    /// <summary>What would play next with no splice, from the position where the last hop's sound continues.</summary>
    public ReadOnlySpan<float> Outgoing(FrameWindow input, double position, int frames) =>
        _hasOutgoing ? _outgoing.AsSpan(0, frames * _channels) : input.Slice((long)position, frames);

    public void Mix(FrameWindow input, in Join join, Span<float> output)
    {
        output = output[..(join.Frames * _channels)];
        Outgoing(input, join.Outgoing, join.Frames).CopyTo(output);

        long first = (long)Math.Floor(join.Incoming) + 1 - DelayTaps / 2;
        var grain = _grain.AsSpan(0, output.Length + _outgoing.Length + DelayTaps * _channels);
        input.Slice(first, grain.Length / _channels).CopyTo(grain);
        bool wasAtRest = IsAtRest;
        _partials.Align(input, join, grain, first);
        Delay(grain[output.Length..], join.Incoming, _outgoing);
        _hasOutgoing = true;
        if (wasAtRest && IsAtRest && join.Incoming == join.Outgoing)
            return;

        var incoming = _incoming.AsSpan(0, output.Length);
        Delay(grain, join.Incoming, incoming);
        _fader.Join(output, incoming);
    }

    private static float[] DesignDelayFilters()
    {
        float[] filters = new float[DelaySteps * DelayTaps];
        for (int step = 0; step < DelaySteps; step++)
        {
            var taps = filters.AsSpan(step * DelayTaps, DelayTaps);
            WindowedSinc.Design(taps, (double)step / DelaySteps, cutoff: 1, beta: 5.5);
        }
        return filters;
    }

    /// <summary>Reads a grain at the position's fraction of a frame.</summary>
    private void Delay(ReadOnlySpan<float> grain, double position, Span<float> output)
    {
        int step = (int)((position - Math.Floor(position)) * DelaySteps);
        if (step == 0)
            grain.Slice((DelayTaps / 2 - 1) * _channels, output.Length).CopyTo(output);
        else
            StretchKernels.Filter(grain, _channels, DelayFilters.AsSpan(step * DelayTaps, DelayTaps), output);
    }
}
