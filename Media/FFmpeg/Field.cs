namespace Footlight.Media;

/// <summary>
/// Where a field lies in one of FFmpeg's structures, in a 64-bit process. The offsets are for FFmpeg 5, 6, 7, 8 and 9,
/// or one stands for all five. A test compiles offsetof against the installed headers and checks each.
/// </summary>
internal sealed unsafe class Field(string name, params int[] offsets)
{
    public const int Absent = -1;

    public static readonly Field FormatInput = new("AVFormatContext.iformat", 8);
    public static readonly Field FormatIo = new("AVFormatContext.pb", 32);
    public static readonly Field FormatContextFlags = new("AVFormatContext.ctx_flags", 40);
    public static readonly Field FormatStreamCount = new("AVFormatContext.nb_streams", 44);
    public static readonly Field FormatStreams = new("AVFormatContext.streams", 48);
    public static readonly Field FormatChapterCount = new("AVFormatContext.nb_chapters", 164, 164, 72, 72, 72);
    public static readonly Field FormatChapters = new("AVFormatContext.chapters", 168, 168, 80, 80, 80);
    public static readonly Field FormatStart = new("AVFormatContext.start_time", 64, 64, 96, 96, 96);
    public static readonly Field FormatDuration = new("AVFormatContext.duration", 72, 72, 104, 104, 104);
    public static readonly Field FormatMetadata = new("AVFormatContext.metadata", 176, 176, 192, 192, 192);
    public static readonly Field FormatInterrupt = new("AVFormatContext.interrupt_callback", 200, 200, 216, 216, 216);
    public static readonly Field FormatDurationMethod = new(
        "AVFormatContext.duration_estimation_method",
        272,
        272,
        300,
        300,
        300
    );
    public static readonly Field FormatOpenIo = new("AVFormatContext.io_open", 424, 424, 448, 448, 448);

    public static readonly Field InputName = new("AVInputFormat.name", 0);
    public static readonly Field InputFlags = new("AVInputFormat.flags", 16);

    public static readonly Field IoBuffer = new("AVIOContext.buffer", 8);
    public static readonly Field IoAtEnd = new("AVIOContext.eof_reached", 80);
    public static readonly Field IoError = new("AVIOContext.error", 84);

    public static readonly Field StreamParameters = new("AVStream.codecpar", 208, 16, 16, 16, 16);
    public static readonly Field StreamTimeBase = new("AVStream.time_base", 16, 32, 32, 32, 32);
    public static readonly Field StreamStart = new("AVStream.start_time", 24, 40, 40, 40, 40);
    public static readonly Field StreamDuration = new("AVStream.duration", 32, 48, 48, 48, 48);
    public static readonly Field StreamFrameCount = new("AVStream.nb_frames", 40, 56, 56, 56, 56);
    public static readonly Field StreamDisposition = new("AVStream.disposition", 48, 64, 64, 64, 64);
    public static readonly Field StreamDiscard = new("AVStream.discard", 52, 68, 68, 68, 68);
    public static readonly Field StreamPixelAspectRatio = new("AVStream.sample_aspect_ratio", 56, 72, 72, 72, 72);
    public static readonly Field StreamMetadata = new("AVStream.metadata", 64, 80, 80, 80, 80);
    public static readonly Field StreamPicture = new("AVStream.attached_pic", 80, 96, 96, 96, 96);

    public static readonly Field ChapterTimeBase = new("AVChapter.time_base", 8);
    public static readonly Field ChapterStart = new("AVChapter.start", 16);
    public static readonly Field ChapterMetadata = new("AVChapter.metadata", 32);

    public static readonly Field ParametersType = new("AVCodecParameters.codec_type", 0);
    public static readonly Field ParametersCodec = new("AVCodecParameters.codec_id", 4);
    public static readonly Field ParametersTag = new("AVCodecParameters.codec_tag", 8);
    public static readonly Field ParametersSetup = new("AVCodecParameters.extradata", 16);
    public static readonly Field ParametersSetupSize = new("AVCodecParameters.extradata_size", 24);
    public static readonly Field ParametersFormat = new("AVCodecParameters.format", 28, 28, 44, 44, 44);
    public static readonly Field ParametersWidth = new("AVCodecParameters.width", 56, 56, 72, 72, 72);
    public static readonly Field ParametersHeight = new("AVCodecParameters.height", 60, 60, 76, 76, 76);
    public static readonly Field ParametersPixelAspectRatio = new(
        "AVCodecParameters.sample_aspect_ratio",
        64,
        64,
        80,
        80,
        80
    );
    public static readonly Field ParametersChannels = new("AVCodecParameters.ch_layout", 144, 144, 128, 128, 128);
    public static readonly Field ParametersSampleRate = new("AVCodecParameters.sample_rate", 116, 116, 152, 152, 152);
    public static readonly Field ParametersSideData = new(
        "AVCodecParameters.coded_side_data",
        Absent,
        Absent,
        32,
        32,
        32
    );
    public static readonly Field ParametersSideDataCount = new(
        "AVCodecParameters.nb_coded_side_data",
        Absent,
        Absent,
        40,
        40,
        40
    );

    public static readonly Field CodecName = new("AVCodec.name", 0);

    public static readonly Field DecoderWidth = new("AVCodecContext.width", 116, 116, 116, 112, 112);
    public static readonly Field DecoderHeight = new("AVCodecContext.height", 120, 120, 120, 116, 116);
    public static readonly Field DecoderDevice = new("AVCodecContext.hw_device_ctx", 872, 864, 560, 560, 560);

    public static readonly Field HardwareMethods = new("AVCodecHWConfig.methods", 4);
    public static readonly Field HardwareDeviceType = new("AVCodecHWConfig.device_type", 8);

