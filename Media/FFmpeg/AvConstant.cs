namespace Footlight.Media;

/// <summary>
/// Values from FFmpeg's headers that are the same from 5.1 to 9. A test compiles each against the installed headers.
/// </summary>
internal static class AvConstant
{
    public const long NoTimestamp = long.MinValue;

    public const int EndOfFile = -0x20464F45;
    public const int InvalidData = -0x41444E49;
    public const int Exit = -0x54495845;
    public const int IoError = -5;
    public const int OutOfMemory = -12;
    public const int Unauthorized = -0x313034F8;
    public const int Forbidden = -0x333034F8;
    public const int NotFound = -0x343034F8;
    public static readonly int TryAgain = OperatingSystem.IsMacOS() ? -35 : -11;
    public static readonly int TimedOut = OperatingSystem.IsWindows() ? -138 : UnixTimedOut;

    public const int Video = 0;
    public const int Audio = 1;
    public const int Subtitle = 3;
    public const int DiscardDefault = 0;
    public const int DiscardNonReference = 8;
    public const int DiscardAll = 48;
    public const int DispositionDefault = 1;
    public const int DispositionForced = 0x40;
    public const int DispositionAttachedPicture = 0x400;
    public const int FormatHasDiscontinuities = 0x200;
    public const int DurationFromBitRate = 2;
    public const int ContextIsUnseekable = 2;
    public const int SeekBackward = 1;
    public const int SeekByte = 2;
    public const int SeekSize = 0x10000;
    public const int SeekForce = 0x20000;
    public const int PacketIsKey = 1;
    public const int PacketIsDiscarded = 4;
    public const int PacketDisplayMatrix = 5;
    public const int PacketWebVttSettings = 17;
    public const int FrameDisplayMatrix = 6;
    public const int PacketSideDataSize = 24;
    public const int CodecIsTextSubtitle = 1 << 17;
    public const int HardwareByDevice = 1;
    public const int PixelFormatHasAlpha = 1 << 7;
    public const int DictionaryIgnoreSuffix = 2;
    public const int ChannelOrderNative = 1;
    public const int SubtitleSize = 32;
    public const int InputPadding = 64;
    public const int LogError = 16;
    public const int LogWarning = 24;
    public const int LogInfo = 32;

    public const int RangeLimited = 1;
    public const int RangeFull = 2;
    public const int PrimariesBt2020 = 9;
    public const int TransferPq = 16;
    public const int TransferHlg = 18;
    public const int SpaceBt709 = 1;
    public const int SpaceBt470 = 5;
    public const int SpaceSmpte170 = 6;
    public const int SpaceSmpte240 = 7;
    public const int SpaceBt2020 = 9;
    public const int SpaceBt2020Constant = 10;
    public const int ScaleBilinear = 2;
    public const int ScaleBicubic = 4;
    public const int ScaleFullChroma = 0x2000;
    public const int ScaleAccurate = 0x40000;

    /// <summary>In AVFrame.flags from FFmpeg 6.1 on.</summary>
    public const int FrameIsInterlaced = 8;

    private static int UnixTimedOut => OperatingSystem.IsMacOS() ? -60 : -110;
}
