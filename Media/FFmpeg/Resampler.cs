using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// Turns decoded sound of any format into interleaved floats, through swresample. The format may change between frames.
/// </summary>
internal sealed unsafe class Resampler(int sampleRate, int channels) : IDisposable
{
    public const int MaxChannels = 64;

    // Beyond this, no layout is so usual that the count of channels implies it.
    private const int MostImpliedChannels = 8;

    private Context? _context;
    private Downmix? _downmix;
    private (int Format, int Rate, LibAv.ChannelLayout Layout) _source;
    private float[] _samples = [];
    private float[] _tail = [];
    private bool _isDisposed;

    /// <summary>
    /// Input time for each unit of output time, near 1, which moves the pitch too. Null leaves it alone.
    /// </summary>
    public double? Speed { get; set; }

    /// <summary>Gets ready for the frame's format. False where swresample refuses it.</summary>
    public bool TryConfigure(Frame frame)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        var layout = LayoutOf(frame);
        if (_context is not null && _source == (frame.Format, frame.SampleRate, layout))
            return true;

        var tail = Drain().ToArray();
        Reset();
        _tail = tail;
        _source = (frame.Format, frame.SampleRate, layout);
        if (layout.Order == AvConstant.ChannelOrderNative)
            _context = TryOpen(layout, DefaultLayout(channels));
        if (_context is null && channels == 2 && layout.Channels is >= 2 and <= MaxChannels)
        {
            // swresample mixes only speakers that it knows, so it leaves these as they are.
            var unlabelled = new LibAv.ChannelLayout(0, layout.Channels, 0, 0);
            _context = TryOpen(unlabelled, unlabelled);
            _downmix = new Downmix(layout.Channels, speakers: 0);
        }
        return _context is not null;
    }

    /// <summary>Converts a part of the frame last configured for. The samples are valid until the next call.</summary>
    public Span<float> Convert(Frame frame, int first, int count)
    {
        var isPlanar = LibAv.av_sample_fmt_is_planar(frame.Format) != 0;
        var planeCount = isPlanar ? frame.ChannelCount : 1;
        var step = LibAv.av_get_bytes_per_sample(frame.Format) * (isPlanar ? 1 : frame.ChannelCount);
        var planes = stackalloc nint[MaxChannels];
        for (var i = 0; i < planeCount; i++)
            planes[i] = ((nint*)Field.FrameChannels.In<nint>(frame.Handle))[i] + (nint)first * step;
        if (Speed is { } speed)
        {
            var distance = 10 * sampleRate;
            var extra = (int)Math.Round(distance * (1 - speed));
            LibAv.Check(LibAv.swr_set_compensation(_context!.Handle, extra, distance));
        }
        var samples = Convert((nint)planes, count);
        if (_tail.Length == 0)
            return samples;
        // What the filter of the last format still held.
        float[] joined = [.. _tail, .. samples];
        _tail = [];
        return joined;
    }

    /// <summary>The tail that the filter holds back.</summary>
    public Span<float> Drain() => _context is null ? [] : Convert(0, 0);

    public void Reset()
    {
        _context?.Dispose();
        _context = null;
        _downmix = null;
        _tail = [];
    }

    public void Dispose()
    {
        _isDisposed = true;
        Reset();
    }

    private static LibAv.ChannelLayout LayoutOf(Frame frame)
    {
        var layout = Field.FrameLayout.In<LibAv.ChannelLayout>(frame.Handle);
        if (layout.Order == AvConstant.ChannelOrderNative)
            return layout;
        return layout.Channels <= MostImpliedChannels ? DefaultLayout(layout.Channels) : new(0, layout.Channels, 0, 0);
    }

    private static LibAv.ChannelLayout DefaultLayout(int channels)
    {
        LibAv.ChannelLayout layout = default;
        LibAv.av_channel_layout_default(&layout, channels);
        return layout;
    }

    private Span<float> Convert(nint input, int frames)
    {
        var width = _downmix is null ? channels : _source.Layout.Channels;
        var capacity = LibAv.Check(LibAv.swr_get_out_samples(_context!.Handle, frames));
        if (capacity == 0)
            return [];
        if (_samples.Length < capacity * width)
            _samples = new float[capacity * width];
        fixed (float* samples = _samples)
        {
            var output = samples;
            var made = LibAv.Check(LibAv.swr_convert(_context.Handle, &output, capacity, input, frames));
            var converted = _samples.AsSpan(0, made * width);
            return _downmix is null ? converted : _downmix.Apply(converted);
        }
    }

    private Context? TryOpen(LibAv.ChannelLayout from, LibAv.ChannelLayout to)
    {
        nint allocated = 0;
        var floats = LibAv.av_get_sample_fmt("flt");
        if (
            LibAv.swr_alloc_set_opts2(ref allocated, &to, floats, sampleRate, &from, _source.Format, _source.Rate, 0, 0)
            < 0
        )
            return null;

        var context = new Context(allocated);
        // A mix-down must not clip, and mono must not come out 3 dB down.
        LibAv.Check(LibAv.av_opt_set_double(allocated, "rematrix_maxval", 1, 0));
        if (from.Channels == 1 && to.Channels == 2)
            LibAv.Check(LibAv.av_opt_set_double(allocated, "rematrix_volume", Math.Sqrt(2), 0));
        if (LibAv.swr_init(allocated) >= 0)
            return context;
        context.Dispose();
        return null;
    }

    private sealed class Context(nint context) : NativeHandle(context)
    {
        protected override void Free(nint allocated) => LibAv.swr_free(ref allocated);
    }
}
