namespace Footlight.Media;

internal enum DecodeResult
{
    Done,
    NeedsInput,
    Ended,
    Damaged,
    Failed,
}

/// <summary>An open AVCodecContext, for one thread at a time.</summary>
internal sealed unsafe class Codec : IDisposable
{
    private nint _context;
    private bool _skipsUnreferencedFrames;

    private Codec(nint decoder)
    {
        _context = LibAv.avcodec_alloc_context3(decoder);
        Name = LibAv.Text(Field.CodecName.In<nint>(decoder));
    }

    public string Name { get; }

    /// <summary>Applies to the packets sent from now on.</summary>
    public bool SkipsUnreferencedFrames
    {
        set
        {
            if (value != _skipsUnreferencedFrames)
                _ = LibAv.av_opt_set_int(_context, "skip_frame", value ? AvConstant.DiscardNonReference : AvConstant.DiscardDefault, 0);
            _skipsUnreferencedFrames = value;
        }
    }

    /// <summary>A software decoder, on all cores for video. Null when FFmpeg has none, or it refuses the stream.</summary>
    public static Codec? Open(StreamInfo stream) => Open(stream, LibAv.avcodec_find_decoder(stream.CodecId), device: 0);

    /// <summary>
    /// A decoder tied to the first device that offers this codec, or null. Whether the device takes this very stream
    /// shows only in the frames: FFmpeg decodes in software what it turns down.
    /// </summary>
    public static Codec? OpenOnGpu(StreamInfo stream)
    {
        // The default decoder may be an outside library, as dav1d is, that cannot use a device.
        var decoder = LibAv.avcodec_find_decoder_by_name(stream.Codec);
        HashSet<int> offered = [];
        for (var i = 0; decoder != 0 && LibAv.avcodec_get_hw_config(decoder, i) is not 0 and var config; i++)
        {
            if ((Field.HardwareMethods.In<int>(config) & AvConstant.HardwareByDevice) != 0)
                offered.Add(Field.HardwareDeviceType.In<int>(config));
        }
        return HardwareDevices.Find(offered) is not 0 and var device ? Open(stream, decoder, device) : null;
    }

    /// <summary>Null asks for the frames that the decoder still holds. Call only after <see cref="Receive"/> has asked for input.</summary>
    public DecodeResult Send(Packet? packet) =>
        // FFmpeg would take an empty packet for the end of the stream.
        packet is { Size: 0 } ? DecodeResult.Done : Classify(LibAv.avcodec_send_packet(_context, packet?.Handle ?? 0));

    public DecodeResult Receive(Frame frame) => Classify(LibAv.avcodec_receive_frame(_context, frame.Handle));

    public void Flush() => LibAv.avcodec_flush_buffers(_context);

    /// <summary>The events in a text subtitle's packet, which FFmpeg gives as ASS whatever the format.</summary>
    public List<string> DecodeSubtitle(Packet packet)
    {
        List<string> events = [];
        var memory = stackalloc long[AvConstant.SubtitleSize / sizeof(long)];
        var subtitle = (nint)memory;
        if (LibAv.avcodec_decode_subtitle2(_context, subtitle, out var decoded, packet.Handle) < 0 || decoded == 0)
            return events;
        for (var i = 0; i < Field.SubtitleCount.In<int>(subtitle); i++)
            events.Add(LibAv.Text(Field.SubtitlePartAss.In<nint>(((nint*)Field.SubtitleParts.In<nint>(subtitle))[i])));
        LibAv.avsubtitle_free(subtitle);
        return events;
    }

    public void Dispose() => LibAv.avcodec_free_context(ref _context);

    private static Codec? Open(StreamInfo stream, nint decoder, nint device)
    {
        if (decoder == 0)
            return null;

        var codec = new Codec(decoder);
        var context = codec._context;
        _ = LibAv.avcodec_parameters_to_context(context, stream.Parameters);
        _ = LibAv.av_opt_set_q(context, "pkt_timebase", stream.TimeBase, 0);
        _ = LibAv.av_opt_set_int(context, "max_pixels", PictureLimits.MaxPixels, 0);
        // 0 is one a core. A device gains nothing from threads, and each would cost it a surface.
        _ = LibAv.av_opt_set_int(context, "threads", stream.IsVideo && device == 0 ? 0 : 1, 0);
        if (device != 0)
        {
            Field.DecoderDevice.In<nint>(context) = LibAv.av_buffer_ref(device);
        }
        if (LibAv.avcodec_open2(context, decoder, 0) >= 0)
            return codec;
        codec.Dispose();
        return null;
    }

    private static DecodeResult Classify(int result) =>
        result >= 0 ? DecodeResult.Done
        : result == AvConstant.TryAgain ? DecodeResult.NeedsInput
        : result == AvConstant.EndOfFile ? DecodeResult.Ended
        : result == AvConstant.InvalidData ? DecodeResult.Damaged
        : DecodeResult.Failed;
}
