namespace Footlight.Media;

/// <summary>
/// An AVCodecParameters that never changes once it is made. It is small, and queued packets may need it after their
/// source has closed, so it is left to the garbage collector.
/// </summary>
internal sealed unsafe class CodecParameters : NativeHandle
{
    public CodecParameters()
        : base(LibAv.avcodec_parameters_alloc()) { }

    public static CodecParameters CopyOf(nint parameters)
    {
        var copy = new CodecParameters();
        LibAv.Check(LibAv.avcodec_parameters_copy(copy.Handle, parameters));
        return copy;
    }

    /// <param name="codec">FFmpeg's name for it.</param>
    /// <param name="setup">What the codec needs before its first packet, or nothing.</param>
    /// <param name="width">In pixels, or 0 where the packets say.</param>
    /// <param name="height">In pixels, or 0 where the packets say.</param>
    /// <param name="pixelFormat">FFmpeg's name for it, for raw video.</param>
    public static CodecParameters ForVideo(
        string codec,
        ReadOnlySpan<byte> setup,
        int width,
        int height,
        string? pixelFormat
    )
    {
        var self = Create(AvConstant.Video, codec, setup);
        Field.ParametersWidth.In<int>(self.Handle) = width;
        Field.ParametersHeight.In<int>(self.Handle) = height;
        if (pixelFormat is not null)
            Field.ParametersFormat.In<int>(self.Handle) = LibAv.av_get_pix_fmt(pixelFormat);
        return self;
    }

    public static CodecParameters ForAudio(string codec, ReadOnlySpan<byte> setup, int sampleRate, int channels)
    {
        var self = Create(AvConstant.Audio, codec, setup);
        Field.ParametersSampleRate.In<int>(self.Handle) = sampleRate;
        Field.ParametersChannels.In<LibAv.ChannelLayout>(self.Handle) = new(0, channels, 0, 0);
        return self;
    }

    public static CodecParameters ForSubtitles(string codec) => Create(AvConstant.Subtitle, codec, []);

    protected override void Free(nint allocated) => LibAv.avcodec_parameters_free(ref allocated);

    private static CodecParameters Create(int type, string codec, ReadOnlySpan<byte> setup)
    {
        var self = new CodecParameters();
        Field.ParametersType.In<int>(self.Handle) = type;
        if (LibAv.avcodec_descriptor_get_by_name(codec) is not 0 and var descriptor)
            Field.ParametersCodec.In<int>(self.Handle) = Field.DescriptorCodec.In<int>(descriptor);
        if (setup.IsEmpty)
            return self;

        var copy = LibAv.av_mallocz((nuint)setup.Length + AvConstant.InputPadding);
        if (copy == 0)
            throw new InsufficientMemoryException();
        setup.CopyTo(new Span<byte>((void*)copy, setup.Length));
        Field.ParametersSetup.In<nint>(self.Handle) = copy;
        Field.ParametersSetupSize.In<int>(self.Handle) = setup.Length;
        return self;
    }
}
