namespace Footlight.Media;

/// <summary>What a subtitle packet decodes to: ASS events, whatever the text's format was, or bitmaps.</summary>
/// <param name="Start">Null where the packet had no time.</param>
/// <param name="Duration">Null where it shows until the next.</param>
/// <param name="Events">Each has the fields that Matroska stores.</param>
/// <param name="Bitmaps">Placed on a canvas whose size the decoder knows.</param>
internal sealed unsafe record DecodedSubtitle(
    TimeSpan? Start,
    TimeSpan? Duration,
    List<string> Events,
    List<SubtitleBitmap> Bitmaps
)
{
    private const int MaxBitmapSide = 4096;

    /// <summary>Copies an AVSubtitle.</summary>
    public static DecodedSubtitle Read(nint subtitle)
    {
        var from = Field.SubtitleShownFrom.In<uint>(subtitle);
        var until = Field.SubtitleShownUntil.In<uint>(subtitle);
        var time = Rational.Microsecond.ToTime(Field.SubtitlePts.In<long>(subtitle));
        TimeSpan? duration = until > from && until != uint.MaxValue ? TimeSpan.FromMilliseconds(until - from) : null;
        var decoded = new DecodedSubtitle(time + TimeSpan.FromMilliseconds(from), duration, [], []);
        for (var i = 0; i < Field.SubtitleCount.In<int>(subtitle); i++)
        {
            var part = ((nint*)Field.SubtitleParts.In<nint>(subtitle))[i];
            if (Field.SubtitlePartAss.In<nint>(part) is not 0 and var text)
                decoded.Events.Add(LibAv.Text(text));
            else if (ReadBitmap(part) is { } bitmap)
                decoded.Bitmaps.Add(bitmap);
        }
        return decoded;
    }

    private static SubtitleBitmap? ReadBitmap(nint part)
    {
        var width = Field.SubtitlePartWidth.In<int>(part);
        var height = Field.SubtitlePartHeight.In<int>(part);
        var planes = (byte**)Field.SubtitlePartPlanes.AddressIn(part);
        if (width is < 1 or > MaxBitmapSide || height is < 1 or > MaxBitmapSide)
            return null;
        if (planes[0] is null || planes[1] is null)
            return null;

        var stride = Field.SubtitlePartStrides.In<int>(part);
        var indexes = new byte[width * height];
        for (var y = 0; y < height; y++)
            new ReadOnlySpan<byte>(planes[0] + y * stride, width).CopyTo(indexes.AsSpan(y * width));
        var palette = new ReadOnlySpan<uint>(planes[1], Math.Clamp(Field.SubtitlePartColors.In<int>(part), 0, 256));
        var x = Field.SubtitlePartX.In<int>(part);
        return new SubtitleBitmap(x, Field.SubtitlePartY.In<int>(part), width, indexes, palette);
    }
}
