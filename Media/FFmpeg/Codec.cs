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
internal sealed unsafe class Codec : NativeHandle
{
    private const int SliceThreads = 2;

    private bool _skipsUnreferencedFrames;

    private Codec(nint decoder, HardwareDevice? device)
        : base(LibAv.avcodec_alloc_context3(decoder))
    {
        Name = LibAv.Text(Field.CodecName.In<nint>(decoder));
        Device = device;
    }

    public string Name { get; }

    /// <summary>Null for a software decoder.</summary>
    public HardwareDevice? Device { get; }

    /// <summary>Of the canvas that picture subtitles are placed on; zero until the stream has said.</summary>
    public (int Width, int Height) Size => (Field.DecoderWidth.In<int>(Handle), Field.DecoderHeight.In<int>(Handle));

    /// <summary>Applies to the packets sent from now on.</summary>
    public bool SkipsUnreferencedFrames
    {
        set
        {
            if (value != _skipsUnreferencedFrames)
                LibAv.Check(
                    LibAv.av_opt_set_int(
                        Handle,
                        "skip_frame",
                        value ? AvConstant.DiscardNonReference : AvConstant.DiscardDefault,
                        0
                    )
                );
            _skipsUnreferencedFrames = value;
        }
    }

    /// <summary>
    /// A software decoder, on all cores for video. Null when FFmpeg has none, or it refuses the stream.
    /// </summary>
    /// <param name="track">What to decode.</param>
    /// <param name="isLowDelay">Threads share the slices of one frame. Otherwise each holds a frame back.</param>
    public static Codec? Open(TrackFormat track, bool isLowDelay = false)
    {
        if (track.HasAlphaLayer)
        {
            // FFmpeg's own decoders ignore the layer.
            var libvpx = LibAv.avcodec_find_decoder_by_name(track.Codec == "vp8" ? "libvpx" : "libvpx-vp9");
            if (Open(track, libvpx, device: null) is { } codec)
                return codec;
            FFmpegLog.Warn($"This FFmpeg lacks libvpx, so the transparency of {track.Codec} video is lost.");
        }
        return Open(
            track,
            LibAv.avcodec_find_decoder(track.CodecId),
            device: null,
            isLowDelay ? Threading.Slices : Threading.Frames
        );
    }

    /// <summary>
    /// A decoder tied to the first device that offers this codec, or null. Whether the device takes this very stream
    /// shows only in the frames: FFmpeg decodes in software what it turns down.
    /// </summary>
    public static Codec? OpenOnGpu(TrackFormat track)
    {
        // The default decoder may be an outside library, as dav1d is, that cannot use a device.
        var decoder = LibAv.avcodec_find_decoder_by_name(track.Codec);
        HashSet<int> offered = [];
        for (var i = 0; decoder != 0 && LibAv.avcodec_get_hw_config(decoder, i) is not 0 and var config; i++)
        {
            if ((Field.HardwareMethods.In<int>(config) & AvConstant.HardwareByDevice) != 0)
                offered.Add(Field.HardwareDeviceType.In<int>(config));
        }
        var names = HardwareDevices.Names.Where(name => offered.Contains(LibAv.av_hwdevice_find_type_by_name(name)));
        return HardwareDevices.Shared.Use(names, device => Open(track, decoder, device));
    }

    /// <summary>
    /// A software decoder on the caller's thread alone, which leaves out what a small picture can spare.
    /// </summary>
    public static Codec? OpenForThumbnails(TrackFormat track)
    {
        var codec = Open(track, LibAv.avcodec_find_decoder(track.CodecId), device: null, Threading.None);
        if (codec is null)
            return null;
        codec.SkipsUnreferencedFrames = true;
        LibAv.Check(LibAv.av_opt_set_int(codec.Handle, "skip_loop_filter", AvConstant.DiscardAll, 0));
        return codec;
    }

