namespace Footlight.Media.Tests;

/// <summary>What each member of <see cref="AvConstant"/> is in C.</summary>
internal static class ConstantNames
{
    private const string Pairs = """
        NoTimestamp=AV_NOPTS_VALUE EndOfFile=AVERROR_EOF InvalidData=AVERROR_INVALIDDATA Exit=AVERROR_EXIT IoError=AVERROR(EIO)
        Unauthorized=AVERROR_HTTP_UNAUTHORIZED Forbidden=AVERROR_HTTP_FORBIDDEN NotFound=AVERROR_HTTP_NOT_FOUND TryAgain=AVERROR(EAGAIN) TimedOut=AVERROR(ETIMEDOUT)
        Video=AVMEDIA_TYPE_VIDEO Audio=AVMEDIA_TYPE_AUDIO Subtitle=AVMEDIA_TYPE_SUBTITLE
        DiscardDefault=AVDISCARD_DEFAULT DiscardNonReference=AVDISCARD_NONREF DiscardAll=AVDISCARD_ALL
        DispositionDefault=AV_DISPOSITION_DEFAULT DispositionForced=AV_DISPOSITION_FORCED DispositionAttachedPicture=AV_DISPOSITION_ATTACHED_PIC
        FormatHasDiscontinuities=AVFMT_TS_DISCONT DurationFromBitRate=AVFMT_DURATION_FROM_BITRATE ContextIsUnseekable=AVFMTCTX_UNSEEKABLE
        SeekBackward=AVSEEK_FLAG_BACKWARD SeekByte=AVSEEK_FLAG_BYTE SeekSize=AVSEEK_SIZE SeekForce=AVSEEK_FORCE
        PacketIsKey=AV_PKT_FLAG_KEY PacketIsDiscarded=AV_PKT_FLAG_DISCARD PacketDisplayMatrix=AV_PKT_DATA_DISPLAYMATRIX
        PacketWebVttSettings=AV_PKT_DATA_WEBVTT_SETTINGS
        FrameDisplayMatrix=AV_FRAME_DATA_DISPLAYMATRIX PacketSideDataSize=sizeof(AVPacketSideData) CodecIsTextSubtitle=AV_CODEC_PROP_TEXT_SUB
        HardwareByDevice=AV_CODEC_HW_CONFIG_METHOD_HW_DEVICE_CTX PixelFormatHasAlpha=AV_PIX_FMT_FLAG_ALPHA DictionaryIgnoreSuffix=AV_DICT_IGNORE_SUFFIX
        ChannelOrderNative=AV_CHANNEL_ORDER_NATIVE SubtitleSize=sizeof(AVSubtitle) LogError=AV_LOG_ERROR LogWarning=AV_LOG_WARNING LogInfo=AV_LOG_INFO
        OutOfMemory=AVERROR(ENOMEM) InputPadding=AV_INPUT_BUFFER_PADDING_SIZE RangeLimited=AVCOL_RANGE_MPEG
        RangeFull=AVCOL_RANGE_JPEG PrimariesBt2020=AVCOL_PRI_BT2020 TransferPq=AVCOL_TRC_SMPTE2084 TransferHlg=AVCOL_TRC_ARIB_STD_B67
        SpaceBt709=AVCOL_SPC_BT709 SpaceBt470=AVCOL_SPC_BT470BG SpaceSmpte170=AVCOL_SPC_SMPTE170M SpaceSmpte240=AVCOL_SPC_SMPTE240M
        SpaceBt2020=AVCOL_SPC_BT2020_NCL SpaceBt2020Constant=AVCOL_SPC_BT2020_CL
        ScaleBilinear=SWS_BILINEAR ScaleBicubic=SWS_BICUBIC ScaleFullChroma=SWS_FULL_CHR_H_INT ScaleAccurate=SWS_ACCURATE_RND FrameIsInterlaced=AV_FRAME_FLAG_INTERLACED
        """;

    public static Dictionary<string, string> InC { get; } =
        Pairs
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
}
