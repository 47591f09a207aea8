namespace Footlight.Media;

/// <summary>Turns decoded sound of any format into interleaved floats, through swresample. The format may change between frames.</summary>
internal sealed unsafe class Resampler(int sampleRate, int channels) : IDisposable
{
    private nint _context;
    private (int Format, int Rate, LibAv.ChannelLayout Layout) _source;
    private float[] _samples = [];

    /// <summary>The samples are valid until the next call. A frame whose format makes no sense gives none.</summary>
    public Span<float> Convert(Frame frame)
    {
        var layout = Field.FrameLayout.In<LibAv.ChannelLayout>(frame.Handle);
        if (layout.Order != AvConstant.ChannelOrderNative)
        {
            var count = layout.Channels;
            layout = default;
            LibAv.av_channel_layout_default(&layout, count);
        }
        if (_context == 0 || _source != (frame.Format, frame.SampleRate, layout))
            Configure(frame.Format, frame.SampleRate, layout);
        return Convert(Field.FrameChannels.In<nint>(frame.Handle), Field.FrameSampleCount.In<int>(frame.Handle));
    }

    /// <summary>The tail that the filter holds back.</summary>
    public Span<float> Drain() => Convert(0, 0);

    public void Reset() => LibAv.swr_free(ref _context);

    public void Dispose() => Reset();

    private Span<float> Convert(nint input, int frames)
    {
        var capacity = _context == 0 ? 0 : LibAv.swr_get_out_samples(_context, frames);
        if (capacity <= 0)
            return [];
        if (_samples.Length < capacity * channels)
            _samples = new float[capacity * channels];
        fixed (float* samples = _samples)
        {
            var output = samples;
            return _samples.AsSpan(0, Math.Max(0, LibAv.swr_convert(_context, &output, capacity, input, frames)) * channels);
        }
    }

    private void Configure(int format, int rate, LibAv.ChannelLayout layout)
    {
        Reset();
        _source = (format, rate, layout);
        LibAv.ChannelLayout wanted = default;
        LibAv.av_channel_layout_default(&wanted, channels);
        if (LibAv.swr_alloc_set_opts2(ref _context, &wanted, LibAv.av_get_sample_fmt("flt"), sampleRate, &layout, format, rate, 0, 0) < 0)
            return;

        // A mix-down must not clip, and mono must not come out 3 dB down.
        _ = LibAv.av_opt_set_double(_context, "rematrix_maxval", 1, 0);
        if (layout.Channels == 1 && channels == 2)
            _ = LibAv.av_opt_set_double(_context, "rematrix_volume", Math.Sqrt(2), 0);
        if (LibAv.swr_init(_context) < 0)
            Reset();
    }
}