    /// <summary>A decoder of CEA-608 that gives each screenful as soon as it changes, or null.</summary>
    public static Codec? OpenCaptions()
    {
        if (LibAv.avcodec_find_decoder_by_name("cc_dec") is not (not 0 and var decoder))
            return null;
        var codec = new Codec(decoder, device: null);
        LibAv.Check(LibAv.av_opt_set_q(codec.Handle, "pkt_timebase", Rational.Tick, 0));
        var options = AvDictionary.Create(("real_time", "1"), ("real_time_latency_msec", "0"));
        var result = LibAv.avcodec_open2(codec.Handle, decoder, (nint)(&options));
        LibAv.av_dict_free(ref options);
        LibAv.Check(result);
        return codec;
    }

    /// <summary>
    /// Null asks for the frames that the decoder still holds. Call only after <see cref="Receive"/> has asked for
    /// input.
    /// </summary>
    public DecodeResult Send(Packet? packet) =>
        // FFmpeg would take an empty packet for the end of the stream.
        packet is { Size: 0 }
            ? DecodeResult.Done
            : Classify(LibAv.avcodec_send_packet(Handle, packet?.Handle ?? 0));

    public DecodeResult Receive(Frame frame) => Classify(LibAv.avcodec_receive_frame(Handle, frame.Handle));

    public void Flush() => LibAv.avcodec_flush_buffers(Handle);

    /// <summary>Null where the packet is damaged, or completes nothing.</summary>
    public DecodedSubtitle? DecodeSubtitle(Packet packet)
    {
        var memory = stackalloc long[AvConstant.SubtitleSize / sizeof(long)];
        var subtitle = (nint)memory;
        var result = LibAv.avcodec_decode_subtitle2(Handle, subtitle, out var decoded, packet.Handle);
        if (result < 0)
            FFmpegLog.Warn($"A damaged {Name} subtitle is left out: {FFmpegLog.Describe(result)}.");
        if (result < 0 || decoded == 0)
            return null;
        try
        {
            return DecodedSubtitle.Read(subtitle);
        }
        finally
        {
            LibAv.avsubtitle_free(subtitle);
        }
    }

    protected override void Free(nint allocated) => LibAv.avcodec_free_context(ref allocated);

    private static Codec? Open(
        TrackFormat track,
        nint decoder,
        HardwareDevice? device,
        Threading threading = Threading.Frames
    )
    {
        if (decoder == 0)
            return null;

        var codec = new Codec(decoder, device);
        var context = codec.Handle;
        // 0 is one a core. A device gains nothing from threads, and each would cost it a surface.
        var threads = track.IsVideo && device is null && threading != Threading.None ? 0 : 1;
        LibAv.Check(LibAv.av_opt_set_int(context, "threads", threads, 0));
        if (threading == Threading.Slices)
            LibAv.Check(LibAv.av_opt_set_int(context, "thread_type", SliceThreads, 0));
        LibAv.Check(LibAv.av_opt_set_q(context, "pkt_timebase", Rational.Tick, 0));
        LibAv.Check(LibAv.av_opt_set_int(context, "max_pixels", PictureLimits.MaxPixels, 0));
        if (device is not null)
            Field.DecoderDevice.In<nint>(context) = LibAv.av_buffer_ref(device.Handle);
        var result = LibAv.avcodec_parameters_to_context(context, track.Parameters.Handle);
        GC.KeepAlive(track);
        if (result >= 0)
            result = LibAv.avcodec_open2(context, decoder, 0);
        if (result >= 0)
            return codec;
        FFmpegLog.Warn($"The decoder {codec.Name} did not open: {FFmpegLog.Describe(result)}.");
        codec.Dispose();
        return null;
    }

    private static DecodeResult Classify(int result) =>
        result switch
        {
            >= 0 => DecodeResult.Done,
            AvConstant.EndOfFile => DecodeResult.Ended,
            AvConstant.InvalidData => DecodeResult.Damaged,
            _ when result == AvConstant.TryAgain => DecodeResult.NeedsInput,
            _ => DecodeResult.Failed,
        };

    private enum Threading
    {
        Frames,
        Slices,
        None,
    }
}