    public static readonly Field PacketPts = new("AVPacket.pts", 8);
    public static readonly Field PacketDts = new("AVPacket.dts", 16);
    public static readonly Field PacketData = new("AVPacket.data", 24);
    public static readonly Field PacketSize = new("AVPacket.size", 32);
    public static readonly Field PacketStream = new("AVPacket.stream_index", 36);
    public static readonly Field PacketFlags = new("AVPacket.flags", 40);
    public static readonly Field PacketDuration = new("AVPacket.duration", 64);
    public static readonly Field PacketByteOffset = new("AVPacket.pos", 72);

    public static readonly Field PacketSideDataBytes = new("AVPacketSideData.data", 0);
    public static readonly Field PacketSideDataLength = new("AVPacketSideData.size", 8);
    public static readonly Field PacketSideDataType = new("AVPacketSideData.type", 16);

    public static readonly Field FramePlanes = new("AVFrame.data", 0);
    public static readonly Field FrameStrides = new("AVFrame.linesize", 64);
    public static readonly Field FrameChannels = new("AVFrame.extended_data", 96);
    public static readonly Field FrameWidth = new("AVFrame.width", 104);
    public static readonly Field FrameHeight = new("AVFrame.height", 108);
    public static readonly Field FrameSampleCount = new("AVFrame.nb_samples", 112);
    public static readonly Field FrameFormat = new("AVFrame.format", 116);
    public static readonly Field FramePixelAspectRatio = new("AVFrame.sample_aspect_ratio", 128, 128, 128, 124, 124);
    public static readonly Field FramePts = new("AVFrame.pts", 136);
    public static readonly Field FrameInterlaced = new("AVFrame.interlaced_frame", 188, 188, 180, Absent, Absent);
    public static readonly Field FrameSampleRate = new("AVFrame.sample_rate", 208, 208, 192, 180, 180);
    public static readonly Field FrameFlags = new("AVFrame.flags", 316, 316, 292, 276, 276);
    public static readonly Field FrameRange = new("AVFrame.color_range", 320, 320, 296, 280, 280);
    public static readonly Field FramePrimaries = new("AVFrame.color_primaries", 324, 324, 300, 284, 284);
    public static readonly Field FrameTransfer = new("AVFrame.color_trc", 328, 328, 304, 288, 288);
    public static readonly Field FrameSpace = new("AVFrame.colorspace", 332, 332, 308, 292, 292);
    public static readonly Field FrameTimestamp = new("AVFrame.best_effort_timestamp", 344, 344, 320, 304, 304);
    public static readonly Field FrameHardwareFrames = new("AVFrame.hw_frames_ctx", 392, 392, 352, 328, 328);
    public static readonly Field FrameLayout = new("AVFrame.ch_layout", 448, 448, 408, 384, 384);
    public static readonly Field FrameDuration = new("AVFrame.duration", Absent, 472, 432, 408, 408);
    public static readonly Field FramePacketDuration = new("AVFrame.pkt_duration", 360, 360, Absent, Absent, Absent);

    public static readonly Field FrameSideDataBytes = new("AVFrameSideData.data", 8);
    public static readonly Field FrameSideDataLength = new("AVFrameSideData.size", 16);

    public static readonly Field SubtitleShownFrom = new("AVSubtitle.start_display_time", 4);
    public static readonly Field SubtitleShownUntil = new("AVSubtitle.end_display_time", 8);
    public static readonly Field SubtitlePts = new("AVSubtitle.pts", 24);
    public static readonly Field SubtitleCount = new("AVSubtitle.num_rects", 12);
    public static readonly Field SubtitleParts = new("AVSubtitle.rects", 16);

    public static readonly Field SubtitlePartX = new("AVSubtitleRect.x", 0);
    public static readonly Field SubtitlePartY = new("AVSubtitleRect.y", 4);
    public static readonly Field SubtitlePartWidth = new("AVSubtitleRect.w", 8);
    public static readonly Field SubtitlePartHeight = new("AVSubtitleRect.h", 12);
    public static readonly Field SubtitlePartColors = new("AVSubtitleRect.nb_colors", 16);
    public static readonly Field SubtitlePartPlanes = new("AVSubtitleRect.data", 24);
    public static readonly Field SubtitlePartStrides = new("AVSubtitleRect.linesize", 56);
    public static readonly Field SubtitlePartAss = new("AVSubtitleRect.ass", 88);

    public static readonly Field PixelFormatFlags = new("AVPixFmtDescriptor.flags", 16);

    public static readonly Field EntryKey = new("AVDictionaryEntry.key", 0);
    public static readonly Field EntryValue = new("AVDictionaryEntry.value", 8);
    public static readonly Field DescriptorCodec = new("AVCodecDescriptor.id", 0);
    public static readonly Field DescriptorProperties = new("AVCodecDescriptor.props", 24);

    /// <summary>The structure's and the field's names in C.</summary>
    public string Name => name;

    public int Offset => offsets.Length == 1 ? offsets[0] : OffsetIn(FFmpegRuntime.Release);

    public bool Exists => Offset != Absent;

    public int OffsetIn(FFmpegRelease release) =>
        offsets[offsets.Length == 1 ? 0 : release.Major - FFmpegRelease.Oldest.Major];

    public nint AddressIn(nint structure)
    {
        ObjectDisposedException.ThrowIf(structure == 0, this);
        return Exists ? structure + Offset : throw new InvalidOperationException($"This FFmpeg has no {name}.");
    }

    public ref T In<T>(nint structure)
        where T : unmanaged => ref *(T*)AddressIn(structure);
}
