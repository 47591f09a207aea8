using System.Globalization;

namespace Footlight.Media;

/// <summary>Copies what a container says about one of its streams.</summary>
internal static unsafe class AvStream
{
    public static TrackFormat Describe(nint container, nint stream, int index)
    {
        var parameters = Field.StreamParameters.In<nint>(stream);
        var disposition = Field.StreamDisposition.In<int>(stream);
        var timeBase = Field.StreamTimeBase.In<Rational>(stream);
        var duration = timeBase.ToTime(Field.StreamDuration.In<long>(stream));
        var frameRate = LibAv.av_guess_frame_rate(container, stream, 0).Value;
        // With too few frames to go by, FFmpeg's guess is the rate of the clock.
        if (frameRate >= 1000 && Math.Abs(frameRate * timeBase.Value - 1 ?? 1) < 1e-6)
            frameRate = null;
        var metadata = AvDictionary.Read(Field.StreamMetadata.In<nint>(stream));
        var coverArt = (disposition & AvConstant.DispositionAttachedPicture) != 0 ? CoverArt(stream) : null;
        return new TrackFormat(CodecParameters.CopyOf(parameters), index, coverArt)
        {
            Start = timeBase.ToTime(Field.StreamStart.In<long>(stream)),
            Duration = duration,
            ContainerPixelAspectRatio = Field.StreamPixelAspectRatio.In<Rational>(stream).Value,
            FrameRate = frameRate,
            Orientation = Orientation.FromDisplayMatrix(DisplayMatrix(stream, parameters)),
            Metadata = metadata,
            IsDefault = (disposition & AvConstant.DispositionDefault) != 0,
            IsForced = (disposition & AvConstant.DispositionForced) != 0,
            IsStill = CountFrames(stream, TaggedDuration(metadata) ?? duration, frameRate) < 1.5,
        };
    }

    private static double? CountFrames(nint stream, TimeSpan? duration, double? frameRate) =>
        Field.StreamFrameCount.In<long>(stream) is > 0 and var stated ? stated : duration?.TotalSeconds * frameRate;

    // Matroska states a track's length only in a tag, to the nanosecond.
    private static TimeSpan? TaggedDuration(Dictionary<string, string> metadata)
    {
        var tag = metadata.GetValueOrDefault("DURATION", "");
        var toTicks = tag[..Math.Min(tag.Length, "00:00:00.0000000".Length)];
        return TimeSpan.TryParse(toTicks, CultureInfo.InvariantCulture, out var duration) ? duration : null;
    }

    private static byte[] CoverArt(nint stream)
    {
        var packet = Field.StreamPicture.AddressIn(stream);
        var bytes = (void*)Field.PacketData.In<nint>(packet);
        return new ReadOnlySpan<byte>(bytes, Field.PacketSize.In<int>(packet)).ToArray();
    }

    private static ReadOnlySpan<int> DisplayMatrix(nint stream, nint parameters)
    {
        // 6.0 has it only on the stream, and 8 only on the codec parameters.
        if (FFmpegRuntime.Release.Major < 7)
        {
            var matrix = LibAv.av_stream_get_side_data(stream, AvConstant.PacketDisplayMatrix, out var size);
            return new ReadOnlySpan<int>((void*)matrix, (int)size / sizeof(int));
        }

        for (var i = 0; i < Field.ParametersSideDataCount.In<int>(parameters); i++)
        {
            var data = Field.ParametersSideData.In<nint>(parameters) + i * AvConstant.PacketSideDataSize;
            if (Field.PacketSideDataType.In<int>(data) != AvConstant.PacketDisplayMatrix)
                continue;
            var matrix = (void*)Field.PacketSideDataBytes.In<nint>(data);
            return new ReadOnlySpan<int>(matrix, Field.PacketSideDataLength.In<int>(data) / sizeof(int));
        }
        return [];
    }
}
