namespace Footlight.Media;

/// <summary>A copy of what a container says about one stream, so that decoders never share memory with the demuxer.</summary>
internal sealed unsafe class StreamInfo : IDisposable
{
    private readonly int _type;
    private readonly int _disposition;
    private nint _parameters = LibAv.avcodec_parameters_alloc();

    public StreamInfo(nint format, nint stream, int index)
    {
        var parameters = Field.StreamParameters.In<nint>(stream);
        _ = LibAv.avcodec_parameters_copy(_parameters, parameters);
        _type = Field.ParametersType.In<int>(parameters);
        _disposition = Field.StreamDisposition.In<int>(stream);
        Index = index;
        CodecId = Field.ParametersCodec.In<int>(parameters);
        Codec = LibAv.Text(LibAv.avcodec_get_name(CodecId));
        TimeBase = Field.StreamTimeBase.In<Rational>(stream);
        Start = TimeBase.ToTime(Field.StreamStart.In<long>(stream));
        Duration = TimeBase.ToTime(Field.StreamDuration.In<long>(stream));
        Width = Field.ParametersWidth.In<int>(parameters);
        Height = Field.ParametersHeight.In<int>(parameters);
        ContainerPixelShape = Field.StreamPixelShape.In<Rational>(stream).Value;
        CodedPixelShape = Field.ParametersPixelShape.In<Rational>(parameters).Value;
        FrameRate = LibAv.av_guess_frame_rate(format, stream, 0).Value;
        SampleRate = Field.ParametersSampleRate.In<int>(parameters);
        Channels = Field.ParametersChannels.In<LibAv.ChannelLayout>(parameters).Channels;
        Metadata = AvDictionary.Read(Field.StreamMetadata.In<nint>(stream));
        Orientation = Media.Orientation.FromDisplayMatrix(DisplayMatrix(stream, parameters));
        if (IsCoverArt)
        {
            var packet = Field.StreamPicture.AddressIn(stream);
            CoverArt = new ReadOnlySpan<byte>((void*)Field.PacketData.In<nint>(packet), Field.PacketSize.In<int>(packet)).ToArray();
        }
    }

    public nint Parameters => _parameters;

    public int Index { get; }

    public int CodecId { get; }

    public string Codec { get; }

    public Rational TimeBase { get; }

    public TimeSpan? Start { get; }

    public TimeSpan? Duration { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>A pixel's width over its height as the container gives it, which overrides the codec's.</summary>
    public double? ContainerPixelShape { get; }

    public double? CodedPixelShape { get; }

    public double? FrameRate { get; }

    public int SampleRate { get; }

    public int Channels { get; }

    public IReadOnlyDictionary<string, string> Metadata { get; }

    /// <summary>What a playlist says that this stream's variant needs, or 0.</summary>
    public long VariantBitRate => long.TryParse(Metadata.GetValueOrDefault("variant_bitrate"), out var rate) ? rate : 0;

    public Orientation? Orientation { get; }

    public byte[]? CoverArt { get; }

    public bool IsVideo => _type == AvConstant.Video && !IsCoverArt;

    public bool IsAudio => _type == AvConstant.Audio;

    public bool IsTextSubtitle =>
        _type == AvConstant.Subtitle && LibAv.avcodec_descriptor_get(CodecId) is not 0 and var descriptor
        && (Field.DescriptorProperties.In<int>(descriptor) & AvConstant.CodecIsTextSubtitle) != 0;

    public bool IsDefault => (_disposition & AvConstant.DispositionDefault) != 0;

    public bool IsForced => (_disposition & AvConstant.DispositionForced) != 0;

    public bool HasDecoder => LibAv.avcodec_find_decoder(CodecId) != 0;

    private bool IsCoverArt => (_disposition & AvConstant.DispositionAttachedPicture) != 0;

    public void Dispose() => LibAv.avcodec_parameters_free(ref _parameters);

    private static ReadOnlySpan<int> DisplayMatrix(nint stream, nint parameters)
    {
        // 6.0 has it only on the stream, and 8 only on the codec parameters.
        if (FFmpegRuntime.Release.Major < 7)
            return new ReadOnlySpan<int>((void*)LibAv.av_stream_get_side_data(stream, AvConstant.PacketDisplayMatrix, out var size), (int)size / sizeof(int));

        for (var i = 0; i < Field.ParametersSideDataCount.In<int>(parameters); i++)
        {
            var data = Field.ParametersSideData.In<nint>(parameters) + i * AvConstant.PacketSideDataSize;
            if (Field.PacketSideDataType.In<int>(data) == AvConstant.PacketDisplayMatrix)
                return new ReadOnlySpan<int>((void*)Field.PacketSideDataBytes.In<nint>(data), Field.PacketSideDataLength.In<int>(data) / sizeof(int));
        }
        return [];
    }
}
